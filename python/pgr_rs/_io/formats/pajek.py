"""Pajek networks.

networkx's reader is not used: it takes `*Edgeslist` rows for single links, drops `*Arcslist`
neighbours likewise, and merges vertices that share a label, all without a word.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._support.arrays import Floats, Indices
from ..attributes import Attribute
from ..contents import Contents, graph_of
from ..records import Records, of_matrix
from ..text.errors import fault, shown
from ..text.source import Source
from ..text.table import Table, is_count
from ._declared_nodes import distinct_names
from ._numbering import node_numbers, numbered_labels

_VALUES_OF_NODES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_DESCRIPTION = re.compile(rb"^[ \t]*+\*description\b.*", re.IGNORECASE | re.MULTILINE)
# networkx reads labels in single quotes, and writes a quote within a label as it is.
_ODD_LABEL = re.compile(
    rb"""^([ \t]*+\d++[ \t]++)(?:'([^'\n]*+)'(?!\S)"""
    rb"""|"((?:[^"\n]|"")*+"(?!\s).*?|[^"\n]*+"(?! [-\d]).*?)"(?= \S++ \S++ ellipse))""",
    re.MULTILINE,
)


class _Links(NamedTuple):
    ends: Indices
    one_way: bool | None
    weights: Floats
    lines: Indices


def read_pajek(source: Source) -> Contents:
    """All links of the file's one network. Its x, y, z are for drawing, and are no map."""
    labels: list[str] | None = None
    first_mode = 0
    nodes: dict[str, Attribute] = {}
    sections: list[_Links] = []
    for keyword, heading, rows in _network_sections(Table.split(_plainly_quoted(source))):
        if keyword == "*network" and labels is None:
            continue
        if keyword == "*vertices" and labels is None:
            (labels, nodes), first_mode = _vertices(heading, rows), _first_mode(heading)
        elif keyword in ("*network", "*vertices"):
            raise heading.fault(
                0,
                f"unexpected {heading.quoted(0)}: a second network starts here; "
                "save each network in its own file",
            )
        elif labels is not None and keyword in ("*edges", "*arcs"):
            ends = node_numbers(rows, [0, 1], len(labels))
            sections.append(_Links(ends, keyword == "*arcs", _weights(rows), rows.lines))
        elif labels is not None and keyword in ("*edgeslist", "*arcslist"):
            sections.extend(_neighbour_lists(rows, len(labels), keyword == "*arcslist"))
        elif labels is not None and keyword == "*matrix":
            sections.append(_matrix(heading, rows, len(labels), first_mode))
        else:
            raise heading.fault(
                0,
                f"unexpected {heading.quoted(0)}; a Pajek file needs one *Vertices section, then "
                "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix sections",
            )
    if labels is None:
        raise fault(source.file, "the file has no network; Pajek starts one with *Vertices")
    names, notes = distinct_names(source.file, labels, range(1, len(labels) + 1))
    nodes["label"] = Attribute(labels)
    return Contents(graph_of(_records(source.file, sections, nodes), names), notes=notes)


def _plainly_quoted(source: Source) -> Source:
    def quoted(label: re.Match[bytes]) -> bytes:
        return b'%b"%b"' % (label[1], (label[2] or label[3] or b"").replace(b'"', b'""'))

    data = _DESCRIPTION.sub(b"", source.data)
    return replace(source, data=_ODD_LABEL.sub(quoted, data))


def _records(file: str, sections: list[_Links], nodes: dict[str, Attribute]) -> Records:
    if not sections:
        return Records(np.empty((0, 2), np.int64), file=file)
    ends, one_way, weights, lines = zip(*sections, strict=True)
    declared = np.repeat([bool(each) for each in one_way], list(map(len, ends)))
    return Records(
        np.concatenate(ends),
        None if set(one_way) == {None} else declared,
        link_attributes={"weight": Attribute(np.concatenate(weights))},
        node_attributes=nodes,
        file=file,
        lines=np.concatenate(lines),
    )


def _weights(rows: Table) -> Floats:
    """1 where a row has none. What follows its ends may also be a keyword, as in `1 2 c Blue`."""
    weights = rows.lenient_numbers(2)
    others = np.flatnonzero(np.isnan(weights))
    is_keyword = [
        not text or (len(text) < 3 and text.isalpha() and text != "NA")
        for text in rows[others].column(2)
    ]
    weights[others[np.array(is_keyword, bool)]] = 1
    return weights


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


def _vertices(heading: Table, rows: Table) -> tuple[list[str], dict[str, Attribute]]:
    """Each vertex's label, or its number if it has none, and its x, y and z."""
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
    drawn = {}
    for column, axis in enumerate("xyz", 2):
        if not np.isnan(given := rows.lenient_numbers(column)).all():
            values = np.full(len(labels), np.nan)
            values[nodes] = given
            drawn[axis] = Attribute(values)
    return labels, drawn


def _first_mode(heading: Table) -> int:
    """The size of the first side in `*Vertices n size`, or 0 if the network has one mode."""
    fields = heading.row(0)
    return int(fields[2]) if len(fields) > 2 and is_count(fields[2]) else 0


def _neighbour_lists(rows: Table, n: int, one_way: bool) -> Iterator[_Links]:
    for row in range(len(rows)):
        # igraph too drops the sign of a neighbour.
        fields = [field.removeprefix("-") for field in rows.row(row)]
        for field in fields:
            if not is_count(field) or not 1 <= int(field) <= n:
                raise rows.fault(
                    row, f"there is no node {shown(field)}; the nodes are numbered from 1 to {n}"
                )
        nodes = np.array([int(field) - 1 for field in fields])
        ends = np.column_stack((np.full(len(nodes) - 1, nodes[0]), nodes[1:]))
        yield _Links(ends, one_way, np.ones(len(ends)), np.full(len(ends), rows.lines[row]))


def _matrix(heading: Table, rows: Table, n: int, first_mode: int) -> _Links:
    # A two-mode matrix has a row for each vertex of one side, and a column for each of the other.
    two_mode = 0 < first_mode < n and len(rows) != n
    height, first_column = (first_mode, first_mode) if two_mode else (n, 0)
    if len(rows) != height:
        raise heading.fault(0, f"the matrix has {len(rows)} rows; it needs {height}, one a vertex")
    rows.require_width(n - first_column, "a matrix needs one number for each vertex")
    places, weights = [np.empty((0, 2), np.int64)], [np.empty(0)]
    for row in range(height):
        try:
            entries = np.array(rows.row(row), float)
        except ValueError:
            raise rows.fault(row, f"expected numbers, found {rows.quoted(row)}") from None
        others = np.flatnonzero(entries)
        places.append(np.column_stack((np.full(len(others), row), first_column + others)))
        weights.append(entries[others])
    ends = np.concatenate(places)
    one_way = None if of_matrix(ends, None).one_way is None else True
    return _Links(ends, one_way, np.concatenate(weights), rows.lines[ends[:, 0]])
