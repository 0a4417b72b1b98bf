"""Points that show a graph's structure: its links pull like springs, and all nodes repel.

The start is a picture of the distances in hops, so long chains begin untangled. Nothing is drawn at
random, and a step takes time in proportion to the links. The layouts of networkx compare all pairs
of nodes in each step, which is too slow for thousands.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import fft, sparse
from scipy.sparse import csgraph

from .._support.arrays import Floats

#: Points of the plane, as x + iy.
Points = NDArray[np.complex128]

GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_PIVOTS = 30
_STEPS = 400
#: A slight pull to the middle, which keeps long tails from taking most of the picture.
_GRAVITY = 0.005
#: The longest move in the first step, as a share of the picture's radius. It falls to nothing.
_FIRST_MOVE = 0.08


def adjacency(n_nodes: int, edges: NDArray[np.int64]) -> sparse.csr_array:
    ends = np.concatenate([edges, edges[:, ::-1]]).astype(np.int32)
    return sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(n_nodes, n_nodes))


def relaxed(n_nodes: int, edges: NDArray[np.int64]) -> Floats:
    """A row of x and y for each node, from −1 to 1."""
    links = _connected(n_nodes, edges)
    degree = links.sum(axis=1)
    # Hubs repel more, which gives their many neighbours room.
    charge = degree**0.7
    points, repulsion = _start(links), _Repulsion(64 if n_nodes <= 100 else 128)
    for step in range(_STEPS):
        points = (points - points.mean()) / points.std()
        pull = links @ points - (1 + _GRAVITY) * degree * points
        push = charge * repulsion.at(points, charge)
        # The push is made just strong enough that the picture keeps its size.
        push *= -np.vdot(points, pull).real / np.vdot(points, push).real
        move = 0.7 * (pull + push) / degree
        longest = _FIRST_MOVE * (1 - step / _STEPS) ** 2
        points = points + move * longest / np.maximum(np.abs(move), longest)
    rows = np.column_stack([points.real, points.imag])
    rows -= (rows.min(axis=0) + rows.max(axis=0)) / 2
    return np.asarray(rows / np.abs(rows).max())


def _connected(n_nodes: int, edges: NDArray[np.int64]) -> sparse.csr_array:
    """The links, and one more from each small part to the rim of the largest, lest it fly off."""
    links = adjacency(n_nodes, edges)
    part = csgraph.connected_components(links, directed=False)[1]
    largest = np.bincount(part).argmax()
    members = np.flatnonzero(part == largest)
    rim = members[np.argsort(links.sum(axis=1)[members], kind="stable")]
    others = np.delete(np.unique(part, return_index=True)[1], largest)
    return links + adjacency(n_nodes, np.column_stack([others, np.resize(rim, len(others))]))


def _start(links: sparse.csr_array) -> Points:
    """Classical scaling of the hops to a few pivots, each as far as can be from the earlier."""
    n = links.shape[0]
    hops, nearest = [], np.full(n, np.inf)
    for _ in range(min(n, _PIVOTS)):
        hops.append(csgraph.dijkstra(links, indices=nearest.argmax(), unweighted=True))
        nearest = np.minimum(nearest, hops[-1])
    squares = np.column_stack(hops) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes = np.linalg.eigh(squares.T @ squares)[1][:, [-1, -2]]
    axes *= np.where(axes[0] < 0, -1, 1)  # their signs would differ between libraries
    points = squares @ axes @ [1, 1j]
    # Nodes with the same neighbours start at one point, where no force could part them.
    nudge = np.sqrt(np.arange(1, n + 1) / n) * np.exp(1j * GOLDEN_ANGLE * np.arange(n))
    return np.asarray(points / points.std() + 0.05 * nudge)


class _Repulsion:
    """The field of charges that falls as 1 / distance², summed on a grid by Fourier transforms."""

    def __init__(self, cells: int) -> None:
        # Twice as wide as the charges lie, so that none is felt round the edge.
        self._cells, self._side = cells, 2 * cells
        steps = fft.fftfreq(self._side, 1 / self._side)
        offsets = steps[:, None] + 1j * steps
        # A force that fell more slowly would stretch bridges, and crush the clusters they join.
        force = offsets / (np.abs(offsets) ** 2 + 0.25) ** 1.5
        self._kernel = fft.fft2(force.astype(np.complex64))

    def at(self, points: Points, charge: Floats) -> Points:
        """The field at each point, up to a factor."""
        side = self._side
        rows = np.stack([points.real, points.imag])
        rows -= rows.min(axis=1, keepdims=True)
        (dx, dy), whole = np.modf(rows * (self._cells - 2) / rows.max())
        # Each point is shared among the four corners of its cell.
        corners = (whole[0] * side + whole[1]).astype(np.intp) + np.c_[[0, 1, side, side + 1]]
        shares = np.stack([(1 - dx) * (1 - dy), (1 - dx) * dy, dx * (1 - dy), dx * dy])
        density = np.bincount(corners.ravel(), (shares * charge).ravel(), side * side)
        field = fft.ifft2(fft.fft2(density.reshape(side, side).astype(np.float32)) * self._kernel)
        return np.asarray((field.ravel()[corners] * shares).sum(axis=0))
