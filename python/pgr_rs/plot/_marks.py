"""A network's links and nodes."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.markers import MarkerStyle
from numpy.typing import NDArray

from .._drawing import style
from .._drawing.layout import Layout
from .._networks.network import Network
from ._frame import draw_frame
from ._scene import Nodes

#: The colours that every disc has, beside those of its nodes.
FRAME = {"link": "#666666", "boundary": "#444444"}

# More links than this only blacken the disc and slow the drawing.
_MAX_LINKS = 100_000
# Past this many marks, a vector file is smaller and opens faster with them as an image.
_MAX_VECTOR_MARKS = 2_000
# The shapes of a node at its own point, of one whose place is guessed, and of a distant one.
_OWN, _GUESSED, _DISTANT = "o", "d", "^"


class Disc:
    """The drawn nodes and links, which an animation recolours frame by frame."""

    def __init__(
        self,
        ax: Axes,
        nodes: Nodes,
        layout: Layout,
        network: Network | None,
        colours: Mapping[str, str],
        *,
        links: bool,
    ) -> None:
        points = layout.points
        n = len(points)
        if network is not None and links:
            _draw_links(ax, layout, network.edges, colours["link"])

        degree = nodes.degree(network)
        degree = np.full(n, 3) if degree is None else degree
        areas = np.clip(110 / np.sqrt(n), 0.1, 25) * np.sqrt(np.maximum(degree, 1))
        # One layer with hubs on top: a layer per strategy would let the upper hide the lower.
        self._order = np.argsort(degree, kind="stable")
        if nodes.recruits:
            # Recruits may be a handful among thousands, so they do go on top, and are not tiny.
            least = np.clip(150 / np.sqrt(len(nodes.recruits)), 2, 30)
            areas[nodes.recruits] = np.maximum(areas[nodes.recruits], least)
            self._order = np.lexsort((degree, np.isin(np.arange(n), nodes.recruits)))
        areas[layout.distant] = np.maximum(areas[layout.distant], 20)
        self.marks: PathCollection = ax.scatter(
            points[self._order, 0],
            points[self._order, 1],
            s=np.minimum(areas, 120)[self._order],
            linewidths=0,
            zorder=2,
            rasterized=n > _MAX_VECTOR_MARKS,
        )
        #: The legend's entries for the nodes that are not drawn where they are.
        self.entries: list[tuple[Artist, object]] = []
        shapes = np.full(n, _OWN)
        for group, shape, name in (
            (layout.guessed, _GUESSED, "Place unknown"),
            (layout.distant, _DISTANT, "Farther out"),
        ):
            if group.any():
                shapes[group] = shape
                mark = style.dot("#444444", marker=shape, fillstyle="none")
                self.entries.append((mark, f"{name} ({group.sum():,})"))
        if self.entries:
            styles = {shape: MarkerStyle(shape) for shape in (_OWN, _GUESSED, _DISTANT)}
            paths = {k: v.get_path().transformed(v.get_transform()) for k, v in styles.items()}
            self.marks.set_paths([paths[shape] for shape in shapes[self._order]])
        draw_frame(ax, layout, colours["boundary"])
        ax.set_title(nodes.title)

    def fill(self, colours: NDArray[np.float64]) -> None:
        """Give each node its row of red, green, blue and alpha."""
        self.marks.set(facecolor=colours[self._order])

    def split(self, group: NDArray[np.bool_], inside: str, outside: str) -> None:
        """Fill the nodes of a group with one colour, and the rest with another."""
        self.fill(to_rgba_array([outside, inside])[group.astype(np.intp)])

    def ring(self, group: NDArray[np.bool_]) -> None:
        """Outline the nodes of a group, whose fill tells something else."""
        edges = to_rgba_array(["none", style.BLACK])[group[self._order].astype(np.intp)]
        self.marks.set(edgecolor=edges, linewidth=np.sqrt(self.marks.get_sizes()) / 8)


def _draw_links(ax: Axes, layout: Layout, edges: NDArray[np.integer], colour: str) -> None:
    if len(edges) > _MAX_LINKS:
        edges = edges[np.linspace(0, len(edges) - 1, _MAX_LINKS).astype(np.intp)]
    # Thinner and fainter as they multiply, so that the ink on the page stays about the same.
    weight = 1 / np.sqrt(len(edges))
    alpha = float(np.clip(16 * weight, 0.04, 0.5))
    # A mesh's gateways have no place, and the tunnels to them would hide all else.
    is_guessed = layout.guessed[edges].any(axis=1)
    ax.add_collection(
        LineCollection(
            list(layout.points[edges]),
            colors=colour,
            linewidths=float(np.clip(20 * weight, 0.25, 0.8)),
            alpha=np.where(is_guessed, alpha / 4, alpha) if is_guessed.any() else alpha,
            zorder=1,
            rasterized=len(edges) > _MAX_VECTOR_MARKS,
        )
    )
