"""A message's route across the disc."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from .._networks.network import Network, Route
from .._support.mistakes import named, wrong_type, wrong_value

_OUTCOMES = {"defector": "dropped", "dead_end": "dead end"}


def draw_route(
    ax: Axes, stops: NDArray[np.float64], outcome: str, colour: str
) -> list[tuple[Artist, object]]:
    """Draw the route through these points; return its legend entries."""
    halo = [withStroke(linewidth=4, foreground="white")]
    name = f"Route ({_OUTCOMES.get(outcome, outcome)})"
    (line,) = ax.plot(
        *stops.T, color=colour, linewidth=1.8, path_effects=halo, zorder=3, label=name
    )
    # Hollow, so that the strategy of each node on the route shows through.
    ax.plot(*stops[1:-1].T, "o", color=colour, fillstyle="none", markersize=7, zorder=4)
    (start,) = ax.plot(*stops[0], "s", color=colour, markersize=7, mec="white", zorder=5)
    mark, meaning = ("*", "Target") if outcome == "delivered" else ("X", "Lost")
    (end,) = ax.plot(*stops[-1], mark, color=colour, markersize=13, mec="white", zorder=5)
    return [(start, "Source"), (end, meaning), (line, name)]


def path_of(route: Route | None, n_nodes: int, network: Network | None) -> list[int]:
    """The nodes of the route, if it is one on this network."""
    if route is None:
        return []
    if not isinstance(route, Route):
        raise wrong_type(
            named("route") + f" must be a result of Network.route, got {type(route).__name__}"
        )
    path = [int(node) for node in route.path]
    if max(path) >= n_nodes or (network is not None and not _follows_links(path, network)):
        raise wrong_value(f"route {path} does not follow this network's links; route on this one")
    return path


def _follows_links(path: list[int], network: Network) -> bool:
    nearby = network.edges[np.isin(network.edges, path).all(axis=1)]
    links = {frozenset(link) for link in nearby.tolist()}
    return all(frozenset(hop) in links for hop in pairwise(path))
