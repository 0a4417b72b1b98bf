"""Readings whose names or links suggest that the two columns were not a link's ends."""

from __future__ import annotations

import re

import numpy as np

from ...._support.mistakes import marked
from ... import column_names
from ...contents import EdgeList
from ...text.errors import shown
from ...text.table import Table, is_number
from ._lookalikes import overlap

_JUDGED_ROWS = 5000
_MOST_WORDS_IN_A_NAME = 6
_FEWEST_ODD_PAIRS = 3
_FEWEST_ODD_RAYS = 5
_QUOTE = "put quotes around each name, or tabs between the columns"


def check_names_are_whole(body: Table) -> None:
    """Refuse rows whose first two fields are pieces of names: `(0, 1) 2`, `Node 1 Node 2`."""
    rows = body[:_JUDGED_ROWS]
    first, second = rows.column(0), rows.column(1)
    if sum(map(_has_loose_bracket, first + second)) >= len(rows) > 1:
        raise body.fault(
            0,
            f"rows such as {body.quoted(0)} were split inside brackets; remove the brackets "
            f"if they are not part of a name, or else {_QUOTE}",
        )
    if body.delimiter != " " or not set(first).isdisjoint(second) or any(map(is_number, first)):
        return
    for words in range(2, min(int(rows.widths.min()) // 2, _MOST_WORDS_IN_A_NAME) + 1):
        codes = rows.distinct(range(2 * words))[0].tolist()
        sources, targets = ({tuple(row[at : at + words]) for row in codes} for at in (0, words))
        if sources & targets or overlap(first, rows.column(words)) >= 0.5:
            raise body.fault(
                0, f"rows such as {body.quoted(0)} look like two names of {words} words; {_QUOTE}"
            )


def _has_loose_bracket(name: str) -> bool:
    return name.count("(") != name.count(")") or name.count("[") != name.count("]")


def check_not_node_table(body: Table, names: list[str]) -> None:
    """Refuse columns such as `id, label, group`, in which each row is a node with its name."""
    if column_names.end_columns(names) or column_names.likely_end_columns(names):
        return
    naming = [column for column, name in enumerate(names) if column_names.names_a_node(name)]
    if len(naming) < 2 or naming[0] > 1:
        return
    rows = body[:_JUDGED_ROWS]
    key, label = rows.column(naming[0]), rows.column(naming[-1])
    others = column_names.other_than_attributes(names)
    if len(set(key)) < len(rows) or len(set(label)) < 0.8 * len(rows):
        return
    if body.share_names(*(others if len(others) == 2 else (naming[0], naming[-1]))):
        return
    raise body.fault(
        0,
        f"the columns {shown(', '.join(names))} describe nodes, one to a row, and not links; "
        "pass the file that has the links",
    )


def note_odd_graph(body: Table, ends: list[int], graph: EdgeList) -> str | None:
    """Point out a graph that may be the true one, but more often comes from the wrong columns."""
    shape = _odd_shape(body, ends, graph) or _odd_names(body, ends)
    return shape and (
        f"{body.source.file}: read as links, rows such as {body.quoted(0)} give {shape} (check "
        "that they are links; "
        + marked("naming their ends with `edge_columns=...` ends this warning)")
    )


def _odd_shape(body: Table, ends: list[int], graph: EdgeList) -> str | None:
    if graph.n_nodes <= 2 and len(body) > 3 and body.widths.min() > 3:
        return "only two nodes"
    if graph.n_nodes <= graph.n_edges:
        return None
    degrees = np.bincount(graph.edges.ravel())
    separate = int((degrees[graph.edges] == 1).all(axis=1).sum())
    if separate >= max(_FEWEST_ODD_PAIRS, 0.8 * graph.n_edges):
        return "separate pairs of nodes"
    if degrees.max() == graph.n_edges >= _FEWEST_ODD_RAYS:
        hub = graph.labels[int(degrees.argmax())]
        numbers = sum(map(is_number, graph.labels))
        # A star of like names, with nothing else in its rows, has no other reading.
        if body.widths.max() > 2 or numbers == (1 if is_number(hub) else graph.n_nodes - 1):
            return f"a star around {shown(hub)}"
    return None


def note_possible_header(body: Table, ends: list[int]) -> str | None:
    """Point out a first link such as `id name` or `a b` above names of another kind."""
    if len(body) < _FEWEST_ODD_PAIRS or not all(_is_like_a_heading(body.row(0)[e]) for e in ends):
        return None
    if any(map(_is_like_a_heading, body[1:_JUDGED_ROWS].distinct(ends)[1])):
        return None
    return f"{body.source.file}: read {body.quoted(0)} as a link, " + marked(
        "though it looks like a header (pass `header=True` or `header=False`)"
    )


def _is_like_a_heading(name: str) -> bool:
    return (len(name) == 1 and name.isascii() and name.isalpha()) or column_names.names_a_node(name)


def _odd_names(body: Table, ends: list[int]) -> str | None:
    rows = body[:_JUDGED_ROWS]
    first, second = map(rows.column, ends)
    if len(rows) < _FEWEST_ODD_PAIRS:
        return None
    if 5 * sum(map(_has_loose_bracket, first + second)) >= 2 * len(rows):
        return "names with half a pair of brackets"
    if len(rows) < _FEWEST_ODD_RAYS or not set(first).isdisjoint(second):
        return None
    halves = [re.split(r"\s*(?:--|->|[-:,;|\s])\s*", name[:200]) for name in first]
    if all(len(half) == 2 for half in halves) and overlap(*zip(*halves, strict=True)) >= 0.25:
        return f"names such as {shown(first[0])}, which look like whole links"
    return None
