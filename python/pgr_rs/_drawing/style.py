"""Colours, labels and text handling shared by the figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox, TransformedBbox

from .._support.mistakes import named, wrong_type
from .._support.wording import printable as printable
from .fitting import Side, fitter
from .fonts import embed_truetype
from .inline import show_once

# The Okabe-Ito palette, which stays distinct under the common kinds of colour blindness.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
BLACK = "#000000"
GREY = "#BBBBBB"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK)

COOPERATOR = BLUE
DEFECTOR = ORANGE
STRATEGIES = {"cooperator": COOPERATOR, "defector": DEFECTOR}
STATES = {"functional": COOPERATOR, "not_functional": DEFECTOR}

# Fixed, so that a placement looks the same in every figure.
PLACEMENTS: dict[str, dict[str, Any]] = {
    "random": {"color": BLUE, "linestyle": "solid", "marker": "o"},
    "sector": {"color": VERMILION, "linestyle": "dashed", "marker": "s"},
    "clustered": {"color": PURPLE, "linestyle": "dashdot", "marker": "D"},
    "hubs": {"color": GREEN, "linestyle": "dotted", "marker": "^"},
    "earners": {"color": ORANGE, "linestyle": (0, (4, 1, 1, 1, 1, 1)), "marker": "P"},
}
_OTHER_ORDER = {"color": SKY, "linestyle": (0, (7, 2)), "marker": "h"}

B_LABEL = "Reward $b$"
C0_LABEL = "Share of recruits $C_0$"

PANEL_SIZE = (5.6, 3.8)

# Text properties that keep a user's name such as `$x$` from being typeset as a formula.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}


def new_figure(size: tuple[float, float]) -> Figure:
    """A figure that pyplot knows of, so that notebooks and `show` display it."""
    from matplotlib import pyplot  # Late: a caller who passes `ax` needs no GUI backend.

    figure = pyplot.figure(figsize=size, layout="constrained")
    show_once(figure)
    return figure


def panel(ax: Axes | None, size: tuple[float, float] = PANEL_SIZE) -> Axes:
    """The caller's axes, or those of a new figure."""
    if ax is None:
        ax = new_figure(size).add_subplot()
    if not isinstance(ax, Axes):
        raise wrong_type(named("ax") + f" must be one Matplotlib Axes, got {type(ax).__name__}")
    figure = ax.get_figure(root=True)
    assert figure is not None
    embed_truetype(figure)
    fitter(ax)
    return ax


def placement_look(placement: str) -> dict[str, Any]:
    """The colour, line and marker of a placement, or of a caller's own ranking."""
    return dict(PLACEMENTS.get(placement, _OTHER_ORDER))


def label_axes(ax: Axes, x: str, y: str) -> None:
    """Name both axes and drop the box around the panel."""
    ax.set_xlabel(x)
    ax.set_ylabel(y)
    ax.spines[["top", "right"]].set_visible(False)


def over_the_edge(ax: Axes, line: Line2D) -> None:
    """Show the whole width of a line that runs along 0 or 1, the panel's bottom and top."""
    line.set_clip_box(TransformedBbox(Bbox([[0, -0.02], [1, 1.02]]), ax.transAxes))
    line.set_zorder(2.6)  # Over the spines.


def title(ax: Axes, text: str) -> None:
    """Set a title as plain text."""
    ax.set_title(printable(text), **LITERAL)


def legend(
    ax: Axes,
    entries: Sequence[tuple[Artist, object]],
    side: Side,
    columns: int | None = None,
    **options: Any,
) -> None:
    """Add a legend outside the panel, where it hides no data, with its names exactly as given.

    It has so many columns, or fewer where the panel is too narrow for them.
    """
    if not entries:
        return
    spacing = {"borderaxespad": 0, "columnspacing": 1, "labelspacing": 0.3, "handletextpad": 0.5}
    # Set afterwards, because some Matplotlib versions hide names that start with an underscore.
    box = ax.legend(
        [handle for handle, _ in entries],
        [" "] * len(entries),
        **{"handlelength": 1.7, **spacing, **options},
        frameon=False,
        fontsize="small",
    )
    for text, (_, name) in zip(box.get_texts(), entries, strict=True):
        text.set(text=printable(name), **LITERAL)
    fitter(ax).hold(box, side, columns or len(entries))


def legend_above(
    ax: Axes, entries: Sequence[tuple[Artist, object]], columns: int | None = None
) -> None:
    """Add a legend over the panel's right end."""
    legend(ax, entries, "above", columns)


def dot(colour: str, **look: Any) -> Line2D:
    """A legend's mark for nodes of this colour."""
    return Line2D([], [], color=colour, linestyle="none", **{"marker": "o", **look})


def strategy_entries(colours: Mapping[str, str] = STRATEGIES) -> list[tuple[Artist, object]]:
    """Legend entries for the two strategies."""
    return [(dot(colours[name]), name.capitalize()) for name in STRATEGIES]


def legend_below(ax: Axes, entries: Sequence[tuple[Artist, object]]) -> None:
    """Put the legend under the disc."""
    legend(ax, entries, "below", 4)
