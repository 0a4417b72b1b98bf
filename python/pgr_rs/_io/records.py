"""A graph's links as its source lists them, with their directions and attributes."""

import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .._support.arrays import Floats, Indices


class NotANumber(Exception):
    """An attribute's value in this row is neither a number nor missing."""

    def __init__(self, row: int, value: object) -> None:
        super().__init__(row, value)
        self.row, self.value = row, value


class Attribute:
    """A value for each link or node, and None where it has none. Text is kept as text."""

    def __init__(self, values: Sequence[object]) -> None:
        self._values = values

    def values(self) -> Sequence[object]:
        return self._values

    def numbers(self) -> Floats:
        """NaN where a value is missing. It raises `NotANumber`."""
        values = self.values()
        if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
            return values.astype(np.float64)
        return np.array([_number(row, value) for row, value in enumerate(values)], np.float64)


def _number(row: int, value: object) -> float:
    if value is None or (isinstance(value, str) and not value.strip()):
        return math.nan
    # Python would read "1_0" as 10.
    if (
        isinstance(value, numbers.Real | str)
        and not isinstance(value, bool)
        and "_" not in str(value)
    ):
        try:
            return float(value)
        except (ValueError, OverflowError):
            pass
    raise NotANumber(row, value)


@dataclass(frozen=True)
class Metric:
    """The routing metric that a format defines."""

    #: As in "cheapest paths by ...".
    name: str
    kind: Literal["length", "quality", "fee"]
    #: The link attribute that holds it, or the two for there and back. For a fee they are its base
    #: in millisatoshi and its rate in millionths.
    attributes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Records:
    """Each record is a link from its first end to its second. Repeats and self-loops may occur."""

    #: Indices into the labels, of shape (k, 2).
    ends: Indices
    #: Whether the source declares each record to lead one way. None if it declares nothing.
    one_way: NDArray[np.bool_] | None = None
    #: The records that the source switches off, which no routing by them may use.
    disabled: NDArray[np.bool_] | None = None
    link_attributes: Mapping[str, Attribute] = field(default_factory=dict)
    #: In the order of the labels.
    node_attributes: Mapping[str, Attribute] = field(default_factory=dict)
    metric: Metric | None = None
    file: str = ""
    #: Gives each record's line, in formats that have lines.
    lines: Callable[[], Indices] | None = None

    def where(self, record: int) -> str:
        return self.file if self.lines is None else f"{self.file}, line {self.lines()[record]}"
