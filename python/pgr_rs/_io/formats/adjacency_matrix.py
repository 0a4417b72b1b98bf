"""Adjacency matrices written out in full, with or without names above and beside them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from ..._support.arrays import Floats, Indices
from ..._support.limits import require_memory
from ..._support.mistakes import marked
from ..._support.wording import counted
from .. import column_names
from ..attributes import Attribute, NotANumber
from ..contents import Contents, graph_of
from ..options import EdgeOptions
from ..records import Records, is_listed_back, of_matrix
from ..text.errors import fault, shown
from ..text.table import Table, as_number, doubt_about_thousands, is_number

_WORDS = dict.fromkeys(["", "-", "na", "nan", "inf", "false"], 0.0) | {"true": 1.0}
_TOTALS = ("total", "totals", "grand total", "sum", "all")
_BLOCK_CELLS = 2**18
_MEMORY_PER_ENTRY = 100
_MOST_TITLE_ROWS = 3
# No edge list is as wide as it is long, once it is longer than this.
_WIDEST_EDGE_LIST = 10


@dataclass(frozen=True)
class _Square:
    """The rows of a matrix, and its names."""

    body: Table
    above: list[str] | None
    beside: list[str] | None


@dataclass(frozen=True)
class _Entries:
    """The places and values of the entries that are not 0."""

    places: Indices
    values: Floats

    @property
    def is_binary(self) -> bool:
        return bool((self.values == 1).all())

    @property
    def is_hollow(self) -> bool:
        return bool((self.places[:, 0] != self.places[:, 1]).all())

    @property
    def is_symmetric(self) -> bool:
        by_column = np.lexsort(self.places.T)
        is_mutual = bool(is_listed_back(self.places).all())
        return is_mutual and np.array_equal(self.values, self.values[by_column])


class _Weights(Attribute):
    """The entries, unless their marks may part thousands."""

    def __init__(self, square: _Square, entries: _Entries) -> None:
        super().__init__(entries.values)
        self._square, self._places = square, entries.places

    def numbers(self) -> Floats:
        body, start = self._square.body, int(self._square.beside is not None)
        some = body[: _BLOCK_CELLS // len(body) + 1]
        codes, texts = some.distinct(range(start, start + len(body)))
        # A 0 is written without decimals more often than other numbers are.
        if doubt := doubt_about_thousands([text for text in texts if text != "0"], body.delimiter):
            place = np.argwhere(codes == texts.index(doubt[0]))[0]
            raise NotANumber(int(np.argmax((self._places == place).all(axis=1))), *doubt)
        return super().numbers()


def numbers_by_pair(table: Table) -> tuple[Records, list[str], bool] | None:
    """A square table's entries other than 0, its labels, and whether it gives those itself."""
    if (square := _square(table, None)) is None:
        return None
    return *_records(square, _entries(square)), bool(square.above or square.beside)


def read_matrix(table: Table, options: EdgeOptions) -> Contents:
    """The graph with a link for every entry that is not 0."""
    square = _square(table, options.header)
    if square is None:
        raise _not_square(table)
    return _contents(square, _entries(square))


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
    if above and beside and set(above) == set(beside) and not _counts_places(above):
        return _contents(square, _entries(square))
    if n < 3 or any(map(math.isnan, map(_value, square.body.row(0)[1:]))):
        return None
    try:
        entries = _entries(square)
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
    return set(map(_value, body.distinct(columns)[1])) == {0, 1} and len(set(body.column(1))) > 1


def _square(table: Table, header: bool | None) -> _Square | None:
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
            return _Square(below, first, below.column(0))
        if len(first) == size and fills(below, size) and (header or _has_margins(table)):
            return _Square(below, first[1:], below.column(0))
        if len(first) == size - 1 == len(set(first)) and fills(below, size - 1):
            return _Square(below, first, None)
    if not header and table.widths.max() == size and fills(table, size):
        return _Square(table, None, None)
    named_rows = table.widths.max() == size + 1 and len(set(table.column(0))) == size
    if not header and named_rows and fills(table, size + 1):
        return _Square(table, None, table.column(0))
    return None


def _is_named_but_not_square(first: list[str], below: Table) -> bool:
    """Whether the first rows are named as columns are, though they are too few or too many."""
    square = (len(first) - 1, len(first)) if first[0] else (len(first) - 1,)
    if len(first) < 4 or len(below) in (0, *square) or is_number(first[0]):
        return False
    if below.cells[0] < len(first) or any(map(math.isnan, map(_value, below.row(0)[1:]))):
        return False
    names = below[: len(first) - 1].column(0)
    # Numbers would also be pandas' index and column names around an edge list.
    if all(map(is_number, names)) and len(first) <= _WIDEST_EDGE_LIST:
        return False
    return len(set(names) & set(first[1:])) >= max(len(names) - 1, 2)


