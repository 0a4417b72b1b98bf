"""The answer to a name that no node has."""

from __future__ import annotations

import difflib
import itertools
from collections.abc import Collection

# Comparing with every name of a large network would delay the error.
_MOST_COMPARED = 20_000


def no_node_named(name: str, nodes: Collection[str], hint: str = "") -> str:
    """Say so, with some names that exist and the closest one."""
    first = ", ".join(map(repr, itertools.islice(nodes, 3)))
    if len(nodes) <= _MOST_COMPARED and len(name) > 3:
        for close in difflib.get_close_matches(name[:60], nodes, 1, 0.7):
            first += f". Did you mean {close!r}?"
    return f"no node is named {name[:60]!r}{hint}; the names begin {first}"
