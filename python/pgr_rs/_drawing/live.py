"""What `network_view.js` is given, by the advice's page and by the notebook's widget alike."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support.wording import counted
from .layout import Flags, Layout

#: The points are whole numbers up to this: fine enough to zoom in, and short to write.
SPAN = 100_000
MOST_LINKS = 40_000
#: Outlines round the origin, in pixels. Shapes tell the roles apart without colour too. Later
#: ones are drawn on top.
MARKS: dict[str, dict[str, Any]] = {
    "gateway": {"path": "M-9-9H9V9H-9Z", "colour": "currentColor", "filled": False},
    "recruit": {"path": "M0-7.5L7 5H-7Z", "colour": "#e07b00", "filled": True},
    "volunteer": {"path": "M0-8L7 0L0 8L-7 0Z", "colour": "#00a05a", "filled": True},
    "refuser": {"path": "M-6-6L6 6M6-6L-6 6", "colour": "#d1121f", "filled": False},
}
#: What each kind of layout shows.
KINDS = {
    "disc": "The nodes are drawn at their coordinates in the hyperbolic disc.",
    "places": "The nodes are drawn at their places, with north at the top.",
    "plane": "The nodes are drawn at the positions by which they route.",
    "ring": "The nodes are drawn on the ring by which they route.",
    "links": "Too few places are known for a map, so linked nodes are drawn near each other.",
}
#: The share of the nodes that the first view may leave out on each side.
_REMOTE = 0.05


def view_of(layout: Layout, edges: NDArray[np.int64], roles: Mapping[str, Flags]) -> dict[str, Any]:
    """The options of `networkView`, fit for JSON. `roles` has the nodes of some of the `MARKS`."""
    low, width = layout.points.min(axis=0), np.ptp(layout.points, axis=0).max() or 1
    points = np.rint((layout.points - low) * (SPAN / width)).astype(np.int64)
    return {
        "home": _home(points, np.any(list(roles.values()), axis=0)).tolist(),
        "nodes": points.tolist(),
        "links": some(edges, MOST_LINKS).tolist(),
        "marks": [
            {**mark, "name": name, "nodes": np.flatnonzero(roles[name]).tolist()}
            for name, mark in MARKS.items()
            if name in roles
        ],
        "kilometre": SPAN / width if layout.kind == "places" and layout.scale_bar else None,
    }


def misplaced(layout: Layout) -> Iterator[str]:
    """Sentences on the nodes that are not drawn where they are."""
    if guessed := int(layout.guessed.sum()):
        yield (
            f"No place is known for {counted(guessed, 'node')}; such a node is drawn near those "
            "that it is linked to."
        )
    if distant := int(layout.distant.sum()):
        yield (
            f"To keep the map readable, {counted(distant, 'node')} far from all others "
            f"{'is' if distant == 1 else 'are'} drawn at its edge, closer than in reality."
        )


def some(edges: NDArray[np.int64], most: int) -> NDArray[np.int64]:
    return edges[:: -(-len(edges) // most)]


def _home(points: NDArray[np.int64], marked: Flags) -> NDArray[np.int64]:
    """The corners of the first view. A few remote nodes would squeeze a town into a blot."""
    most = np.quantile(points, [_REMOTE, 1 - _REMOTE], axis=0, method="nearest")
    wanted = np.vstack([most, points[marked]])
    low, high = wanted.min(axis=0), wanted.max(axis=0)
    if not SPAN / 100 < (side := (high - low).max()) < SPAN / 2:
        return np.array([points.min(axis=0), points.max(axis=0)])
    middle = (low + high) // 2
    return np.array([middle - side // 2 - 1, middle + side // 2 + 1])
