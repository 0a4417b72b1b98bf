"""Greedy routing."""

from collections.abc import Sequence, Set
from typing import Literal, NamedTuple

from ._geometry import key_between
from ._network import Network, require_network
from ._rules import group


class Route(NamedTuple):
    """The way one message went.

    Attributes
    ----------
    path
        Every node reached, in order. It ends on the target, the defector or the repeated node.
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
    while holder != target:
        if holder in visited:
            return Route(path, "loop")
        if cooperators is not None and not cooperators[holder]:
            return Route(path, "defector")
        allowed = [v for v in network.neighbours[holder] if v == target or v not in avoided]
        if not allowed:
            return Route(path, "dead_end")
        visited.add(holder)
        holder = next_hop(network, allowed, target)
        path.append(holder)
    return Route(path, "delivered")


def next_hop(network: Network, neighbours: list[int], target: int) -> int:
    """The neighbour nearest the target, even when that is farther than the holder itself."""
    points = network._points
    if target in neighbours:  # another neighbour may share the target's position
        return target
    return min(neighbours, key=lambda node: (key_between(points[node], points[target]), node))
