"""Cooperation and delivery success, round by round."""

from __future__ import annotations

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from .._drawing import style
from .._results.parts import pick, require, values_of

_SERIES = (
    ("cooperation", "Cooperation", style.COOPERATOR, "solid"),
    ("success", "Delivery success", style.VERMILION, "dashed"),
)
_MAX_TRACES = 100


def time_series(run: xr.Dataset, *, realization: int | None = None, ax: Axes | None = None) -> Axes:
    """Draw the share of cooperators and of delivered messages against the round.

    Several realizations are drawn as faint lines (the first 100) under the mean of them all.
    The game is bistable, so the mean alone would show a level that no run keeps.

    Parameters
    ----------
    run : xarray.Dataset
        A result of `simulate`.
    realization : int, optional
        Draw only this realization.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    run = require("run", run, ("cooperation", "success"), "simulate")
    if realization is not None:
        run = pick(run, "realization", realization)
    rounds = np.array(values_of(run, "round"))
    ax = style.panel(ax)

    entries = []
    for variable, name, colour, dashes in _SERIES:
        traces = run[variable].transpose(..., "round", missing_dims="ignore").values
        traces = traces.reshape(-1, len(rounds))
        if len(traces) > 1:
            shown = [np.column_stack([rounds, trace]) for trace in traces[:_MAX_TRACES]]
            opacity = min(0.5, 1.4 / np.sqrt(len(shown)))
            ax.add_collection(LineCollection(shown, colors=colour, linewidths=0.6, alpha=opacity))
            name = f"{name} (mean of {len(traces)})"
        (line,) = ax.plot(
            rounds,
            traces.mean(axis=0),
            color=colour,
            linestyle=dashes,
            linewidth=1.8,
            marker="o" if len(rounds) == 1 else "none",
            label=name,
        )
        entries.append((line, name))

    ax.margins(x=0)
    ax.set_ylim(-0.02, 1.02)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    style.label_axes(ax, "Round $t$", "Share of nodes, of messages")
    style.legend_above(ax, entries)
    return ax
