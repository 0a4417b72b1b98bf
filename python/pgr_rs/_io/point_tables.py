"""A file with a row for each point of a sweep."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from .._support.mistakes import warn
from .._support.wording import counted
from .attributes import Column, NotANumber
from .formats.choice import is_table
from .options import PathLike, checked_encoding, file_name
from .text.errors import fault, shown
from .text.source import load
from .text.table import Table, is_missing, is_number

_LAYOUT = "it needs a header, such as b,c0, and then a row for each point"
_MOST_TITLE_ROWS = 5
# Such as #N/A or #DIV/0!. In the first column it would turn its row into a comment.
_SHEET_ERROR = re.compile(
    rb'^(?:[^#%\n][^#\n]*+(?<=[\s,;|"]))?(#(?:N/?[AVD]|[^\s,;|#]++(?<=[!?])))(?![^\s,;|"])',
    re.MULTILINE,
)
_FLAGS = {"true": True, "false": False}


class PointTable(dict[str, list[Any]]):
    """Columns by name that remember their file, so that a wrong value is told by its line."""

    def __init__(self, file: str, lines: Sequence[int]) -> None:
        super().__init__()
        self._file, self._lines = file, lines


def file_of(points: object) -> str | None:
    return points._file if isinstance(points, PointTable) else None


def place_of(points: object, row: int) -> str:
    """A row as a message names it. One that was added after reading has no line."""
    if isinstance(points, PointTable) and all(
        len(of) == len(points._lines) for of in points.values()
    ):
        return f"line {points._lines[row]}"
    return f"row {row}"


def read_points(path: PathLike, *, encoding: str | None = None) -> dict[str, list[Any]]:
    """Read a table to give as the `points` of `sweep`, which checks its names and values.

    Parameters
    ----------
    path
        A table with a header and a row for each point, as text or as a workbook. The header may be
        a comment, as `numpy.savetxt` writes it. A first column without a name, in which pandas and
        R count the rows, is skipped.
    encoding
        As for `read_edges`.

    Returns
    -------
    dict
        A list for each column. An empty field, or one such as ``none``, is None.
    """
    source = load(file_name("path", path), checked_encoding(encoding))
    if not is_table(source):
        raise fault(source.file, f"the file holds a graph or a JSON document; {_LAYOUT}")
    if error := b"#" in source.data and _SHEET_ERROR.search(source.data):
        problem = f"a field holds the spreadsheet's error {shown(error[1].decode())}; correct it"
        raise fault(source.file, problem, source.line_at(error.start(1)))
    header, body = _header_and_body(Table.detect(source, None, None))
    body.require_width(len(header), "give each row one value for each column of the header")
    points = PointTable(source.file, body.lines.tolist())
    for column, heading in enumerate(header):
        name = re.sub(r"[\s-]+", "_", heading.strip().lower())
        if name in points:
            raise fault(source.file, f"the header has the column {shown(name)} twice; keep one")
        if name:
            points[name] = _values(body, column, name)
        elif column and any(body.column(column)):
            raise fault(source.file, f"column {column + 1} has values but no name in the header")
    return points


def _header_and_body(table: Table) -> tuple[list[str], Table]:
    if not len(table):
        raise fault(table.source.file, f"the file is empty but for comments; {_LAYOUT}")
    if any(map(is_number, table.row(0))) and len(above := table.comment_above()) == table.widths[0]:
        return above, table
    # A title is one text, or words that were split at the blanks.
    width, first = table.usual_width(), 0
    while first < min(len(table) - 1, _MOST_TITLE_ROWS) and _is_title(table, first, width):
        first += 1
    if any(map(is_number, header := table.row(first))):
        raise table.fault(0, f"the row {table.quoted(0)} is no header; {_LAYOUT}")
    if first:
        warn(f"{table.source.file}: skipped {counted(first, 'title row')}, from {table.quoted(0)}")
    if first == len(table) - 1:
        raise table.fault(first, f"no row follows the header; {_LAYOUT}")
    return header, table[first + 1 :]


def _is_title(table: Table, row: int, width: int) -> bool:
    """Whether a row does not fit the table, and a header may still follow."""
    below = range(row + 1, min(len(table) - 1, _MOST_TITLE_ROWS + 1))
    return table.widths[row] != width and any(
        table.widths[other] == width and not any(map(is_number, table.row(other)))
        for other in below
    )


def _values(body: Table, column: int, name: str) -> list[Any]:
    """Numbers if the column has any, and else words."""
    texts = [text.strip() for text in body.column(column)]
    if not any(map(is_number, texts)):
        return [None if is_missing(text) else _FLAGS.get(text.lower(), text) for text in texts]
    try:
        numbers = Column(body, column).numbers()
    except NotANumber as error:
        problem = f"column {shown(name)} has {shown(str(error.value))}, which {error.problem}"
        raise body.fault(error.row, problem) from None
    return [None if math.isnan(number) else number for number in numbers.tolist()]
