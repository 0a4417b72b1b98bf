"""What surrounds a drawn network, and tells what its nodes' positions mean."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from .._drawing.layout import Layout

_CAPTIONS = {"ring": "At their positions on the ring", "links": "Arranged by the links alone"}
# A long, thin network keeps this much of its length across, as room for names.
_LEAST_BREADTH = 0.5


def draw_frame(ax: Axes, layout: Layout, colour: str) -> None:
    """Set the limits, and draw the boundary, the scale bar or a caption."""
    if layout.kind in ("disc", "ring"):
        # A network does not record its disc's radius; the outermost node lies at it, or nearly.
        radius = float(np.hypot(*layout.points.T).max()) or 1.0
        circle = Circle((0, 0), radius, fill=False, edgecolor=colour, linewidth=0.7, zorder=1.5)
        ax.add_patch(circle)
        middle, half = np.zeros(2), np.full(2, radius)
    else:
        low, high = layout.points.min(axis=0), layout.points.max(axis=0)
        middle, half = (low + high) / 2, (high - low) / 2
        half = np.maximum(half, _LEAST_BREADTH * half.max())
    gap = 0.05 * half.max()
    (left, bottom), (right, top) = middle - half - gap, middle + half + gap

    text, start = _CAPTIONS.get(layout.kind), left + gap
    if layout.scale_bar is not None:
        length, text = layout.scale_bar
        ends = [start, start + length]
        ax.plot(ends, [bottom - gap] * 2, color=colour, marker="|", markersize=5, linewidth=1)
        start += length + gap / 2
    if text is not None:
        ax.text(start, bottom - gap, text, color=colour, fontsize="x-small", va="center")
        bottom -= 2 * gap
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
