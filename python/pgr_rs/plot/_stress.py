"""How the advice holds up when the game is not as assumed."""

from __future__ import annotations

import math
import textwrap

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from .._drawing import style
from .._drawing.colours import Colours, chosen
from .._results.parts import along, parameters_of, require, values_of
from .._studies.advice.scenario_words import clause
from .._support.mistakes import named, wrong_value

# A cell is one unit wide and high; its bar lies under its number.
_WIDTH, _HEIGHT, _DROP = 0.84, 0.3, 0.2
_MAX_NUMBERED_REWARDS = 14


def stress(advice: xr.Dataset, *, colors: Colours | None = None, ax: Axes | None = None) -> Axes:
    """Draw the share of functional runs by scenario and reward, as a table of bars.

    The first row is the share without stress, or for robust advice the worst share of its test. A
    tick in each bar marks the goal, and the colour tells whether the share reaches it. Percentages
    are rounded down. Built-in scenarios go by the words of the report, and your own by their names.

    Parameters
    ----------
    advice : xarray.Dataset
        A result of `recruit` with a stress test.
    colors : mapping, optional
        Colours for the shares that are ``"met"`` and ``"missed"``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    advice = require("advice", advice, ("adopters", "p_functional"), "recruit")
    advice = along(require("advice", advice, ("p_stressed",), "recruit with a stress test"), "b")
    parameters = parameters_of(advice)
    if (goal := parameters.get("goal")) is None:
        raise wrong_value(
            named("advice") + " has lost its attributes, which hold the goal; keep its attrs"
        )
    colours = chosen(colors, {"met": style.BLUE, "missed": style.ORANGE})
    b, works = advice["b"].values, np.isfinite(advice["adopters"].values)
    scenarios = values_of(advice, "scenario")
    stressed = advice["p_stressed"].transpose(..., "b").values.reshape(-1, len(b))
    shares = np.where(works, np.vstack([advice["p_functional"].values, stressed]), np.nan)
    ax = style.panel(ax, (np.clip(2 + 0.7 * len(b), 5.6, 12), 1.3 + 0.4 * len(shares)))

    _draw_cells(ax, shares, goal, colours)
    for column in np.flatnonzero(~works).tolist():
        note = "nothing shown to work" if len(shares) > 4 else "none"
        middle = len(shares) / 2
        ax.text(column, middle, note, ha="center", va="center", rotation=90, size="small", c="0.4")
    ax.axhline(0.55, color=style.BLACK, linewidth=0.6)

    words = [(clause(parameters, "stress", name) or "").capitalize() or name for name in scenarios]
    names = [textwrap.fill(style.printable(each), 28) for each in words]
    tested = "Worst case that had to pass" if "robust" in parameters else "No stress"
    ax.set_yticks(range(len(shares)), [tested, *names], **style.LITERAL)
    step = math.ceil(len(b) / _MAX_NUMBERED_REWARDS)
    ax.set_xticks(range(0, len(b), step), [f"{each:g}" for each in b[::step]])
    ax.set(xlim=(-0.5, len(b) - 0.5), ylim=(len(shares) - 0.5, -0.5))
    ax.tick_params(length=0)
    which = f"at a reward of {b[0]:g}" if len(b) == 1 else "at each reward"
    ax.tick_params(labelbottom=len(b) > 1)
    style.label_axes(ax, f"Functional runs {which}", "Scenario")
    ax.spines[:].set_visible(False)
    tick = Line2D([], [], color=style.BLACK, marker="|", linestyle="none", markersize=9)
    entries: list[tuple[Artist, object]] = [
        (tick, f"Goal, {100 * goal:g}%"),
        *((Patch(color=colour), name.capitalize()) for name, colour in colours.items()),
    ]
    style.legend_above(ax, entries)
    return ax


def _draw_cells(
    ax: Axes, shares: NDArray[np.float64], goal: float, colours: dict[str, str]
) -> None:
    rows, columns = np.nonzero(np.isfinite(shares))
    found, left, y = shares[rows, columns], columns - _WIDTH / 2, rows + _DROP
    ax.barh(y, _WIDTH, _HEIGHT, left, color="#E6E6E6")
    fills = [colours["met" if share >= goal else "missed"] for share in found]
    ax.barh(y, _WIDTH * found, _HEIGHT, left, color=fills or None)
    reach = 0.7 * _HEIGHT
    ax.vlines(left + _WIDTH * goal, y - reach, y + reach, colors=style.BLACK, linewidth=1)
    if shares.shape[1] <= _MAX_NUMBERED_REWARDS:
        for x, row, share in zip(left, rows.tolist(), found, strict=True):
            # Rounded down, so that a share under the goal never reads as the goal.
            ax.text(x, row, f"{math.floor(100 * share + 1e-9)}%", size="small", va="baseline")
