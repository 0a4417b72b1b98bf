"""Values that a source gives by link or by node. They are worked out only when asked for."""

from __future__ import annotations

import itertools
import math
import numbers
from array import array
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._support.arrays import Floats
from .._support.mistakes import named, wrong_value
from .text.errors import shown
from .text.numbers import OTHER_MARK, is_missing, is_number
from .text.table import Table

_MOST_LISTED = 40


class NotANumber(Exception):
    """An attribute's value in this row is neither a number nor missing."""

    def __init__(self, row: int, value: object, problem: str = "is not a number") -> None:
        super().__init__(row, value, problem)
        self.row, self.value, self.problem = row, value, problem


class Decimal(str):
    """Text that its file declares to be a whole number, so that it is never taken for hex."""


class Attribute:
    """A value for each link or node, and None where it has none. Text is kept as text."""

    def __init__(self, values: Sequence[object] | Floats) -> None:
        self._values = values

    def values(self) -> Sequence[object]:
        return self._values  # type: ignore[return-value]

    def numbers(self) -> Floats:
        """NaN where a value is missing. It raises `NotANumber`."""
        values = self.values()
        if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
            return values.astype(np.float64)
        return np.array([number(row, value) for row, value in enumerate(values)], np.float64)


def number(row: int, value: object) -> float:
    """NaN if the value is missing. It raises `NotANumber`."""
    if value is None or (isinstance(value, str) and is_missing(value.strip())):
        return math.nan
    # Python would read "1_0" as 10.
    is_plain = (
        value.isascii() and "_" not in value
        if isinstance(value, str)
        else isinstance(value, numbers.Real)
    )
    if is_plain and not isinstance(value, bool):
        try:
            return float(value)  # type: ignore[arg-type]
        except (ValueError, OverflowError):
            pass
    raise NotANumber(row, value)


class Column(Attribute):
    """A column of a table, with a decimal point or a decimal comma."""

    def __init__(self, table: Table, column: int) -> None:
        self._table, self._column = table, column

    def values(self) -> Sequence[object]:
        return [text or None for text in self._table.column(self._column)]

    def numbers(self) -> Floats:
        table, column = self._table, self._column
        values = table.lenient_numbers(column)
        if len(rows := np.flatnonzero(np.isnan(values))):
            texts = table[rows].column(column)
            for row, text in zip(rows.tolist(), texts, strict=True):
                if is_number(text):
                    raise NotANumber(row, text, OTHER_MARK)
                values[row] = number(row, text)
        if doubt := table.doubt_about_thousands(column):
            raise NotANumber(*doubt)
        return values


class Fields(Mapping[str, Attribute]):
    """The attributes of rows that are mappings. A nested one has a name such as "location.lat"."""

    def __init__(self, rows: Sequence[Mapping[Any, Any]]) -> None:
        self._rows = rows

    @cached_property
    def _paths(self) -> dict[str, tuple[Hashable, ...]]:
        paths: dict[tuple[Hashable, ...], None] = {}
        for row in self._rows:
            for key, value in row.items():
                paths[key,] = None
                if type(value) is dict:
                    paths.update({(key, inner): None for inner in value})
        return {".".join(map(str, path)): path for path in paths}

    def __getitem__(self, name: str) -> Attribute:
        values: Sequence[Any] = self._rows
        for key in self._paths[name]:
            values = [row.get(key) if isinstance(row, Mapping) else None for row in values]
        return Attribute(values)

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


class Gathered(Mapping[str, Attribute]):
    """Attributes that a parser meets one value at a time. Several values of one make a list."""

    def __init__(self) -> None:
        #: The number of links or nodes, which the parser keeps up.
        self.count = 0
        self.defaults: dict[str, str] = {}
        self._met: dict[str, tuple[array[int], list[str]]] = {}

    def add(self, row: int, name: str, text: str) -> None:
        rows, texts = self._met.get(name) or self._met.setdefault(name, (array("I"), []))
        rows.append(row)
        # Most values are small numbers or a few words, and repeat.
        texts.append(
            texts[-1] if texts and texts[-1] == text and type(texts[-1]) is type(text) else text
        )

    def __getitem__(self, name: str) -> Attribute:
        if name not in self:
            raise KeyError(name)
        given: dict[int, list[str]] = {}
        for row, text in zip(*self._met.get(name, ((), ())), strict=True):
            given.setdefault(row, []).append(text)
        values: list[object] = [self.defaults.get(name) or None] * self.count
        for row, texts in given.items():
            values[row] = texts if len(texts) > 1 else texts[0] or None
        return Attribute(values)

    def __contains__(self, name: object) -> bool:
        return name in self._met or name in self.defaults

    def __iter__(self) -> Iterator[str]:
        return iter(self._met | self.defaults)

    def __len__(self) -> int:
        return len(self._met | self.defaults)


def attribute(argument: str, name: str, of: str, attributes: Mapping[str, Attribute]) -> Attribute:
    """The link or node attribute of this name, or else the only one that differs just in case."""
    wanted = name.strip().casefold()
    alike = [own for own in attributes if own.strip().casefold() in (wanted, f"column {wanted}")]
    if name in attributes or len(alike) == 1:
        return attributes[name if name in attributes else alike[0]]
    listed = ", ".join(map(shown, itertools.islice(attributes, _MOST_LISTED)))
    raise wrong_value(
        named(argument)
        + f" names the {of} attribute {name!r}, but the graph has "
        + (f"only {listed}" + ", ..." * (len(attributes) > _MOST_LISTED) if attributes else "none")
    )
