"""JSON values as names of nodes and as ends of links."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from typing import Any

from ... import column_names

AS_OBJECTS = 'write each link as {"source": ..., "target": ...}'

_END_KEYS = [("source", "target"), ("node1_pub", "node2_pub"), ("from", "to")]
# Where Cytoscape, NetJSON, Graphology and the JSON Graph Format keep an item's attributes.
_NESTED_KEYS = ("data", "properties", "attributes", "metadata")


class LayoutError(Exception):
    """The JSON is valid, but not a graph that can be read with certainty."""


def brief(value: object) -> str:
    """A value, cut short for a message."""
    return reprlib.repr(value)[:80]


def name(value: object) -> str:
    """A node's name. 7, 7.0 and "7" are one node, since keys are strings and tools mix them."""
    if isinstance(value, str) and value:
        return value
    if (number := whole_number(value)) is not None:
        return str(number)
    if isinstance(value, list) and value and all(type(part) in (int, str) for part in value):
        return str(tuple(value))  # a tuple from networkx
    raise LayoutError(f"{brief(value)} cannot name a node; use a string or a whole number")


def whole_number(value: object) -> int | None:
    """The value as an integer, if it is one beyond doubt."""
    if type(value) is int:
        return value
    exact = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return int(value) if isinstance(value, float) and exact else None


def flattened(item: dict[str, Any]) -> dict[str, Any]:
    """A node or link with its nested attributes beside its own."""
    for key in _NESTED_KEYS:
        if isinstance(nested := item.get(key), dict):
            item = nested | item
    return item


def end_keys(keys: Iterable[object]) -> tuple[str, str] | None:
    """The two keys that name the ends of a link."""
    names = [key for key in keys if isinstance(key, str)]
    for pair in _END_KEYS:
        if set(pair).issubset(names):
            return pair
    columns = column_names.end_columns(names) or column_names.likely_end_columns(names[:100])
    return (names[columns[0]], names[columns[1]]) if len(columns) == 2 else None
