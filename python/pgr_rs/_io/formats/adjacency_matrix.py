"""Adjacency matrices written out in full, with or without names above and beside them."""

from __future__ import annotations

import math

from ..._support.mistakes import marked
from ..._support.wording import counted
from .. import column_names
from ..contents import Contents, graph_of
from ..options import EdgeOptions
from ..records import Records
from ..text.errors import fault
from ..text.table import Table, is_number
from ._square import Entries, Square, counts_places, entries_of, records_of, value_of

_MOST_TITLE_ROWS = 3
# No edge list is as wide as it is long, once it is longer than this.
_WIDEST_EDGE_LIST = 10


def numbers_by_pair(table: Table) -> tuple[Records, list[str], bool] | None:
    """A square table's entries other than 0, its labels, and whether it gives those itself."""
    if (square := _square(table, None)) is None:
        return None
    return *records_of(square, entries_of(square)), bool(square.above or square.beside)


def read_matrix(table: Table, options: EdgeOptions) -> Contents:
    """The graph with a link for every entry that is not 0."""
    square = _square(table, options.header)
    if square is None:
        raise _not_square(table)
    return _contents(square, entries_of(square))


def recognise_matrix(table: Table, options: EdgeOptions) -> Contents | None:
    """The graph, if the table is plainly a matrix. One that only may be is refused."""
    # The adjacency list of a complete graph is square too.
    if len(table) == table.widths[0] > 2 and _rows_repeat_the_first_column(table):
        return None
    square = _square(table, options.header)
    if square is None or len(square.body) < 2 or column_names.end_columns(square.above or []):
        if not options.columns_given and _is_zeros_and_ones(table):
            raise _not_square(table)
        return None
    n, above, beside = len(square.body), square.above, square.beside
    if above and beside and set(above) == set(beside) and not counts_places(above):
        return _contents(square, entries_of(square))
    if n < 3 or any(map(math.isnan, map(value_of, square.body.row(0)[1:]))):
        return None
    try:
        entries = entries_of(square)
    except ValueError:
        if n > _WIDEST_EDGE_LIST or _is_zeros_and_ones(table):
            raise
        return None
    # In a small table, numbers taken for names on one side may as well be nodes of links.
    margins = [names for names in (above, beside) if names]
    weak_names = n <= _WIDEST_EDGE_LIST and len(margins) == 1 and is_number(margins[0][0])
    signs = entries.is_hollow + entries.is_symmetric + entries.is_binary
    if signs >= (2 if weak_names or (n == 3 and not entries.is_binary) else 1):
        return _contents(square, entries)
    if n <= _WIDEST_EDGE_LIST and (weak_names or column_names.likely_end_columns(above or [])):
        return None
    sparse = n > 4 and 3 * len(entries.values) <= 2 * n * n
    if (entries.is_hollow or sparse or n > _WIDEST_EDGE_LIST) and not options.columns_given:
        raise table.fault(
            0,
            f"the {n} rows could be an adjacency matrix, or links with further columns; "
            + marked("pass `format='matrix'` or `format='edgelist'`"),
        )
    return None


def _rows_repeat_the_first_column(table: Table) -> bool:
    heads = sorted(set(table.column(0)))
    return all(sorted(table.row(row)) == heads for row in range(len(table)))


def _not_square(table: Table) -> ValueError:
    low, high = int(table.cells.min()), int(table.cells.max())
    return fault(
        table.source.file,
        f"an adjacency matrix is square, and this one has {counted(len(table), 'row')} of "
        f"{low if low == high else f'{low} to {high}'} fields; get a complete copy, and put "
        "quotes around names that hold the delimiter or start with # or %",
    )


def _is_zeros_and_ones(table: Table) -> bool:
    """Whether all is 0 or 1, with some of each in the column where an edge list has nodes."""
    body = table[1:].sample()
    if len(body) < 3 or body.widths.max() < 4 or column_names.end_columns(table.row(0)):
        return False
    columns = range(1, min(int(body.widths.max()), 50))
    return set(map(value_of, body.distinct(columns)[1])) == {0, 1} and len(set(body.column(1))) > 1


def _square(table: Table, header: bool | None) -> Square | None:
    """The one way in which the rows, less any title, make a square with its names."""
    for _ in range(_MOST_TITLE_ROWS):
        if len(table) < 3 or table.widths[0] >= len(table) - 2 or is_number(table.row(0)[0]):
            break
        if table.widths[0] >= table.widths[1] or not table.row(0)[0]:
            break
        table = table[1:]
    size, first, below = len(table), table.row(0), table[1:]
    if size < 2 or table.cells[-1] < size - 1:
        return None

    if header is not False and _is_named_but_not_square(first, below):
        raise _not_square(table)

    def fills(rows: Table, width: int) -> bool:
        return bool(rows.widths.max() <= width <= rows.cells.min())

    if header is not False:
        # R, and pandas with spaces, leave the corner out.
        if len(first) == size - 1 and below.widths.max() == size and fills(below, size):
            return Square(below, first, below.column(0))
        if len(first) == size and fills(below, size) and (header or _has_margins(table)):
            return Square(below, first[1:], below.column(0))
        if len(first) == size - 1 == len(set(first)) and fills(below, size - 1):
            return Square(below, first, None)
    if not header and table.widths.max() == size and fills(table, size):
        return Square(table, None, None)
    named_rows = table.widths.max() == size + 1 and len(set(table.column(0))) == size
    if not header and named_rows and fills(table, size + 1):
        return Square(table, None, table.column(0))
    return None


def _is_named_but_not_square(first: list[str], below: Table) -> bool:
    """Whether the first rows are named as columns are, though they are too few or too many."""
    square = (len(first) - 1, len(first)) if first[0] else (len(first) - 1,)
    if len(first) < 4 or len(below) in (0, *square) or is_number(first[0]):
        return False
    if below.cells[0] < len(first) or any(map(math.isnan, map(value_of, below.row(0)[1:]))):
        return False
    names = below[: len(first) - 1].column(0)
    # Numbers would also be pandas' index and column names around an edge list.
    if all(map(is_number, names)) and len(first) <= _WIDEST_EDGE_LIST:
        return False
    return len(set(names) & set(first[1:])) >= max(len(names) - 1, 2)


def _has_margins(table: Table) -> bool:
    """Whether the first row and column of a square table are names rather than entries."""
    corner, *above = table.row(0)
    if any(math.isnan(value_of(name)) for name in (corner, *above)):
        return True
    if not is_number(corner):
        return len(set(above)) == len(above)
    if len(above) < 3 or above != table[1:].column(0) or not counts_places(above):
        return False
    if _is_zeros_and_ones(table):
        return True
    raise table.fault(
        0,
        f"{table.quoted(0)} could number the columns of a matrix or be its first row; "
        + marked("pass `format='matrix'` with `header=True` or `header=False`"),
    )


def _contents(square: Square, entries: Entries) -> Contents:
    file, n = square.body.source.file, len(square.body)
    graph = graph_of(*records_of(square, entries))
    if n > 3 and graph.n_edges == n * (n - 1) // 2 and not entries.is_binary:
        note = f"{file}: every pair of nodes is linked, since only an entry of 0 means no link"
        return Contents(graph, notes=[note])
    return Contents(graph)
