"""What the readers of GraphML and GEXF share: a parser, and the nodes and links that it meets."""

from __future__ import annotations

from array import array
from xml.parsers import expat

import numpy as np

from ..attributes import Gathered
from ..records import Records
from ..text.errors import fault, shown
from ..text.source import Source

_PIECE_BYTES = 2**18


class Document:
    """A reader fills it from its handlers `start`, `end` and `text`."""

    def __init__(self, source: Source) -> None:
        self.file = source.file
        #: The declared nodes' ids, with their numbers, and their lines.
        self.index: dict[str, int] = {}
        self.lines: list[int] = []
        #: The ids that links name, numbered in their own order, since links may come first.
        self.mentioned: dict[str, int] = {}
        self.nodes, self.links = Gathered(), Gathered()
        self.open: list[tuple[str, dict[str, str]]] = []
        self._ends, self._link_lines, self._one_way = array("I"), array("I"), bytearray()
        self._declares_directions, self._graphs = False, 0
        # The text is UTF-8 by now, whatever its declaration says.
        self.parser = expat.ParserCreate("utf-8")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        self.open.pop()

    def text(self, text: str) -> None:
        raise NotImplementedError

    def parse(self, data: bytes) -> None:
        parser = self.parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self.text, self._entity
        try:
            for start in range(0, len(data), _PIECE_BYTES):
                parser.Parse(data[start : start + _PIECE_BYTES], False)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            message = f"this is not valid XML ({reason}); export it again"
            raise fault(self.file, message, error.lineno) from None
        # The handlers would keep this object alive until the next collection of cycles.
        del self.parser

    def _entity(self, name: str, *_: object) -> None:
        raise self.fault(f"the XML entity {shown(name)} could expand without limit; remove it")

    def fault(self, message: str) -> ValueError:
        return fault(self.file, message, self.parser.CurrentLineNumber)

    def add_graph(self) -> None:
        self._graphs += 1
        if self._graphs > 1:
            raise self.fault("a second graph starts here; save each graph in its own file")

    def add_node(self, id_: str) -> None:
        if id_ in self.index:
            raise self.fault(
                f"node {shown(id_)} was already declared on line {self.lines[self.index[id_]]}; "
                "keep one of the two"
            )
        self.index[id_] = len(self.index)
        self.lines.append(self.parser.CurrentLineNumber)

    def add_link(self, source: str, target: str, one_way: bool | None) -> None:
        known = self.mentioned
        self._ends.append(known.setdefault(source, len(known)))
        self._ends.append(known.setdefault(target, len(known)))
        self._link_lines.append(self.parser.CurrentLineNumber)
        self._one_way.append(one_way is True)
        self._declares_directions |= one_way is not None
        self.links.count += 1

    def first_line(self, id_: str) -> int:
        """That of the first link that names a node."""
        return self._link_lines[self._ends.index(self.mentioned[id_]) // 2]

    def records(self) -> Records:
        """Once `index` has every node that a link names."""
        self.nodes.count = len(self.index)
        renumbered = np.array([self.index[id_] for id_ in self.mentioned], np.uint32)
        return Records(
            renumbered[np.asarray(self._ends)].reshape(-1, 2),
            np.frombuffer(self._one_way, bool) if self._declares_directions else None,
            link_attributes=self.links,
            node_attributes=self.nodes,
            file=self.file,
            lines=np.asarray(self._link_lines),
        )
