"""KONECT's edge lists, whose first line says what they hold."""

from __future__ import annotations

import re

from ..._support.mistakes import marked
from ..text.errors import fault
from ..text.source import Source


def is_konect(source: Source) -> bool:
    """Whether the first line promises rows `u v weight time`."""
    return source.data.startswith((b"% sym", b"% asym"))


def check_not_bipartite(source: Source) -> None:
    """Refuse KONECT's two-mode networks, which number each side from 1."""
    if re.match(rb"% bip\s", source.data):
        raise fault(
            source.file,
            marked(
                "this KONECT network is bipartite, so equal numbers in its two columns are "
                "different nodes; give the two sides different names, or pass "
                "`edge_columns=(0, 1)` to merge them"
            ),
            1,
        )
