"""The positions that `route_by_position` takes, brought to one row for each node."""

import numbers
import re
import reprlib
import sys
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._io.attributes import Attribute, Decimal, attribute
from .._io.node_facts import stated_places
from .._networks.by_label import LEFT_OUT, Directory
from .._support import arrays, checks
from .._support.arrays import Floats
from .._support.mistakes import marked, named, wrong_type, wrong_value
from ._inputs import Graph
from ._links import numbers_of
from .places import ORDERS, PLACES, order_by_names

_HEX = re.compile(r"(0[xX])?[0-9a-fA-F]+")
_WIDTHS = {"sphere": (2, "a latitude and a longitude"), "ring": (1, "one number")}


def count_rows(positions: object) -> int | None:
    """The number of nodes, if the positions stand in the nodes' order."""
    return len(positions) if _is_listed(positions) else None  # type: ignore[arg-type]


def _is_listed(value: object) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def rows_of(graph: Graph, positions: object, space: str, order: object) -> NDArray[Any]:
    """The values of a `Blueprint`."""
    if order is not None and checks.choice("order", order, ORDERS) and space != "sphere":
        raise wrong_value(marked("`order` is only for `space='sphere'`"))
    values, is_bare = _by_node(graph, positions, space)
    for node, value in enumerate(values if not isinstance(values, np.ndarray) else ()):
        if value is None or (isinstance(value, str | tuple | list | dict) and not value):
            raise _no_position(graph, node)
    if space == "xor":
        ids = b"".join(_id(graph, node, value) for node, value in enumerate(values))
        return np.frombuffer(ids, ">u8").astype(np.uint64).reshape(-1, 4)
    rows = _coordinates(graph, values, space)
    if space == "sphere":
        by_names = order_by_names(getattr(positions, "columns", positions), order)
        if is_bare and order is None:
            raise wrong_value(
                f"the attribute {positions!r} holds bare pairs, and files differ in which comes "
                + marked("first; pass `order='lat,lon'` or `order='lon,lat'`")
            )
        rows = rows[:, ::-1] if (order or by_names) == "lon,lat" else rows
        for node in np.flatnonzero(np.abs(rows[:, 0]) > 90)[:1]:
            raise wrong_value(
                f"the latitude of node {graph.node(node)} is {rows[node, 0]:g}, but must be from "
                "-90 to 90; if the two are swapped, "
                + ("exchange their names in the file" if by_names else marked("change `order`"))
            )
    return np.ascontiguousarray(rows + 0.0)


def _no_position(graph: Graph, node: int) -> ValueError:
    return wrong_value(f"node {graph.node(node)} has no position, and every node needs one")


def _by_node(graph: Graph, positions: Any, space: str) -> tuple[Any, bool]:
    """A value for each node, and whether they come whole from one attribute."""
    n, attributes = len(graph.labels), graph.records.node_attributes
    if isinstance(positions, str):
        if positions == PLACES and PLACES not in attributes:
            # As they are stated, so that an error can say what is wrong with one.
            places = stated_places(attributes)
            places = graph.annotations.places if places is None else places
            if places is None:
                raise wrong_value("the graph has no latitudes and longitudes to use as positions")
            return places, False
        return attribute("positions", positions, "node", attributes).values(), True
    # Strings are ids by XOR, which has no use for several attributes.
    is_names = isinstance(positions, tuple | list) and {type(each) for each in positions} == {str}
    if is_names and (space != "xor" or len(positions) == 1):
        found = [attribute("positions", name, "node", attributes) for name in positions]
        if len(found) == 1:
            return found[0].values(), True
        columns = [
            numbers_of(*each, lambda node: f"node {graph.node(node)}")
            for each in zip(found, positions, strict=True)
        ]
        return np.column_stack(columns), False
    if (pandas := sys.modules.get("pandas")) and isinstance(positions, pandas.DataFrame):
        rows = pandas.Series(positions.to_numpy().tolist(), positions.index)
        positions = positions.to_numpy() if isinstance(rows.index, pandas.RangeIndex) else rows
    positions = arrays.labelled("positions", positions) or positions
    if isinstance(positions, Mapping):
        return _in_order(graph, positions), False
    if not isinstance(positions, np.ndarray) or not positions.ndim:
        positions = checks.items("positions", positions, "one position for each node", most=n + 1)
    if len(positions) != n:
        raise wrong_value(
            named("positions") + f" must hold one for each of the {n} nodes, got {len(positions)}"
        )
    is_numeric = isinstance(positions, np.ndarray) and positions.dtype.kind in "iuf"
    return positions if is_numeric else list(positions), False


def _in_order(graph: Graph, positions: Mapping[Hashable, object]) -> list[object]:
    nodes = Directory(graph.labels, graph.annotations).indices("positions", positions)
    values: list[object] = [None] * len(graph.labels)
    for node, value in zip(nodes.tolist(), positions.values(), strict=True):
        if node != LEFT_OUT:
            values[node] = value
    return values


def _coordinates(graph: Graph, values: Sequence[Any], space: str) -> Floats:
    if not isinstance(values, np.ndarray):
        parts = [list(each) if _is_listed(each) else [each] for each in values]
        for node, own in enumerate(parts):
            if len(own) != len(parts[0]):
                raise wrong_value(
                    f"the position of node {graph.node(node)} has {len(own)} coordinates, but that "
                    f"of {graph.node(0)} has {len(parts[0])}"
                )
        flat, width = Attribute([each for own in parts for each in own]), len(parts[0])
        values = numbers_of(flat, "position", lambda k: f"node {graph.node(k // width)}")  # type: ignore[assignment]
    rows = np.asarray(values, np.float64).reshape(len(graph.labels), -1)
    width, wanted = _WIDTHS.get(space, (max(rows.shape[1], 1), "at least one number"))
    if rows.shape[1] != width:
        raise wrong_value(
            f"a position in the {space} space is {wanted}, but these have {rows.shape[1]} numbers"
        )
    for node in np.flatnonzero(~(np.abs(rows) <= _core.MAX_AMOUNT).all(axis=1))[:1]:
        if np.isnan(rows[node]).any():
            raise _no_position(graph, node)
        raise wrong_value(f"the position of node {graph.node(node)} must be within ±1e100")
    return rows


def _id(graph: Graph, node: int, value: object) -> bytes:
    if isinstance(value, Decimal) and re.fullmatch("[0-9]{1,78}", value.strip()):
        value = int(value)
    elif isinstance(value, str) and _HEX.fullmatch(value.strip()):
        value = int(value, 16)
    is_integer = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not (is_integer and 0 <= int(value) < 2**256):  # type: ignore[call-overload]
        raise (wrong_value if is_integer or isinstance(value, str) else wrong_type)(
            f"the position of node {graph.node(node)} must be an integer from 0 to 2^256 - 1, or "
            f"its hex string, got {reprlib.repr(value)}"
        )
    return int(value).to_bytes(32)  # type: ignore[call-overload, no-any-return]
