"""Parsing a JSON text, and finding the nodes and the links in it."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._support.limits import require_memory
from ...contents import Contents, edge_list
from ...text.errors import fault, shown
from ...text.marks import not_read
from ...text.source import Source
from .._declared_nodes import polar_positions
from ._links import link_ends
from ._nodes import match, node_objects
from ._values import AS_OBJECTS, LayoutError, brief, end_keys, flattened, name

_MEMORY_PER_BYTE = 4
_MEMORY_PER_CONTAINER = 250
_MEMORY_PER_VALUE = 100
_LINK_KEYS = ("links", "edges", "channels")
_NODE_KEYS = ("nodes", "vertices")
# Enough for {"graphs": [{"elements": {"edges": ...}}]}.
_MOST_WRAPPERS = 3


@dataclass(frozen=True)
class _Graph:
    nodes: object
    ends: list[Any]
    by_networkx: bool = False


def read_json(source: Source, with_positions: bool) -> Contents:
    """The one graph in a JSON document."""
    file = source.file
    try:
        found = _find_graph(_parsed(source))
        nodes = node_objects(found.nodes)
        matched = match(file, nodes, found.ends, found.by_networkx)
    except LayoutError as error:
        raise fault(file, str(error)) from None
    graph = edge_list(file, np.array(matched.ends, np.int64).reshape(-1, 2), matched.names)
    declared = matched.names[: len(nodes)]
    positions = polar_positions(file, declared, nodes) if with_positions else None
    return Contents(graph, positions, notes=matched.notes)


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
        if error.msg == "Extra data" and error.colno == 1 and error.doc[error.pos] in "[{":
            raise not_read(
                file, "JSON Lines", "if each line is a link, join them into one list (jq --slurp .)"
            ) from None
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


def _find_graph(document: Any) -> _Graph:
    if isinstance(document, dict) and (graph := _neighbours(document)):
        return graph
    graphs = list(_node_link_objects(document, _MOST_WRAPPERS))
    if len(graphs) > 1:
        raise LayoutError(f"the file holds {len(graphs):,} graphs; save each in its own file")
    if graphs:
        return _node_link(graphs[0])
    if isinstance(document, dict):
        document = document.get("elements", _records(document))
    if not isinstance(document, list):
        raise LayoutError(
            f'the JSON has no list named "links" or "edges"; {AS_OBJECTS} in such a list'
        )
    return _elements(document)


def _neighbours(document: dict[str, Any]) -> _Graph | None:
    """networkx's dict of lists or dict of dicts, known by every neighbour being a key too."""
    ends: list[Any] = []
    for node, others in document.items():
        with_data = isinstance(others, dict) and all(isinstance(v, dict) for v in others.values())
        if not (with_data or isinstance(others, list)):
            return None
        for other in others:
            if type(other) not in (str, int) or str(other) not in document:
                return None
            ends += node, str(other)
    return _Graph(list(document), ends) if ends else None


def _lists(item: dict[str, Any], keys: tuple[str, ...]) -> list[Any]:
    return [
        value
        for key, value in item.items()
        if key.lower() in keys and isinstance(value, list | dict)
    ]


def _node_link_objects(value: Any, depth: int) -> Iterator[dict[str, Any]]:
    """The outermost objects that list links, through wrappers such as {"graph": ...}."""
    if isinstance(value, dict):
        if _lists(value, _LINK_KEYS) or _lists(value, ("adjacency",)):
            yield value
            return
        # The links of one node are not the graph.
        for key, inner in value.items():
            if depth and key.lower() not in _NODE_KEYS:
                yield from _node_link_objects(inner, depth - 1)
    elif isinstance(value, list) and depth:
        # A list holds graphs only if each of its items is one.
        graphs = (list(_node_link_objects(inner, depth - 1)) for inner in value)
        if len(found := list(itertools.takewhile(bool, graphs))) == len(value):
            yield from itertools.chain.from_iterable(found)


def _node_link(graph: dict[str, Any]) -> _Graph:
    nodes = next(iter(_lists(graph, _NODE_KEYS)), None)
    lists = [links for links in _lists(graph, _LINK_KEYS) if links]
    if any(links != lists[0] for links in lists):
        raise LayoutError('the graph has several lists such as "links" and "edges"; keep one')
    if not lists and "adjacency" in graph:
        return _Graph(nodes, _adjacency(nodes, graph["adjacency"]))
    links = lists[0] if lists else []
    if isinstance(links, dict):
        links = _records(links) or [links]
    return _Graph(nodes, link_ends(links), by_networkx="multigraph" in graph)


def _adjacency(nodes: Any, rows: Any) -> list[Any]:
    """networkx's adjacency_data. The ends are made names, since they are never places."""
    try:
        return [
            name(end["id"])
            for node, row in zip(nodes, rows, strict=True)
            for other in row
            for end in (node, other)
        ]
    except (KeyError, TypeError, ValueError):
        raise LayoutError(
            f'the "adjacency" {brief(rows)} is not that of networkx; {AS_OBJECTS}'
        ) from None


def _records(table: dict[str, Any]) -> list[Any] | None:
    """The rows of a data frame, in the layouts of pandas other than a plain list."""
    if isinstance(rows := table.get("data"), list):
        columns = table.get("columns")
        if isinstance(columns, list) and all(isinstance(row, list) for row in rows):
            return [dict(zip(map(str, columns), row, strict=False)) for row in rows]
        return rows
    if keys := end_keys(table):
        first, second = (table[key] for key in keys)
        if isinstance(first, dict) and isinstance(second, dict) and first.keys() == second.keys():
            first, second = list(first.values()), [second[row] for row in first]
        if isinstance(first, list) and isinstance(second, list) and len(first) == len(second):
            if any(isinstance(end, str) and end in table for end in first + second):
                return None  # the neighbours of nodes that happen to be named u and v
            return [{"source": u, "target": v} for u, v in zip(first, second, strict=True)]
        return None
    rows = list(table.values())
    by_row = rows and all(isinstance(row, dict) for row in rows) and end_keys(rows[0])
    return rows if by_row else None


def _elements(items: list[Any]) -> _Graph:
    """A list of links, or Cytoscape's one list of both nodes and links."""
    if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in items):
        return _Graph(None, link_ends(items))
    nodes: list[Any] = []
    links: list[Any] = []
    for item in map(flattened, items):
        is_node = "id" in item and not ("target" in item or item.get("group") == "edges")
        (nodes if is_node else links).append(item)
    return _Graph(nodes, link_ends(links))
