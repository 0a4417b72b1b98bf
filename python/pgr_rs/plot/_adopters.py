"""How many recruits each reward needs."""

from __future__ import annotations

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from .._drawing import scales, style
from .._drawing.colours import Colours, chosen
from .._drawing.names import name_points
from .._results.parts import along, require

_ORDERS = {"earners": "Top earners first", "hubs": "Hubs first", "ranking": "Given ranking"}
_MAX_REWARD_TICKS = 10


def adopters(
    advice: xr.Dataset,
    *,
    log: bool | None = None,
    colors: Colours | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the number of recruits against the reward.

    The marker tells the order in which they are recruited. A reward at which nothing was shown
    to work has a cross at the top.

    Parameters
    ----------
    advice : xarray.Dataset
        A result of `recruit`.
    log : bool, optional
        Whether the count is logarithmic, with room for zero. By default it is if the counts
        span decades.
    colors : mapping, optional
        Colours for ``"earners"``, ``"hubs"``, ``"ranking"`` and, for the crosses, ``"none"``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    advice = along(require("advice", advice, ("adopters", "placement"), "recruit"), "b")
    b, counts, orders = (advice[name].values for name in ("b", "adopters", "placement"))
    works = np.isfinite(counts)
    used = list(dict.fromkeys(map(str, orders[counts > 0])))
    defaults = {order: style.placement_look(order)["color"] for order in (*_ORDERS, *used)}
    colours = chosen(colors, {**defaults, "none": style.VERMILION})
    log = scales.is_log(log, scales.spans_decades(counts))
    ax = style.panel(ax)

    ax.plot(b, counts, color=style.GREY, linewidth=1.2, zorder=1)
    groups = [
        (
            _ORDERS.get(order, order),
            (orders == order) & (counts > 0),
            {"color": colours[order], "marker": style.placement_look(order)["marker"]},
        )
        for order in used
    ]
    groups.append(("None needed", counts == 0, {"color": "k", "marker": "o", "mfc": "white"}))
    entries: list[tuple[Artist, object]] = []
    for name, where, look in groups:
        if where.any():
            (marks,) = ax.plot(b[where], counts[where], ls="none", ms=7, clip_on=False, **look)
            marks.set(label=name, zorder=3)
            entries.append((marks, name))
    if not works.all():
        entries.append(_mark_failures(ax, b[~works], colours["none"]))
    name_points(ax, np.column_stack([b, counts])[works], [f"{n:,.0f}" for n in counts[works]])

    most = max(counts[works].max(initial=0), 1)
    if log:
        scales.logarithmic(ax, "y", linear_below=1)
    else:
        ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    # The room on top keeps the crosses clear of every count.
    ax.set_ylim(0, 1.6 * most**1.15 if log else 1.25 * most)
    if not works.any():
        ax.set_yticks([])
    elif not works.all():
        _end_scale(ax, 1.2 * most**1.03 if log else 1.1 * most)
    _reward_axis(ax, b)
    style.label_axes(ax, style.B_LABEL, "Recruits needed")
    style.legend_above(ax, entries)
    return ax


def _mark_failures(ax: Axes, b: NDArray[np.float64], colour: str) -> tuple[Artist, object]:
    name, height = "Nothing shown to work", ax.get_xaxis_transform()
    ax.vlines(b, 0, 0.96, transform=height, colors=colour, linestyles=":", linewidth=0.8)
    (marks,) = ax.plot(b, [0.96] * len(b), "X", ms=7, color=colour, transform=height, label=name)
    return marks, name


def _end_scale(ax: Axes, top: float) -> None:
    """Stop the axis under the crosses, so that their height is not read as a count."""
    for minor in (False, True):
        ticks = np.asarray(ax.get_yticks(minor=minor))
        ax.set_yticks(ticks[(ticks >= 0) & (ticks <= top)], minor=minor)
    ax.spines["left"].set_bounds(0, top)


def _reward_axis(ax: Axes, b: NDArray[np.float64]) -> None:
    spread = b
    if b[0] > 0 and scales.spans_decades(b):
        scales.logarithmic(ax, "x")
        spread = np.log(b)
    ax.update_datalim([(b[0], 0), (b[-1], 0)])
    ax.margins(x=0.07)
    ax.autoscale_view(scaley=False)
    # The rewards themselves are the best ticks, unless two are too close to be read.
    if len(b) <= _MAX_REWARD_TICKS and (np.diff(spread) > np.ptp(spread) / 16).all():
        ax.set_xticks(b, [f"{each:g}" for each in b])
        ax.set_xticks([], minor=True)
