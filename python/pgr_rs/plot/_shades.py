"""Colouring nodes by a number or a category of the caller's."""

from __future__ import annotations

import copy
import numbers
import reprlib
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import (
    Colormap,
    LinearSegmentedColormap,
    LogNorm,
    Normalize,
    SymLogNorm,
    to_rgba_array,
)
from numpy.typing import ArrayLike, NDArray

from .._drawing import scales, style
from .._drawing.colours import DISTINCT, colour_map, distinct
from .._networks.by_label import LEFT_OUT, Directory
from .._networks.network import Network
from .._support import arrays, checks
from .._support.mistakes import marked, named, wrong_type, wrong_value
from ._scene import Nodes

Values: TypeAlias = ArrayLike | Mapping[Any, Any] | str

# Grey in the middle, where a white node would vanish.
_SIGNED = LinearSegmentedColormap.from_list(
    "signed", ["#7F2704", style.VERMILION, "#BDBDBD", style.BLUE, "#08214F"]
)


@dataclass(frozen=True)
class Shades:
    """A value for each node: numbers on a `scale`, or text in `categories`."""

    values: NDArray[Any]
    missing: NDArray[np.bool_]
    title: str
    scale: ScalarMappable | None = None
    categories: dict[str, str] = field(default_factory=dict)
    centred: bool = False

    def fill(self, colours: Mapping[str, str]) -> NDArray[np.float64]:
        """Each node's colour."""
        found = np.tile(to_rgba_array(style.GREY), (len(self.values), 1))
        if self.scale is not None:
            found[~self.missing] = self.scale.to_rgba(self.values[~self.missing])
        for name in self.categories:
            found[(self.values == name) & ~self.missing] = to_rgba_array(colours[name])
        return found

    def explain(self, ax: Axes, colours: Mapping[str, str]) -> list[tuple[Artist, object]]:
        """Add the colour scale, if there is one; return the legend's entries."""
        if self.scale is not None:
            bar = ax.figure.colorbar(self.scale, ax=ax, shrink=0.6, pad=0.02)
            bar.set_label(style.printable(self.title), **style.LITERAL)
            if isinstance(self.scale.norm, LogNorm):
                scales.plain_ticks(bar.ax.yaxis)
            elif isinstance(self.scale.norm, SymLogNorm):
                bar.ax.yaxis.set_major_formatter(scales.plain)
            if self.centred:
                # The colours are symmetric about zero; the bar need not show those unused.
                bar.ax.set_ylim(np.nanmin(self.values), np.nanmax(self.values))
        lead = f"{self.title} = " if self.title else ""
        entries: list[tuple[Artist, object]] = [
            (style.dot(colours[name]), lead + name) for name in self.categories
        ]
        return [*entries, (style.dot(style.GREY), "No value")] if self.missing.any() else entries


def shades_of(
    values: Values | None,
    nodes: Nodes,
    network: Network | None,
    *,
    cmap: str | Colormap | None,
    norm: str | Normalize | None,
    title: str | None,
) -> Shades | None:
    """Check the caller's `values` and what goes with them."""
    if values is None:
        _refuse({"cmap": cmap, "norm": norm, "values_label": title}, marked("goes with `values=`"))
        return None
    if title is None:
        title = values if isinstance(values, str) else getattr(values, "name", None)
    title = "" if title is None else str(title)
    if isinstance(values, str):
        found = _named(values, nodes, network)
    else:
        found = _listed(values, nodes.directory(network))
    missing = np.array([each is None or _is_nan(each) for each in found])
    if missing.all():
        raise wrong_value(
            named("values") + " has no value for any node; a mapping's keys are node labels"
        )
    known = [each for each, absent in zip(found, missing, strict=True) if not absent]

    if all(isinstance(each, numbers.Real) and not isinstance(each, bool) for each in known):
        amounts = np.full(len(found), np.nan)
        amounts[~missing] = known
        if np.isinf(amounts).any():
            raise wrong_value(
                named("values") + " must be finite; give NaN for a node without a value"
            )
        centred = min(known) < 0 < max(known) and not isinstance(norm, Normalize)
        scale = _scale(amounts[~missing], cmap, norm)
        return Shades(amounts, missing, title, scale, centred=centred)
    _refuse(
        {"cmap": cmap, "norm": norm}, marked("goes with numbers; colour categories with `colors=`")
    )
    kinds = sorted({str(each) for each in known})
    if len(kinds) > len(DISTINCT):
        raise wrong_value(
            named("values")
            + f" has {len(kinds):,} categories, but only {len(DISTINCT)} colours can be told "
            "apart; merge some, or give numbers"
        )
    return Shades(np.array([str(each) for each in found]), missing, title, None, distinct(kinds))


