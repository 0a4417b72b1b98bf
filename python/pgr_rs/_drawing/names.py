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
_GAPS = np.repeat([5, 13, 24, 38, 56, 80, 110], 16)
_ANGLES = np.tile(np.pi / 8 * np.array([2, 6, 14, 10, 0, 8, 4, 12, 1, 3, 5, 7, 9, 11, 13, 15]), 7)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_PADDING = 1.5
# With more names than this, long leader lines would cross into a thicket.
_FEW = 60
# A page has room for fewer, and each costs time to measure.
_MOST = 1000
# Covering a point costs a place as much as this many points of gap, up to a handful of points.
_COVER_COST, _COVER_LIMIT = 14, 3
# A leader that passes under another name costs more than any gap.
_CROSSING_COST = 200
# Named points this near are a crowd. Each keeps the others' names off by a few points more, or the
# first names would wall the rest in.
_CROWD_REACH, _CROWD_GAP = 12.0, 4
_ALONG_LEADER = np.linspace(0, 1, 12)[:, None]


def name_points(
    ax: Axes,
    points: NDArray[np.float64],
    names: Sequence[object],
    others: NDArray[np.float64] | None = None,
) -> None:
    """Name the points, covering few `others`. Where room runs out, later names are hidden."""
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
        others = points if others is None else others
        ax.add_artist(_Placer(ax, notes, others[:: 1 + len(others) // _MOST]))


class _Placer(Artist):
    """Drawn just before the names: only then is it known how large the panel has become."""

    def __init__(self, ax: Axes, notes: list[Annotation], others: NDArray[np.float64]) -> None:
        super().__init__()
        self.set(zorder=_ZORDER - 0.01, in_layout=False)
        self._ax, self._notes, self._others = ax, notes, others

    def draw(self, renderer: RendererBase) -> None:
        # All lengths are in points, and a box is its centre and its half sizes.
        point = self._ax.figure.dpi / 72
        anchors = self._ax.transData.transform([note.xy for note in self._notes]) / point
        others = self._ax.transData.transform(self._others) / point
        corner, far_corner = self._ax.bbox.get_points() / point
        few = len(anchors) <= _FEW
        directions, gaps = (_DIRECTIONS, _GAPS) if few else (_DIRECTIONS[:16], _GAPS[:16])
        # The panel's own lettering, such as that of a scale bar, has its room first.
        fixed = (each for each in self._ax.texts if not isinstance(each, Annotation))
        corners = np.reshape([each.get_window_extent(renderer) for each in fixed], (-1, 2, 2))
        boxes = np.hstack([corners.mean(axis=1), np.ptp(corners, axis=1) / 2]) / point
        earlier_leaders = np.empty((0, 2))
        for note, anchor in zip(self._notes, anchors, strict=True):
            note.set_visible(True)  # A hidden text has no size.
            half = np.array(Text.get_window_extent(note, renderer).size) / point / 2 + _PADDING
            to_edge = 1 / (np.abs(directions) / half).max(axis=1)
            centres = anchor + directions * (to_edge + gaps)[:, None]
            free = ((centres - half >= corner) & (centres + half <= far_corner)).all(axis=1)
            free &= ~_within(centres, boxes[:, :2], half + boxes[:, 2:]).any(axis=1)
            covered = _within(centres, others, half).sum(axis=1).clip(max=_COVER_LIMIT)
            cost = gaps + _COVER_COST * covered
            leaders = anchor + (directions * gaps[:, None])[:, None] * _ALONG_LEADER
            if few:
                free &= ~_within(centres, anchors, half + 1).any(axis=1)
                crowd = _within(anchor[None], anchors, np.full(2, _CROWD_REACH)).sum() - 1
                under = _within(leaders.reshape(-1, 2), boxes[:, :2], boxes[:, 2:]).any(axis=1)
                crossing = under.reshape(len(gaps), -1).any(axis=1)
                crossing |= _within(centres, earlier_leaders, half).any(axis=1)
                cost += 2 * (_CROWD_GAP * crowd - gaps).clip(min=0) + _CROSSING_COST * crossing
            note.set_visible(bool(free.any()))
            if free.any():
                best = np.where(free, cost, np.inf).argmin()
                note.xyann = tuple(centres[best] - anchor)
                boxes = np.vstack([boxes, np.r_[centres[best], half]])
                earlier_leaders = np.vstack([earlier_leaders, leaders[best]])


def _within(
    these: NDArray[np.float64], those: NDArray[np.float64], reach: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """For each pair of points, whether they are nearer than `reach` in both x and y."""
    return np.asarray((np.abs(these[:, None] - those) < reach).all(axis=2))
