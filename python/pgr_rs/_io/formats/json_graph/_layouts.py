"""Finding the nodes and the links in a JSON document."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ._links import Links, listed_links
from ._values import AS_OBJECTS, LayoutError, brief, end_keys, flattened, name

_LINK_KEYS = ("links", "edges", "channels")
_NODE_KEYS = ("nodes", "vertices")
# Enough for {"graphs": [{"elements": {"edges": ...}}]}.
_MOST_WRAPPERS = 3


@dataclass(frozen=True)
class Graph:
    nodes: object
    links: Links
    #: The object that lists them, which may say more.
    header: dict[str, Any] = field(default_factory=dict)


def find_graph(document: Any) -> Graph:
    if isinstance(document, dict) and (graph := _neighbours(document)):
        return graph
    graphs = list(_node_link_objects(document, _MOST_WRAPPERS))
    if len(graphs) > 1:
        raise LayoutError(f"the file holds {len(graphs):,} graphs; save each in its own file")
    if graphs:
        return node_link(graphs[0])
    if isinstance(document, dict):
        document = document.get("elements", _records(document))
    if not isinstance(document, list):
        raise LayoutError(
            f'the JSON has no list named "links" or "edges"; {AS_OBJECTS} in such a list'
        )
    return _elements(document)


def _neighbours(document: dict[str, Any]) -> Graph | None:
    """networkx's dict of lists or dict of dicts, known by every neighbour being a key too."""
    ends: list[Any] = []
    rows: list[dict[str, Any]] = []
    for node, others in document.items():
        with_data = isinstance(others, dict) and all(isinstance(v, dict) for v in others.values())
        if not (with_data or isinstance(others, list)):
            return None
        for other in others:
            if type(other) not in (str, int) or str(other) not in document:
                return None
            ends += node, str(other)
            rows.append(others[other] if with_data else {})
    return Graph(list(document), Links(ends, rows)) if ends else None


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


def node_link(graph: dict[str, Any]) -> Graph:
    nodes = next(iter(_lists(graph, _NODE_KEYS)), None)
    lists = [links for links in _lists(graph, _LINK_KEYS) if links]
    if any(links != lists[0] for links in lists):
        raise LayoutError('the graph has several lists such as "links" and "edges"; keep one')
    if not lists and "adjacency" in graph:
        return Graph(nodes, _adjacency(nodes, graph["adjacency"]), graph)
    links = lists[0] if lists else []
    if isinstance(links, dict):
        links = _records(links) or [links]
    return Graph(nodes, listed_links(links), graph)


def _adjacency(nodes: Any, rows: Any) -> Links:
    """networkx's adjacency_data. The ends are made names, since they are never places."""
    try:
        ends = [
            name(end["id"])
            for node, row in zip(nodes, rows, strict=True)
            for other in row
            for end in (node, other)
        ]
    except (KeyError, TypeError, ValueError):
        raise LayoutError(
            f'the "adjacency" {brief(rows)} is not that of networkx; {AS_OBJECTS}'
        ) from None
    return Links(ends, [other for row in rows for other in row])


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


def _elements(items: list[Any]) -> Graph:
    """A list of links, or Cytoscape's one list of both nodes and links."""
    if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in items):
        return Graph(None, listed_links(items))
    nodes: list[Any] = []
    links: list[Any] = []
    for item in map(flattened, items):
        is_node = "id" in item and not ("target" in item or item.get("group") == "edges")
        (nodes if is_node else links).append(item)
    return Graph(nodes, listed_links(links))
