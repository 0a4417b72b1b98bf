"""Nodes that a file numbers from 1 to n."""

from __future__ import annotations

import numpy as np

from ..._support.arrays import Indices
from ..._support.limits import require_memory
from ..contents import check_size
from ..text.errors import shown
from ..text.table import Table

_MEMORY_PER_LABEL = 80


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
