"""A network in its hyperbolic disc."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from .._drawing import style
from .._networks.network import Network, Route
from .._support import checks
from .._support.arrays import Group
from ._scene import Nodes, network_of, nodes_of

# More links than this only blacken the disc and slow the drawing.
_MAX_LINKS = 100_000
# Past this many marks, a vector file is smaller and opens faster with them as an image.
_MAX_VECTOR_MARKS = 2_000
_MAX_NAMED_NODES = 40
_OUTCOMES = {"defector": "dropped", "dead_end": "dead end"}


def disc(
    source: xr.Dataset | Network,
    *,
    snapshot: int | None = None,
    realization: int | None = None,
    network: Network | None = None,
    cooperators: Group | None = None,
    route: Route | None = None,
    links: bool | None = None,
    labels: bool | Iterable[int] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw nodes at their polar coordinates, coloured by strategy and sized by degree.

    Parameters
    ----------
    source : xarray.Dataset or Network
        A result of `simulate` with snapshots, or a network.
    snapshot : int, optional
        The round to draw. By default the latest snapshot.
    realization : int, optional
        By default the first.
    network : Network, optional
        The fixed network that a result was played on, for its links, which a result does not
        hold. The network of an `H2` result is generated again from its seed.
    cooperators : array of bool, optional
        With a network as `source`, each node's strategy.
    route : Route, optional
        A result of `Network.route` to draw on top.
    links : bool, optional
        Whether to draw the links. By default they are drawn where they are known. Of more
        than 100,000, an even sample is drawn.
    labels : bool or iterable of int, optional
        The nodes to name: all, none, or those with these indices. By default a route's nodes,
        or all those of a labelled network of up to 40.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    nodes = nodes_of(source, snapshot, realization, cooperators)
    network = resolve_network(source, nodes, network, links)
    path = _path_of(route, len(nodes.r), network)
    names = _names_of(source, network, len(nodes.r))
    named = _named_nodes(labels, names, path)
    ax = style.panel(ax, (5.6, 6.3))

    Disc(ax, nodes, network, links=links is not False)
    points = _points(nodes)
    entries = style.strategy_entries() if nodes.cooperators is not None else []
    if route is not None:
        entries += _draw_route(ax, points[path], str(route.outcome))
    for node in named:
        ax.annotate(
            style.printable(names[node]),
            tuple(points[node]),
            xytext=(5, 5),
            textcoords="offset points",
            fontsize="small",
            bbox={"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1},
            zorder=6,
            **style.LITERAL,
        )
    style.legend_below(ax, entries)
    return ax


def resolve_network(
    source: xr.Dataset | Network, nodes: Nodes, network: Network | None, links: bool | None
) -> Network | None:
    """The network behind `source`, if it can be had."""
    if links is not None:
        links = checks.flag("links", links)
    if isinstance(source, Network):
        if network is not None:
            raise ValueError("network goes with a result of simulate; source is a Network already")
        return source
    network = network_of(source, nodes, network, regenerate=links is not False)
    if links and network is None:
        raise ValueError("links=True needs network=, the Network that this run was played on")
    return network


class Disc:
    """The drawn nodes and links, which an animation recolours frame by frame."""

    def __init__(self, ax: Axes, nodes: Nodes, network: Network | None, *, links: bool) -> None:
        points = _points(nodes)
        n = len(points)
        if network is not None and links:
            _draw_links(ax, points, network.edges)

        degree = np.full(n, 3) if network is None else network.degree
        areas = np.clip(110 / np.sqrt(n), 0.1, 25) * np.sqrt(np.maximum(degree, 1))
        # One layer with hubs on top: a layer per strategy would let the upper hide the lower.
        self._order = np.argsort(degree, kind="stable")
        self.marks: PathCollection = ax.scatter(
            points[self._order, 0],
            points[self._order, 1],
            s=np.minimum(areas, 120)[self._order],
            color="#444444",
            linewidths=0,
            zorder=2,
            rasterized=n > _MAX_VECTOR_MARKS,
        )
        if nodes.cooperators is not None:
            self.colour(nodes.cooperators)

        reach = 1.05 * (float(nodes.r.max()) or 1.0)
        ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        ax.set_axis_off()
        ax.set_title(nodes.title)

    def colour(self, cooperators: NDArray[np.bool_]) -> None:
        """Show these strategies."""
        colours = to_rgba_array([style.DEFECTOR, style.COOPERATOR])
        self.marks.set(facecolor=colours[cooperators[self._order].astype(np.intp)])


def _points(nodes: Nodes) -> NDArray[np.float64]:
    return np.column_stack([nodes.r * np.cos(nodes.theta), nodes.r * np.sin(nodes.theta)])


def _draw_links(ax: Axes, points: NDArray[np.float64], edges: NDArray[np.integer]) -> None:
    if len(edges) > _MAX_LINKS:
        edges = edges[np.linspace(0, len(edges) - 1, _MAX_LINKS).astype(np.intp)]
    # Thinner and fainter as they multiply, so that the ink on the page stays about the same.
    weight = 1 / np.sqrt(len(edges))
    ax.add_collection(
        LineCollection(
            list(points[edges]),
            colors="#666666",
            linewidths=float(np.clip(20 * weight, 0.25, 0.8)),
            alpha=float(np.clip(16 * weight, 0.04, 0.5)),
            zorder=1,
            rasterized=len(edges) > _MAX_VECTOR_MARKS,
        )
    )


def _draw_route(ax: Axes, stops: NDArray[np.float64], outcome: str) -> list[tuple[Artist, object]]:
    halo = [withStroke(linewidth=4, foreground="white")]
    name = f"Route ({_OUTCOMES.get(outcome, outcome)})"
    (line,) = ax.plot(
        *stops.T, color=style.BLACK, linewidth=1.8, path_effects=halo, zorder=3, label=name
    )
    # Hollow, so that the strategy of each node on the route shows through.
    ax.plot(*stops[1:-1].T, "o", color=style.BLACK, fillstyle="none", markersize=7, zorder=4)
    (start,) = ax.plot(*stops[0], "s", color=style.BLACK, markersize=7, mec="white", zorder=5)
    end = "*" if outcome == "delivered" else "X"
    ax.plot(*stops[-1], end, color=style.BLACK, markersize=13, mec="white", zorder=5)
    return [(start, "Source"), (line, name)]


def _path_of(route: Route | None, n_nodes: int, network: Network | None) -> list[int]:
    if route is None:
        return []
    if not isinstance(route, Route):
        raise TypeError(f"route must be a result of Network.route, got {type(route).__name__}")
    path = [int(node) for node in route.path]
    if max(path) >= n_nodes or (network is not None and not _follows_links(path, network)):
        raise ValueError(f"route {path} does not follow this network's links; route on this one")
    return path


def _follows_links(path: list[int], network: Network) -> bool:
    nearby = network.edges[np.isin(network.edges, path).all(axis=1)]
    links = {frozenset(link) for link in nearby.tolist()}
    return all(frozenset(hop) in links for hop in pairwise(path))


def _names_of(
    source: xr.Dataset | Network, network: Network | None, n_nodes: int
) -> Sequence[Hashable]:
    if network is not None:
        return network.labels
    if isinstance(source, xr.Dataset) and "label" in source.variables:
        return list(source["label"].values)
    return range(n_nodes)


def _named_nodes(
    labels: bool | Iterable[int] | None, names: Sequence[Hashable], path: list[int]
) -> Iterable[int]:
    everyone = range(len(names))
    if labels is None:
        if isinstance(names, range):
            return ()
        return everyone if len(names) <= _MAX_NAMED_NODES else dict.fromkeys(path)
    if isinstance(labels, bool | np.bool_):
        return everyone if labels else ()
    if not isinstance(labels, Iterable):
        raise TypeError(f"labels must be True, False or a list of node indices, got {labels!r}")
    return [checks.integer("labels", node, high=len(names) - 1) for node in labels]
