"""Mini-NDN topologies: `name: radius=... angle=...` under [nodes], and `a:b ...` under [links].

Mini-NDN reads them with configparser, so comments start with # or ; and names have no case.
"""

from __future__ import annotations

import io
import re
from array import array
from collections.abc import Iterator

import numpy as np

from ..._support.limits import require_memory
from ..attributes import Gathered
from ..contents import Contents, graph_of
from ..records import Records
from ..text.errors import fault, shown
from ..text.source import Source
from ._declared_nodes import positions

_MEMORY_PER_LINE = 300
_NODE_SECTIONS = ("nodes", "switches", "stations", "accesspoints")
# What a file may say about its connections besides [links].
_LEFT_OUT = {
    "faces": "the overlay under [faces] is left out",
    "stations": "wireless connections by range are left out",
}
_SECTION = re.compile(r"\[([^\[\]]++)\]\s*+(?:[#;].*)?")
_PARAMETERS = r"((?:\s++(?:_(?!\S)|[^\s=]++=\S*+))*+)\s*+(?:[#;].*)?"
_NODE = re.compile(r"([^\s:=]++)(?:\s*+:_?)?" + _PARAMETERS)
_LINK = re.compile(r"([^\s:=]++):([^\s:=]++)" + _PARAMETERS)


def read_minindn(source: Source, with_positions: bool) -> Contents:
    """The links, between the declared nodes and switches if there are any."""
    file = source.file
    require_memory(source.data.count(b"\n") * _MEMORY_PER_LINE, f"reading {file}")
    index: dict[str, int] = {}
    labels: list[str] = []
    lines: list[int] = []
    r: list[str | None] = []
    theta: list[str | None] = []
    sections = set()
    for section, line, text in _entries(source):
        sections.add(section)
        if section not in _NODE_SECTIONS:
            continue
        if not (node := _NODE.fullmatch(text)):
            raise fault(file, f"expected 'name: key=value ...', found {shown(text)}", line)
        if (first := index.setdefault(node[1].lower(), len(labels))) != len(labels):
            raise fault(
                file,
                f"node {shown(node[1])} was already declared on line {lines[first]}; "
                "keep one of the two",
                line,
            )
        parameters = dict(word.partition("=")[::2] for word in node[2].lower().split())
        labels.append(node[1])
        lines.append(line)
        r.append(parameters.get("radius"))
        theta.append(parameters.get("angle"))

    declared = bool(labels)
    ends = array("q")
    links, link_lines = Gathered(), array("I")
    for name, line in _link_ends(source, links):
        link_lines.append(line)
        end = index.setdefault(name.lower(), len(labels))
        if end == len(labels):
            if declared:
                raise fault(file, f"node {shown(name)} is not declared; add it to [nodes]", line)
            labels.append(name)
        ends.append(end)
    pairs, of_links = np.array(ends, np.int64).reshape(-1, 2), np.asarray(link_lines)[::2]
    graph = graph_of(Records(pairs, link_attributes=links, file=file, lines=of_links), labels)
    notes = [f"{file}: {note}" for section, note in _LEFT_OUT.items() if section in sections]
    if not (with_positions and declared):
        return Contents(graph, notes=notes)
    return Contents(graph, positions(file, labels, r, theta, lines), notes=notes)


def _link_ends(source: Source, links: Gathered) -> Iterator[tuple[str, int]]:
    """Each end with its line. The parameters go to `links`, and a delay in ms as its number."""
    for section, line, text in _entries(source):
        if section == "links":
            if not (link := _LINK.fullmatch(text)):
                raise fault(source.file, f"expected 'a:b key=value ...', found {shown(text)}", line)
            for key, value in re.findall(r"(?<!\S)([^\s=]++)=(\S*+)", link[3].lower()):
                links.add(links.count, key, value.removesuffix("ms"))
            links.count += 1
            yield link[1], line
            yield link[2], line


def _entries(source: Source) -> Iterator[tuple[str, int, str]]:
    """Each entry's section, line number and text. A file without sections holds links."""
    section = "links"
    for line, data in enumerate(io.BytesIO(source.data), 1):
        text = data.decode().strip()
        if heading := _SECTION.fullmatch(text):
            section = heading[1].strip().lower()
        elif text and not text.startswith(("#", ";")):
            yield section, line, text
