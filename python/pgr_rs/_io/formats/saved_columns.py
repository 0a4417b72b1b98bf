"""Format 3: a network's routing and annotations, as columns of text that every form can hold.

What concerns the whole network is one line of words `name=value`. A cell that lists several
things parts them with "/", and spells labels as a URL does.
"""

from __future__ import annotations

import itertools
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

import numpy as np

from ..._networks.annotations import Annotations
from ..._networks.network import Network
from ..._support.arrays import Indices
from ..._support.limits import require_memory
from ..._support.mistakes import wrong_value
from ..text.source import MAX_LINE_BYTES

ABOUT_NAME = "pgr_about"
#: The columns that other programs should take for numbers.
NUMERIC = ("r", "theta", "latitude", "longitude", "length")
# Three such cells and two labels still fit a line that can be read back.
_LONGEST_CELL = MAX_LINE_BYTES // 4


@dataclass(frozen=True)
class Columns:
    """What a file holds beside the labels. An empty text stands for no value."""

    version: int
    about: str
    #: Each pair once on a map, and otherwise each direction.
    links: Indices
    of_nodes: dict[str, list[str]]
    of_links: dict[str, list[str]] = field(default_factory=dict)


def columns_of(network: Network, labels: list[str]) -> Columns:
    """A map of whose nodes nothing more is known stays in format 2, which older releases read."""
    annotations = network._annotations
    of_nodes, of_links = _annotated(annotations, labels), {}
    about: dict[str, object] = {}
    if network._is_hyperbolic:
        links: Indices = network.edges
        map_ = {"r": _texts(network.r.tolist()), "theta": _texts(network.theta.tolist())}
        if not of_nodes:
            return Columns(2, "", links, map_)
        of_nodes = map_ | of_nodes
    else:
        blueprint = network._blueprint()
        links, values, about = blueprint.arcs, blueprint.values, network.routing._fields()
        require_memory(values.size * (8 if about["kind"] == "table" else 80), "the network's text")
        if about["kind"] == "cost":
            of_links = {"length": _texts(values.tolist())}
        elif about.get("space") == "xor":
            ids = (int.from_bytes(row.astype(">u8").tobytes()) for row in values)
            of_nodes["position"] = list(map(hex, ids))
        else:
            name = "next_hops" if about["kind"] == "table" else "position"
            of_nodes[name] = ["/".join(_texts(row.tolist())) for row in values]
        if about["kind"] == "table":
            about["order"] = order_check(labels)
    if left_out := annotations.left_out:
        # They belong to no node, and are dealt out so that no line grows too long.
        each = len(left_out) // len(labels) + 1
        shares = (left_out[node * each : (node + 1) * each] for node in range(len(labels)))
        of_nodes["left_out"] = list(map(_listed, shares))
    words = [f"{name}={_quoted(value)}" for name, value in about.items()]
    words += [f"ignored={_quoted(what)}" for what in annotations.ignored]
    for name, cells in of_nodes.items():
        if max(map(len, cells)) > _LONGEST_CELL:
            raise wrong_value(f"a node's {name} would be too long for a line; pickle the network")
    return Columns(3, " ".join(words), links, of_nodes, of_links)


def order_check(labels: Sequence[str]) -> str:
    """Next hops are places among the nodes, so those must not be sorted anew."""
    return f"{zlib.crc32(ascii(list(labels)).encode()):08x}"


def _annotated(annotations: Annotations, labels: list[str]) -> dict[str, list[str]]:
    columns = {}
    if annotations.names:
        columns["name"] = list(annotations.names)
    if (places := annotations.places) is not None:
        for name, values in zip(("latitude", "longitude"), places.T, strict=True):
            columns[name] = [text.replace("nan", "") for text in _texts(values.tolist())]
    if annotations.gateways is not None:
        columns["gateway"] = ["true" if flag else "false" for flag in annotations.gateways]
    if demands := annotations.demands:
        bounds = np.searchsorted(demands.sources, np.arange(len(labels) + 1)).tolist()
        targets = [labels[node] for node in demands.targets.tolist()]
        pairs = list(zip(targets, demands.amounts.tolist(), strict=True))
        columns["demands"] = [_listed(pairs[a:b]) for a, b in itertools.pairwise(bounds)]
    return columns


def _texts(numbers: list[float]) -> list[str]:
    return list(map(repr, numbers))


def _listed(pairs: Iterable[tuple[object, object]]) -> str:
    return "/".join(f"{_quoted(key)}={_quoted(value)}" for key, value in pairs)


def _quoted(value: object) -> str:
    return quote(str(value), safe=":+", errors="surrogatepass")
