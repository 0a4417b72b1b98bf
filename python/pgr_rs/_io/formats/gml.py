"""GML.

networkx's reader is not used: it refuses the bare words and `_keys` that Gephi, igraph and
graph-tool write, links that are listed twice, and labels that repeat.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from html.entities import name2codepoint

import numpy as np

from ..._support.limits import require_memory
from ..contents import Contents, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from ._declared_nodes import POLAR_KEYS, distinct_names, polar_positions

_MEMORY_PER_LIST = 400
_MAX_DEPTH = 1000
_GAP = rb"(?:\s|#[^\n]*+)*+"
# A key and its value, or the end of a list, or the end of the text, or else a fault.
_ITEM = re.compile(
    _GAP
    + rb"(?:(?P<key>[A-Za-z_\x80-\xff][\w.\x80-\xff-]*+)"
    + _GAP
    + rb'(?P<value>\[|"[^"]*+"|[^\s"\[\]#]++)|(?P<close>\])|\Z|(?P<stray>\S{1,60}))'
)
_NUMBER = re.compile(rb"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?")
_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#x([0-9A-Fa-f]{1,6})|(\w++));")
_NAMING = (b"label", b"name")
_STRUCTURE = {b"node": (b"id",), b"edge": (b"source", b"target")}
_ATTRIBUTES = {*_NAMING, *(key.encode() for key in POLAR_KEYS)}

_Fields = dict[bytes, bytes]


def read_gml(source: Source, with_positions: bool) -> Contents:
    """The graph, with each node named by its `label`, or else its `name`, or else its `id`."""
    file = source.file
    require_memory(source.data.count(b"[") * _MEMORY_PER_LIST, f"reading {file}")
    index: dict[str, int] = {}
    nodes: list[dict[str, str]] = []
    ends: list[tuple[str, int]] = []
    for kind, fields, offset in _nodes_and_edges(source):
        for key in _STRUCTURE[kind]:
            if key not in fields:
                raise _invalid(source, offset, f"this {kind.decode()} has no {key.decode()}")
        if kind == b"edge":
            ends += (_id(fields[b"source"]), offset), (_id(fields[b"target"]), offset)
            continue
        id_ = _id(fields.pop(b"id"))
        if index.setdefault(id_, len(nodes)) != len(nodes):
            raise _invalid(source, offset, f"a second node has the id {shown(id_)}")
        nodes.append({key.decode().lower(): _text(value) for key, value in fields.items()})
    for end, offset in ends:
        if end not in index:
            raise _invalid(source, offset, f"no node has the id {shown(end)}")

    labels = [
        node.get("label", node.get("name")) or id_ for id_, node in zip(index, nodes, strict=True)
    ]
    names, notes = distinct_names(file, labels, index)
    pairs = np.array([index[end] for end, _ in ends], np.int64).reshape(-1, 2)
    graph = edge_list(file, pairs, names)
    return Contents(
        graph, polar_positions(file, names, nodes) if with_positions else None, notes=notes
    )


def _nodes_and_edges(source: Source) -> Iterator[tuple[bytes, _Fields, int]]:
    """Each node and edge of the graph, with the values that matter and its offset."""
    path: list[bytes] = []
    fields: _Fields = {}
    kind, start, graphs, after_bare_name = None, 0, 0, False
    for item in _ITEM.finditer(source.data):
        key, value, close, stray = item.groups()
        if stray or (close and not path):
            found = shown((stray or close).decode(errors="ignore"))
            raise _invalid(source, item.end(), f"expected a key and its value, found {found}")
        if close:
            path.pop()
            if kind and len(path) == 1:
                yield kind, fields, start
                kind = None
        elif value == b"[":
            path.append(key.lower())
            graphs += path == [b"graph"]
            if graphs > 1:
                raise fault(
                    source.file,
                    "a second graph starts here; save each graph in its own file",
                    source.line_at(item.end()),
                )
            if len(path) > _MAX_DEPTH:
                raise fault(source.file, "the GML is nested too deeply; export it again")
            if len(path) == 2 and path[0] == b"graph" and path[1] in _STRUCTURE:
                kind, fields, start = path[1], {}, item.end()
        elif key and kind and len(path) == 2:
            if key in _STRUCTURE[kind] or (kind == b"node" and key.lower() in _ATTRIBUTES):
                if fields.setdefault(key, value) != value and key.lower() not in _NAMING:
                    raise _invalid(source, item.end(), f"{key.decode()} is given twice")
            elif after_bare_name and _is_word(value) and b"\n" not in item[0]:
                raise _invalid(source, item.end(), "a label with spaces needs quotes")
        after_bare_name = key in _NAMING and _is_word(value)
    if path or not graphs:
        reason = "the file ends within a list" if path else "it has no 'graph ['"
        raise _invalid(source, len(source.data.rstrip()), reason)


def _invalid(source: Source, offset: int, reason: str) -> ValueError:
    return fault(
        source.file, f"this is not valid GML: {reason}; export it again", source.line_at(offset)
    )


def _is_word(value: bytes) -> bool:
    return value[:1].isalpha()


def _id(value: bytes) -> str:
    """An id as text. Numbers are compared by value, so `01` and `1.0` are the node 1."""
    if value.isdigit():
        return (value.lstrip(b"0") or b"0").decode()
    if _NUMBER.fullmatch(value) and (number := float(value)).is_integer() and abs(number) < 2**53:
        return str(int(number))
    return _text(value)


def _text(value: bytes) -> str:
    return _REFERENCE.sub(_character, value.strip(b'"').decode())


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    code = name2codepoint.get(name) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    return reference[0] if code is None or code > sys.maxunicode else chr(code)
