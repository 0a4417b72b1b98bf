"""Cooperation and delivery success, round by round."""

from __future__ import annotations

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.typing import LineStyleType
from numpy.typing import NDArray

from .._drawing import scales, style
from .._drawing.colours import Colours, chosen
from .._game.engine import is_functional
from .._results.parts import pick, require, values_of

#: The colours of a single run's two lines.
QUANTITIES = {"cooperation": style.COOPERATOR, "success": style.VERMILION}

_LINES: dict[str, tuple[str, LineStyleType]] = {
    "cooperation": ("Cooperation", "solid"),
    "success": ("Delivery success", "dashed"),
}
_STATES = {"functional": (True, "Functional"), "not_functional": (False, "Not functional")}
_MAX_TRACES = 50
# Most runs are decided within ten rounds, which a longer linear axis squeezes into its edge.
_MAX_LINEAR_ROUNDS = 50


def time_series(
    run: xr.Dataset,
    *,
    realization: int | None = None,
    log: bool | None = None,
    colors: Colours | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the share of cooperators and of delivered messages against the round.

    Several runs are split by the state they end in. Each state has its median, over
    faint lines for its first 50 runs. The game is bistable, so a mean of all would show a level
    that no run keeps.

    Parameters
    ----------
    run : xarray.Dataset
        A result of `simulate`.
    realization : int, optional
        Draw only the run with this index.
    log : bool, optional
        Whether the rounds are logarithmic, from round 0. By default they are if there are more
        than 50, so that the early ones can be read.
    colors : mapping, optional
        Colours for one run's ``"cooperation"`` and ``"success"``, and for several runs'
        ``"functional"`` and ``"not_functional"``.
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
    colours = chosen(colors, QUANTITIES | style.STATES)
    long = np.ptp(rounds) >= _MAX_LINEAR_ROUNDS and scales.spans_decades(rounds)
    log = scales.is_log(log, bool(long))
    ax = style.panel(ax)

    traces = {name: _by_run(run[name], len(rounds)) for name in _LINES}
    if len(traces["success"]) == 1:
        entries: list[tuple[Artist, object]] = [
            (_draw_median(ax, rounds, traces[name], colours[name], label, dashes), label)
            for name, (label, dashes) in _LINES.items()
        ]
    else:
        entries = _draw_states(ax, rounds, traces, _final_states(run, traces["success"]), colours)

    if log:
        scales.logarithmic(ax, "x", linear_below=1)
    else:
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.margins(x=0)
    ax.set_ylim(0, 1)
    style.label_axes(ax, "Round $t$", "Share")
    style.legend_above(ax, entries, columns=2)
    return ax


def _by_run(series: xr.DataArray, rounds: int) -> NDArray[np.float64]:
    return series.transpose(..., "round", missing_dims="ignore").values.reshape(-1, rounds)


def _final_states(run: xr.Dataset, success: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The run's own verdict, which also holds when only its early rounds are drawn."""
    if "functional" not in run:
        return is_functional(success[:, -1])
    runs = run["success"].isel(round=0, drop=True, missing_dims="ignore")
    return run["functional"].broadcast_like(runs).transpose(*runs.dims).values.astype(bool).ravel()


def _draw_states(
    ax: Axes,
    rounds: NDArray[np.int64],
    traces: dict[str, NDArray[np.float64]],
    functional: NDArray[np.bool_],
    colours: dict[str, str],
) -> list[tuple[Artist, object]]:
    entries: list[tuple[Artist, object]] = []
    for role, (state, words) in _STATES.items():
        members, colour = functional == state, colours[role]
        count = int(members.sum())
        # An empty state stays in the legend: that no run ends there is a finding.
        swatch = Line2D([], [], color=colour, linewidth=4, solid_capstyle="butt")
        entries.append((swatch, f"{words} ({count:,})"))
        for name, (label, dashes) in _LINES.items() if count else ():
            shown = [
                np.column_stack([rounds, each]) for each in traces[name][members][:_MAX_TRACES]
            ]
            opacity = min(0.4, 0.9 / np.sqrt(len(shown)))
            ax.add_collection(
                LineCollection(shown, colors=colour, linewidths=0.6, alpha=opacity, ls=dashes)
            )
            label = f"{label}, {role.replace('_', ' ')}"
            _draw_median(ax, rounds, traces[name][members], colour, label, dashes)
    return entries + [
        (Line2D([], [], color=style.BLACK, linestyle=dashes), label)
        for label, dashes in _LINES.values()
    ]


def _draw_median(
    ax: Axes,
    rounds: NDArray[np.int64],
    traces: NDArray[np.float64],
    colour: str,
    label: str,
    dashes: LineStyleType,
) -> Line2D:
    marker = "o" if len(rounds) == 1 else "none"
    (line,) = ax.plot(
        rounds, np.median(traces, axis=0), c=colour, ls=dashes, lw=1.8, marker=marker, label=label
    )
    style.over_the_edge(ax, line)
    return line
