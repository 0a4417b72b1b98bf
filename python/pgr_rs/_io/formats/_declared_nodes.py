"""Labels and coordinates in the formats that declare each node with its attributes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..._support.mistakes import warn
from ..._support.wording import counted
from ..attributes import Attribute
from ..contents import Positions
from ..text.errors import fault, shown


def distinct_names(
    file: str, labels: list[str], ids: Iterable[object]
) -> tuple[list[str], list[str]]:
    """The labels, each shared one followed by its node's id, and a note if any was shared."""
    taken = set(labels)
    if len(taken) == len(labels):
        return labels, []
    counts = Counter(labels)
    names, renamed = [], []
    for label, id_ in zip(labels, ids, strict=True):
        name = label
        if counts[label] > 1:
            name = f"{label}_{id_}"
            while name in taken:
                name += "_"
            taken.add(name)
            renamed.append(name)
        names.append(name)
    return names, [
        f"{file}: {counted(len(renamed), 'node')} share their labels, so each has its id added, "
        f"as in {shown(renamed[0])}"
    ]


def values_of(name: str, nodes: Mapping[str, Attribute], count: int) -> list[object]:
    """Each node's value of an attribute, or None. A value that is given twice counts once."""
    values = nodes[name].values() if name in nodes else [None] * count
    return [
        own[0] if isinstance(own, list) and len(own) == own.count(own[0] if own else 0) > 1 else own
        for own in values
    ]


def polar_positions(
    file: str,
    labels: Sequence[str],
    nodes: Mapping[str, Attribute],
    lines: Sequence[int] | None = None,
) -> Positions | None:
    """The positions in the attributes `theta` and `r` or `radius`, whose names are lower case."""
    r, radius, theta = (values_of(name, nodes, len(labels)) for name in ("r", "radius", "theta"))
    if all(each is None for each in r) or has_colours(nodes):
        r = radius
    for label, one, other, angle in zip(labels, r, radius, theta, strict=True):
        if None not in (one, other, angle) and one != other and number(one) != number(other):
            warn(
                f"{file}: node {shown(label)} has r {shown(str(one))} and radius "
                f"{shown(str(other))}; r was taken, so remove it if it is not the coordinate"
            )
            break
    return positions(file, labels, r, theta, lines)


def has_colours(nodes: Mapping[str, Attribute]) -> bool:
    """Whether r, g and b hold whole numbers from 0 to 255, as Gephi's do through other tools."""
    channels = (
        [number(own) for own in values_of(name, nodes, 0) if own is not None] for name in "rgb"
    )
    return all(
        each and all(0 <= own <= 255 and own.is_integer() for own in each) for each in channels
    )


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
                problem = f"{name} of node {shown(label)} is {shown(str(value))}"
                if isinstance(value, list) and len(value) > 1:
                    problem = f"node {shown(label)} has two values of {name}"
                line = None if lines is None else lines[node]
                raise fault(file, f"{problem}; it must be one finite number", line)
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


def number(value: object) -> float:
    """An attribute's value, or NaN if it is not a number."""
    try:
        return float(str(value).replace("_", "?"))
    except ValueError:
        return math.nan
