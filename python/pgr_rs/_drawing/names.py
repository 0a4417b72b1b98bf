"""Names beside points, placed so that none covers another."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from numpy.typing import NDArray

from . import style

_ZORDER = 6
# The places tried for a name, nearest first: gaps in points, and directions from the upper right.
_GAPS = np.repeat([5, 13, 24, 38, 56, 80], 16)
_ANGLES = np.tile(np.pi / 8 * np.array([2, 6, 14, 10, 0, 8, 4, 12, 1, 3, 5, 7, 9, 11, 13, 15]), 6)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_PADDING = 1.5
# With more names than this, long leader lines would cross into a thicket.
_FEW = 60
# A page has room for fewer, and each costs time to measure.
_MOST = 1000


def name_points(ax: Axes, points: NDArray[np.float64], names: Sequence[object]) -> None:
    """Name the points. Where room runs out, the earlier names win and the later are hidden."""
    notes = [
        ax.annotate(
            style.printable(name),
            (x, y),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize="small",
            bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
            arrowprops={"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 3},
            zorder=_ZORDER,
            in_layout=False,
            **style.LITERAL,
        )
        for (x, y), name in zip(points[:_MOST], names[:_MOST], strict=True)
    ]
    if notes:
        ax.add_artist(_Placer(ax, notes))


class _Placer(Artist):
    """Drawn just before the names: only then is it known how large the panel has become."""

    def __init__(self, ax: Axes, notes: list[Annotation]) -> None:
        super().__init__()
        self.set(zorder=_ZORDER - 0.01, in_layout=False)
        self._ax, self._notes = ax, notes

    def draw(self, renderer: RendererBase) -> None:
        point = self._ax.figure.dpi / 72
        anchors = self._ax.transData.transform([note.xy for note in self._notes]) / point
        corner, far_corner = self._ax.bbox.get_points() / point
        few = len(anchors) <= _FEW
        tried = slice(None if few else 16)
        # Centres and half sizes, in points. A few named nodes are kept in sight too.
        taken = [(*anchor, 2.0, 2.0) for anchor in anchors] if few else []
        for note, anchor in zip(self._notes, anchors, strict=True):
            note.set_visible(True)  # A hidden text has no size.
            half = np.array(Text.get_window_extent(note, renderer).size) / point / 2 + _PADDING
            # From the box's centre to its edge, along each direction.
            edge = 1 / (np.abs(_DIRECTIONS[tried]) / half).max(axis=1)
            centres = anchor + _DIRECTIONS[tried] * (edge + _GAPS[tried])[:, None]
            free = ((centres - half >= corner) & (centres + half <= far_corner)).all(axis=1)
            boxes = np.reshape(taken, (-1, 4))
            apart = np.abs(centres[:, None] - boxes[:, :2]) >= half + boxes[:, 2:]
            free &= apart.any(axis=2).all(axis=1)
            note.set_visible(bool(free.any()))
            if free.any():
                centre = centres[free.argmax()]
                note.xyann = tuple(centre - anchor)
                taken.append((*centre, *half))
