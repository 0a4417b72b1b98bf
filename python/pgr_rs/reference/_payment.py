"""What messages pay."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from . import _require
from ._network import Network, require_network
from ._routing import Route, follow
from ._rules import Rules, fitted, group

# Shares of a reward are counted in whole units of 1/UNITS, so their sum has no rounding and no
# order. Every chain length up to 16 divides 720720.
UNITS = 720_720 * 2**17


@dataclass
class Account:
    """One node's part in some messages."""

    sends: int = 0
    shares: int = 0  # without a fee
    arrivals: int = 0  # with a fee: its own messages that arrived,
    fees: int = 0  # and the fees that it gained less those that it paid

    def enter(self, route: Route, place: int) -> None:
        """Add what the node at this place on the path pays and gains."""
        length, is_last = len(route.path), place == len(route.path) - 1
        self.sends += not is_last
        if route.outcome == "delivered":
            self.shares += (UNITS + length // 2) // length  # UNITS / l, to the nearest
            if place == 0:
                self.arrivals += 1
                self.fees -= length - 2
            elif not is_last:
                self.fees += 1

    def worth(self, b: float, fee: float | None, cost: float) -> float:
        if fee is None:
            return (b * self.shares - cost * self.sends * UNITS) / UNITS
        return b * self.arrivals + fee * self.fees - cost * self.sends


def payoffs(
    network: Network,
    *,
    cooperators: Sequence[bool],
    sources: Sequence[int],
    targets: Sequence[int],
    b: float,
    rules: object = None,
) -> list[float]:
    """Each node's payoff from the messages ``sources[k]`` to ``targets[k]``. Nothing is random."""
    require_network(network)
    b = _require.real("b", b, 0, _require.LARGEST_AMOUNT)
    strategies = group("cooperators", cooperators, network)
    _require.length("targets", targets, len(sources))
    messages = [network._ends(*ends) for ends in zip(sources, targets, strict=True)]
    routes = [follow(network, *ends, strategies) for ends in messages]
    return settle(routes, b, fitted(rules, network))


def settle(routes: Iterable[Route], b: float, rules: Rules) -> list[float]:
    accounts = [Account() for _ in rules.cost]
    for route in routes:
        for place, node in enumerate(route.path):
            accounts[node].enter(route, place)
    return [own.worth(b, rules.fee, cost) for own, cost in zip(accounts, rules.cost, strict=True)]


def gains(
    network: Network,
    messages: Iterable[tuple[int, int]],
    cooperators: Sequence[bool],
    avoided: Set[int],
    b: float,
    rules: Rules,
) -> list[float | None]:
    """What each node earns by cooperating and not defecting; None if it had nothing to pass on."""
    accounts = [Account() for _ in cooperators]
    for ends in messages:
        route = follow(network, *ends, cooperators, avoided)
        for place, node in enumerate(route.path[:-1]):
            accounts[node].enter(route, place)
        if route.outcome == "defector":
            place, defector = len(route.path) - 1, route.path[-1]
            helping = [own or node == defector for node, own in enumerate(cooperators)]
            accounts[defector].enter(follow(network, *ends, helping, avoided), place)
    return [
        own.worth(b, rules.fee, cost) if own.sends else None
        for own, cost in zip(accounts, rules.cost, strict=True)
    ]
