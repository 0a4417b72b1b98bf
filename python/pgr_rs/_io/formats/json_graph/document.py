"""Reading the graph in a JSON text."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

import numpy as np

from ...._support.limits import require_memory
from ...attributes import Fields
from ...contents import Contents, graph_of
from ...records import Records
from ...text.errors import fault, shown
from ...text.source import Source
from .._declared_nodes import polar_positions
from . import _dialects, _routers, _topohub
from ._layouts import find_graph
from ._nodes import match, node_objects
from ._values import LayoutError, name

_MEMORY_PER_BYTE = 4
_MEMORY_PER_CONTAINER = 250
_MEMORY_PER_VALUE = 100


def read_json(source: Source, with_positions: bool) -> Contents:
    """The one graph in a JSON document."""
    file = source.file
    try:
        document = _parsed(source)
        found = _routers.find_graph(document) or find_graph(document)
        nodes, (ends, rows) = node_objects(found.nodes), found.links
        ends = _routers.by_main_address(nodes, ends)
        if "attrs" in found.header and "multigraph" in found.header:
            ends = list(map(name, ends))  # rustworkx, whose ends are ids and never places
        matched = match(file, nodes, ends, by_networkx="multigraph" in found.header)
    except LayoutError as error:
        raise fault(file, str(error)) from None
    labels, notes = matched.names, matched.notes
    undeclared: list[dict[str, Any]] = [{}] * (len(labels) - len(nodes))
    pairs = np.array(matched.ends, np.int64).reshape(-1, 2)
    records = Records(pairs, node_attributes=Fields(nodes + undeclared), file=file)
    graph = graph_of(_dialects.completed(records, found.header, rows), labels)
    places = graph._annotations.places
    if places is None and _topohub.is_topohub(found.header, rows):
        places = _topohub.places(nodes + undeclared)
    demands = _topohub.demands(file, found.header, labels, notes)
    graph = graph._with(graph._records, replace(graph._annotations, places=places, demands=demands))
    positions = polar_positions(file, labels, records.node_attributes) if with_positions else None
    return Contents(graph, positions, notes=notes)


def _parsed(source: Source) -> Any:
    file, data = source.file, source.data
    require_memory(
        _MEMORY_PER_BYTE * len(data)
        + _MEMORY_PER_CONTAINER * (data.count(b"[") + data.count(b"{"))
        + _MEMORY_PER_VALUE * data.count(b","),
        f"reading {file}",
    )
    try:
        return json.loads(data.decode(), object_pairs_hook=_object, strict=False)
    except json.JSONDecodeError as error:
        raise fault(
            file,
            f"this is not valid JSON ({error.msg}: column {error.colno}); export it again",
            error.lineno,
        ) from None
    except RecursionError:
        raise fault(file, "the JSON is nested too deeply; export it again") from None
    except ValueError:
        raise fault(file, "a number has thousands of digits; put quotes around it") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object whose keys all differ. Of repeated ones, json would keep the last in silence."""
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if value != found[key] and value is not found[key]:
                raise LayoutError(f"an object has the key {shown(key)} twice; keep one")
    return found
