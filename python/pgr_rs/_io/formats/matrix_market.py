"""Matrix Market."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ..._support.wording import counted
from ..attributes import Column
from ..contents import Contents, graph_of
from ..records import of_matrix
from ..text.errors import fault
from ..text.source import Source
from ..text.table import Table, is_count
from ._numbering import node_numbers, numbered_labels

# Network Repository writes the banner with one % only.
_BANNER = re.compile(rb"\s*+%[^\w\n]*+MatrixMarket\W++matrix\W++(\w+)", re.IGNORECASE)


def read_matrix_market(source: Source) -> Contents:
    """A square sparse matrix, whose nodes are named "1" to "n"."""
    banner = _BANNER.match(source.data)
    if banner and banner[1].lower() != b"coordinate":
        raise fault(source.file, "the matrix is dense; save it in 'coordinate' format", 1)
    table = Table.split(source)
    if not len(table):
        raise fault(source.file, "the size line 'rows columns entries' is missing")
    size = table.row(0)
    if len(size) != 3 or not all(map(is_count, size)):
        raise table.fault(0, f"expected 'rows columns entries', found {table.quoted(0)}")
    rows, columns, entries = map(int, size)
    if rows != columns:
        raise table.fault(0, f"the matrix is {rows} by {columns}; a graph's matrix is square")
    if entries != len(table) - 1:
        raise table.fault(
            0,
            f"the size line promises {entries:,} entries and {len(table) - 1:,} follow; "
            "get a complete copy, or correct the line",
        )
    labels = numbered_labels(source.file, rows)
    body, first_line = table[1:], source.data[:200].lstrip().partition(b"\n")[0].lower()
    weights = Column(body, 2) if body.widths.max(initial=0) == 3 else None
    records = of_matrix(node_numbers(body, [0, 1], rows), weights, source.file, body.lines)
    if banner and (b"symmetric" in first_line or b"hermitian" in first_line):
        records = replace(records, one_way=np.zeros(len(body), bool))
    notes = []
    if weights:
        is_zero = (body.lenient_numbers(2) == 0) & (records.ends[:, 0] != records.ends[:, 1])
        notes = [
            f"{source.file}: took {counted(int(is_zero.sum()), 'stored zero')} for links, from "
            f"line {line} (in a SciPy matrix an entry of 0 is no link; remove those that are none)"
            for line in body.lines[is_zero][:1]
        ]
    return Contents(graph_of(records, labels), notes=notes)
