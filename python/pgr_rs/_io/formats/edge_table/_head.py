"""Where an edge table's links begin: telling titles, headers and size lines from links."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from ...._support.mistakes import marked
from ... import column_names
from ...text.table import Table, is_count, is_missing, is_number
from ._lookalikes import coordinates_as_edges

_MOST_TITLE_ROWS = 10
_TYPE = re.compile(
    r"[<(\[]?(?:u?int(?:eger)?|long|float|double|number|numeric|str(?:ing)?|text|(?:var)?char"
    r"|character|chr|dbl|object|category|id|name|-)[\d()]*+[>\]]?",
    re.IGNORECASE,
)
_WAY_OUT = marked("pass `header=True` to skip it or `header=False` to read it as a link")


@dataclass(frozen=True)
class Head:
    """An edge table's rows of links, and what stood above them."""

    body: Table
    names: list[str] | None = None
    stated_nodes: int | None = None
    note: str | None = None


def split_head(table: Table, header: bool | None, ends: tuple[int | str, ...] | None) -> Head:
    """Part the links from what precedes them, or refuse a first row that could be either."""
    if header is False:
        return Head(table)
    wanted = [column_names.plain(end) for end in ends or () if isinstance(end, str)]
    for row in range(min(len(table), _MOST_TITLE_ROWS)):
        names = table.row(row)
        if wanted and set(wanted) <= set(map(column_names.plain, names)):
            return Head(table[row + 1 :], names)
        if column_names.names_coordinates(names) and ends:
            return Head(table[row + 1 :], names)
        if column_names.names_coordinates(names) or column_names.is_blaesius_header(names):
            raise coordinates_as_edges(table[row:])
        if columns := column_names.end_columns(names):
            if header is None:
                _check_known_header(table, row, columns)
            return Head(table[row + 1 :], names, note=_note_rows_above(table, row))
        if all(map(is_number, names)):
            break

    note = None
    titles = _count_titles(table)
    # Above numbered nodes, words are plainly no link. Above names they might be a damaged one.
    if titles and not all(map(is_number, table.row(-1)[:2])):
        note = f"{table.source.file}: skipped {titles} title row(s), from {table.quoted(0)}"
    whole, table = table, table[titles:]
    if (stated_nodes := _size_line(table, header)) is not None:
        return Head(table[1:], stated_nodes=stated_nodes, note=note)
    columns = [end for end in ends or (0, 1) if isinstance(end, int)]
    if header and titles and len(columns) == 2 and _joins_nodes(table, columns):
        return Head(
            table,
            note=f"{table.source.file}: took {whole.quoted(titles - 1)} for the header, and "
            f"{table.quoted(0)} for a link; remove that row if it is none",
        )
    if header or (len(columns) == 2 and _starts_with_header(table, columns)):
        return Head(table[1:], table.row(0))
    return Head(table, note=note)


def _note_rows_above(table: Table, header: int) -> str | None:
    """That several rows above a header have its shape, as links would."""
    alike = np.flatnonzero(table.widths[:header] == table.widths[header])
    if len(alike) < 2:
        return None
    first = table.quoted(int(alike[0]))
    return f"{table.source.file}: skipped {header} title row(s) above the header, from {first}"


def _joins_nodes(table: Table, columns: list[int]) -> bool:
    """Whether the first row names a node that occurs again."""
    fields = table.row(0)
    return len(fields) > max(columns) and _recur(table, 0, columns, [fields[k] for k in columns])


def _recur(table: Table, row: int, columns: list[int], words: list[str]) -> bool:
    """Whether any of these words is a node's name below a row."""
    body = table[row + 1 :]
    if _numbered(body, columns):
        return any(map(is_number, words))
    # Searching the text is far quicker than splitting it, and nearly always settles the matter.
    data, start = table.source.data, int(body.offsets[0]) if len(body) else len(table.source.data)
    if all(word.isalnum() and data.find(word.encode(), start) < 0 for word in words):
        return False
    return not set(words).isdisjoint(body.distinct(columns)[1])


def _numbered(body: Table, columns: list[int]) -> bool:
    return len(body) > 0 and all(map(is_number, body.sample().distinct(columns)[1]))


def _check_known_header(table: Table, row: int, columns: list[int]) -> None:
    """Refuse a row such as `source target` if it, or a row above it, joins nodes of the graph."""
    for above in range(row + 1):
        fields = table.row(above)
        if len(fields) == table.widths[row] and _recur(
            table, row, columns, [fields[column] for column in columns]
        ):
            raise table.fault(
                row,
                f"{table.quoted(row)} could be a header or a link, since its names or those "
                f"above it occur again as nodes; " + _WAY_OUT + ", and remove any repeated header",
            )


