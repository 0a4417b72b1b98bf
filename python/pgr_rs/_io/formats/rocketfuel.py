"""Rocketfuel's router maps (.cch): `uid @place ... -> <uid> <uid> {-external} =name rN`."""

from __future__ import annotations

import io
import re

import numpy as np

from ..._support.limits import require_memory
from ..._support.wording import counted
from ..contents import Contents, edge_list
from ..text.errors import fault, shown
from ..text.source import Source

_ROUTER = rb"(\d++)[ \t]++@[^\n>]*->([^\n=]*+)="
_EXTERNAL = rb"-\d++[ \t]++="
_START = re.compile(rb"(?:\s|#[^\n]*+|%s[^\n]*+)*+%s" % (_EXTERNAL, _ROUTER))
_MEMORY_PER_LINK = 200


def is_router_map(source: Source) -> bool:
    """Whether the first router's line has this layout."""
    return _START.match(source.data) is not None


def read_router_map(source: Source) -> Contents:
    """The routers, named by uid. Those of other providers, with negative uids, are left out."""
    require_memory(source.data.count(b"<") * _MEMORY_PER_LINK, f"reading {source.file}")
    index: dict[bytes, int] = {}
    ends: list[int] = []
    external = 0
    for number, line in enumerate(map(bytes.strip, io.BytesIO(source.data)), 1):
        if router := re.match(_ROUTER, line):
            node = index.setdefault(router[1], len(index))
            for neighbour in re.findall(rb"<(\d++)>", router[2]):
                ends += node, index.setdefault(neighbour, len(index))
            external += router[2].count(b"{")
        elif line and not line.startswith(b"#") and not re.match(_EXTERNAL, line):
            raise fault(
                source.file,
                f"{shown(line.decode())} is no router of a Rocketfuel map; "
                "get a complete copy, or remove the line",
                number,
            )
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    graph = edge_list(source.file, pairs, [uid.decode() for uid in index])
    note = f"{source.file}: left out {counted(external, 'link')} to external routers"
    return Contents(graph, notes=[note] if external else [])
