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
from ._numbering import node_numbers, numbered_labels

_VALUES_OF_NODES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(source: Source) -> Contents:
    """All links of the file's one network. Its x, y, z are for drawing and are ignored."""
    labels: list[str] | None = None
    pairs: list[Indices] = [np.empty((0, 2), np.int64)]
    for heading, rows in _sections(Table.split(source)):
        keyword = heading.row(0)[0].lower()
        if keyword in _VALUES_OF_NODES:
            break
        if keyword == "*network" and labels is None:
            continue
        if keyword == "*vertices" and labels is None:
            labels = _vertices(heading, rows)
        elif labels is not None and keyword in ("*edges", "*arcs"):
            pairs.append(node_numbers(rows, [0, 1], len(labels)))
        elif labels is not None and keyword in ("*edgeslist", "*arcslist"):
            pairs.extend(_neighbour_lists(rows, len(labels)))
        elif labels is not None and keyword == "*matrix":
            pairs.extend(_matrix(heading, rows, len(labels)))
        else:
            raise heading.fault(
                0,
                f"unexpected {heading.quoted(0)}; a Pajek file needs one *Vertices section, then "
                "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix sections",
            )
    return Contents(edge_list(source.file, np.concatenate(pairs), labels or []))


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
    first: dict[str, int] = {}
    for node in nodes:
        first.setdefault(labels[node], node)
    for node, label in enumerate(labels):
        if first.get(label, node) != node:
            raise fault(
                heading.source.file,
                f"vertices {first[label] + 1} and {node + 1} are both labelled {shown(label)}; "
                "give each its own label",
                int(rows.lines[nodes.index(node if node in listed else first[label])]),
            )
    return labels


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


def _matrix(heading: Table, rows: Table, n: int) -> Iterator[Indices]:
    if len(rows) != n:
        raise heading.fault(0, f"the matrix has {len(rows)} rows; it needs {n}, one a vertex")
    rows.require_width(n, "a matrix needs one number for each vertex")
    for row in range(n):
        try:
            others = np.flatnonzero(np.array(rows.row(row), float))
        except ValueError:
            raise rows.fault(row, f"expected numbers, found {rows.quoted(row)}") from None
        yield np.column_stack((np.full(len(others), row), others))
