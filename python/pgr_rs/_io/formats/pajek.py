"""Pajek networks.

networkx's reader is not used: it takes `*Edgeslist` rows for single links, drops `*Arcslist`
neighbours likewise, and merges vertices that share a label, all without a word.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..._support.arrays import Indices
from ..contents import Contents, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from ..text.table import Table, is_count
from ._declared_nodes import distinct_names
from ._numbering import node_numbers, numbered_labels

_VALUES_OF_NODES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(source: Source) -> Contents:
    """All links of the file's one network. Its x, y, z are for drawing and are ignored."""
    labels: list[str] | None = None
    first_mode = 0
    pairs: list[Indices] = [np.empty((0, 2), np.int64)]
    for keyword, heading, rows in _network_sections(Table.split(source)):
        if keyword == "*network" and labels is None:
            continue
        if keyword == "*vertices" and labels is None:
            labels, first_mode = _vertices(heading, rows), _first_mode(heading)
        elif keyword in ("*network", "*vertices"):
            raise heading.fault(
                0,
                f"unexpected {heading.quoted(0)}: a second network starts here; "
                "save each network in its own file",
            )
        elif labels is not None and keyword in ("*edges", "*arcs"):
            pairs.append(node_numbers(rows, [0, 1], len(labels)))
        elif labels is not None and keyword in ("*edgeslist", "*arcslist"):
            pairs.extend(_neighbour_lists(rows, len(labels)))
        elif labels is not None and keyword == "*matrix":
            pairs.extend(_matrix(heading, rows, len(labels), first_mode))
        else:
            raise heading.fault(
                0,
                f"unexpected {heading.quoted(0)}; a Pajek file needs one *Vertices section, then "
                "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix sections",
            )
    if labels is None:
        raise fault(source.file, "the file has no network; Pajek starts one with *Vertices")
    names, notes = distinct_names(source.file, labels, range(1, len(labels) + 1))
    return Contents(edge_list(source.file, np.concatenate(pairs), names), notes=notes)


def _network_sections(table: Table) -> Iterator[tuple[str, Table, Table]]:
    """The sections without a project's partitions and vectors, which have their own *Vertices."""
    previous = ""
    for heading, rows in _sections(table):
        keyword = heading.row(0)[0].lower()
        of_values = keyword == "*vertices" and previous in _VALUES_OF_NODES
        if keyword not in _VALUES_OF_NODES and not of_values:
            yield keyword, heading, rows
        previous = keyword


def _sections(table: Table) -> Iterator[tuple[Table, Table]]:
    codes, firsts = table.distinct([0])
    is_keyword = np.array([first.startswith("*") for first in firsts], bool)
    starts = np.flatnonzero(is_keyword[codes[:, 0]]).tolist()
    for start, end in zip(starts, [*starts[1:], len(table)], strict=False):
        yield table[start : start + 1], table[start + 1 : end]


def _vertices(heading: Table, rows: Table) -> list[str]:
    """Each vertex's label, or its number if it has none."""
    fields = heading.row(0)
    if len(fields) < 2 or not is_count(fields[1]):
        raise heading.fault(0, f"expected '*Vertices' and their number, found {heading.quoted(0)}")
    labels = numbered_labels(heading.source.file, int(fields[1]))
    nodes = node_numbers(rows, [0], len(labels))[:, 0].tolist()
    listed: set[int] = set()
    for row, (node, label) in enumerate(zip(nodes, rows.column(1), strict=True)):
        if node in listed:
            raise rows.fault(row, f"vertex {node + 1} is listed twice; is '*Edges' missing above?")
        listed.add(node)
        labels[node] = label or labels[node]
    return labels


def _first_mode(heading: Table) -> int:
    """The size of the first side in `*Vertices n size`, or 0 if the network has one mode."""
    fields = heading.row(0)
    return int(fields[2]) if len(fields) > 2 and is_count(fields[2]) else 0


def _neighbour_lists(rows: Table, n: int) -> Iterator[Indices]:
    for row in range(len(rows)):
        fields = rows.row(row)
        for field in fields:
            if not is_count(field) or not 1 <= int(field) <= n:
                raise rows.fault(
                    row, f"there is no node {shown(field)}; the nodes are numbered from 1 to {n}"
                )
        nodes = np.array([int(field) - 1 for field in fields])
        yield np.column_stack((np.full(len(nodes) - 1, nodes[0]), nodes[1:]))


def _matrix(heading: Table, rows: Table, n: int, first_mode: int) -> Iterator[Indices]:
    # A two-mode matrix has a row for each vertex of one side, and a column for each of the other.
    two_mode = 0 < first_mode < n and len(rows) != n
    height, first_column = (first_mode, first_mode) if two_mode else (n, 0)
    if len(rows) != height:
        raise heading.fault(0, f"the matrix has {len(rows)} rows; it needs {height}, one a vertex")
    rows.require_width(n - first_column, "a matrix needs one number for each vertex")
    for row in range(height):
        try:
            others = first_column + np.flatnonzero(np.array(rows.row(row), float))
        except ValueError:
            raise rows.fault(row, f"expected numbers, found {rows.quoted(row)}") from None
        yield np.column_stack((np.full(len(others), row), others))
