"""The Inet generator's output: `n m`, then n rows `id x y`, then m rows `u v weight`."""

from __future__ import annotations

import numpy as np

from ..._support.wording import counted
from ..attributes import Column
from ..contents import Contents, graph_of
from ..records import Records
from ..text.table import Table, is_count


def recognise_inet(table: Table) -> Contents | None:
    """The graph, if the first row counts the rows that number the nodes."""
    counts = " ".join(table.row(0)).split()
    if len(counts) != 2 or not all(map(is_count, counts)) or (table.widths[1:] != 3).any():
        return None
    n, m = map(int, counts)
    # With m rows in all, these are the counts of a plain list of weighted links.
    if n < 3 or len(table) <= n or len(table) == m + 1 or table.row(n)[0] != str(n - 1):
        return None
    labels, links = table[1 : n + 1].column(0), table[n + 1 :]
    if labels != [str(node) for node in range(n)]:
        return None
    if len(links) != m:
        raise table.fault(
            0,
            f"this Inet file promises {counted(m, 'link')} and {len(links):,} follow its nodes; "
            "get a complete copy, or correct the line",
        )
    codes, names = links.names([0, 1])
    nodes = np.array([int(name) if is_count(name) else n for name in names], np.int64)[codes]
    if len(wrong := np.flatnonzero((nodes >= n).any(axis=1))):
        row = int(wrong[0])
        raise links.fault(row, f"{links.quoted(row)} must link two of the nodes 0 to {n - 1}")
    places = {"x": Column(table[1 : n + 1], 1), "y": Column(table[1 : n + 1], 2)}
    weights, file = {"weight": Column(links, 2)}, table.source.file
    return Contents(
        graph_of(Records(nodes, None, None, weights, places, None, file, links.lines), labels)
    )
