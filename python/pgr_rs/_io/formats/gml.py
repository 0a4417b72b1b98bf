"""GML.

networkx's reader is not used: it refuses the bare words and `_keys` that Gephi, igraph and
graph-tool write, links that are listed twice, and labels that repeat.
"""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass, field
from html.entities import name2codepoint

import numpy as np

from ..._support.limits import require_memory
from ..attributes import Decimal, Gathered
from ..contents import Contents, graph_of
from ..records import Records
from ..text.errors import fault, shown
from ..text.source import Source
from ._declared_nodes import distinct_names, polar_positions, values_of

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
# networkx writes a list as a repeated key, after this value if it has one item only.
_LIST_START = b'"_networkx_list_start"'


@dataclass
class _Graph:
    """What the file lists. Of each node and link it has the ids and the offset."""

    ids: dict[bytes, list[str]] = field(default_factory=lambda: {b"node": [], b"edge": []})
    offsets: dict[bytes, list[int]] = field(default_factory=lambda: {b"node": [], b"edge": []})
    attributes: dict[bytes, Gathered] = field(
        default_factory=lambda: {b"node": Gathered(), b"edge": Gathered()}
    )
    directed: bool | None = None


def read_gml(source: Source, with_positions: bool) -> Contents:
    """The graph, with each node named by its `label`, or else its `name`, or else its `id`."""
    file = source.file
    require_memory(source.data.count(b"[") * _MEMORY_PER_LIST, f"reading {file}")
    found = _parsed(source)
    nodes, links, offsets = found.attributes[b"node"], found.attributes[b"edge"], found.offsets
    index: dict[str, int] = {}
    for node, id_ in enumerate(found.ids[b"node"]):
        if index.setdefault(id_, node) != node:
            raise _invalid(source, offsets[b"node"][node], f"a second node has the id {shown(id_)}")
    for place, end in enumerate(found.ids[b"edge"]):
        if end not in index:
            raise _invalid(source, offsets[b"edge"][place // 2], f"no node has the id {shown(end)}")

    given = zip(
        *(values_of(key, nodes, len(index)) for key in ("label", "name")), index, strict=True
    )
    firsts = (next(filter(None, each), "") for each in given)
    labels = [str(own[0] if isinstance(own, list) else own) for own in firsts]
    labels, notes = distinct_names(file, labels, index)
    pairs = np.array([index[end] for end in found.ids[b"edge"]], np.int64).reshape(-1, 2)
    one_way = None if found.directed is None else np.full(len(pairs), found.directed)
    lines = source.lines_at(offsets[b"edge"]) if links else None
    graph = graph_of(Records(pairs, one_way, None, links, nodes, file=file, lines=lines), labels)
    positions = polar_positions(file, labels, nodes) if with_positions else None
    return Contents(graph, positions, notes=notes)


def _parsed(source: Source) -> _Graph:
    graph = _Graph()
    path: list[bytes] = []
    ids: dict[bytes, bytes] = {}
    kind, graphs, after_bare_name = None, 0, False
    for item in _ITEM.finditer(source.data):
        key, value, close, stray = item.groups()
        if stray or (close and not path):
            found = shown((stray or close).decode(errors="ignore"))
            raise _invalid(source, item.end(), f"expected a key and its value, found {found}")
        if close:
            path.pop()
            if kind and len(path) == 1:
                _close(source, graph, kind, ids)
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
                kind, ids = path[1], {}
                graph.offsets[kind].append(item.end())
        elif kind and len(path) == 2 and key in _STRUCTURE[kind]:
            if ids.setdefault(key, value) != value:
                raise _invalid(source, item.end(), f"{key.decode()} is given twice")
        elif key and kind and len(path) <= 3:
            is_stray_word = after_bare_name and _is_word(value) and b"\n" not in item[0]
            if is_stray_word and len(path) == 2 and key.lower() not in _NAMING:
                raise _invalid(source, item.end(), "a label with spaces needs quotes")
            if value != _LIST_START:
                name, attributes = b".".join([*path[2:], key.lower()]), graph.attributes[kind]
                text = Decimal(value.decode()) if value.isdigit() else _text(value)
                attributes.add(attributes.count, name.decode(), text)
        elif key == b"directed" and path == [b"graph"]:
            graph.directed = value.strip(b'"').lower() in (b"1", b"true")
        after_bare_name = key in _NAMING and _is_word(value)
    if path or not graphs:
        reason = "the file ends within a list" if path else "it has no 'graph ['"
        raise _invalid(source, len(source.data.rstrip()), reason)
    return graph


def _close(source: Source, graph: _Graph, kind: bytes, ids: dict[bytes, bytes]) -> None:
    for key in _STRUCTURE[kind]:
        if key not in ids:
            reason = f"this {kind.decode()} has no {key.decode()}"
            raise _invalid(source, graph.offsets[kind][-1], reason)
        graph.ids[kind].append(_id(ids[key]))
    graph.attributes[kind].count += 1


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
