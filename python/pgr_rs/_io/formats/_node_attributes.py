"""Coordinates held as attributes of nodes, as in GraphML and GML."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

import numpy as np

from ..contents import Positions
from ..text.errors import fault, shown


def positions(
    file: str,
    labels: Sequence[str],
    r: Sequence[object],
    theta: Sequence[object],
    lines: Sequence[int] | None = None,
    exact: bool = False,
) -> Positions | None:
    """The nodes that have both attributes, or None if no node has. A missing value is None."""
    values = np.full((2, len(labels)), np.nan)
    for node, label in enumerate(labels):
        if r[node] is None or theta[node] is None:
            continue
        for row, (name, value) in enumerate((("r", r[node]), ("theta", theta[node]))):
            values[row, node] = read = number(value)
            if not math.isfinite(read):
                raise fault(
                    file,
                    f"{name} of node {shown(label)} is {shown(str(value))}; "
                    "it must be one finite number",
                    None if lines is None else lines[node],
                )
    placed = np.flatnonzero(~np.isnan(values[0]))
    if not len(placed):
        return None
    return Positions(
        file,
        [labels[node] for node in placed.tolist()],
        values[0, placed],
        values[1, placed],
        None if lines is None else np.array(lines)[placed],
        exact,
    )


def is_colour_channel(values: Collection[object]) -> bool:
    """Whether an attribute is used, and only for whole numbers from 0 to 255."""
    return bool(values) and all(0 <= own <= 255 and own.is_integer() for own in map(number, values))


def number(value: object) -> float:
    """An attribute's value, or NaN if it is not a number."""
    try:
        return float(str(value).replace("_", "?"))
    except ValueError:
        return math.nan
