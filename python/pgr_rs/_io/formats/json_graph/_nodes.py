"""Matching the ends of links to declared nodes, which they name by id or by place in the list."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field
from typing import Any

from ...._support.wording import counted
from ...text.errors import shown
from .._declared_nodes import distinct_names
from ._values import LayoutError, brief, flattened, name, whole_number

_ID_KEYS = ("id", "node_id", "nodeid", "pub_key", "key", "name", "label", "mac", "value")
_NOT_NAMES = ("value",)  # networkx's key for Cytoscape, but a size in D3

Node = dict[str, Any]


@dataclass(frozen=True)
class Matched:
    """The nodes' names, and the links' ends as indices into them."""

    names: list[str]
    ends: list[int]
    notes: list[str] = field(default_factory=list)


def node_objects(nodes: object) -> list[Node]:
    """Each declared node as one flat object with lower-case keys."""
    if isinstance(nodes, dict):
        nodes = [[id_, value if isinstance(value, dict) else {}] for id_, value in nodes.items()]
    return [_node_object(node) for node in nodes] if isinstance(nodes, list) else []


def _node_object(node: object) -> Node:
    if isinstance(node, list) and len(node) == 2 and isinstance(node[1], dict):
        node = node[1] | {"id": node[0]}
    if not isinstance(node, dict):
        return {"id": node}
    node = flattened(node)
    # Of "id" and "ID", the first is the one that the format means.
    return {key.lower(): node[key] for key in sorted(node) if node[key] is not None}


def match(file: str, nodes: list[Node], ends: list[Any], by_networkx: bool) -> Matched:
    """Read the ends as ids or as D3's places, and refuse them if that leaves a doubt."""
    named = [name(end) for end in ends]
    if not nodes:
        return _by_id(file, [], named)
    columns = {key: ids for key in _ID_KEYS if (ids := _ids(nodes, key))}
    places = _places(ends, len(nodes))
    if places is not None:
        columns = {key: ids for key, ids in columns.items() if key not in _NOT_NAMES}
    wanted = set(named)
    key = max(columns, key=lambda key: len(wanted.intersection(columns[key])), default="")
    ids = columns.get(key, [])
    found = wanted.intersection(ids)

    if places is None:
        if 2 * len(found) < len(wanted) or (found != wanted and _mixed_types(nodes, key, ends)):
            missing = next(end for end, text in zip(ends, named, strict=True) if text not in found)
            raise LayoutError(
                f"a link names the node {brief(missing)}, which is neither the id of one of the "
                f"{len(nodes):,} nodes nor a place among them, counted from 0; correct the links"
            )
        return _by_id(file, ids, named)
    if found == wanted:
        by_id = _by_id(file, ids, named)
        # networkx lists links in the order of their sources: by id now, by place before 2.0.
        if by_id.ends == places or (by_networkx and _ascending(by_id.ends[::2])):
            return by_id
    elif not found or _mixed_types(nodes, key, ends):
        labels = next(iter(columns.values()), [str(place) for place in range(len(nodes))])
        names, notes = distinct_names(file, labels, range(len(nodes)))
        return Matched(names, places, notes)
    raise LayoutError(
        f"the links' numbers could be the nodes' \"{key}\" or their places in the list; "
        f'if they are the "{key}", write them as strings, and otherwise remove it from the nodes'
    )


def _ids(nodes: list[Node], key: str) -> list[str] | None:
    try:
        return [name(node[key]) for node in nodes]
    except (KeyError, LayoutError):
        return None


def _places(ends: list[Any], n: int) -> list[int] | None:
    places = [place for end in ends if (place := whole_number(end)) is not None and 0 <= place < n]
    return places if len(places) == len(ends) else None


def _mixed_types(nodes: list[Node], key: str, ends: list[Any]) -> bool:
    """Whether the ids are strings while the ends are numbers."""
    return all(isinstance(node.get(key), str) for node in nodes) and not any(
        isinstance(end, str | list) for end in ends
    )


def _ascending(values: list[int]) -> bool:
    return all(first <= second for first, second in itertools.pairwise(values))


def _by_id(file: str, ids: list[str], ends: list[str]) -> Matched:
    index: dict[str, int] = {}
    for node, id_ in enumerate(ids):
        if index.setdefault(id_, node) != node:
            raise LayoutError(f"two nodes have the id {shown(id_)}; keep one of them")
    numbers = [index.setdefault(end, len(index)) for end in ends]
    names = list(index)
    if not ids or len(names) == len(ids):
        return Matched(names, numbers)
    note = (
        f"{file}: added {counted(len(names) - len(ids), 'node')} that only links name, "
        f"such as {shown(names[len(ids)])}"
    )
    return Matched(names, numbers, [note])
