"""Who sends to whom, and which defectors are known as such."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from ._draws import Draws, Purpose
from ._network import Network
from ._rules import Rules


def reputations(
    network: Network, rules: Rules, cooperators: Sequence[bool], draws: Draws
) -> tuple[set[int], set[int]]:
    """The defectors that are avoided in this round, and those that are shunned."""
    stream = draws.of(Purpose.REPUTATIONS)
    u = {i: stream.uniform(rank) for rank, i in enumerate(network.by_rank) if not cooperators[i]}
    return {i for i in u if u[i] < rules.detour}, {i for i in u if u[i] < rules.boycott}


def messages(network: Network, rules: Rules, draws: Draws) -> list[tuple[int, int]]:
    """The round's sources and targets: distinct nodes, by the demand or by sends · receives."""
    n = network.n_nodes
    count = max(1, math.floor(rules.messages * n + 0.5))
    if rules.demand is not None:
        pairs, weights = zip(*demanded(rules, network).items(), strict=True)
        sums, stream = [0.0, *accumulate(weights)], draws.of(Purpose.DEMANDED_MESSAGES)
        return [pairs[_item_at(sums, stream.uniform(k) * sums[-1], sums[-1])] for k in range(count)]
    if rules.sends is None and rules.receives is None:
        stream = draws.of(Purpose.MESSAGES)
        ranks = [stream.pair(number, n) for number in range(count)]
    else:
        sends = scaled("sends", rules.sends, network)
        receives = scaled("receives", rules.receives, network)
        stream = draws.of(Purpose.WEIGHTED_MESSAGES)
        uniforms = [(stream.uniform(2 * k), stream.uniform(2 * k + 1)) for k in range(count)]
        ranks = _weighted_pairs(sends, receives, uniforms)
    return [(network.by_rank[source], network.by_rank[target]) for source, target in ranks]


def demanded(rules: Rules, network: Network) -> dict[tuple[int, int], float]:
    """By the rank of the target and then of the source, with the largest as 1."""
    largest, rank = max(rules.demand.values()), network.by_rank.index
    pairs = sorted(rules.demand, key=lambda pair: (rank(pair[1]), rank(pair[0])))
    return {pair: rules.demand[pair] / largest for pair in pairs}


def scaled(name: str, weights: list[float] | None, network: Network) -> list[float]:
    """By rank, with the largest as 1."""
    weights = weights or [1.0] * network.n_nodes
    if not (largest := max(weights)):
        raise ValueError(f"{name} is 0 for every node")
    return [weights[node] / largest for node in network.by_rank]


def _weighted_pairs(
    sends: list[float], receives: list[float], uniforms: list[tuple[float, float]]
) -> list[tuple[int, int]]:
    """The source by its share of all pairs, then the target among the nodes before and after it."""
    n = len(sends)
    first = [0.0, *accumulate(receives)]  # first[k] is the weight of the first k targets
    last = [0.0, *accumulate(reversed(receives))]
    sources = [0.0, *accumulate(sends[s] * (first[s] + last[n - 1 - s]) for s in range(n))]
    if not sources[n]:
        raise ValueError("sends and receives allow no pair of distinct nodes")
    pairs = []
    for u, v in uniforms:
        source = _item_at(sources, u * sources[n], sources[n])
        before, after = first[source], last[n - 1 - source]
        place = v * (before + after)
        if place < before or not after:
            pairs.append((source, _item_at(first, place, before)))
        else:
            pairs.append((source, n - 1 - _item_at(last, place - before, after)))
    return pairs


def _item_at(sums: list[float], place: float, end: float) -> int:
    """The item whose weight covers `place`, which rounding may not carry up to `end`."""
    return bisect_right(sums, min(place, math.nextafter(end, 0))) - 1