def _refuse(given: Mapping[str, object], reason: str) -> None:
    for name, value in given.items():
        if value is not None:
            raise wrong_value(named(name) + " " + reason)


def _is_nan(value: object) -> bool:
    if (pandas := sys.modules.get("pandas")) and value is pandas.NA:
        return True
    return isinstance(value, float) and np.isnan(value)


def _named(name: str, nodes: Nodes, network: Network | None) -> list[Any]:
    held = {} if nodes.part is None else nodes.part.data_vars
    known = {str(key): each.values for key, each in held.items() if each.dims == ("node",)}
    known |= {} if nodes.polar is None else nodes.polar._asdict()
    if (degree := nodes.degree(network)) is not None:
        known["degree"] = degree
    # A run pads its smaller networks at the end.
    return list(known[checks.choice("values", name, known)][: nodes.count].tolist())


def _listed(values: Any, directory: Directory) -> list[Any]:
    n = len(directory.labels)
    by_label = values if isinstance(values, Mapping) else arrays.labelled("values", values)
    if by_label is not None:
        # As text, because a result keeps its labels as text.
        nodes = directory.indices("values", [str(label) for label in by_label]).tolist()
        by_node = dict(zip(nodes, by_label.values(), strict=True))
        if len(by_node.keys() - {LEFT_OUT}) < len(nodes) - nodes.count(LEFT_OUT):
            raise wrong_value(named("values") + " gives a node twice, by label and by name")
        found = [by_node.get(node) for node in range(n)]
    else:
        array: NDArray[Any] = np.ma.asarray(getattr(values, "values", values), dtype=object)
        if array.shape != (n,):
            wrong = wrong_value if array.ndim else wrong_type
            raise wrong(
                named("values") + f" must hold one value for each of the {n} nodes, got "
                f"{f'shape {array.shape}' if array.ndim else reprlib.repr(values)}"
            )
        found = array.tolist()
    return [each.item() if isinstance(each, np.generic) else each for each in found]


def _scale(
    amounts: NDArray[np.float64], cmap: str | Colormap | None, norm: str | Normalize | None
) -> ScalarMappable:
    low, high = float(amounts.min()), float(amounts.max())
    signed = low < 0 < high
    if signed:
        low, high = -max(-low, high), max(-low, high)
    sizes = np.abs(amounts[amounts != 0])
    typical = float(np.median(sizes)) if len(sizes) else 1.0
    if norm is None:
        # Against the median, since a single value near zero does not make a heavy tail.
        wide = scales.spans_decades([typical, max(-low, high)])
        norm = "linear" if not wide else "log" if low > 0 else "symlog"

    if isinstance(norm, Normalize):
        norm = copy.deepcopy(norm)  # Limits that it lacks are filled in, and it may be used again.
    elif checks.choice("norm", norm, ("linear", "log", "symlog")) == "symlog":
        norm = SymLogNorm(10 ** np.floor(np.log10(typical)), vmin=low, vmax=high)
    else:
        norm = LogNorm(low, high) if norm == "log" else Normalize(low, high)
    if isinstance(norm, LogNorm) and amounts.min() <= 0:
        raise wrong_value(f"norm='log' needs positive values, got {amounts.min():g}; use 'symlog'")
    norm.autoscale_None(amounts)
    if low == high == norm.vmin == norm.vmax:
        # The colour bar would widen the limits after the nodes have been coloured.
        norm.vmin, norm.vmax = low - (abs(low) / 2 or 1), high + (abs(high) / 2 or 1)
    default = _SIGNED if signed else "viridis"
    return ScalarMappable(norm, colour_map(default if cmap is None else cmap))
