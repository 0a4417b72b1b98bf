"""Where each node of a network is drawn. This file loads no Matplotlib, so a page can use it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from .._networks.network import Network
from .._support.arrays import Floats, read_only
from . import geography, springs

Flags = NDArray[np.bool_]

#: A node is distant beyond this multiple of the radius that holds nine tenths of the nodes.
_FENCE = 2.0
# Both as shares of the picture's width: how far outside the others a distant node is drawn, and
# the room between nodes that are guessed to be at one point.
_MARGIN, _SPACING = 0.05, 0.007

# Springs take seconds, and one report draws the same network many times.
_known: WeakKeyDictionary[Network, Layout] = WeakKeyDictionary()


class ScaleBar(NamedTuple):
    """A round length in the units of the points, and what to write beside it."""

    length: float
    text: str


@dataclass(frozen=True, eq=False)
class Layout:
    """A point for each node. Both axes have the same scale, and y runs upward."""

    #: What the points are: the hyperbolic disc, places on Earth, the routing's own positions in a
    #: plane or on the unit ring, or nothing but a way to show the links.
    kind: Literal["disc", "places", "plane", "ring", "links"]
    points: Floats
    #: The nodes without a place, which are drawn near their neighbours.
    guessed: Flags
    #: The nodes far from all others, which are drawn at the edge, in their direction.
    distant: Flags
    scale_bar: ScaleBar | None = None


def layout_of(network: Network) -> Layout:
    """A hyperbolic network's disc. For any other its places, or its positions, or its links."""
    if network._is_hyperbolic:
        return in_disc(network.r, network.theta)
    return plain_layout(network)


def plain_layout(network: Network) -> Layout:
    """Places, or positions, or links: for readers to whom a hyperbolic disc says nothing."""
    if network not in _known:
        _known[network] = at_places(network) or _at_positions(network) or by_links(network)
    return _known[network]


def in_disc(r: Floats, theta: Floats) -> Layout:
    return _exact("disc", np.column_stack([r * np.cos(theta), r * np.sin(theta)]))


def by_links(network: Network) -> Layout:
    return _exact("links", springs.relaxed(network.n_nodes, network.edges))


def at_places(network: Network) -> Layout | None:
    """A map with north at the top, if most nodes have a place and not all the same one."""
    placed = np.asarray(~np.isnan(network.places).any(axis=1))
    places = network.places[placed]
    if 2 * len(places) <= network.n_nodes or (places == places[0]).all():
        return None
    points, distant = np.zeros((network.n_nodes, 2)), np.zeros(network.n_nodes, dtype=bool)
    flat = geography.around_the_middle(places)
    far = _is_distant(flat)
    if not (is_regional := geography.is_regional(flat[~far])):
        flat, far = geography.world_map(places), np.zeros_like(far)
    points[placed], distant[placed] = _with_distant_at_edge(flat, far), far
    width = float(np.ptp(points[placed], axis=0).max())
    _guess(points, placed, network.edges, _SPACING * width)
    bar = None
    if is_regional:
        km = _round_below(width / 4)
        bar = ScaleBar(km, f"{km:,g} km" if km >= 1 else f"{1000 * km:g} m")
    return Layout("places", read_only(points), read_only(~placed), read_only(distant), bar)


def _at_positions(network: Network) -> Layout | None:
    routing, positions = network.routing, network._coordinates
    if positions is None or (positions == positions[0]).all():
        return None
    if routing.period is not None:
        angles = 2 * np.pi * np.mod(positions[:, 0], routing.period) / routing.period
        return _exact("ring", np.column_stack([np.cos(angles), np.sin(angles)]))
    if routing.space != "euclidean" or positions.shape[1] != 2:
        return None
    distant = _is_distant(positions)
    points = read_only(_with_distant_at_edge(positions, distant))
    length = _round_below(np.ptp(points, axis=0).max() / 4)
    nobody = read_only(np.zeros_like(distant))
    return Layout("plane", points, nobody, read_only(distant), ScaleBar(length, f"{length:,g}"))


def _exact(kind: Literal["disc", "ring", "links"], points: Floats) -> Layout:
    nobody = read_only(np.zeros(len(points), dtype=bool))
    return Layout(kind, read_only(points), nobody, nobody)


def _is_distant(points: Floats) -> Flags:
    # Each point counts once, or a crowd at one address would make all others distant.
    spots = np.unique(points, axis=0)
    middle = np.median(spots, axis=0)
    reach = np.quantile(np.hypot(*(spots - middle).T), 0.9, method="lower")
    return np.asarray((np.hypot(*(points - middle).T) > _FENCE * reach) & (len(spots) > 3))


def _with_distant_at_edge(points: Floats, distant: Flags) -> Floats:
    low, high = points[~distant].min(axis=0), points[~distant].max(axis=0)
    middle, half = (low + high) / 2, (high - low) / 2 + _MARGIN * (high - low).max()
    moved, outward = points.copy(), points[distant] - middle
    moved[distant] = middle + outward / np.abs(outward / half).max(axis=1, keepdims=True).clip(1)
    return moved


def _guess(points: Floats, placed: Flags, edges: NDArray[np.int64], spacing: float) -> None:
    """Put each node without a place amid its neighbours, working outward from the placed."""
    links, done = springs.adjacency(len(points), edges), placed.copy()
    while not done.all():
        waiting = np.flatnonzero(~done)
        counts = links[waiting] @ done.astype(np.float64)
        if counts.any():
            wave = waiting[counts > 0]
            spots = links[wave] @ (points * done[:, None]) / counts[counts > 0, None]
        else:  # no link leads from these to a placed node
            wave, spots = waiting, np.tile(points[placed].min(axis=0), (len(waiting), 1))
        points[wave], done[wave] = spots + spacing * _fanned_out(spots), True


def _fanned_out(spots: Floats) -> Floats:
    """Offsets that set the nodes of each spot round it, as a sunflower sets its seeds."""
    which = np.unique(spots, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(which, kind="stable")
    ranks = np.empty(len(spots))
    ranks[order] = np.arange(len(spots)) - np.searchsorted(which[order], which[order])
    angles = springs.GOLDEN_ANGLE * (ranks + which)
    return in_disc(np.sqrt(ranks + 2), angles).points


def _round_below(length: float) -> float:
    """The largest of ..., 0.5, 1, 2, 5, 10, ... that is no longer."""
    digit, _, power = f"{length:e}".partition("e")
    return float(f"{max(step for step in (1, 2, 5) if step <= float(digit))}e{power}")
