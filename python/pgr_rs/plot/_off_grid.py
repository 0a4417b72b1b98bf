"""Marks for critical masses that lie beyond the grid of C₀."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import ScaledTranslation

from .._drawing import style

_NAMES = {
    "above": "Above the grid",
    "below": "Below the grid",
    "zero": "None needed",
    "unknown": "Off the grid",
}
# In points.
_ARROW_SIZE, _SIDE_STEP = 22, 6


@dataclass(frozen=True)
class OffGrid:
    """A reward at which a curve has no value, and the end of the grid that it lies beyond."""

    b: float
    side: str
    c0: float
    look: dict[str, Any]


def with_sides(masses: xr.Dataset, grid: xr.Dataset) -> xr.Dataset:
    """Add the end of the grid that each missing threshold lies beyond."""
    share = grid["p_functional"].sortby("c0")
    # The isotonic fit starts at the least of the running means, so this is where it starts at
    # or above one half. Any other fit without a crossing ends at or below one half.
    below = (share - 0.5).cumsum("c0").min("c0") > -1e-9
    ends = share["c0"].values[[0, -1]]
    return masses.assign(below_grid=below, grid_end=xr.where(below, *ends))  # type: ignore[no-untyped-call]


def off_grid(curve: xr.Dataset, look: dict[str, Any]) -> list[OffGrid]:
    """The places where this curve over b has no threshold."""
    found = []
    for at in np.flatnonzero(curve["threshold"].isnull().values):
        cell = curve.isel(b=at)
        side, c0 = "unknown", np.nan
        if "grid_end" in cell:
            c0 = float(cell["grid_end"])
            side = "above" if not cell["below_grid"] else "below" if c0 > 0 else "zero"
        found.append(OffGrid(float(cell["b"]), side, c0, look))
    return found


def draw_off_grid(ax: Axes, places: Sequence[OffGrid]) -> list[tuple[Artist, object]]:
    """Draw each as its curve's marker, hollow, with an arrow; return the legend's entries."""
    groups: dict[tuple[float, str], list[OffGrid]] = {}
    for place in places:
        groups.setdefault((place.b, place.side), []).append(place)
    for (b, side), group in groups.items():
        for at, place in enumerate(group):
            # Side by side, since curves that leave the grid together would hide each other.
            step = _SIDE_STEP * (at - (len(group) - 1) / 2) / 72
            shift = ScaledTranslation(step, 0, ax.figure.dpi_scale_trans)
            # Without a side there is no height either, so these stand clear of the panel.
            base, y = (ax.get_xaxis_transform(), 1.04) if side == "unknown" else (None, place.c0)
            shapes = [(_arrow(side), _ARROW_SIZE, "none")] if side in ("above", "below") else []
            for marker, size, fill in [*shapes, (place.look["marker"], 5, "white")]:
                marks = ax.scatter([b], [y], size**2, marker=marker, fc=fill, lw=1, zorder=3)
                marks.set(edgecolor=place.look["color"], clip_on=False, label=f"_{side}")
                marks.set_offset_transform((base or ax.transData) + shift)
    sides = {place.side for place in places}
    return [(_key(side), name) for side, name in _NAMES.items() if side in sides]


def _arrow(side: str, tail: float = 0, barb: float = 0.22) -> Path:
    """An arrow that starts at the marker's centre, or at `tail` along it."""
    corners = np.array([(0, tail), (0, 1), (-barb, 0.65), (0, 1), (barb, 0.65)])
    codes = [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO]
    return Path(corners if side == "above" else -corners, codes)


def _key(side: str) -> Line2D:
    if side in ("above", "below"):
        arrow = _arrow(side, tail=-1, barb=0.44)
        return Line2D([], [], color=style.BLACK, marker=arrow, ms=6.5, ls="none", mfc="none")
    return style.dot(style.BLACK, markersize=5, markerfacecolor="white")
