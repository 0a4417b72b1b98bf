"""A graph's links as its source lists them, with their directions and attributes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .._support.arrays import Indices
from . import column_names
from .attributes import Attribute, NotANumber

_WHAT_A_METRIC_GIVES = {"length": "link lengths", "quality": "link qualities", "fee": "link fees"}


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
    #: Each record's line, in formats that have lines.
    lines: Indices | None = None

    def where(self, record: int) -> str:
        return self.file if self.lines is None else f"{self.file}, line {self.lines[record]}"

    def ignored_by_maps(self) -> tuple[str, ...]:
        """What the source says of its links that could change a route, and a map does not use."""
        ignored = []
        if self.metric and any(map(self._varies, self.metric.attributes)):
            ignored.append(_WHAT_A_METRIC_GIVES[self.metric.kind])
        elif names := [
            name
            for name in self.link_attributes
            if self._may_be_lengths(name) and self._varies(name)
        ]:
            ignored.append("link values in " + ", ".join(map(repr, names[:3])))
        if self._has_one_way_pairs():
            ignored.append("directions")
        return tuple(ignored)

    def _may_be_lengths(self, name: str) -> bool:
        """A third column without a name may hold times or kinds too, but those are whole."""
        if name != "column 2" or len(self.link_attributes) > 1:
            return column_names.is_length(name)
        try:
            return bool((np.modf(self.link_attributes[name].numbers())[0] > 0).any())
        except NotANumber:
            return False

    def _varies(self, name: str) -> bool:
        """Whether an attribute could be a length, and is not the same for all links."""
        try:
            values = self.link_attributes[name].numbers()
        except NotANumber:
            return False
        values = values[~np.isnan(values)]
        return bool(len(values) and 0 <= values.min() < values.max())

    def _has_one_way_pairs(self) -> bool:
        if self.one_way is None or not self.one_way.any():
            return False
        is_on = np.ones(len(self.ends), bool) if self.disabled is None else ~self.disabled
        arcs = np.concatenate([self.ends[is_on], self.ends[is_on & ~self.one_way, ::-1]])
        return not is_listed_back(arcs).all()


def is_listed_back(pairs: Indices) -> NDArray[np.bool_]:
    """For each pair (u, v), whether (v, u) is among them."""
    first, second = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    return np.isin(second << 32 | first, first << 32 | second)


def of_matrix(
    places: Indices, entries: Attribute | None, file: str = "", lines: Indices | None = None
) -> Records:
    """An entry is a link from its row to its column, and its value is the attribute "weight".

    Only a matrix with entries on both sides of its diagonal is taken to declare their directions.
    """
    rows, columns = places.T
    declares = (rows < columns).any() and (rows > columns).any()
    one_way = np.ones(len(places), bool) if declares else None
    weights = {"weight": entries} if entries else {}
    return Records(places, one_way, link_attributes=weights, file=file, lines=lines)
