"""What each node forwards and earns in a round when all but the refusers cooperate."""

import dataclasses
import math
from collections.abc import Iterator, Set
from typing import NamedTuple

from . import _require
from ._draws import WORD, Draws
from ._network import Network, require_network
from ._payment import UNITS, Account
from ._routing import follow
from ._rules import Rules, fitted
from ._traffic import demanded, messages, reputations, scaled

#: A message's weight, its source and target, and the nodes that it avoids.
Weighted = tuple[int, int, int, Set[int]]


class _Pair(NamedTuple):
    forwarded: list[float]
    income: list[float]


class Earnings(_Pair):
    """The variables of `pgr_rs.earnings`. It unpacks as `forwarded` and `income` alone."""

    revenue: list[float]
    gini: float


def earnings(network: Network, *, b: float, rules: object = None) -> Earnings:
    """The means of a round. The arguments are those of `pgr_rs.earnings`."""
    require_network(network)
    b, rules = _require.real("b", b, 0, _require.LARGEST_AMOUNT), fitted(rules, network)
    n, cooperators = network.n_nodes, [not refuses for refuses in rules.refusers]
    total, sent = _all_pairs(network, rules) or _sample(network, rules)
    rewards, fees, sends = [0] * n, [0] * n, [0] * n
    for weight, source, target, avoided in sent:
        route = follow(network, source, target, cooperators, avoided)
        for place, node in enumerate(route.path):
            account = Account()
            account.enter(route, place)
            rewards[node] += weight * (
                account.shares if rules.fee is None else account.arrivals * UNITS
            )
            fees[node] += weight * account.fees
            sends[node] += weight * account.sends

    def takings(node: int, cost: float) -> float:
        balance: float = (rules.fee or 0.0) * fees[node] - cost * sends[node]
        return (b * rewards[node] + balance * UNITS) / UNITS

    count = max(1, math.floor(rules.messages * n + 0.5))
    found = Earnings(
        forwarded=[float(own) / total * count for own in sends],
        income=[takings(node, rules.cost[node]) / total * count for node in range(n)],
    )
    found.revenue = [takings(node, 0.0) / total * count for node in range(n)]
    found.gini = _gini(found.revenue)
    return found


def _gini(values: list[float]) -> float:
    """The gaps between all pairs of values, as a share of what they would be if one had all."""
    n, whole = len(values), math.fsum(values)
    # The k-th smallest is the larger one in k pairs, and the smaller one in the others.
    gaps = math.fsum((k - (n - 1 - k)) * value for k, value in enumerate(sorted(values)))
    return gaps / (n * whole) if whole > 0 else math.nan


def _all_pairs(network: Network, rules: Rules) -> tuple[int, Iterator[Weighted]] | None:
    """The weight of all pairs, and those that are sent. None if a sample must stand in for them."""
    n, refusers = network.n_nodes, {node for node, own in enumerate(rules.refusers) if own}
    if n > 10_000 or (refusers and 0 < rules.detour < 1):
        return None
    # Weights are whole numbers, so that their sums have no rounding and no order.
    sends = [math.ceil(each * 2**32) for each in scaled("sends", rules.sends, network)]
    receives = scaled("receives", rules.receives, network)
    wanted = [math.ceil(each * 2**32) for each in receives]
    total = sum(sends) * sum(wanted) - sum(s * t for s, t in zip(sends, wanted, strict=True))
    rounding, by_pair = n * (sum(sends) + sum(wanted)), None
    if rules.demand is not None:
        by_pair = {pair: math.ceil(each * 2**32) for pair, each in demanded(rules, network).items()}
        total, rounding = sum(by_pair.values()) * 2**32, len(by_pair) * 2**32
    if total < 1024 * rounding:  # rounding them up would matter
        return None

    def pairs() -> Iterator[Weighted]:
        for t, target in enumerate(network.by_rank):
            shunned = rules.boycott if target in refusers else 0
            of_target = math.ceil(receives[t] * (1 - shunned) * 2**32)
            for s, source in enumerate(network.by_rank):
                of_source = sends[s] if by_pair is None else by_pair.get((source, target), 0)
                if source != target:
                    yield of_source * of_target, source, target, refusers if rules.detour else set()

    return total, pairs()


def _sample(network: Network, rules: Rules) -> tuple[int, Iterator[Weighted]]:
    """Rounds with a message for each node, from the last realization of seed 0."""
    n, cooperators = network.n_nodes, [not refuses for refuses in rules.refusers]
    rounds = min(max(2**24 // n, 16), 1024)

    def pairs() -> Iterator[Weighted]:
        for t in range(rounds):
            draws = Draws(0, WORD - 1, t)
            avoided, shunned = reputations(network, rules, cooperators, draws)
            for source, target in messages(network, dataclasses.replace(rules, messages=1), draws):
                if target not in shunned:
                    yield 1, source, target, avoided

    return rounds * n, pairs()
