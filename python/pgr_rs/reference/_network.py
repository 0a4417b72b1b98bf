"""Networks as plain lists."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set

from . import _require
from ._geometry import checked, key_between, point, wrap


class Network:
    """An undirected network whose nodes 0…n−1 have positions in the hyperbolic plane.

    The twin of a `pgr_rs.Network` is
    ``Network(net.edges, r=net.r, theta=net.theta, labels=net.labels)``.

    Parameters
    ----------
    edges
        Pairs of nodes. Self-loops and repeats are dropped; one link must remain.
    r, theta
        Each node's radius, from 0 to 300, and its angle in radians.
    labels
        The names by which rules can give values. By default, the indices.

    Attributes
    ----------
    n_nodes, edges, r, theta, labels
        As in `pgr_rs.Network`, with lists for arrays.
    by_rank
        The nodes in the order of (angle within [0, 2π), radius, index). Random draws name a node
        by its place in this order, its rank.
    neighbours
        Each node's neighbours, by rising rank.
    out
        Those of them that its links lead to.
    """

    neighbours: list[list[int]]

    def __init__(
        self,
        edges: Iterable[Sequence[int]],
        *,
        r: Sequence[float],
        theta: Sequence[float],
        labels: Sequence[Hashable] | None = None,
    ) -> None:
        _require.length("theta", theta, len(r))
        positions = [checked(position) for position in zip(r, theta, strict=True)]
        self._link(len(positions), edges, labels)
        self.r = [radius for radius, _ in positions]
        self.theta = [angle for _, angle in positions]
        self._points = [point(position) for position in positions]

        def order(node: int) -> tuple[float, float, int]:
            return wrap(self.theta[node]), self.r[node], node

        self.by_rank = sorted(range(self.n_nodes), key=order)
        self.out = self.neighbours = [sorted(own, key=order) for own in self.neighbours]

    def _link(
        self, n: int, edges: Iterable[Sequence[int]], labels: Sequence[Hashable] | None
    ) -> None:
        self.n_nodes, self.labels = n, list(range(n) if labels is None else labels)
        _require.length("labels", self.labels, n)
        ends = [[self._node("a node in edges", end) for end in edge] for edge in edges]
        self.edges = sorted({(min(i, j), max(i, j)) for i, j in ends if i != j})
        if not self.edges:
            raise ValueError("edges holds no link between two different nodes")
        self.neighbours = adjacency(n, self.edges)
        self.lengths: dict[tuple[int, int], int] = {}

    def next_hops(self, source: int, target: int, avoided: Set[int]) -> Callable[[int], int | None]:
        """Where each holder passes a message, or None at a dead end."""

        def key(i: int, j: int) -> float:
            return key_between(self._points[i], self._points[j])

        return lambda holder: greedy(self.out[holder], target, avoided, key)

    def cluster(self, which: int) -> list[int]:
        """All nodes, so that the first ones lie together. `which` picks one of n such orders."""
        by_angle = sorted(range(self.n_nodes), key=lambda node: (wrap(self.theta[node]), node))
        return by_angle[which:] + by_angle[:which]

    def costs_to(self, target: int, avoided: Set[int] = frozenset()) -> dict[int, tuple[int, int]]:
        """The least length, and then hops, of each node that has a path round the avoided ones."""
        costs, improved = {target: (0, 0)}, True
        while improved:
            improved = False
            for holder in set(range(self.n_nodes)) - avoided:
                for node in costs.keys() & self.out[holder]:
                    length, hops = costs[node]
                    cost = length + self.lengths.get((holder, node), 1), hops + 1
                    if holder not in costs or cost < costs[holder]:
                        costs[holder], improved = cost, True
        return costs

    def _node(self, name: str, value: int) -> int:
        return _require.integer(name, value, high=self.n_nodes - 1)

    def _ends(self, source: int, target: int) -> tuple[int, int]:
        if source == target:
            raise ValueError(f"source and target must differ, but both are {source}")
        return self._node("source", source), self._node("target", target)

    def __repr__(self) -> str:
        return f"reference.Network(n_nodes={self.n_nodes}, n_edges={len(self.edges)})"


def greedy(
    links: list[int], target: int, avoided: Set[int], key: Callable[[int, int], float]
) -> int | None:
    """The neighbour nearest the target, even when that is farther than the holder itself."""
    if target in links:  # another neighbour may share the target's position
        return target
    allowed = (node for node in links if node not in avoided)
    return min(allowed, key=lambda node: (key(node, target), node), default=None)


def adjacency(n: int, edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for i, j in edges:
        neighbours[i].append(j)
        neighbours[j].append(i)
    return neighbours


def require_network(network: object) -> None:
    if not isinstance(network, Network):
        raise TypeError(
            f"network must be a reference.Network, got {type(network).__name__}: "
            "make one with "
            "reference.Network(net.edges, r=net.r, theta=net.theta, labels=net.labels)"
        )
