"""Routing outside the hyperbolic plane: by cost, by position, and by a given table."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from decimal import Decimal
from typing import Any

from . import _require
from ._draws import Purpose, stream
from ._geometry import sin_cos
from ._network import Network, greedy
from ._routing import follow

Arc = tuple[int, int]


class _Routed(Network):
    """A network of one-way links, whose nodes have no angles. A node's rank is its index."""

    def __init__(self, n: int, arcs: Iterable[Arc], labels: Sequence[Hashable] | None) -> None:
        self._link(n, arcs := sorted(set(arcs)), labels)
        self.by_rank = list(range(n))
        self.out = [[j for i, j in arcs if i == node != j] for node in range(n)]


class _ByCost(_Routed):
    def __init__(
        self, n: int, lengths: dict[Arc, float], seed: int, labels: Sequence[Hashable] | None
    ) -> None:
        super().__init__(n, lengths, labels)
        # Lengths become whole numbers, of which the longest has ten digits.
        scale = float(f"1e{min(9 - Decimal(repr(max(lengths.values()))).adjusted(), 300)}")
        self.lengths = {arc: int(length * scale + 0.5) for arc, length in lengths.items()}
        self._ties = stream(seed, 0, Purpose.TIES)

    def next_hops(self, source: int, target: int, avoided: Set[int]) -> Callable[[int], int | None]:
        costs = self.costs_to(target, avoided - {source})

        def next_hop(holder: int) -> int | None:
            def rank(node: int) -> tuple[int, int, int, int]:
                length, hops = costs[node]
                link_key = self._ties.child(0).child(holder).bits(node) >> 32 | 1
                target_key = self._ties.child(1).bits(target) >> 32 | 1
                return (
                    length + self.lengths[holder, node],
                    hops,
                    link_key * target_key % 2**32,
                    node,
                )

            return min((node for node in self.out[holder] if node in costs), key=rank, default=None)

        return next_hop

    def cluster(self, which: int) -> list[int]:
        return sorted(range(self.n_nodes), key=lambda node: self.costs_to(node)[which][0])


class _ByPosition(_Routed):
    key: Callable[[int, int], float]

    def next_hops(self, source: int, target: int, avoided: Set[int]) -> Callable[[int], int | None]:
        return lambda holder: greedy(self.out[holder], target, avoided, self.key)

    def cluster(self, which: int) -> list[int]:
        return sorted(range(self.n_nodes), key=lambda node: self.key(node, which))


class _ByTable(_Routed):
    table: Sequence[Sequence[int]]

    def next_hops(self, source: int, target: int, avoided: Set[int]) -> Callable[[int], int | None]:
        if avoided:
            raise ValueError("detour has no meaning where a table gives the next hops")
        return lambda holder: None if (to := int(self.table[holder][target])) < 0 else to

    def cluster(self, which: int) -> list[int]:
        def hops(node: int) -> float:
            path, outcome = follow(self, which, node, None)
            return len(path) if outcome == "delivered" else math.inf

        return sorted(range(self.n_nodes), key=hops)


def _arcs(edges: Iterable[Sequence[int]], directed: bool) -> list[Arc]:
    there = [(int(i), int(j)) for i, j in edges]
    return there if directed else there + [(j, i) for i, j in there]


def route_by_cost(
    edges: Sequence[Sequence[int]],
    *,
    length: Sequence[float] | None = None,
    directed: bool = False,
    seed: int = 0,
    labels: Sequence[Hashable] | None = None,
) -> Network:
    """The twin of `pgr_rs.route_by_cost`, for links between node indices with one length each."""
    given = [1.0] * len(edges) if length is None else list(map(float, length))
    _require.length("length", given, len(edges))
    shortest: dict[Arc, float] = {}
    for (i, j), own in zip(_arcs(edges, directed), given * 2, strict=False):
        if i != j and own != math.inf:
            shortest[i, j] = min(_require.real("length", own, 0), shortest.get((i, j), math.inf))
    n = len(labels) if labels is not None else 1 + max(map(max, edges))
    whole = _Routed(n, shortest, labels)
    reaching = [whole.costs_to(node) for node in range(n)]
    parts = ([j for j in range(n) if j in reaching[i] and i in reaching[j]] for i in range(n))
    largest: list[int] = max(parts, key=len)
    new = {node: index for index, node in enumerate(largest)}
    lengths = {(new[i], new[j]): own for (i, j), own in shortest.items() if i in new and j in new}
    return _ByCost(len(new), lengths, seed, [whole.labels[node] for node in new])


def route_by_position(
    edges: Iterable[Sequence[int]],
    positions: Sequence[Any],
    *,
    space: str = "euclidean",
    period: float = 1.0,
    directed: bool = False,
    labels: Sequence[Hashable] | None = None,
) -> Network:
    """The twin of `pgr_rs.route_by_position`. On the sphere the latitude comes first."""
    _require.choice("space", space, "euclidean", "sphere", "ring", "xor")
    points: Sequence[Any] = (
        [_on_sphere(*each) for each in positions] if space == "sphere" else positions
    )

    def key(i: int, j: int) -> Any:
        """It grows with the distance."""
        if space == "xor":
            return points[i] ^ points[j]
        if space == "ring":
            apart = abs(points[i] % period - points[j] % period)
            return min(apart, period - apart)
        total = 0.0
        for a, b in zip(points[i], points[j], strict=True):
            total += (a - b) * (a - b)
        return total

    network = _ByPosition(len(positions), _arcs(edges, directed), labels)
    network.key = key
    return network


def _on_sphere(latitude: float, longitude: float) -> tuple[float, float, float]:
    """The point in space. The series hold up to a right angle, so one angle is halved."""
    z, width = sin_cos(latitude * (math.pi / 180))
    sin, cos = sin_cos((longitude % 360 - 180) * (math.pi / 360))
    return width * (cos * cos - sin * sin), width * (2 * sin * cos), z


def route_by_table(
    edges: Iterable[Sequence[int]],
    next_hops: Sequence[Sequence[int]],
    *,
    directed: bool = False,
    labels: Sequence[Hashable] | None = None,
) -> Network:
    """The twin of `pgr_rs.route_by_table`."""
    network = _ByTable(len(next_hops), _arcs(edges, directed), labels)
    network.table = next_hops
    for holder, row in enumerate(next_hops):
        for target, to in enumerate(row):
            if holder != target and to != -1 and to not in network.out[holder]:
                raise ValueError(f"next_hops leads from node {holder} to {to}, but no link does")
    return network
