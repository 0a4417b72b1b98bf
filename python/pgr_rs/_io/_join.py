"""From a graph and a list of positions to a Network, refusing whatever does not match."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from .._networks.annotations import Annotations
from .._networks.network import Network
from .._support.arrays import Indices
from .._support.mistakes import marked
from .._support.wording import counted
from .contents import EdgeList, Positions
from .text.errors import fault, shown

_MAX_RADIUS = 300
_TURN = 2 * math.pi + 0.02  # room for an angle that was rounded up


def in_radians(positions: Positions, angles: str | None, columns_given: bool) -> Positions:
    """Convert degrees, or refuse angles of no stated unit that are unlikely to be radians."""
    r, theta = positions.r, positions.theta
    if angles == "degrees":
        return replace(positions, theta=np.radians(theta))
    if angles == "radians" or positions.exact:
        return positions
    node = int(np.argmax(np.abs(theta)))
    largest = abs(theta[node])
    if columns_given and len(r) >= 10 and largest > _TURN and r.max() <= _TURN and largest < 100:
        raise fault(
            positions.file,
            f"theta reaches {theta[node]:g} while r stays below 2 pi, as if the two were "
            "swapped; "
            + marked(
                "check the order in `columns=...`, or confirm it with `angles='radians'` or "
                "`angles='degrees'`"
            ),
            positions.line(node),
        )
    if largest > 2 * _TURN:
        raise fault(
            positions.file,
            f"the angles look like degrees: theta reaches {theta[node]:g}; "
            + marked("pass `angles='degrees'` or `angles='radians'`"),
            positions.line(node),
        )
    return positions


def join(
    file: str, graph: EdgeList, positions: Positions, keep_linkless: bool, notes: list[str]
) -> Network:
    """The network, with its nodes in the order of the positions, and any fit that holds."""
    _check_radii(positions)
    rows = _first_rows(positions)
    row_of_node = _match(graph.labels, rows)
    ends = row_of_node[graph.edges]
    placed = ends >= 0
    if not placed.any():
        raise fault(
            positions.file,
            f"none of its nodes ({_examples(list(rows))}) is linked in {file} "
            f"({_examples(list(graph.labels))}); "
            + marked(
                "check that the two files belong together, and that `columns=...` puts 'id' on "
                "the names"
            ),
        )
    # A component is partly placed exactly when one of its links has one placed end.
    half_placed = placed[:, 0] != placed[:, 1]
    if half_placed.any():
        missing = np.unique(graph.edges[half_placed][~placed[half_placed]])
        raise fault(
            positions.file,
            f"there is no position for {counted(len(missing), 'node')} linked to placed nodes in "
            f"{file}: {_examples([graph.labels[node] for node in missing[:4]])}; add the "
            "positions, remove the links, or map the network anew with embed",
        )

    ends = ends[placed[:, 0]]
    kept = np.zeros(len(positions.labels), bool)
    kept[list(rows.values()) if keep_linkless else ends] = True
    dropped = []
    if unplaced := int((row_of_node < 0).sum()):
        links = counted(graph.n_edges - len(ends), "link")
        dropped.append(f"{counted(unplaced, 'node')} and {links} in components without coordinates")
    if linkless := len(rows) - int(kept.sum()):
        dropped.append(f"{counted(linkless, 'positioned node')} without links")
    if dropped:
        notes.append(f"{file}: dropped {', and '.join(dropped)}")
    network = Network(
        (np.cumsum(kept) - 1)[ends],
        r=positions.r[kept],
        theta=positions.theta[kept],
        labels=[positions.labels[row] for row in np.flatnonzero(kept).tolist()],
    )
    if positions.annotations and len(rows) == len(positions.labels):
        network._annotations = positions.annotations.of_nodes(
            np.flatnonzero(kept), positions.labels
        )
    else:
        network._annotations = _annotations(graph, positions.labels, row_of_node, kept)
    if (saved := positions.fit) and saved.describes(network):
        if doubt := saved.doubt_about_tree(network):
            notes.append(f"{positions.file}: {doubt}")
        else:
            network._fit = saved.fit
    return network


def _annotations(
    graph: EdgeList, placed: Sequence[str], row_of_node: Indices, kept: NDArray[np.bool_]
) -> Annotations:
    """Those of the kept rows of positions. A row that the graph lacks is a node after its own."""
    node_of_row = np.full(len(placed), -1)
    node_of_row[row_of_node[row_of_node >= 0]] = np.flatnonzero(row_of_node >= 0)
    others = dict.fromkeys(placed[row] for row in np.flatnonzero(node_of_row < 0).tolist())
    for row in np.flatnonzero(node_of_row >= 0).tolist() if others else ():
        others.pop(placed[row], None)  # a name that is given twice
    index = {label: graph.n_nodes + k for k, label in enumerate(others)}
    for row in np.flatnonzero(kept & (node_of_row < 0)).tolist():
        node_of_row[row] = index[placed[row]]
    annotations = graph._annotations.with_more_nodes(list(others))
    ignored = graph._records.ignored_by_maps() if graph._records else ()
    annotations = replace(annotations, ignored=annotations.ignored or ignored)
    return annotations.of_nodes(node_of_row[kept], graph.labels + tuple(others))


def _match(labels: Sequence[str], rows: dict[str, int]) -> NDArray[np.int64]:
    """Each name's row, or -1. An accent may be part of its letter in one file only."""
    found = np.array([rows.get(label, -1) for label in labels], np.int64)
    unmatched = [node for node in np.flatnonzero(found < 0).tolist() if not labels[node].isascii()]
    if unmatched:
        taken = set(found.tolist())
        spare = {normalize("NFC", label): row for label, row in rows.items() if row not in taken}
        for node in unmatched:
            found[node] = spare.pop(normalize("NFC", labels[node]), -1)
    return found


def _examples(labels: list[str]) -> str:
    return ", ".join(map(shown, labels[:3])) + (", ..." if len(labels) > 3 else "")


def _check_radii(positions: Positions) -> None:
    if len(wrong := np.flatnonzero((positions.r < 0) | (positions.r > _MAX_RADIUS))):
        node = int(wrong[0])
        raise fault(
            positions.file,
            f"r of node {shown(positions.labels[node])} is {positions.r[node]:g}; it must be "
            f"from 0 to {_MAX_RADIUS} (if the file has no header, "
            + marked("check `columns=...`)"),
            positions.line(node),
        )


def _first_rows(positions: Positions) -> dict[str, int]:
    """Each name's row. A name may be repeated only with the same position."""
    rows: dict[str, int] = {}
    r, theta = positions.r, positions.theta
    for row, label in enumerate(positions.labels):
        first = rows.setdefault(label, row)
        if first != row and (r[first], theta[first]) != (r[row], theta[row]):
            raise fault(
                positions.file,
                f"node {shown(label)} has two positions, here and on line "
                f"{positions.line(first)}; keep one of them",
                positions.line(row),
            )
    return rows
