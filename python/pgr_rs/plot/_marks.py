"""The disc's boundary, links and nodes."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Circle
from numpy.typing import NDArray

from .._drawing import style
from .._networks.network import Network
from ._scene import Nodes

#: The colours that every disc has, beside those of its nodes.
FRAME = {"link": "#666666", "boundary": "#444444"}

# More links than this only blacken the disc and slow the drawing.
_MAX_LINKS = 100_000
# Past this many marks, a vector file is smaller and opens faster with them as an image.
_MAX_VECTOR_MARKS = 2_000


class Disc:
    """The drawn nodes and links, which an animation recolours frame by frame."""

    def __init__(
        self,
        ax: Axes,
        nodes: Nodes,
        network: Network | None,
        colours: Mapping[str, str],
        *,
        links: bool,
    ) -> None:
        points = nodes.points
        n = len(points)
        if network is not None and links:
            _draw_links(ax, points, network.edges, colours["link"])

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
        self.marks: PathCollection = ax.scatter(
            points[self._order, 0],
            points[self._order, 1],
            s=np.minimum(areas, 120)[self._order],
            linewidths=0,
            zorder=2,
            rasterized=n > _MAX_VECTOR_MARKS,
        )

        # A network does not record its disc's radius; the outermost node lies at it, or nearly.
        radius = float(nodes.r.max()) or 1.0
        edge = colours["boundary"]
        ax.add_patch(Circle((0, 0), radius, fill=False, edgecolor=edge, linewidth=0.7, zorder=1.5))
        reach = 1.05 * radius
        ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        ax.set_axis_off()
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


def _draw_links(
    ax: Axes, points: NDArray[np.float64], edges: NDArray[np.integer], colour: str
) -> None:
    if len(edges) > _MAX_LINKS:
        edges = edges[np.linspace(0, len(edges) - 1, _MAX_LINKS).astype(np.intp)]
    # Thinner and fainter as they multiply, so that the ink on the page stays about the same.
    weight = 1 / np.sqrt(len(edges))
    ax.add_collection(
        LineCollection(
            list(points[edges]),
            colors=colour,
            linewidths=float(np.clip(20 * weight, 0.25, 0.8)),
            alpha=float(np.clip(16 * weight, 0.04, 0.5)),
            zorder=1,
            rasterized=len(edges) > _MAX_VECTOR_MARKS,
        )
    )
