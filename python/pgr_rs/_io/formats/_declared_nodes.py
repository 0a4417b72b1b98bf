"""Names and coordinates in the formats that declare each node with its attributes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..._support.mistakes import warn
from ..._support.wording import counted
from ..contents import Positions
from ..text.errors import shown
from . import _node_attributes
from ._node_attributes import number

#: The attributes that `polar_positions` looks at.
POLAR_KEYS = frozenset(("r", "radius", "theta", "g", "b"))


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


def polar_positions(
    file: str,
    labels: Sequence[str],
    nodes: Sequence[Mapping[str, object]],
    lines: Sequence[int] | None = None,
) -> Positions | None:
    """The positions in the attributes `theta` and `r` or `radius`, whose keys are lower case."""
    r, radius, theta = ([node.get(key) for node in nodes] for key in ("r", "radius", "theta"))
    # Gephi's colours keep these names through other tools.
    channels = ([node[key] for node in nodes if key in node] for key in "rgb")
    if all(each is None for each in r) or all(map(_node_attributes.is_colour_channel, channels)):
        r = radius
    for label, one, other, angle in zip(labels, r, radius, theta, strict=True):
        if None not in (one, other, angle) and one != other and number(one) != number(other):
            warn(
                f"{file}: node {shown(label)} has r {shown(str(one))} and radius "
                f"{shown(str(other))}; r was taken, so remove it if it is not the coordinate"
            )
            break
    return _node_attributes.positions(file, labels, r, theta, lines)
