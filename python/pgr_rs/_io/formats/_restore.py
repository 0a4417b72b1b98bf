"""From the columns of format 3 back to a routing and annotations."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from ..._core import MAX_AMOUNT
from ..._networks.annotations import Annotations
from ..._networks.demand import Demand
from ..._networks.protocol import SPACES, Blueprint, Routing
from ..._support.arrays import read_only
from ..._support.limits import require_memory
from ..._support.mistakes import wrong_value
from ..attributes import Attribute, NotANumber
from ..contents import Contents
from ..node_facts import chosen_names
from ..records import Metric, Records
from ..text.errors import fault, shown
from .saved_columns import order_check

_Value = TypeVar("_Value")
_WAY_OUT = "correct it, or get a fresh copy"
_WIDTHS = {"sphere": 2, "ring": 1}


@dataclass(frozen=True)
class SavedNodes:
    """The nodes of a file of format 3, and its line about the whole network."""

    file: str
    labels: Sequence[str]
    columns: Mapping[str, Attribute]
    lines: Sequence[int]
    about: str

    def cells(self, name: str, read: Callable[[str], _Value]) -> list[_Value]:
        """`read` raises ValueError or KeyError for a cell that makes no sense."""
        if name not in self.columns:
            raise fault(self.file, f"the nodes' {name} is missing; get a fresh copy")
        found = []
        for node, value in enumerate(self.columns[name].values()):
            try:
                found.append(read(text := "" if value is None else str(value)))
            except (ValueError, KeyError, OverflowError):
                message = f"{name} of node {shown(self.labels[node])} cannot be {shown(text)}"
                raise fault(self.file, f"{message}; {_WAY_OUT}", self.lines[node] or None) from None
        return found

    def words(self) -> list[tuple[str, str]]:
        pairs = (word.partition("=") for word in self.about.split())
        return [(name, unquote(value)) for name, _, value in pairs]


def annotations_from(nodes: SavedNodes) -> Annotations:
    n, has = len(nodes.labels), nodes.columns.__contains__
    found = Annotations(ignored=tuple(value for name, value in nodes.words() if name == "ignored"))
    if has("name"):
        found = replace(found, names=chosen_names("name", nodes.columns, nodes.labels))
    if has("latitude"):
        north = nodes.cells("latitude", lambda text: _real(text, 90) if text else math.nan)
        east = nodes.cells("longitude", lambda text: _real(text, 180) if text else math.nan)
        found = replace(found, places=read_only(np.column_stack([north, east])))
    if has("gateway"):
        flags = nodes.cells("gateway", lambda text: {"true": True, "false": False}[text.lower()])
        found = replace(found, gateways=read_only(np.array(flags, bool)))
    if has("demands"):
        index = {label: node for node, label in enumerate(nodes.labels)}
        rows = nodes.cells(
            "demands", lambda text: [(index[to], _real(x, low=0)) for to, x in _pairs(text)]
        )
        entries = [(source, *entry) for source, row in enumerate(rows) for entry in row]
        sources, targets, amounts = np.reshape(entries, (-1, 3)).T
        found = replace(found, demands=Demand.of(n, sources, targets, amounts))
    if has("left_out"):
        shares = nodes.cells("left_out", _pairs)
        found = replace(found, left_out=tuple(pair for share in shares for pair in share))
    return found


def restored(contents: Contents, nodes: SavedNodes) -> Contents:
    """With its annotations, and its routing if that is not by a map."""
    records, routing = contents.graph._records, _routing(nodes)
    assert records
    if routing:
        records = replace(records, one_way=np.ones(len(records.ends), bool))
        if routing.kind == "cost":
            metric = Metric(str(routing).removeprefix("cheapest paths by "), "length", ("length",))
            records = replace(records, metric=metric)
        values = _lengths(records) if routing.kind == "cost" else _by_node(nodes, routing, records)
        blueprint = Blueprint(routing, len(nodes.labels), records.ends.astype(np.uint32), values)
        contents = replace(contents, blueprint=blueprint)
    return replace(contents, graph=contents.graph._with(records, annotations_from(nodes)))


def _routing(nodes: SavedNodes) -> Routing | None:
    words = dict(nodes.words())
    try:
        match words.get("kind"), words.get("space"):
            case None, None:
                return None
            case "cost", None if 0 <= (seed := int(words["seed"])) < 2**64:
                amount = _real(words["amount"], low=0) if "amount" in words else None
                return Routing("cost", words["metric"], amount, seed)
            case "position", "ring" if (period := _real(words["period"])) > 0:
                return Routing("position", space="ring", period=period)
            case "position", space if space in SPACES and space != "ring":
                return Routing("position", space=space)
            case "table", None:
                return Routing("table")
    except (KeyError, ValueError):
        pass
    raise fault(nodes.file, f"the routing {shown(nodes.about)} is damaged; {_WAY_OUT}")


def _lengths(records: Records) -> NDArray[np.float64]:
    try:
        lengths = records.link_attributes["length"].numbers()
        wrong = np.flatnonzero(~((lengths >= 0) & (lengths <= MAX_AMOUNT))).tolist()
    except KeyError:
        wrong = [0]
    except NotANumber as error:
        wrong = [error.row]
    if wrong:
        raise fault(records.where(wrong[0]), f"a link needs a length from 0 to 1e100; {_WAY_OUT}")
    return lengths


def _by_node(nodes: SavedNodes, routing: Routing, records: Records) -> NDArray[Any]:
    if routing.kind == "table":
        return _next_hops(nodes, records)
    if routing.space == "xor":
        ids = b"".join(nodes.cells("position", lambda text: int(text, 16).to_bytes(32)))
        return np.frombuffer(ids, ">u8").astype(np.uint64).reshape(-1, 4)
    width = _WIDTHS.get(str(routing.space)) or nodes.cells("position", str)[0].count("/") + 1

    def position(text: str) -> list[float]:
        row = [_real(part) for part in text.split("/")]
        if len(row) != width or (routing.space == "sphere" and abs(row[0]) > 90):
            raise wrong_value("no position")
        return row

    return np.array(nodes.cells("position", position))


def _next_hops(nodes: SavedNodes, records: Records) -> NDArray[np.int32]:
    if dict(nodes.words()).get("order") != order_check(nodes.labels):
        message = "the nodes were renamed or sorted, and the next hops go by their old order"
        raise fault(nodes.file, f"{message}; get a fresh copy")
    n, arcs = len(nodes.labels), records.ends[np.argsort(records.ends[:, 0])]
    require_memory(8 * n * n, f"the next hops in {nodes.file}")
    neighbours = iter(np.split(arcs[:, 1], np.searchsorted(arcs[:, 0], np.arange(1, n))))

    def row(text: str) -> NDArray[np.int32]:
        hops = np.array(list(map(int, text.split("/"))), np.int32)
        if len(hops) != n or not np.isin(hops[hops != -1], next(neighbours)).all():
            raise wrong_value("no row of next hops")
        return hops

    return np.array(nodes.cells("next_hops", row))


def _real(text: str, high: float = MAX_AMOUNT, low: float | None = None) -> float:
    """A spreadsheet may have given it a decimal comma."""
    if not (-high if low is None else low) <= (value := float(text.replace(",", "."))) <= high:
        raise wrong_value("out of range")
    return value


def _pairs(text: str) -> list[tuple[str, str]]:
    items = (
        [unquote(part, errors="surrogatepass") for part in item.split("=")]
        for item in text.split("/")
        if item
    )
    return [(key, value) for key, value in items]
