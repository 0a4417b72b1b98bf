"""The entries and the names of a matrix, once its rows have been found."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from ..._support.arrays import Floats, Indices
from ..._support.limits import require_memory
from ..attributes import Attribute, NotANumber
from ..records import Records, is_listed_back, of_matrix
from ..text.errors import fault, shown
from ..text.numbers import doubt_about_thousands
from ..text.table import Table, as_number, is_number

_WORDS = dict.fromkeys(["", "-", "na", "nan", "false"], 0.0) | {"true": 1.0}
_TOTALS = ("total", "totals", "grand total", "sum", "all")
_BLOCK_CELLS = 2**18
_MEMORY_PER_ENTRY = 100


@dataclass(frozen=True)
class Square:
    """The rows of a matrix, and its names."""

    body: Table
    above: list[str] | None
    beside: list[str] | None


@dataclass(frozen=True)
class Entries:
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

    def __init__(self, square: Square, entries: Entries) -> None:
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


def counts_places(names: list[str]) -> bool:
    """Whether names are those that pandas and R make up: 0, 1, ... or 1, 2, ... or V1, V2, ..."""
    numbers = [value_of(re.sub("^[VX](?=.)", "", name)) for name in names]
    return numbers in (list(range(len(names))), list(range(1, len(names) + 1)))


def value_of(text: str) -> float:
    return as_number(text) if is_number(text) else _WORDS.get(text.lower(), math.nan)


def entries_of(square: Square) -> Entries:
    body, n, start = square.body, len(square.body), int(square.beside is not None)
    places, values, count = [], [], 0
    for top in range(0, n, step := _BLOCK_CELLS // n + 1):
        codes, texts = body[top : top + step].distinct(range(start, start + n))
        block = np.array([value_of(text) for text in texts])[codes]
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
    return Entries(np.concatenate(places), np.concatenate(values))


def records_of(square: Square, entries: Entries) -> tuple[Records, list[str]]:
    body, (rows, columns) = square.body, entries.places.T
    labels, node_of_column = _labels(square)
    if labels[-1].lower() in _TOTALS and _ends_with_totals(entries, len(body)):
        raise body.fault(-1, f"the row {shown(labels[-1])} holds totals; remove it, and its column")
    pairs = np.column_stack((rows, node_of_column[columns]))
    return of_matrix(pairs, _Weights(square, entries), body.source.file, body.lines[rows]), labels


def _ends_with_totals(entries: Entries, n: int) -> bool:
    """Whether the last row is the sum of the others, as in a pivot table."""
    rows, columns = entries.places.T
    signed = np.where(rows == n - 1, -entries.values, entries.values)
    with np.errstate(all="ignore"):
        return bool(np.allclose(np.bincount(columns, signed, n)[:-1], 0, atol=0.01))


def _labels(square: Square) -> tuple[list[str], Indices]:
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
    if counts_places(above) or counts_places(beside):
        return beside if counts_places(above) else above, in_order
    columns = set(above)
    row = next(row for row, name in enumerate(beside) if name not in columns)
    raise body.fault(
        row,
        f"no column is named {shown(beside[row])}; the rows and the columns of an adjacency "
        "matrix are the same nodes, so spell them alike or write one link a row",
    )
