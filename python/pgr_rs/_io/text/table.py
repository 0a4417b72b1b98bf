"""A text file as rows of fields. The splitting itself is done by the engine."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ..._support.arrays import Floats, Indices
from ..._support.limits import require_memory
from ..._support.mistakes import wrong_value
from ..._support.wording import counted
from . import _dialect
from ._dialect import first_lines, likely_delimiters
from .errors import fault, shown
from .numbers import (
    as_number,
    could_be_thousands,
    doubt_about_thousands,
    is_count,
    is_fraction,
    is_missing,
    is_number,
)
from .source import Source

__all__ = [
    "Table",
    "as_number",
    "first_lines",
    "is_count",
    "is_fraction",
    "is_missing",
    "is_number",
    "likely_delimiters",
]

_MEMORY_PER_LINE = 100
_MEMORY_PER_FIELD = 120
SAMPLE_ROWS = 1000


@dataclass(frozen=True)
class Table:
    """Rows of a file, without its comments and empty rows. Fields are split on demand."""

    source: Source
    delimiter: str
    quote: str
    offsets: NDArray[np.uint32]
    lines: NDArray[np.uint32]
    # Fields up to the last one that is not empty, and all of them: "a,b," has 2 and 3.
    widths: NDArray[np.uint32]
    cells: NDArray[np.uint32]

    @classmethod
    def detect(cls, source: Source, delimiter: str | None, if_ambiguous: str | None) -> Table:
        """Find a file's quote, its delimiter unless that is given, and its rows."""
        return cls.split(source, *_dialect.detect(source, delimiter, if_ambiguous))

    @classmethod
    def split(cls, source: Source, delimiter: str = " ", quote: str = '"', start: int = 0) -> Table:
        """Find a file's rows from the offset `start` on."""
        require_memory(source.data.count(b"\n") * _MEMORY_PER_LINE, f"reading {source.file}")
        text = _core.Text(source.data, ord(delimiter), ord(quote))
        try:
            return cls(source, delimiter, quote, *text.rows(start))
        except ValueError as error:
            raise wrong_value(f"{source.file}, {error}") from None

    @property
    def text(self) -> _core.Text:
        """Not kept, so that a table pickles. It copies nothing."""
        return _core.Text(self.source.data, ord(self.delimiter), ord(self.quote))

    def __len__(self) -> int:
        return len(self.offsets)

    def __getitem__(self, rows: slice | NDArray[np.bool_] | Indices) -> Table:
        return replace(
            self,
            offsets=self.offsets[rows],
            lines=self.lines[rows],
            widths=self.widths[rows],
            cells=self.cells[rows],
        )

    def row(self, row: int) -> list[str]:
        """A row's fields, up to the last one that is not empty."""
        return self.text.fields(int(self.offsets[row]))[: self.widths[row]]

    def quoted(self, row: int) -> str:
        """A row as the file has it, for a message."""
        start = int(self.offsets[row])
        line = self.source.data[start : start + 300].partition(b"\n")[0]
        return shown(line.decode(errors="ignore").strip())

    def fault(self, row: int, message: str) -> ValueError:
        """The error for a row."""
        return fault(self.source.file, message, int(self.lines[row]))

    def sample(self) -> Table:
        """Rows spread evenly over the table."""
        return self[:: len(self) // SAMPLE_ROWS + 1]

    def comment_above(self) -> list[str]:
        """The words of the comment line just above the first row, where tools name columns."""
        end = int(self.offsets[0])
        above = self.source.data[max(end - 1000, 0) : end].decode(errors="ignore").rstrip()
        line = above.rpartition("\n")[2].lstrip()
        if not line.startswith(("#", "%")):
            return []
        line = line.lstrip("#%")
        if self.delimiter != " " and self.delimiter in line:
            return [
                word.strip() for word in line.strip().rstrip(self.delimiter).split(self.delimiter)
            ]
        return line.replace(",", " ").split()

    def require_columns(self, count: int) -> None:
        """Refuse the first row that has fewer than `count` fields."""
        if len(short := np.flatnonzero(self.widths < count)):
            row = int(short[0])
            raise self.fault(
                row,
                f"the row {self.quoted(row)} is short: it has "
                f"{counted(int(self.widths[row]), 'field')} and needs {count}; "
                "complete it or remove it",
            )

    def require_width(self, width: int, way_out: str) -> None:
        """Refuse the first row that does not have `width` fields, of which some may be empty."""
        if len(uneven := np.flatnonzero((self.widths > width) | (self.cells < width))):
            row = int(uneven[0])
            found = int(self.widths[row])
            raise self.fault(
                row,
                f"the row {self.quoted(row)} is {'short' if found < width else 'long'}: it has "
                f"{counted(found, 'field')} where {width} are expected; " + way_out,
            )

    def usual_width(self) -> int:
        """The number of columns: the most that a row with the commonest number of cells fills."""
        sample = self.sample()
        counts = np.bincount(sample.cells)
        # A tie goes to the later row, since titles come first.
        usual = sample.cells[counts[sample.cells] == counts.max()][-1]
        return int(self.widths[self.cells == usual].max())

    def distinct(self, columns: Sequence[int]) -> tuple[Indices, list[str]]:
        """The columns' texts, as indices into a list of the distinct ones; "" where missing."""
        codes, texts = self.text.distinct(self.offsets, list(columns))
        return codes.reshape(-1, len(columns)), texts

    def column(self, column: int) -> list[str]:
        """One column's texts."""
        codes, texts = self.distinct([column])
        return texts if len(texts) == len(codes) else [texts[code] for code in codes[:, 0].tolist()]

    def share_names(self, first: int, second: int) -> bool:
        """Whether some text occurs in both of two columns, as some node does in most graphs."""
        return bool(set(self.distinct([first])[1]) & set(self.distinct([second])[1]) - {""})

    def all_fields(self) -> tuple[Indices, Indices, Indices, list[str]]:
        """For rows of any lengths: each field's row, column, and index among the distinct texts."""
        widths = self.widths.astype(np.int64)
        count = int(widths.sum())
        require_memory(count * _MEMORY_PER_FIELD, f"reading {self.source.file}")
        index: dict[str, int] = {}
        fields = (field for row in range(len(self)) for field in self.row(row))
        codes = np.fromiter((index.setdefault(field, len(index)) for field in fields), int, count)
        rows = np.repeat(np.arange(len(self)), widths)
        return rows, np.arange(count) - (widths.cumsum() - widths)[rows], codes, list(index)

    def names(self, columns: Sequence[int]) -> tuple[Indices, list[str]]:
        """Like `distinct`, for columns in which every row must name a node."""
        self.require_columns(max(columns) + 1)
        codes, names = self.distinct(columns)
        if "" in names:
            row = int(np.argmax(codes == names.index(""))) // len(columns)
            raise self.fault(
                row, f"a node's name is empty in {self.quoted(row)}; complete the row or remove it"
            )
        return codes, names

    def numbers(self, column: int, name: str) -> Floats:
        """One column as finite numbers. It has decimal points or decimal commas, never both."""
        self.require_columns(column + 1)
        values = self.lenient_numbers(column)
        if len(bad := np.flatnonzero(~np.isfinite(values))):
            row = int(bad[0])
            raise self.fault(
                row,
                f"{name} is {shown(self.row(row)[column])}; it must be a finite number, with the "
                "same decimal mark as the other rows and no thousands separator",
            )
        return values

    def lenient_numbers(self, column: int) -> Floats:
        """One column, read with the decimal mark that suits most rows. The others are NaN."""
        values = self.text.numbers(self.offsets, column, False)
        if np.isfinite(values).all():
            return values
        with_commas = self.text.numbers(self.offsets, column, True)
        return max(values, with_commas, key=lambda read: int(np.isfinite(read).sum()))

    def doubt_about_thousands(self, column: int) -> tuple[int, str, str] | None:
        """A row, its text and the problem, if the marks in a column may part thousands."""
        if not could_be_thousands(self.sample().distinct([column])[1]):
            return None
        doubt = doubt_about_thousands(self.distinct([column])[1], self.delimiter)
        return doubt and (self.column(column).index(doubt[0]), *doubt)
