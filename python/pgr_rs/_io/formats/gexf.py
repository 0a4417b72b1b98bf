"""GEXF, Gephi's format, read as a stream with the standard library's XML parser."""

from __future__ import annotations

from array import array
from xml.parsers import expat

import numpy as np

from ..._support.limits import require_memory
from ..contents import Contents, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from . import _xml
from ._declared_nodes import POLAR_KEYS, polar_positions

_MAX_DEPTH = 1000
_MEMORY_PER_NODE = 600


def read_gexf(source: Source, with_positions: bool) -> Contents:
    """The graph at all times at once, with nodes named by label if all differ, and else by id."""
    file = source.file
    require_memory(source.data.count(b"<node") * _MEMORY_PER_NODE, f"reading {file}")
    document = _Document(file, with_positions)
    _xml.parse(source, document.parser)

    for id_, (_, line) in document.mentioned.items():
        if id_ not in document.index:
            raise fault(file, f"no node has the id {shown(id_)}; export the graph again", line)
    renumbered = np.array([document.index[id_] for id_ in document.mentioned], np.int64)
    pairs = renumbered[np.array(document.ends, np.int64)].reshape(-1, 2)
    labels = document.labels
    names = labels if len(set(labels)) == len(labels) else list(document.index)
    graph = edge_list(file, pairs, names)
    if not with_positions:
        return Contents(graph)
    nodes = [document.defaults | values for values in document.values]
    return Contents(graph, polar_positions(file, names, nodes, document.lines))


class _Document:
    """Collects nodes, links and coordinates as the parser meets them."""

    def __init__(self, file: str, with_positions: bool) -> None:
        self.file = file
        self.index: dict[str, int] = {}
        self.labels: list[str] = []
        self.lines: list[int] = []
        self.values: list[dict[str, str]] = []
        self.defaults: dict[str, str] = {}
        #: The ids that links name, each with its number in `ends` and its first line.
        self.mentioned: dict[str, tuple[int, int]] = {}
        self.ends = array("q")
        self._with_positions = with_positions
        self._titles: dict[str, str] = {}
        self._open: list[tuple[str, dict[str, str]]] = []
        self._graphs = 0
        # The text is UTF-8 by now, whatever its declaration says.
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda _: self._open.pop()
        self.parser.CharacterDataHandler = self._text
        self.parser.EntityDeclHandler = self._entity

    def _fault(self, message: str) -> ValueError:
        return fault(self.file, message, self.parser.CurrentLineNumber)

    def _entity(self, name: str, *_: object) -> None:
        raise self._fault(f"the XML entity {shown(name)} could expand without limit; remove it")

    def _required(self, name: str) -> str:
        tag, attributes = self._open[-1]
        if not attributes.get(name):
            raise self._fault(f"<{tag}> needs the attribute {name!r}")
        return attributes[name]

    def _above(self, levels: int) -> tuple[str, dict[str, str]]:
        return self._open[-1 - levels] if levels < len(self._open) else ("", {})

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._open.append((tag, attributes))
        if len(self._open) > _MAX_DEPTH:
            raise self._fault("the XML is nested too deeply; export it again")
        if len(self._open) == 1 and tag != "gexf":
            raise self._fault(f"this is XML ({shown(tag)}), but not GEXF; export as GEXF")
        if tag == "edge":
            for end in ("source", "target"):
                first = len(self.mentioned), self.parser.CurrentLineNumber
                self.ends.append(self.mentioned.setdefault(self._required(end), first)[0])
        elif tag == "node":
            self._node(self._required("id"), attributes.get("label"))
        elif tag == "attribute" and self._above(1)[1].get("class", "node") == "node":
            id_ = self._required("id")
            self._titles[id_] = attributes.get("title", id_).lower()
        elif tag == "attvalue" and self._with_positions and self._above(2)[0] == "node":
            # GEXF 1.0 says `id` where later versions say `for`.
            self._value(self._above(2)[1]["id"], attributes.get("for", attributes.get("id", "")))
        elif tag == "graph":
            self._graphs += 1
            if self._graphs > 1:
                raise self._fault("a second graph starts here; save each graph in its own file")

    def _node(self, id_: str, label: str | None) -> None:
        if id_ in self.index:
            raise self._fault(
                f"node {shown(id_)} was already declared on line {self.lines[self.index[id_]]}; "
                "keep one of the two"
            )
        self.index[id_] = len(self.labels)
        self.labels.append(label or id_)
        self.lines.append(self.parser.CurrentLineNumber)
        self.values.append({})

    def _value(self, node: str, key: str) -> None:
        title, value = self._titles.get(key, key.lower()), self._open[-1][1].get("value")
        if title not in POLAR_KEYS or not value:
            return
        if self.values[self.index[node]].setdefault(title, value) != value and title not in "gb":
            raise self._fault(f"node {shown(node)} has two values of {title}; keep one")

    def _text(self, text: str) -> None:
        if self._above(0)[0] != "default" or self._above(2)[1].get("class", "node") != "node":
            return
        title = self._titles.get(self._above(1)[1].get("id", ""))
        if title in POLAR_KEYS and text.strip():
            self.defaults[title] = self.defaults.get(title, "") + text
