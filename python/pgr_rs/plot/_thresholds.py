"""The critical mass against the reward."""

from __future__ import annotations

from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._drawing import style
from .._results.parts import cases, is_advice, pick, require, values_of


def critical_mass(result: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """Draw the critical mass against b, with its confidence interval.

    There is one curve for each placement, network and varied value. Line and marker tell the
    placement, and colour tells the rest.
    A curve has a gap where the grid does not
    bracket the threshold. An interval that runs off the grid is drawn dotted to the panel's edge.

    Parameters
    ----------
    result : xarray.Dataset
        A result of `sweep`, or of `pgr_rs.critical_mass` (to choose the confidence).
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    if isinstance(result, xr.Dataset) and "p_functional" in result and not is_advice(result):
        from .._results.critical_mass import (
            critical_mass as estimate,  # Late: only this needs SciPy.
        )

        result = estimate(result)
    masses = require("result", result, ("threshold", "low", "high"), "sweep or critical_mass")
    placements = values_of(masses, "placement")
    parts = cases(masses, "threshold")
    several = len(parts) > 1
    ax = style.panel(ax, (6.8, 4.2) if several else style.PANEL_SIZE)

    entries: list[tuple[Artist, object]] = []
    open_ends = []
    for (name, part), colour in zip(parts, cycle(style.PALETTE)):
        for placement in placements:
            look = _line_style(placement, colour if several else None)
            label = f"{name}, {placement}" if name else placement
            curve = pick(part, "placement", placement)
            open_ends += _draw_curve(ax, curve, look, style.printable(label))
        if several:
            entries.append((Line2D([], [], color=colour, linewidth=3), name))
    for placement in placements:
        look = _line_style(placement, style.BLACK if several else None)
        entries.append((Line2D([], [], markersize=4, **look), placement))

    # The whole range of b stays in view, also where no threshold was found.
    ax.update_datalim([(b, 0) for b in values_of(masses, "b")])
    ax.autoscale_view()
    if masses["threshold"].isnull().all():
        note = "The grid does not bracket the critical mass"
        ax.text(0.5, 0.5, note, ha="center", transform=ax.transAxes)
        ax.set_ylim(0, 1)
    top = min(1.0, ax.get_ylim()[1])
    ax.set_ylim(0, top)
    for b, threshold, upward, shade in open_ends:
        ax.vlines(b, threshold, top if upward else 0, colors=shade, linestyles=":", linewidth=0.8)

    ax.locator_params(axis="x", steps=[1, 2, 5, 10])
    style.label_axes(ax, style.B_LABEL, "Critical mass $C_0^*$")
    if several:
        style.legend(ax, entries, loc="upper left", bbox_to_anchor=(1, 1), handlelength=2.6)
    else:
        style.legend(ax, entries, loc="best", handlelength=2.6)
        if title := parts[0][0]:
            ax.set_title(style.printable(title), **style.LITERAL)
    return ax


def _line_style(placement: str, colour: str | None) -> dict[str, Any]:
    look = style.placement_look(placement)
    return {**look, "color": colour or look["color"]}


def _draw_curve(
    ax: Axes, curve: xr.Dataset, look: dict[str, Any], label: str
) -> list[tuple[float, float, bool, str]]:
    """Draw one curve; return (b, threshold, upward, colour) for each unbounded interval end."""
    curve = curve.sortby("b") if "b" in curve.dims else curve.expand_dims("b")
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
