"""Edge tables with rules of their own: Matrix Market, CAIDA Ark and KONECT."""

from __future__ import annotations

import re

import numpy as np

from .._limits import require_memory
from ._contents import Contents, Indices, check_size, edge_list
from ._errors import counted, fault, shown
from ._source import Source
from ._table import Table, is_count

_MATRIX_MARKET = re.compile(rb"\s*+%[^\w\n]*+MatrixMarket\W++matrix\W++(\w+)", re.IGNORECASE)
_MEMORY_PER_LABEL = 80


def is_matrix_market(source: Source) -> bool:
    """Whether the file has the banner; Network Repository writes it with one % only."""
    return _MATRIX_MARKET.match(source.data) is not None


def read_matrix_market(source: Source) -> Contents:
    """A square sparse matrix, whose nodes are named "1" to "n"."""
    banner = _MATRIX_MARKET.match(source.data)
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
    return Contents(edge_list(source.file, node_numbers(table[1:], [0, 1], rows), labels))


def numbered_labels(file: str, n: int) -> list[str]:
    """The names "1" to "n", for a count that a file merely states."""
    check_size(file, n)
    require_memory(n * _MEMORY_PER_LABEL, f"the {n:,} nodes of {file}")
    return [str(number) for number in range(1, n + 1)]


def node_numbers(table: Table, columns: list[int], n: int) -> Indices:
    """Columns of node numbers from 1 to n, as indices from 0."""
    numbers = np.column_stack([table.numbers(column, "a node's number") for column in columns])
    wrong = (numbers < 1) | (numbers > n) | (numbers != np.floor(numbers))
    if wrong.any():
        row, column = divmod(int(np.argmax(wrong)), len(columns))
        found = shown(table.row(row)[columns[column]])
        raise table.fault(row, f"there is no node {found}; the nodes are numbered from 1 to {n}")
    return numbers.astype(np.int64) - 1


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


def check_not_bipartite(source: Source) -> None:
    """Refuse KONECT's two-mode networks, which number each side from 1."""
    if re.match(rb"% bip\s", source.data):
        raise fault(
            source.file,
            "this KONECT network is bipartite, so equal numbers in its two columns are different "
            "nodes; give the two sides different names, or pass edge_columns=(0, 1) to merge them",
            1,
        )
