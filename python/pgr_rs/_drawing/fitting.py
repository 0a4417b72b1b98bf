"""Fits a panel's legend, titles and crowded labels to the size that it has when it is drawn."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.legend import Legend
from matplotlib.offsetbox import VPacker
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator
from matplotlib.transforms import Affine2D, Bbox, ScaledTranslation

#: "beside" becomes "above" where the panel is too narrow for it.
Side = Literal["above", "below", "beside"]

#: The legend's own corner, and the panel's point at which that stands.
_PLACES: dict[Side, tuple[Any, tuple[float, float]]] = {
    "above": ("lower right", (1, 1)),
    "below": ("upper center", (0.5, 0)),
    "beside": ("upper left", (1.02, 1)),
}
#: A legend beside a panel, or the names of its rows, take at most this share of the whole width.
_BESIDE = 0.36
#: The shares of their size to which a legend or title, and crowded labels, may shrink.
_COMPACT, _SMALLEST = 0.8, 0.6
#: A legend becomes compact rather than have more rows than this.
_FEW_ROWS = 2
# In points.
_GAP, _NARROW = 2, 320


def fitter(ax: Axes) -> Fitter:
    """The one that this panel has, or a new one."""
    known = next((each for each in ax.artists if isinstance(each, Fitter)), None)
    if known is None:
        ax.add_artist(known := Fitter(ax))
    return known


class Fitter(Artist):
    """Draws nothing. It acts whenever a layout measures the panel, and before that is drawn."""

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.set(zorder=-np.inf, clip_on=False)
        self._ax = ax
        self._legend: Legend | None = None
        self._measured_at: tuple[float, ...] | None = None
        #: The points above the panel that marks take. Set it before the legend is made.
        self.headroom = 0.0
        # For each property that was changed: what it was, and what it became.
        self._changes: dict[tuple[Text, str], tuple[Any, Any]] = {}

    def hold(self, legend: Legend, side: Side, most_columns: int) -> None:
        self._legend, self._side, self._most_columns = legend, side, most_columns
        self._placed: Side | None = None
        self._place(legend, side)
        # A legend offers no way to change its columns, so its packed boxes are dealt anew.
        _, self._columns = legend.get_children()[0].get_children()
        self._rows = [row for each in self._columns.get_children() for row in each.get_children()]

    def get_tightbbox(self, renderer: RendererBase | None = None) -> Bbox:
        """The height that all of it needs, even if a panel of fixed aspect fills its room."""
        self._fit(renderer)
        self._measured_at = self._ax.figure.bbox.bounds
        box, full = self._ax.bbox, self._full_box()
        around = Bbox.union([box, *self._lift_titles(renderer)])
        bottom, top = full.y0 + around.y0 - box.y0, full.y1 + around.y1 - box.y1
        return Bbox([[box.x0, bottom], [box.x1, top]])

    def draw(self, renderer: RendererBase) -> None:
        # After a layout another fit could add a line, for which it has left no room.
        if self._measured_at != self._ax.figure.bbox.bounds:
            self._fit(renderer)
        self._measured_at = None
        self._lift_titles(renderer)

    def _fit(self, renderer: RendererBase | None) -> None:
        ax = self._ax
        # Each fit starts from the original, but for what the caller has changed since.
        for (text, name), (old, new) in self._changes.items():
            if getattr(text, f"get_{name}")() == new:
                text.set(**{name: old})
        self._changes = {}
        # Other ticks thin out by themselves.
        if isinstance(ax.xaxis.get_major_locator(), FixedLocator):
            self._shrink_crowded(ax.get_xticklabels(), renderer)
        if isinstance(ax.yaxis.get_major_locator(), FixedLocator):
            names = ax.get_yticklabels()
            widest = max([1, *(each.get_window_extent(renderer).width for each in names)])
            self._shrink(names, _BESIDE * self._cell_width() / widest)
        at_data = (each for each in ax.texts if each.get_transform() is ax.transData)
        self._shrink_crowded(at_data, renderer)
        if legend := self._shown_legend():
            self._fit_legend(legend, renderer)
        for title in self._titles():
            if title.get_window_extent(renderer).width > self._room():
                self._shrink([title], _COMPACT)
            self._break_lines([title], title, renderer)

    def _fit_legend(self, legend: Legend, renderer: RendererBase | None) -> None:
        if self._side == "beside":
            self._deal(legend, 1)
            width = self._cell_width()
            fits = legend.get_window_extent(renderer).width <= _BESIDE * width
            fits &= width > self._pixels(_NARROW)
            self._place(legend, "beside" if fits else "above")
            if fits:
                return
        if not self._fill_rows(legend, _FEW_ROWS, renderer):
            self._shrink(legend.get_texts(), _COMPACT)
            if not self._fill_rows(legend, len(self._rows), renderer):
                self._break_lines(legend.get_texts(), legend, renderer)

    def _fill_rows(self, legend: Legend, most: int, renderer: RendererBase | None) -> bool:
        """Takes the fewest rows that fit, and tells whether so many or fewer did."""
        count = len(self._rows)
        for rows in range(-(-count // self._most_columns), most + 1):
            self._deal(legend, -(-count // rows))
            if legend.get_window_extent(renderer).width <= self._room():
                return True
        return False

    def _place(self, legend: Legend, side: Side) -> None:
        """Only a change of side moves it, so it stays where a caller has put it."""
        if side != self._placed:
            self._placed, (loc, anchor) = side, _PLACES[side]
            rise = self.headroom / 72 if side == "above" else 0
            upward = ScaledTranslation(0, rise, self._ax.figure.dpi_scale_trans)
            legend.set_loc(loc)
            legend.set_bbox_to_anchor(anchor, self._ax.transAxes + upward)

    def _deal(self, legend: Legend, columns: int) -> None:
        gap = legend.labelspacing * float(legend.get_texts()[0].get_fontsize())
        packs = self._columns.get_children()
        packs[:] = [
            VPacker(pad=0, sep=gap, align="baseline", children=[self._rows[row] for row in rows])
            for rows in np.array_split(np.arange(len(self._rows)), columns)
        ]
        for pack in packs:
            pack.set_figure(self._ax.figure)

    def _break_lines(
        self, texts: Sequence[Text], whole: Artist, renderer: RendererBase | None
    ) -> None:
        """Breaks the texts into ever shorter lines, until the whole that they belong to fits."""
        originals = [text.get_text() for text in texts]
        pieces = [piece for words in originals for piece in _in_lines(words, 1).split("\n")]
        for width in range(max(map(len, originals)) - 1, max(map(len, pieces)) - 1, -1):
            if whole.get_window_extent(renderer).width <= self._room():
                return
            for text, words in zip(texts, originals, strict=True):
                self._change(text, "text", _in_lines(words, width))

    def _lift_titles(self, renderer: RendererBase | None) -> list[Bbox]:
        """Moves them clear of the headroom and the legend. Returns the boxes of all three."""
        ax, taken = self._ax, []
        if self.headroom:
            taken.append(ax.bbox.translated(0, self._pixels(self.headroom)))
        if legend := self._shown_legend():
            taken.append(legend.get_window_extent(renderer))
        # This is where `set_title` puts them.
        usual = ax.transAxes + ax.titleOffsetTrans  # type: ignore[attr-defined]
        for title in (titles := self._titles()):
            title.set_transform(usual)
            box = title.get_window_extent(renderer)
            under = (each for each in taken if each.x0 < box.x1 and box.x0 < each.x1)
            rises = (each.y1 + self._pixels(_GAP) - box.y0 for each in under if each.y1 > box.y0)
            title.set_transform(usual + Affine2D().translate(0, max(rises, default=0)))
        return taken + [title.get_window_extent(renderer) for title in titles]

    def _shrink_crowded(self, labels: Iterable[Text], renderer: RendererBase | None) -> None:
        """Makes them all smaller if neighbours in a row would touch."""
        texts = [each for each in labels if each.get_text() and each.get_rotation() == 0]
        boxes = [text.get_window_extent(renderer) for text in texts]
        boxes.sort(key=lambda box: (round(box.y1), box.x0))
        factors = [
            (right.intervalx.mean() - left.intervalx.mean() - self._pixels(_GAP))
            / ((left.width + right.width) / 2)
            for left, right in pairwise(boxes)
            if round(left.y1) == round(right.y1)
        ]
        self._shrink(texts, min(factors, default=1))

    def _shrink(self, texts: Iterable[Text], factor: float) -> None:
        for text in texts if factor < 1 else ():
            self._change(text, "fontsize", max(factor, _SMALLEST) * float(text.get_fontsize()))

    def _change(self, text: Text, name: str, value: object) -> None:
        old, _ = self._changes.get((text, name), (getattr(text, f"get_{name}")(), None))
        self._changes[text, name] = old, value
        text.set(**{name: value})

    def _shown_legend(self) -> Legend | None:
        legend = self._ax.get_legend()
        return legend if legend and legend is self._legend and legend.get_visible() else None

    def _titles(self) -> list[Text]:
        ax = self._ax
        texts = (each for each in ax.get_children() if isinstance(each, Text))
        others = set(ax.texts)
        return [each for each in texts if each not in others and each.get_text()]

    def _full_box(self) -> Bbox:
        """The panel in pixels, before a fixed aspect narrows it."""
        return self._ax.get_position(original=True).transformed(self._ax.figure.transSubfigure)

    def _room(self) -> float:
        return float(self._full_box().width)

    def _cell_width(self) -> float:
        """The panel's part of the figure. Unlike its own width, no legend changes that."""
        if (cell := self._ax.get_subplotspec()) is None:
            return self._room()
        ratios = np.asarray(cell.get_gridspec().get_width_ratios())
        return float(self._ax.figure.bbox.width * ratios[cell.colspan].sum() / ratios.sum())

    def _pixels(self, points: float) -> float:
        return points * self._ax.figure.dpi / 72


def _in_lines(words: str, width: int) -> str:
    """Broken at spaces, but not in a formula or beside a value; a list of values at its commas."""
    is_list = " = " in words and ", " in words
    kept = r"\$.*?\$|(?<!,) " if is_list else r"\$.*?\$| = |\d "
    joined = re.sub(kept, lambda found: found[0].replace(" ", "\0"), words)
    wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, joined.split("\n"))).replace("\0", " ")
