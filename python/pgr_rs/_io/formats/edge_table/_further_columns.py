"""What the rows of an edge table say beside a link's ends."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._support.arrays import Indices
from ...._support.mistakes import warn
from ... import column_names
from ...attributes import Attribute, Column, Fields
from ...records import Records
from ...text.answers import NO, YES
from ...text.errors import shown
from ...text.table import Table
from ..konect import is_konect

#: By a column's name, its words for a link that leads one way, and for one that leads both.
_DIRECTIONS = {
    "type": ({"directed"}, {"undirected", "mutual"}),
    **dict.fromkeys(("oneway", "directed", "unidirectional"), (YES, NO)),
    **dict.fromkeys(("twoway", "bothways", "bidirectional"), (NO - {""}, YES | {""})),
}
_BRACES = re.compile(rb"[^\n{]*+\{([^\n]*+)")
_ITEM = re.compile(r"""['"]([^'"]++)['"]:\s*+(?:np\.\w++\()?('[^']*+'|[^,)}]*+)""")


def records_of(pairs: Indices, rows: Table, names: Sequence[str], ends: Sequence[int]) -> Records:
    """Only a table with further columns is held on to, and those are split when asked for."""
    source, width = rows.source, int(rows.widths.max())
    one_way = None
    if is_konect(source):
        names = names or ("", "", "weight", "time")[:width]
        one_way = np.full(len(pairs), source.data.startswith(b"% asym"))
    elif not names and len(comment := rows.comment_above()) == width:
        names = comment if column_names.end_columns(comment) else ()
    columns: dict[str, Attribute] = {}
    for column in range(len(names) or width):
        name = names[column] if names and names[column] not in columns else ""
        if column not in ends:
            columns[name or f"column {column}"] = Column(rows, column)
        if column not in ends and (stated := _directions(rows, column, name)) is not None:
            one_way = stated
    attributes: Mapping[str, Attribute] = columns
    if not columns and source.data.find(b" {'", int(rows.offsets[0])) > 0:
        attributes = _Braced(rows)
    lines = rows.lines if attributes is not columns or columns else None
    return Records(pairs, one_way, link_attributes=attributes, file=source.file, lines=lines)


def _directions(rows: Table, column: int, name: str) -> NDArray[np.bool_] | None:
    """Whether each row leads one way, if this column says so."""
    if (heading := column_names.plain(name)) not in _DIRECTIONS:
        return None
    (one_way, both_ways), (codes, texts) = _DIRECTIONS[heading], rows.distinct([column])
    words = [text.casefold() for text in texts]
    if unclear := [text for text in texts if text.casefold() not in one_way | both_ways]:
        # A `Type` mostly says something else, such as a link's medium.
        if heading != "type":
            warn(
                f"{rows.source.file}: the column {shown(name)} has {shown(unclear[0])}, so it was "
                "not read; write yes or no in it"
            )
        return None
    return np.array([word in one_way for word in words], bool)[codes[:, 0]]


class _Braced(Fields):
    """The dictionaries in networkx's rows `u v {'weight': 3}`."""

    def __init__(self, table: Table) -> None:
        self._table = table

    @cached_property
    def _rows(self) -> Sequence[Mapping[Any, Any]]:  # type: ignore[override]
        data = self._table.source.data
        braces = (_BRACES.match(data, offset) for offset in self._table.offsets.tolist())
        items = (_ITEM.findall(found[1].decode()) if found else () for found in braces)
        return [{key: value.strip("'") for key, value in each} for each in items]
