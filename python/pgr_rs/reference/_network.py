"""Networks as plain lists."""

from collections.abc import Hashable, Iterable, Sequence

from . import _require
from ._geometry import checked, point, wrap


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
    """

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
        self.n_nodes = len(positions)
        self.labels = list(range(self.n_nodes) if labels is None else labels)
        _require.length("labels", self.labels, self.n_nodes)
        self.r = [radius for radius, _ in positions]
        self.theta = [angle for _, angle in positions]
        self._points = [point(position) for position in positions]

        ends = [[self._node("a node in edges", end) for end in edge] for edge in edges]
        self.edges = sorted({(min(i, j), max(i, j)) for i, j in ends if i != j})
        if not self.edges:
            raise ValueError("edges holds no link between two different nodes")

        def order(node: int) -> tuple[float, float, int]:
            return wrap(self.theta[node]), self.r[node], node

        self.by_rank = sorted(range(self.n_nodes), key=order)
        self.neighbours = [sorted(own, key=order) for own in adjacency(self.n_nodes, self.edges)]

    def _node(self, name: str, value: int) -> int:
        return _require.integer(name, value, high=self.n_nodes - 1)

    def _ends(self, source: int, target: int) -> tuple[int, int]:
        if source == target:
            raise ValueError(f"source and target must differ, but both are {source}")
        return self._node("source", source), self._node("target", target)

    def __repr__(self) -> str:
        return f"reference.Network(n_nodes={self.n_nodes}, n_edges={len(self.edges)})"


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
