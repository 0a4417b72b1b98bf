"""CAIDA's Ark AS links."""

from __future__ import annotations

import numpy as np

from ..._support.wording import counted
from ..contents import Contents, edge_list
from ..text.errors import shown
from ..text.table import Table


def is_ark(table: Table) -> bool:
    """Whether the rows are the T, M, D and I records of CAIDA's Ark AS links."""
    sample = table.sample()
    kinds = set(sample.column(0))
    return (
        kinds <= set("TMDI")
        and sample.widths.min() >= 3
        and all(name[:1].isdigit() or name[:1] == "{" for name in sample.distinct([1, 2])[1])
        and "D" in table.distinct([0])[1]
    )


def read_ark(table: Table) -> Contents:
    """The direct links. An indirect one spans hops that could not be identified."""
    file = table.source.file
    codes, kinds = table.distinct([0])
    for code, kind in enumerate(kinds):
        if kind not in ("T", "M", "D", "I"):
            row = int(np.argmax(codes == code))
            raise table.fault(row, f"an Ark record starts with T, M, D or I, not {shown(kind)}")
    graph = edge_list(file, *table[codes[:, 0] == kinds.index("D")].names([1, 2]))
    if "I" not in kinds:
        return Contents(graph)
    indirect = counted(int((codes == kinds.index("I")).sum()), "indirect link")
    return Contents(graph, notes=[f"{file}: left out {indirect} (the I records)"])
