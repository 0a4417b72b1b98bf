"""Histograms: of nodes over the angle, and of runs over their stationary success."""

from __future__ import annotations

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .._drawing import style
from .._drawing.colours import Colours, chosen
from .._networks.network import Network
from .._results.parts import require, selection
from .._support import checks
from .._support.arrays import Group
from ._scene import nodes_of

_MAX_BINS = 10_000


def angular_histogram(
    source: xr.Dataset | Network,
    *,
    snapshot: int | None = None,
    realization: int | None = None,
    cooperators: Group | None = None,
    bins: int = 40,
    colors: Colours | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the number of cooperators, and of all nodes, in equal bins of the angle.

    Parameters
    ----------
    source : xarray.Dataset or Network
        A result of `simulate` with snapshots, or a network. The network must be hyperbolic.
    snapshot : int, optional
        The round to draw. By default the latest snapshot.
    realization : int, optional
        By default the first.
    cooperators : array of bool, optional
        With a network, each node's strategy. Without it only all nodes are counted.
    bins : int
        Number of bins from 0 to 2π.
    colors : mapping, optional
        Colours for ``"all"`` and ``"cooperator"``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    nodes = nodes_of(source, snapshot, realization, cooperators)
    theta = nodes.require_polar("an angular histogram").theta
    bins = checks.integer("bins", bins, low=1, high=_MAX_BINS)
    colours = chosen(colors, {"all": style.GREY, "cooperator": style.COOPERATOR})
    ax = style.panel(ax)

    edges = np.linspace(0, 2 * np.pi, bins + 1)
    angles = np.mod(theta, 2 * np.pi)
    groups = [("All nodes", angles, colours["all"])]
    if nodes.cooperators is not None:
        groups.append(("Cooperators", angles[nodes.cooperators], colours["cooperator"]))
    entries = [
        (ax.stairs(np.histogram(group, edges)[0], edges, fill=True, color=colour, label=name), name)
        for name, group, colour in groups
    ]

    ax.set_xlim(0, 2 * np.pi)
    ax.set_xticks(np.linspace(0, 2 * np.pi, 5), ["0", "π/2", "π", "3π/2", "2π"])
    ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.set_title(nodes.title, loc="left")
    style.label_axes(ax, r"Angle $\theta$", "Nodes")
    style.legend_above(ax, entries)
    return ax


def success_histogram(
    result: xr.Dataset,
    *,
    bins: int = 40,
    log: bool = False,
    colors: Colours | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw how many runs end at each stationary success, which shows the game's two states.

    Parameters
    ----------
    result : xarray.Dataset
        A result of `simulate` or `sweep`. Every run in it is counted.
    bins : int
        Number of bins from 0 to 1.
    log : bool
        Use a logarithmic count, which shows the rare runs between the states.
    colors : mapping, optional
        Colours for ``"functional"`` and ``"not_functional"``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    result = require("result", result, ("stationary_success", "functional"), "simulate or sweep")
    bins = checks.integer("bins", bins, low=1, high=_MAX_BINS)
    log = checks.flag("log", log)
    colours = chosen(colors, style.STATES)
    ax = style.panel(ax)

    success, functional = xr.broadcast(result["stationary_success"], result["functional"])
    edges = np.linspace(0, 1, bins + 1)
    below = np.zeros(bins)
    entries = []
    for state, name, colour in (
        (False, "Not functional", colours["not_functional"]),
        (True, "Functional", colours["functional"]),
    ):
        counts = np.histogram(success.values[functional.values == state], edges)[0]
        name = f"{name} ({counts.sum():,})"
        # Stacked, because one bin can hold runs of both states.
        bars = ax.bar(
            edges[:-1], counts, 1 / bins, bottom=below, align="edge", color=colour, label=name
        )
        below = below + counts
        entries.append((bars[0], name))

    ax.set_xlim(0, 1)
    if log:
        ax.set_ylim(0.5, 2 * max(below.max(), 1))
        ax.set_yscale("log")
    else:
        ax.set_ylim(0, 1.05 * max(below.max(), 1))
        ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    style.label_axes(ax, "Stationary delivery success", "Runs")
    if title := selection(result, pooled=True):
        style.title(ax, title)
    style.legend_above(ax, entries)
    return ax
