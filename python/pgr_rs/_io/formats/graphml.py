"""GraphML, read as a stream with the standard library's XML parser.

networkx's reader is not used: it merges nodes that share an id, skips nested and further graphs
without a word, gives no line numbers, and holds the whole document in memory several times.
"""

from __future__ import annotations

from dataclasses import replace

from .._saved_fit import read_fit
from ..attributes import Decimal
from ..contents import Contents, graph_of
from ..text.errors import fault, shown
from ..text.source import Source
from . import _xml
from ._declared_nodes import has_colours, number, positions, values_of
from ._own_common import FIT_NAME, VERSION_NAME, checked_version
from ._restore import SavedNodes, restored
from .saved_columns import ABOUT_NAME

_LEADS_ONE_WAY = {"directed": True, "undirected": False}
_LEADS_ONE_WAY |= {"true": True, "1": True, "false": False, "0": False}


def read_graphml(source: Source, with_positions: bool) -> Contents:
    """The graph, nested graphs included, with each node named by its id."""
    file, document = source.file, _Document(source)
    document.parse(source.data)
    for id_ in document.mentioned:
        if id_ not in document.index:
            document.index[id_] = len(document.index)
            document.lines.append(0)
    records, ids = document.records(), list(document.index)
    labels, exact = _igraph_names(document) or ids, document.version is not None
    contents = Contents(graph_of(records, labels), exact=exact)
    if document.has_saved_columns:
        saved = SavedNodes(file, labels, document.nodes, document.lines, document.about)
        contents = restored(contents, saved)
    if not with_positions or not any(theta := document.column("theta")):
        return contents
    found = positions(file, labels, _radii(document), theta, document.lines, exact)
    if found and document.fit:
        found = replace(found, fit=read_fit(file, *document.fit))
    return replace(contents, positions=found)


def _igraph_names(document: _Document) -> list[str] | None:
    """igraph makes up the ids n0, n1, ... and keeps the real names in an attribute."""
    if not all(id_ == f"n{node}" for id_, node in document.index.items()):
        return None
    for attribute in ("id",) if document.has_saved_columns else ("name", "id"):
        names = [
            str(own[0] if isinstance(own, list) else own or "")
            for own in document.column(attribute)
        ]
        if attribute == "id":
            # These are the ids of the GraphML that igraph read, where it left "&" encoded.
            names = [name.replace("&#38;", "&") for name in names]
        if len(set(names) - {""}) == len(names):
            return names
    return None


def _radii(document: _Document) -> list[object]:
    """The attribute `radius`, or `r` where that is not the red of a colour."""
    radius, r = document.column("radius"), document.column("r")
    # Format 1 says "r", and later ones "radius"; the other attribute is then someone else's.
    is_later = any(radius) and document.version not in (None, 1)
    if is_later or not any(r) or has_colours(document.nodes):
        return radius
    if not any(radius) or document.version == 1:
        return r
    for id_, one, other in zip(document.index, radius, r, strict=True):
        if one and other and number(one) != number(other):
            raise fault(
                document.file,
                f"node {shown(id_)} has radius {shown(str(one))} and r {shown(str(other))}, and "
                "either could be its coordinate; rename or remove the attribute that is not",
                document.lines[document.index[id_]] or None,
            )
    return [one or other for one, other in zip(radius, r, strict=True)]


class _Document(_xml.Document):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.version: int | None = None
        #: Its text and line.
        self.fit: tuple[str, int] | None = None
        self.about = ""
        self._keys: dict[str, str] = {}
        self._whole: set[str] = set()
        self._text: list[str] = []
        self._foreign_depth = 0

    @property
    def has_saved_columns(self) -> bool:
        return (self.version or 0) >= 3

    def column(self, attribute: str) -> list[object]:
        return values_of(attribute, self.nodes, len(self.index))

    def _required(self, name: str) -> str:
        tag, attributes = self.open[-1]
        if name not in attributes:
            raise self.fault(f"<{tag}> needs the attribute {name!r}")
        return attributes[name]

    def text(self, text: str) -> None:
        self._text.append(text)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text.clear()
        tag = tag.rpartition(":")[2]
        parent, of_parent = self.open[-1] if self.open else (None, {})
        if self._foreign_depth or parent in ("data", "default"):
            self._foreign_depth += 1  # a drawing program's own elements
            return
        self.open.append((tag, attributes))
        if parent is None and tag != "graphml":
            raise self.fault(f"this is XML or HTML ({shown(tag)}), not GraphML; export as GraphML")
        if tag == "edge":
            stated = attributes.get("directed") or of_parent.get("edgedefault", "")
            ends = self._required("source"), self._required("target")
            self.add_link(*ends, _LEADS_ONE_WAY.get(stated))
        elif tag == "node":
            self.add_node(self._required("id"))
        elif tag == "key":
            key = self._required("id")
            self._keys[key] = attributes.get("attr.name", key).lower()
            if attributes.get("attr.type") in ("int", "long"):
                self._whole.add(key)
        elif tag == "hyperedge":
            raise self.fault("hyperedges are not supported; write links between two nodes")
        elif tag == "graph" and parent == "graphml":
            self.add_graph()

    def end(self, tag: str) -> None:
        if self._foreign_depth:
            self._foreign_depth -= 1
            return
        tag, attributes = self.open.pop()
        if tag not in ("data", "default"):
            return
        text = "".join(self._text)
        parent, of_parent = self.open[-1]
        if tag == "default":
            for kind, gathered in (("node", self.nodes), ("edge", self.links)):
                if parent == "key" and of_parent.get("for", "all") in (kind, "all"):
                    gathered.defaults[self._keys[of_parent["id"]]] = text
            return
        key = attributes.get("key", "")
        name, line = self._keys.get(key, key), self.parser.CurrentLineNumber
        if parent == "node":
            self.nodes.add(
                self.index[of_parent["id"]], name, Decimal(text) if key in self._whole else text
            )
        elif parent == "edge":
            self.links.add(self.links.count - 1, name, text)
        elif parent == "graph" and name == VERSION_NAME:
            self.version = checked_version(self.file, text.strip(), line)
        elif parent == "graph" and name == FIT_NAME and text.strip():
            self.fit = text, line
        elif parent == "graph" and name == ABOUT_NAME:
            self.about = text
