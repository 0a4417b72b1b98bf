"""Files that give a number for pairs of nodes: a row for each pair, or a matrix."""

from __future__ import annotations

import re

import numpy as np

from .._core import MAX_AMOUNT
from .._support.arrays import Floats, Indices
from .._support.limits import require_memory
from .._support.mistakes import warn
from . import _node_columns as columns
from . import column_names
from ._node_columns import Nodes
from .attributes import Column, NotANumber
from .formats import adjacency_matrix
from .text.errors import fault, shown
from .text.source import Source
from .text.table import Table, as_number, is_number

_AMOUNT = re.compile(
    "amount|demand(?:value)?|traffic|volume|flow|messages|trips|value|weight|count"
)
_LAYOUT = "it needs rows 'source target amount', or a square matrix"
_MOST_TITLE_ROWS = 5
_MEMORY_PER_PAIR = 500

#: The ends as indices into the labels, the labels, and each pair's amount and line.
_Listed = tuple[Indices, list[str], Floats, Indices]


def read_amounts(file: str, nodes: Nodes, encoding: str | None) -> dict[tuple[str, str], float]:
    """The amounts above 0 between different nodes, by their labels as text."""

    def read(source: Source | None) -> _Listed:
        if source is None or not len(table := columns.split_at_nodes(source, nodes)):
            raise fault(file, f"the file is empty but for comments; {_LAYOUT}")
        columns.check_no_node_is_a_comment(table, nodes)
        return _of_table(table, nodes)

    ends, labels, amounts, lines = columns.read_in_either_encoding(file, encoding, read)
    counts = ends[:, 0] != ends[:, 1]
    for row in np.flatnonzero(counts & ~((amounts >= 0) & (amounts <= MAX_AMOUNT)))[:1].tolist():
        source, target = (shown(labels[end]) for end in ends[row].tolist())
        found = "missing" if np.isnan(amounts[row]) else f"{amounts[row]:g}"
        message = f"the demand from {source} to {target} is {found}, but must be from 0 to 1e100"
        raise fault(file, message, int(lines[row]))
    require_memory(len(ends) * _MEMORY_PER_PAIR, f"the demand in {file}")
    totals: dict[tuple[str, str], float] = {}
    for (u, v), amount in zip(ends.tolist(), amounts.tolist(), strict=True):
        if amount > 0 and labels[u] != labels[v]:
            totals[labels[u], labels[v]] = totals.get((labels[u], labels[v]), 0) + amount
    return totals


def _of_table(table: Table, nodes: Nodes) -> _Listed:
    for row in range(min(len(table), _MOST_TITLE_ROWS + 1)):
        fields = table.row(row)
        if any(nodes.find(field) is not None for field in fields):
            break
        if len(ends := _end_columns(fields)) == 2:
            return _of_rows(table[row + 1 :], [*ends, _amount_column(table[row:], ends)], nodes)
    if table.usual_width() != 3 or (len(table) == 3 and _is_matrix(table, nodes)):
        return _of_matrix(table, nodes)
    first = table.row(0)
    if not any(nodes.find(field) is not None or is_number(field) for field in first):
        warn(f"{table.source.file}: skipped {table.quoted(0)} as a header")
        table = table[1:]
    elif len(comment := table.comment_above()) == 3 and len(ends := _end_columns(comment)) == 2:
        return _of_rows(table, [*ends, 3 - sum(ends)], nodes)
    table.require_width(3, "put quotes around names that hold a space or the delimiter")
    return _of_rows(table, [0, 1, 2], nodes)


def _end_columns(names: list[str]) -> list[int]:
    return column_names.end_columns(names) or column_names.likely_end_columns(names)


def _amount_column(table: Table, ends: list[int]) -> int:
    """The only named column beside the ends, or else the only one that is named as an amount."""
    names = table.row(0)
    others = [column for column, name in enumerate(names) if name and column not in ends]
    likely = [column for column in others if _AMOUNT.fullmatch(column_names.plain(names[column]))]
    if len(found := likely or others) != 1:
        raise table.fault(0, f"the header {table.quoted(0)} needs one column named amount")
    body = table[1:]
    body[body.widths > len(names)].require_width(
        len(names), "put quotes around names and numbers that hold the delimiter"
    )
    return found[0]


def _is_matrix(table: Table, nodes: Nodes) -> bool:
    """Of three rows of three fields. Only a network of three nodes has a bare matrix so small."""
    rows = [[*table.row(row), "", ""] for row in range(3)]
    if rows[0][0] not in nodes and {rows[1][0], rows[2][0]} == set(rows[0][1:3]):
        return True
    if len(nodes.labels) != 3 or not all(is_number(field) for row in rows for field in row[:3]):
        return False
    is_hollow = not any(as_number(rows[row][row]) for row in range(3))
    are_pairs = all(u != v and u in nodes and v in nodes for u, v, *_ in rows)
    if is_hollow and are_pairs:
        raise table.fault(0, "the rows could be a matrix or pairs with amounts; give them a header")
    return not are_pairs


def _of_rows(body: Table, at: list[int], nodes: Nodes) -> _Listed:
    ends, texts = body.names(at[:2])
    lines = body.lines[np.unique(ends, return_index=True)[1] // 2].tolist()
    labels = [
        nodes.required(*each)
        for each in zip(texts, [body.source.file] * len(texts), lines, strict=True)
    ]
    try:
        return ends, labels, Column(body, at[2]).numbers(), body.lines
    except NotANumber as error:
        message = f"the amount is {shown(str(error.value))}, which {error.problem}"
        raise body.fault(error.row, message) from None


def _of_matrix(table: Table, nodes: Nodes) -> _Listed:
    # Such as pairs without amounts, or a value for each node.
    is_list = table.usual_width() == 2 and not all(map(is_number, table.row(-1)))
    if is_list or not (found := adjacency_matrix.numbers_by_pair(table)):
        raise table.fault(0, f"rows such as {table.quoted(0)} are no demand; {_LAYOUT}")
    records, texts, is_named = found
    file, lines = table.source.file, records.lines
    assert lines is not None
    labels = (
        [nodes.required(text, file, None) for text in texts]
        if is_named
        else _in_order(table, len(texts), nodes)
    )
    try:
        return records.ends, labels, records.link_attributes["weight"].numbers(), lines
    except NotANumber as error:
        message = f"the amount is {shown(str(error.value))}, which {error.problem}"
        raise fault(file, message, int(lines[error.row])) from None


def _in_order(table: Table, n: int, nodes: Nodes) -> list[str]:
    """The nodes of a matrix without names: by number if they are numbered, and else in order."""
    file, own = table.source.file, list(nodes.labels)
    for first in (0, 1):
        numbered = [str(first + row) for row in range(n)]
        if set(own) <= set(numbered) and all(nodes.find(text) == text for text in numbered):
            if numbered != own:
                warn(
                    f"{file}: the matrix has no names, so its first row was taken for node {first}"
                )
            return numbered
    if n != len(own):
        raise fault(
            file,
            f"the matrix has {n:,} rows and the network {len(own):,} nodes; write the nodes' "
            "labels above and beside it",
        )
    return own
