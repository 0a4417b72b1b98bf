"""Names and coordinates in the formats that declare each node with its attributes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..contents import Positions
from ..text.errors import counted, shown
from . import _node_attributes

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
    with_r = [node for node in nodes if "r" in node]
    # Gephi's colours keep these names through other tools.
    is_red = all("g" in node and "b" in node and str(node["r"]).isdigit() for node in with_r)
    r, theta = ([node.get(key) for node in nodes] for key in ("radius" if is_red else "r", "theta"))
    return _node_attributes.positions(file, labels, r, theta, lines)
