"""A caller's choice of colours, checked before anything is drawn."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import matplotlib
from matplotlib.colors import Colormap, is_color_like, to_hex

from .._support.mistakes import named, wrong_type, wrong_value
from . import style

#: Colours in any form that Matplotlib takes, by the name of what they are for.
Colours: TypeAlias = Mapping[Any, Any]

#: As many colours as a reader can tell apart.
DISTINCT = (*style.PALETTE, "#882255", "#999933", "#332288", "#777777", "#8C613C")


def distinct(names: Sequence[str]) -> dict[str, str]:
    """A colour of its own for each name; past the palette's end, steps of a colour map."""
    if len(names) <= len(DISTINCT):
        return dict(zip(names, DISTINCT, strict=False))
    steps = matplotlib.colormaps["turbo"].resampled(len(names))
    return {name: to_hex(steps(index)) for index, name in enumerate(names)}


def chosen(colors: Colours | None, defaults: Mapping[str, str]) -> dict[str, str]:
    """The figure's own colours, with the caller's in their place."""
    found = dict(defaults)
    if colors is None:
        return found
    if not isinstance(colors, Mapping):
        example = {next(iter(defaults), "name"): "teal"}
        raise wrong_type(
            named("colors") + f" must be a mapping such as {example}, got {reprlib.repr(colors)}"
        )
    for name, colour in colors.items():
        if str(name) not in defaults:
            known = ", ".join(map(repr, defaults))
            raise wrong_value(named("colors") + f" names {name!r}, but this figure has {known}")
        if not is_color_like(colour):
            raise wrong_value(
                named("colors") + f" gives {name!r} {reprlib.repr(colour)}, which is no colour"
            )
        found[str(name)] = to_hex(colour, keep_alpha=True)
    return found


def colour_map(cmap: str | Colormap) -> Colormap:
    """The colour map of this name, or the one given."""
    if isinstance(cmap, Colormap):
        return cmap
    if not isinstance(cmap, str) or cmap not in matplotlib.colormaps:
        wrong = wrong_value if isinstance(cmap, str) else wrong_type
        raise wrong(
            named("cmap")
            + f" must be a Colormap or a name such as 'viridis', got {reprlib.repr(cmap)}"
        )
    return matplotlib.colormaps[cmap]