def _has_margins(table: Table) -> bool:
    """Whether the first row and column of a square table are names rather than entries."""
    corner, *above = table.row(0)
    if any(math.isnan(_value(name)) for name in (corner, *above)):
        return True
    if not is_number(corner):
        return len(set(above)) == len(above)
    if len(above) < 3 or above != table[1:].column(0) or not _counts_places(above):
        return False
    if _is_zeros_and_ones(table):
        return True
    raise table.fault(
        0,
        f"{table.quoted(0)} could number the columns of a matrix or be its first row; "
        + marked("pass `format='matrix'` with `header=True` or `header=False`"),
    )


def _counts_places(names: list[str]) -> bool:
    """Whether names are those that pandas and R make up: 0, 1, ... or 1, 2, ... or V1, V2, ..."""
    numbers = [_value(re.sub("^[VX](?=.)", "", name)) for name in names]
    return numbers in (list(range(len(names))), list(range(1, len(names) + 1)))


def _value(text: str) -> float:
    return as_number(text) if is_number(text) else _WORDS.get(text.lower(), math.nan)


def _entries(square: _Square) -> _Entries:
    body, n, start = square.body, len(square.body), int(square.beside is not None)
    places, values, count = [], [], 0
    for top in range(0, n, step := _BLOCK_CELLS // n + 1):
        codes, texts = body[top : top + step].distinct(range(start, start + n))
        block = np.array([_value(text) for text in texts])[codes]
        if len(wrong := np.argwhere(np.isnan(block))):
            row, column = wrong[0].tolist()
            raise body.fault(
                top + row,
                f"the matrix has the entry {shown(texts[codes[row, column]])}; "
                "write a number, with 0 for no link",
            )
        places.append(np.argwhere(block) + np.array([top, 0]))
        values.append(block[block != 0])
        count += len(values[-1])
        require_memory(count * _MEMORY_PER_ENTRY, f"reading {body.source.file}")
    return _Entries(np.concatenate(places), np.concatenate(values))


def _records(square: _Square, entries: _Entries) -> tuple[Records, list[str]]:
    body, (rows, columns) = square.body, entries.places.T
    labels, node_of_column = _labels(square)
    if labels[-1].lower() in _TOTALS and _ends_with_totals(entries, len(body)):
        raise body.fault(-1, f"the row {shown(labels[-1])} holds totals; remove it, and its column")
    pairs = np.column_stack((rows, node_of_column[columns]))
    return of_matrix(pairs, _Weights(square, entries), body.source.file, body.lines[rows]), labels


def _contents(square: _Square, entries: _Entries) -> Contents:
    file, n = square.body.source.file, len(square.body)
    graph = graph_of(*_records(square, entries))
    if n > 3 and graph.n_edges == n * (n - 1) // 2 and not entries.is_binary:
        note = f"{file}: every pair of nodes is linked, since only an entry of 0 means no link"
        return Contents(graph, notes=[note])
    return Contents(graph)


def _ends_with_totals(entries: _Entries, n: int) -> bool:
    """Whether the last row is the sum of the others, as in a pivot table."""
    rows, columns = entries.places.T
    signed = np.where(rows == n - 1, -entries.values, entries.values)
    with np.errstate(all="ignore"):
        return bool(np.allclose(np.bincount(columns, signed, n)[:-1], 0, atol=0.01))


def _labels(square: _Square) -> tuple[list[str], Indices]:
    """The nodes' names in the order of the rows, and the row that goes with each column."""
    body, above, beside = square.body, square.above, square.beside
    for names in filter(None, (above, beside)):
        seen = {""}
        for name in names:
            if name in seen:
                raise fault(
                    body.source.file,
                    f"the name {shown(name)} is empty or repeated; "
                    "give each row and column of the matrix a name of its own",
                )
            seen.add(name)
    in_order = np.arange(len(body))
    if not (above and beside):
        return above or beside or [str(row) for row in range(len(body))], in_order
    if set(above) == set(beside):
        row_of = {name: row for row, name in enumerate(beside)}
        return beside, np.array([row_of[name] for name in above])
    if _counts_places(above) or _counts_places(beside):
        return beside if _counts_places(above) else above, in_order
    columns = set(above)
    row = next(row for row, name in enumerate(beside) if name not in columns)
    raise body.fault(
        row,
        f"no column is named {shown(beside[row])}; the rows and the columns of an adjacency "
        "matrix are the same nodes, so spell them alike or write one link a row",
    )