def without_row_of_types(head: Head, ends: list[int]) -> Head:
    """Skips a row below the header that gives the columns' types or units, as in `int,int,km`."""
    body = head.body
    if not head.names or len(body) < 3 or any(map(is_number, fields := body.row(0))):
        return head
    words = [fields[end] for end in ends if end < len(fields) and fields[end]]
    is_types = all(map(_TYPE.fullmatch, words)) and (
        len(words) == 2 or (not words and body[1:2].widths[0] > 2)
    )
    if not (is_types or _numbered(body[1:], ends)) or _recur(body, 0, ends, words):
        return head
    note = f"{body.source.file}: skipped {body.quoted(0)} as the columns' types or units"
    return replace(head, body=body[1:], note=f"{head.note}; {note}" if head.note else note)


def _count_titles(table: Table) -> int:
    """The number of leading rows of words that do not fit the table's columns."""
    width = max(table.usual_width(), 2)
    for row in range(min(len(table) - 1, _MOST_TITLE_ROWS)):
        fields = table.row(row)
        fits = 2 <= len(fields) <= width <= table.cells[row]
        if (
            fits
            or not any(c.isalpha() for c in fields[0])
            or _recur(table, row, [0, 1], fields[:1])
        ):
            return row
        if not _numbered(table[_MOST_TITLE_ROWS:] or table[-1:], [0, 1]) and _recur(
            table, row, [0, 1], fields
        ):
            return row
    return min(len(table) - 1, _MOST_TITLE_ROWS)


def _size_line(table: Table, header: bool | None) -> int | None:
    """The number of nodes, if the first row is `n m`: the counts of nodes and of links."""
    fields = table.row(0)
    if len(table) < 2 or len(fields) != 2 or not all(map(is_count, fields)):
        return None
    n, m = map(int, fields)
    # hypergirgs leaves an empty line after its counts, and nowhere else.
    gaps = np.diff(table.lines[:4])
    set_apart = gaps[0] > 1 and (gaps[1:] == 1).all()
    counts_rows = m == len(table) - 1
    if not (counts_rows or (set_apart and m >= len(table))):
        return None
    names = table[1:].distinct([0, 1])[1]
    if not all(map(is_count, names)) or len(names) > n or max(map(int, names)) > n:
        return None
    from_zero = max(map(int, names)) < n
    if header or (counts_rows and set_apart and from_zero):
        return n
    if counts_rows or from_zero:
        raise table.fault(
            0,
            f"{table.quoted(0)} could be a link or a header with the counts of nodes and links "
            f"({len(table) - 1:,} rows follow); " + _WAY_OUT,
        )
    return None


def _starts_with_header(table: Table, columns: list[int]) -> bool:
    """Whether a first row without well-known column names is a header all the same."""
    fields, body = table.row(0), table[1:]
    if not len(body) or len(fields) <= max(columns) or any(map(is_number, fields)):
        return False
    if len(fields) > body.usual_width() and not _numbered(body, columns):
        return False  # a name with a space, for the check of widths to report
    likely = column_names.likely_end_columns(fields)
    columns = likely or columns
    # Words above a column of numbers are no link.
    words = [fields[column] for column in columns]
    if _numbered(body, columns):
        return True
    above_numbers = [
        word
        for column, word in enumerate(fields[:20])
        if column not in columns and not (word and is_missing(word)) and _numbered(body, [column])
    ]
    if above_numbers:
        known = likely or len(column_names.other_than_attributes(above_numbers)) < len(
            above_numbers
        )
        if known or not _recur(table, 0, columns, words):
            return True
        raise table.fault(
            0,
            f"{table.quoted(0)} could be a header, or a link whose number is mistyped, since its "
            f"names occur again as nodes; " + _WAY_OUT,
        )
    shapes = set(map(_shape, body.sample().distinct(columns)[1]))
    like_the_nodes = all(_shape(word) in shapes for word in words)
    if like_the_nodes and not likely:
        return False
    codes, names = body.distinct(columns)
    if not set(words).isdisjoint(names):
        return False
    if (likely and not like_the_nodes) or "weight" in map(column_names.plain, words):
        return True
    # A link that touches no other is unremarkable where most links are alone.
    if not likely and 4 * len(names) > 3 * codes.size:
        return False
    raise table.fault(
        0,
        f"{table.quoted(0)} could be a header or a link: its names occur nowhere else; " + _WAY_OUT,
    )


def _shape(name: str) -> str:
    """What "AS7" shares with "AS3356", and "a" with "b". Other words share nothing."""
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)
