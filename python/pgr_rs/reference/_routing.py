"""The way of one message."""

from collections.abc import Sequence, Set
from typing import Literal, NamedTuple

from ._network import Network, require_network
from ._rules import group


class Route(NamedTuple):
    """The way one message went.

    Attributes
    ----------
    path
        Every node reached, in order. It ends on the target, the defector, the repeated node or
        the dead end.
    outcome
        ``"delivered"``, ``"loop"``, ``"defector"`` or ``"dead_end"``.
    """

    path: list[int]
    outcome: Literal["delivered", "loop", "defector", "dead_end"]


def route(
    network: Network, source: int, target: int, *, cooperators: Sequence[bool] | None = None
) -> Route:
    """Route one message between two different nodes. By default every node cooperates."""
    require_network(network)
    if cooperators is not None:
        cooperators = group("cooperators", cooperators, network)
    return follow(network, *network._ends(source, target), cooperators)


def follow(
    network: Network,
    source: int,
    target: int,
    cooperators: Sequence[bool] | None,
    avoided: Set[int] = frozenset(),
) -> Route:
    holder, path, visited = source, [source], set()
    next_hop = network.next_hops(source, target, avoided)
    while holder != target:
        if holder in visited:
            return Route(path, "loop")
        if cooperators is not None and not cooperators[holder]:
            return Route(path, "defector")
        if (following := next_hop(holder)) is None:
            return Route(path, "dead_end")
        visited.add(holder)
        holder = following
        path.append(holder)
    return Route(path, "delivered")
