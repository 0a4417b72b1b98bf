"""The critical mass against the reward."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from .._drawing import scales, style
from .._drawing.colours import Colours, chosen, distinct
from .._drawing.fitting import Side, fitter
from .._results.critical_mass import critical_mass as estimate
from .._results.parts import along, cases, is_advice, pick, require, selection, values_of
from .._support.mistakes import named, wrong_value
from ._off_grid import OffGrid, draw_off_grid, off_grid, with_sides

# In points.
_HEADROOM = 12


def critical_mass(
    result: xr.Dataset,
    *,
    confidence: float | None = None,
    log: bool | None = None,
    colors: Colours | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the critical mass against b, with its confidence interval.

    There is one curve for each placement, network and varied value. Line and marker tell the
    placement, and colour tells the rest. Where the threshold lies beyond the grid, a hollow
    marker stands at the grid's end, with an arrow. An interval that runs off the grid is drawn
    dotted to the panel's edge.

    Parameters
    ----------
    result : xarray.Dataset
        A result of `sweep`, or of `pgr_rs.critical_mass`. The latter does not tell on which
        side of the grid a missing threshold lies, so its hollow markers stand over the panel.
    confidence : float, optional
        With a result of `sweep`, the intervals' level. By default 0.95.
    log : bool, optional
        Whether the critical mass is logarithmic. By default it is if its values span decades.
    colors : mapping, optional
        Colours by placement or, with several networks or varied values, by their names in the
        legend.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    masses = _masses(result, confidence)
    placements, b = values_of(masses, "placement"), values_of(masses, "b")
    parts = cases(masses, "threshold", shared=False)
    several = len(parts) > 1
    if several:
        colours = chosen(colors, distinct([name for name, _ in parts]))
    else:
        names = (*style.PLACEMENTS, *placements)
        colours = chosen(colors, {name: style.placement_look(name)["color"] for name in names})
    heights = masses["threshold"].fillna(masses.get("grid_end", np.nan)).values
    log = scales.is_log(log, scales.spans_decades(heights))
    # A caller's layout may have no room beside the panel.
    side: Side = "beside" if several or ax is None else "above"
    ax = style.panel(ax, (7.6, 4.2) if several else (6.6, 3.8))

    entries: list[tuple[Artist, object]] = []
    open_ends, beyond = [], list[OffGrid]()
    for name, part in parts:
        for placement in placements:
            look = style.placement_look(placement)
            look["color"] = colours[name if several else placement]
            curve = along(pick(part, "placement", placement), "b")
            label = f"{name}, {placement}" if name else placement
            open_ends += _draw_curve(ax, curve, look, style.printable(label))
            beyond += off_grid(curve, look)
        if several:
            entries.append((Line2D([], [], color=colours[name], linewidth=3), name))
    for placement in placements:
        look = style.placement_look(placement)
        look["color"] = style.BLACK if several else colours[placement]
        entries.append((Line2D([], [], markersize=4, **look), placement))

    bounds = np.concatenate([np.ravel(each) for each in (heights, masses["low"], masses["high"])])
    _scale_axes(ax, b, bounds[np.isfinite(bounds)], log)
    entries += draw_off_grid(ax, beyond)
    if not np.isfinite(heights).any():
        note = "The grid does not bracket\nthe critical mass"
        ax.text(0.5, 0.5, note, ha="center", transform=ax.transAxes)
    for at, threshold, upward, shade in open_ends:
        ax.vlines(at, threshold, int(upward), colors=shade, linestyles=":", linewidth=0.8)

    style.label_axes(ax, style.B_LABEL, "Critical mass $C_0^*$")
    # A layout does not see the marks that stick out of the panel.
    if any(each.side == "unknown" or each.c0 > 0.7 for each in beyond):
        fitter(ax).headroom = _HEADROOM
    if not log and any(each.side == "below" for each in beyond):
        ax.tick_params(axis="x", pad=_HEADROOM / 2)
    style.legend(ax, entries, side, handlelength=2.3)
    if title := selection(masses):
        style.title(ax, title)
    return ax


def _masses(result: xr.Dataset, confidence: float | None) -> xr.Dataset:
    if isinstance(result, xr.Dataset) and "p_functional" in result and not is_advice(result):
        level = {} if confidence is None else {"confidence": confidence}
        return with_sides(estimate(result, **level), result)
    masses = require("result", result, ("threshold", "low", "high"), "sweep or critical_mass")
    if confidence is not None:
        raise wrong_value(
            named("confidence") + " goes with a result of sweep; this one has its intervals"
        )
    return masses


def _scale_axes(ax: Axes, b: Sequence[float], shown: NDArray[np.float64], log: bool) -> None:
    """Fix both ranges: all of b, also where no threshold was found, and no share beyond 0 to 1."""
    if min(b) > 0 and scales.suits_grid(b):
        scales.logarithmic(ax, "x")
    else:
        ax.locator_params(axis="x", steps=[1, 2, 5, 10])
    ax.update_datalim([(each, 1) for each in b], updatey=False)
    ax.autoscale_view(scaley=False)
    ax.set_xlim(ax.get_xlim())

    positive = scales.positive(shown)
    least, most = positive[[0, -1]] if len(positive) else (0.01, 1.0)
    # The margins leave room for an arrow.
    if log:
        margin, zero = max((most / least) ** 0.08, 1.2), (shown == 0).any()
        scales.logarithmic(ax, "y", linear_below=least if zero else None)
        bottom, top = 0 if zero else least / margin, min(1, most * margin)
    else:
        bottom, top = 0, min(1, 1.08 * most)
    # A range that the caller has fixed, to compare panels, is kept where the scale allows.
    if not ax.get_autoscaley_on() and not log:
        top = min(1, ax.get_ylim()[1])
    ax.set_ylim(bottom, top)


def _draw_curve(
    ax: Axes, curve: xr.Dataset, look: dict[str, Any], label: str
) -> list[tuple[float, float, bool, str]]:
    """Draw one curve; return (b, threshold, upward, colour) for each unbounded interval end."""
    b, threshold, low, high = (curve[name].values for name in ("b", "threshold", "low", "high"))
    # Escaped for a caller who builds a legend of their own from the lines.
    ax.plot(b, threshold, markersize=4, linewidth=1.4, label=label.replace("$", r"\$"), **look)

    found = np.isfinite(threshold)
    bottom = np.where(np.isfinite(low), low, threshold)
    top = np.where(np.isfinite(high), high, threshold)
    ax.vlines(b[found], bottom[found], top[found], colors=look["color"], linewidth=1)
    return [
        (b[i], threshold[i], upward, look["color"])
        for upward, bound in ((False, low), (True, high))
        for i in np.flatnonzero(found & ~np.isfinite(bound))
    ]
