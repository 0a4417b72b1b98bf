"""Which member of an archive, or sheet of a workbook, is meant.

One is chosen only if each of the others is plainly something else.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import Enum, auto
from pathlib import PurePosixPath
from typing import Literal

from .. import column_names
from . import marks
from .errors import fault, shown

Wanted = Literal["links", "coordinates", "values"]

SAMPLE_BYTES = 2**14
_HEAD_LINES = 10
_MOST_LISTED = 12
_NO_DATA = re.compile(
    r"(?:read[ _-]?me|licen[cs]e|copying|citation|changelog)(?:\..*)?"
    r"|(?:gprops|notes?|about|info|metadata|description|legend)(?:\.\w+)?"
    r"|.*\.(?:md|rst|html?|pdf|docx?|bib|png|jpe?g|gif|svg|py|ipynb|r|m|sh)"
)
_LINK_WORDS = {"edge", "edges", "edgelist", "links", "arcs", "channels"}
_NODE_WORDS = {"nodes", "nodelist", "vertices", "labels", "coord", "coords", "coordinates", "hyp"}


class _Holds(Enum):
    LINKS = auto()
    COORDINATES = auto()
    NODES = auto()
    NODES_BY_NAME = auto()
    UNKNOWN = auto()
    NO_DATA = auto()


_OF_NODES = {_Holds.COORDINATES, _Holds.NODES, _Holds.NODES_BY_NAME, _Holds.UNKNOWN}
# In order of preference: what the chosen member holds, and what would make another its rival.
_CHOICES: dict[Wanted, list[tuple[set[_Holds], set[_Holds]]]] = {
    "links": [({_Holds.LINKS}, {_Holds.UNKNOWN}), ({_Holds.UNKNOWN}, {_Holds.NODES_BY_NAME})],
    "coordinates": [({_Holds.COORDINATES}, set()), (_OF_NODES, set()), ({_Holds.LINKS}, set())],
    "values": [(_OF_NODES, set())],
}


def choose(file: str, starts: dict[str, bytes], wanted: Wanted, noun: str, way_out: str) -> str:
    """The name of the member that holds what is wanted, given the first bytes of each."""
    starts = {name: start for name, start in starts.items() if start.strip()}
    if not starts:
        raise fault(file, f"it has no {noun} with anything in it; get a complete copy")
    if len(starts) == 1:
        return next(iter(starts))
    holds = {name: _judge(name, start) for name, start in starts.items()}
    for chosen, rivals in _CHOICES[wanted]:
        if chosen.isdisjoint(holds.values()):
            continue
        candidates = [name for name in holds if holds[name] in chosen | rivals]
        if len(candidates) > 1:
            raise fault(
                file, f"several {noun}s could hold the {wanted}: {_listed(candidates)}; {way_out}"
            )
        return candidates[0]
    raise fault(file, f"no {noun} seems to hold the {wanted}: {_listed(starts)}; {way_out}")


def _listed(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(map(shown, names[:_MOST_LISTED])) + ", ..." * (len(names) > _MOST_LISTED)


def _judge(name: str, start: bytes) -> _Holds:
    name = PurePosixPath(name.lower()).name
    # Without the zeros of UTF-16, the words that matter are ASCII in every encoding.
    text = start.replace(b"\0", b"").decode("ascii", "ignore").replace("\r", "\n")
    lines = [line for line in text.split("\n") if line.strip(" \t,;")]
    if _NO_DATA.fullmatch(name):
        return _Holds.NO_DATA
    words = re.findall("[a-z]+", name.removesuffix(".csv").removesuffix(".txt"))
    named_nodes = bool(_NODE_WORDS.intersection(words[-1:])) and _LINK_WORDS.isdisjoint(words)
    if marks.recognise(text.encode()):
        return _Holds.LINKS
    heads = [re.split(r"[,;\t|]" if re.search(r"[,;\t|]", row) else " ", row) for row in lines]
    if any(map(column_names.end_columns, heads[:_HEAD_LINES])) and not _is_prose(lines[:1]):
        return _Holds.LINKS
    if name.endswith(".inf_coord") or any(map(column_names.names_coordinates, heads[:_HEAD_LINES])):
        return _Holds.COORDINATES
    if _LINK_WORDS.intersection(words):
        return _Holds.LINKS
    if _is_prose(lines):
        return _Holds.NO_DATA
    if heads and _names_nodes(heads[0]):
        return _Holds.NODES
    return _Holds.NODES_BY_NAME if named_nodes else _Holds.UNKNOWN


def _names_nodes(header: list[str]) -> bool:
    """Whether a header is like `id,label` or `node,cost`, and unlike `id,a,b` or `node,peer`."""
    roles = [column_names.coordinate_role(name) for name in header]
    known = {"cost", "weight", "value", "degree", "group", "type"}
    return (
        roles[0] == "id"
        and all(
            role or column_names.plain(name) in known
            for role, name in zip(roles, header, strict=True)
        )
        and len(set(header)) == len(header)
    )


def _is_prose(lines: list[str]) -> bool:
    """Whether lines are sentences, like the description that comes with a data set."""
    lines = [line for line in lines if not line.startswith(("#", "%"))]
    words = " ".join(lines).lower().split()
    return (
        len(words) >= 6 * len(lines)
        and {"the", "of"} <= set(words)
        and not any("\t" in line or re.search(r"[,;|][^\s\d]", line) for line in lines[:3])
    )
