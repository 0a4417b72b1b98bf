"""GraphML, read as a stream with the standard library's XML parser.

networkx's reader is not used: it merges nodes that share an id, skips nested and further graphs
without a word, gives no line numbers, and holds the whole document in memory several times.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from xml.parsers import expat

import numpy as np

from ..._networks.network import Network
from ..._support.mistakes import wrong_value
from .._saved_fit import SavedFit, fit_text, read_fit
from ..contents import Contents, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from . import _node_attributes, _xml
from ._own_common import FIT_NAME, FORMAT_VERSION, VERSION_NAME, checked_version, in_blocks

_NODE_ATTRIBUTES = ("radius", "theta", "r", "g", "b", "name", "id")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}


def graphml_text(network: Network, labels: list[str]) -> Iterator[str]:
    """A network as GraphML, in pieces."""
    for label in labels:
        if found := _NOT_XML.search(label):
            raise wrong_value(
                f"GraphML cannot hold the character {found[0]!r} of the label {shown(label)}; "
                "write a text file instead, which keeps any label"
            )
    ids = [label.translate(_ESCAPES) for label in labels]
    fit = fit_text(network, labels).translate(_ESCAPES)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        f'<key id="version" for="graph" attr.name="{VERSION_NAME}" attr.type="int"/>\n'
    )
    if fit:
        yield f'<key id="fit" for="graph" attr.name="{FIT_NAME}" attr.type="string"/>\n'
    # Not "r", which Gephi takes for the colour red.
    yield (
        '<key id="radius" for="node" attr.name="radius" attr.type="double"/>\n'
        '<key id="theta" for="node" attr.name="theta" attr.type="double"/>\n'
        '<graph edgedefault="undirected">\n'
        f'<data key="version">{FORMAT_VERSION}</data>\n'
    )
    if fit:
        yield f'<data key="fit">{fit}</data>\n'
    for block in in_blocks(np.arange(len(ids)), network.r, network.theta):
        yield "".join(
            f'<node id="{ids[node]}"><data key="radius">{r!r}</data>'
            f'<data key="theta">{theta!r}</data></node>\n'
            for node, r, theta in block
        )
    for block in in_blocks(*network.edges.T):
        yield "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>\n' for u, v in block)
    yield "</graph>\n</graphml>\n"


def read_graphml(source: Source, with_positions: bool) -> Contents:
    """The graph, nested graphs included, with each node named by its id."""
    file = source.file
    document = _Document(file)
    _xml.parse(source, document.parser)

    # Links may come before their nodes; the declared order is the one to keep.
    ids = list(document.lines)
    ids += [name for name in document.mentioned if name not in document.lines]
    index = {name: node for node, name in enumerate(ids)}
    renumbered = np.array([index[name] for name in document.mentioned], np.int64)
    pairs = renumbered[np.array(document.ends, np.int64)].reshape(-1, 2)
    edges = edge_list(file, pairs, _igraph_names(ids, document.values) or ids)
    exact = document.version is not None
    if not with_positions or not any(theta := document.column("theta", ids)):
        return Contents(edges, exact=exact)
    lines = [document.lines.get(name, 0) for name in ids]
    r = _radii(document, ids)
    positions = _node_attributes.positions(file, edges.labels, r, theta, lines, exact)
    return Contents(edges, positions and replace(positions, fit=document.fit()), exact=exact)


def _igraph_names(ids: list[str], values: dict[str, dict[str, str]]) -> list[str] | None:
    """igraph makes up the ids n0, n1, ... and keeps the real names in an attribute."""
    if not all(name == f"n{node}" for node, name in enumerate(ids)):
        return None
    for attribute in ("name", "id"):
        names = [values[attribute].get(name, "") for name in ids]
        if attribute == "id":
            # These are the ids of the GraphML that igraph read, where it left "&" encoded.
            names = [name.replace("&#38;", "&") for name in names]
        if len(set(names) - {""}) == len(ids):
            return names
    return None


def _radii(document: _Document, ids: list[str]) -> list[str | None]:
    """The attribute `radius`, or `r` where that is not the red of a colour."""
    radius = document.column("radius", ids)
    if all(_is_colour_channel(document, channel) for channel in "rgb"):
        return radius
    # Format 1 says "r", and later ones "radius"; the other attribute is then someone else's.
    if any(radius) and document.version not in (None, 1):
        return radius
    r = document.column("r", ids)
    if not any(r):
        return radius
    if not any(radius) or document.version == 1:
        return r
    for name, one, other in zip(ids, radius, r, strict=True):
        if one and other and _node_attributes.number(one) != _node_attributes.number(other):
            raise fault(
                document.file,
                f"node {shown(name)} has radius {shown(one)} and r {shown(other)}, and either "
                "could be its coordinate; rename or remove the attribute that is not",
                document.lines.get(name),
            )
    return [one or other for one, other in zip(radius, r, strict=True)]


def _is_colour_channel(document: _Document, attribute: str) -> bool:
    texts = {*document.values[attribute].values(), document.defaults.get(attribute, "")} - {""}
    return _node_attributes.is_colour_channel(texts)


class _Document:
    """Collects nodes, links and the few attributes that matter as the parser meets them."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.lines: dict[str, int] = {}
        self.mentioned: dict[str, int] = {}
        self.ends = array("q")
        self.values: dict[str, dict[str, str]] = {name: {} for name in _NODE_ATTRIBUTES}
        self.defaults: dict[str, str] = {}
        self.version: int | None = None
        self._fit: tuple[str, int] | None = None
        # For an attribute, the first node that has two values of it.
        self._given_twice: dict[str, str] = {}
        self._keys: dict[str, str] = {}
        self._open: list[tuple[str, dict[str, str]]] = []
        self._text: list[str] = []
        self._graphs = 0
        self._foreign_depth = 0
        # The text is UTF-8 by now, whatever its declaration says.
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.EntityDeclHandler = self._entity

    def column(self, attribute: str, ids: list[str]) -> list[str | None]:
        """Each node's value of an attribute, or None."""
        if (node := self._given_twice.get(attribute)) is not None:
            message = f"node {shown(node)} has two values of {attribute}; keep one"
            raise fault(self.file, message, self.lines[node])
        values, default = self.values[attribute], self.defaults.get(attribute)
        return [values.get(name, default) or None for name in ids]

    def fit(self) -> SavedFit | None:
        """The fit that write_network saved."""
        return read_fit(self.file, *self._fit) if self._fit else None

    def _fault(self, message: str) -> ValueError:
        return fault(self.file, message, self.parser.CurrentLineNumber)

    def _entity(self, name: str, *_: object) -> None:
        raise self._fault(f"the XML entity {shown(name)} could expand without limit; remove it")

    def _required(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise self._fault(f"<{tag}> needs the attribute {name!r}")
        return attributes[name]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text.clear()
        tag = tag.rpartition(":")[2]
        parent = self._open[-1][0] if self._open else None
        if self._foreign_depth or parent in ("data", "default"):
            self._foreign_depth += 1  # a drawing program's own elements
            return
        self._open.append((tag, attributes))
        if parent is None and tag != "graphml":
            raise self._fault(f"this is XML or HTML ({shown(tag)}), not GraphML; export as GraphML")
        if tag == "edge":
            for end in ("source", "target"):
                name = self._required(tag, attributes, end)
                self.ends.append(self.mentioned.setdefault(name, len(self.mentioned)))
        elif tag == "node":
            name = self._required(tag, attributes, "id")
            if name in self.lines:
                raise self._fault(
                    f"node {shown(name)} was already declared on line {self.lines[name]}; "
                    "keep one of the two"
                )
            self.lines[name] = self.parser.CurrentLineNumber
        elif tag == "key":
            key = self._required(tag, attributes, "id")
            self._keys[key] = attributes.get("attr.name", key).lower()
        elif tag == "hyperedge":
            raise self._fault("hyperedges are not supported; write links between two nodes")
        elif tag == "graph" and parent == "graphml":
            self._graphs += 1
            if self._graphs > 1:
                raise self._fault("a second graph starts here; save each graph in its own file")

    def _end(self, _: str) -> None:
        if self._foreign_depth:
            self._foreign_depth -= 1
            return
        tag, attributes = self._open.pop()
        if tag not in ("data", "default"):
            return
        text = "".join(self._text)
        parent, of_parent = self._open[-1]
        if tag == "default":
            if parent == "key" and of_parent.get("for", "all") in ("node", "all"):
                self.defaults[self._keys[of_parent["id"]]] = text
            return
        key = attributes.get("key", "")
        name = self._keys.get(key, key)
        line = self.parser.CurrentLineNumber
        if parent == "node" and name in self.values:
            if self.values[name].setdefault(of_parent["id"], text) != text:
                self._given_twice.setdefault(name, of_parent["id"])
        elif parent == "graph" and name == VERSION_NAME:
            self.version = checked_version(self.file, text.strip(), line)
        elif parent == "graph" and name == FIT_NAME and text.strip():
            self._fit = text, line
