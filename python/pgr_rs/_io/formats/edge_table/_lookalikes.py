"""Tables that would read as an edge list but are probably something else."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...._support.mistakes import keyword, marked
from ... import column_names
from ...text.errors import shown
from ...text.table import Table, is_count, is_fraction, is_number
from ..adjacency_list import has_one_row_each
from ..judge import JUDGED_ROWS, could_be_ends, has_loose_bracket, overlap
from ..konect import is_konect
from ..metis import has_metis_header

_OVERLAP_ROWS = 50_000
_MOST_RELATIONS = 8
_MOST_WORDS_IN_A_NAME = 6
_QUOTE = "put quotes around names that hold a space or the delimiter"
_QUOTE_EACH = "put quotes around each name, or tabs between the columns"
_AS_WEIGHTS = marked(
    "`edge_columns=(0, 1)` if all that follows those two columns is weights or remarks"
)
_AS_LINKS = marked("pass `edge_columns=(0, 1)` if the first two columns really are links")


def pick(layers: Sequence[str], ends: Sequence[int]) -> str:
    """The way out for a file with layers."""
    listed = ", ".join(map(shown, layers[:8])) + (", ..." if len(layers) > 8 else "")
    return (
        marked("pass `layer=...` with one of ")
        + f"{listed}, or "
        + keyword("edge_columns", tuple(ends))
        + " to merge them all"
    )


def coordinates_as_edges(body: Table) -> ValueError:
    """The error for a coordinate file in the place of an edge file."""
    return body.fault(
        0,
        f"rows such as {body.quoted(0)} look like coordinates, not links; "
        + marked(
            "are the two files swapped? The edge file `comes first` and the other is "
            "`coordinates=...`; "
        )
        + _AS_LINKS,
    )


def check_first_two_columns(body: Table, width: int) -> None:
    """Refuse a table without column names whose first two columns may not be the links."""
    sample = body.sample()
    second = sample.column(1)
    if 2 * sum(map(is_fraction, second)) > len(second):
        spread = body[:: len(body) // _OVERLAP_ROWS + 1]
        firsts = spread.column(0)
        # Nodes named like numbers (arXiv's 0704.0001) occur in both columns, or several times.
        if len(set(firsts)) > 0.9 * len(firsts) and overlap(firsts, spread.column(1)) < 0.05:
            raise coordinates_as_edges(body)
    if width >= 3 and not is_konect(body.source):
        _check_third_column(body)


def way_out_of_uneven_rows(table: Table, body: Table) -> str:
    """Advice for rows of different lengths, without any that would plainly drop links."""
    rows = body[:_OVERLAP_ROWS]
    ends = set(rows.distinct([0, 1])[1])
    further = set(rows.distinct([2, 3, 4])[1]) - {""}
    lengths = len(np.unique(rows.widths))
    whole_numbers = all(map(is_count, (ends | further) - {""}))
    if whole_numbers and lengths > 2 and has_metis_header(table):
        return marked("if this is a METIS graph, `format='metis'` tells what is wrong with it")
    as_lists = marked("pass `format='adjlist'` if each row is a node and its neighbours")
    heads_recur = not further.union(rows.column(1)).isdisjoint(rows.column(0))
    if heads_recur and not further.isdisjoint(ends) and has_one_row_each(body):
        if not whole_numbers:
            return f"{_QUOTE}, or " + as_lists
        is_either = lengths <= 2 and could_be_ends(body, [0, 1])
        return as_lists + ", or " + _AS_WEIGHTS if is_either else as_lists
    if any(word in ends and not is_number(word) for word in further):
        return _QUOTE
    if not could_be_ends(body, [0, 1]):
        return f"{_QUOTE}, and remove the rows that are no links"
    return f"{_QUOTE}, or pass " + _AS_WEIGHTS


def check_names_are_whole(body: Table) -> None:
    """Refuse rows whose first two fields are pieces of names: `(0, 1) 2`, `Node 1 Node 2`."""
    rows = body[:JUDGED_ROWS]
    first, second = rows.column(0), rows.column(1)
    if sum(map(has_loose_bracket, first + second)) >= len(rows) > 1:
        raise body.fault(
            0,
            f"rows such as {body.quoted(0)} were split inside brackets; remove the brackets "
            f"if they are not part of a name, or else {_QUOTE_EACH}",
        )
    if body.delimiter != " " or not set(first).isdisjoint(second) or any(map(is_number, first)):
        return
    for words in range(2, min(int(rows.widths.min()) // 2, _MOST_WORDS_IN_A_NAME) + 1):
        codes = rows.distinct(range(2 * words))[0].tolist()
        sources, targets = ({tuple(row[at : at + words]) for row in codes} for at in (0, words))
        if sources & targets or overlap(first, rows.column(words)) >= 0.5:
            raise body.fault(
                0,
                f"rows such as {body.quoted(0)} look like two names of {words} words; "
                + _QUOTE_EACH,
            )


def check_not_node_table(body: Table, names: list[str]) -> None:
    """Refuse columns such as `id, label, group`, in which each row is a node with its name."""
    if column_names.end_columns(names) or column_names.likely_end_columns(names):
        return
    naming = [column for column, name in enumerate(names) if column_names.names_a_node(name)]
    if len(naming) < 2 or naming[0] > 1:
        return
    rows = body[:JUDGED_ROWS]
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


def _check_third_column(body: Table) -> None:
    """Refuse `layer u v`, `time u v` and `u relation v`, where the third column holds nodes."""
    # A stride would thin out the nodes that columns share; blocks of rows keep them.
    rows = np.arange(len(body)) // 1000 % (len(body) // _OVERLAP_ROWS + 1) == 0
    first, second, third = map(body[rows].column, range(3))
    numbered = all(map(is_count, set(second)))
    if not numbered and _is_relation(first, second, third):
        raise body.fault(
            0,
            f"rows such as {body.quoted(0)} look like 'u relation v'; "
            + marked(
                "pass `edge_columns=(0, 2)`, or `edge_columns=(0, 1)` if the third column is a "
                "weight"
            ),
        )
    if numbered != all(map(is_count, set(third))) and (numbered or all(map(is_number, set(third)))):
        return
    layers, n_second, n_third = list(dict.fromkeys(first)), len(set(second)), len(set(third))
    few_layers = len(layers) ** 2 <= 1.5 * len(first) and len(layers) <= min(n_second, n_third)
    shared = overlap(second, third)
    if (few_layers and len(first) > 1 and (numbered or shared)) or shared > max(
        overlap(first, second), 0.1
    ):
        raise body.fault(
            0,
            f"rows such as {body.quoted(0)} look like 'layer u v'; "
            + pick(layers, (1, 2))
            + marked(", or `edge_columns=(0, 1)` if the third column is a weight"),
        )
    if not numbered and overlap(first + second, third) > 0:
        raise body.fault(
            0,
            f"the third column of rows such as {body.quoted(0)} holds nodes too; "
            + marked(
                "put quotes around names with spaces, or pass `edge_columns=...` with the two "
                "ends' columns from 0"
            ),
        )


def _is_relation(first: Sequence[str], second: Sequence[str], third: Sequence[str]) -> bool:
    """Whether a few words, such as `pp` or `->`, stand between two columns that share nodes."""
    words = set(second)
    return (
        len(words) <= _MOST_RELATIONS
        and not any(map(is_number, words))
        and words.isdisjoint(first)
        # Small weights are also the names of a few nodes.
        and overlap(first, third) > (0 if len(words) == 1 else 0.3)
    )
