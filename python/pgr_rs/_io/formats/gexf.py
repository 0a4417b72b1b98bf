"""GEXF, Gephi's format, read as a stream with the standard library's XML parser."""

from __future__ import annotations

from ..._support.limits import require_memory
from ..attributes import Decimal, Gathered
from ..contents import Contents, graph_of
from ..text.errors import fault, shown
from ..text.source import Source
from . import _xml
from ._declared_nodes import polar_positions

_MAX_DEPTH = 1000
_MEMORY_PER_NODE = 600
_LEADS_ONE_WAY = {"directed": True, "undirected": False, "mutual": False}


def read_gexf(source: Source, with_positions: bool) -> Contents:
    """The graph at all times at once, with nodes named by label if all differ, and else by id."""
    file = source.file
    require_memory(source.data.count(b"<node") * _MEMORY_PER_NODE, f"reading {file}")
    document = _Document(source)
    document.parse(source.data)
    for id_ in document.mentioned:
        if id_ not in document.index:
            message = f"no node has the id {shown(id_)}; export the graph again"
            raise fault(file, message, document.first_line(id_))
    labels = document.labels
    if len(set(labels)) < len(labels):
        for node, label in enumerate(labels if "label" not in document.nodes else ()):
            document.nodes.add(node, "label", label)
        labels = list(document.index)
    if "weight" in document.links:
        document.links.defaults.setdefault("weight", "1")  # which Gephi leaves out
    graph = graph_of(document.records(), labels)
    if not with_positions:
        return Contents(graph)
    return Contents(graph, polar_positions(file, labels, document.nodes, document.lines))


class _Document(_xml.Document):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.labels: list[str] = []
        #: By class, "node" or "edge", and id.
        self._titles: dict[tuple[str, str], str] = {}
        self._whole: set[tuple[str, str]] = set()
        self._edge_type = ""

    def _required(self, name: str) -> str:
        tag, attributes = self.open[-1]
        if not attributes.get(name):
            raise self.fault(f"<{tag}> needs the attribute {name!r}")
        return attributes[name]

    def _above(self, levels: int) -> tuple[str, dict[str, str]]:
        return self.open[-1 - levels] if levels < len(self.open) else ("", {})

    def _of_class(self, name: str) -> Gathered:
        return self.nodes if name == "node" else self.links

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.open.append((tag, attributes))
        if len(self.open) > _MAX_DEPTH:
            raise self.fault("the XML is nested too deeply; export it again")
        if len(self.open) == 1 and tag != "gexf":
            raise self.fault(f"this is XML ({shown(tag)}), but not GEXF; export as GEXF")
        if tag == "edge":
            one_way = _LEADS_ONE_WAY.get(attributes.get("type", self._edge_type))
            self.add_link(self._required("source"), self._required("target"), one_way)
            for name in ("weight", "label"):
                if name in attributes:
                    self.links.add(self.links.count - 1, name, attributes[name])
        elif tag == "node":
            self.add_node(id_ := self._required("id"))
            self.labels.append(attributes.get("label") or id_)
        elif tag == "attribute":
            kind, id_ = self._above(1)[1].get("class", "node"), self._required("id")
            self._titles[kind, id_] = attributes.get("title", id_).lower()
            if kind == "node" and attributes.get("type") in ("integer", "long", "biginteger"):
                self._whole.add((kind, id_))
        elif tag == "attvalue" and self._above(2)[0] in ("node", "edge"):
            self._value(attributes, *self._above(2))
        elif tag == "position" and self._above(1)[0] == "node":
            for axis in "xyz":
                if axis in attributes:
                    node = self.index[self._above(1)[1]["id"]]
                    self.nodes.add(node, f"position.{axis}", attributes[axis])
        elif tag == "graph":
            self.add_graph()
            self._edge_type = attributes.get("defaultedgetype", "")

    def _value(self, attributes: dict[str, str], kind: str, of_owner: dict[str, str]) -> None:
        # GEXF 1.0 says `id` where later versions say `for`.
        key = attributes.get("for", attributes.get("id", ""))
        row = self.index[of_owner["id"]] if kind == "node" else self.links.count - 1
        if value := attributes.get("value"):
            value = Decimal(value) if (kind, key) in self._whole else value
            self._of_class(kind).add(row, self._titles.get((kind, key), key.lower()), value)

    def text(self, text: str) -> None:
        if self._above(0)[0] != "default" or not text.strip():
            return
        kind = self._above(2)[1].get("class", "node")
        title = self._titles.get((kind, self._above(1)[1].get("id", "")))
        if title and kind in ("node", "edge"):
            defaults = self._of_class(kind).defaults
            defaults[title] = defaults.get(title, "") + text
