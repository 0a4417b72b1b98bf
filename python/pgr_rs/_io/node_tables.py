"""Files that give a number for each node."""

from __future__ import annotations

from .._support.mistakes import warn
from . import _node_columns as columns
from . import column_names
from ._node_columns import Nodes
from .text.errors import fault, shown
from .text.source import Source
from .text.table import Table, is_number

QUANTITIES = ("sends", "receives", "cost")
_VALUE_HEADINGS = ("value", "weight")


def read_values(file: str, quantity: str, nodes: Nodes, encoding: str | None) -> dict[str, float]:
    """Rows `name value`, or the column `quantity` of a table with a header."""

    def read(source: Source | None) -> dict[str, float]:
        if source is None or not len(table := columns.split_at_nodes(source, nodes)):
            raise fault(
                file, f"the file is empty but for comments; it needs rows 'name {quantity}'"
            )
        columns.check_no_node_is_a_comment(table, nodes)
        return _values(columns.without_titles(table, nodes), quantity, nodes)

    values = columns.read_in_either_encoding(file, encoding, read)
    if not values:
        warn(f"{file}: the table has a header but no rows")
    return values


def _values(table: Table, quantity: str, nodes: Nodes) -> dict[str, float]:
    first, (names, values) = table.row(0), (0, 1)
    header, body = _header(table, quantity, nodes)
    plain = [column_names.plain(name) for name in header]
    if header:
        names = columns.name_column(body, header, nodes) or 0
        if quantity not in plain and (len(header) > 2 or set(QUANTITIES) & set(plain)):
            raise table.fault(0, f"no column of the header {table.quoted(0)} is named {quantity}")
        values = plain.index(quantity) if quantity in plain else 1 - names
        if names == values == 0:
            names = 1
    body.require_width(len(first), "put quotes around names that hold a space or the delimiter")
    if len(first) > 2 and not header:
        raise table.fault(0, f"rows such as {table.quoted(0)} need a header that names {quantity}")
    found: dict[str, float] = {}
    numbers = body.numbers(values, quantity).tolist()
    if doubt := body.doubt_about_thousands(values):
        raise body.fault(doubt[0], f"{quantity} is {shown(doubt[1])}, which {doubt[2]}")
    for row, (text, number) in enumerate(zip(body.column(names), numbers, strict=True)):
        name = nodes.required(text, body.source.file, int(body.lines[row]))
        if found.setdefault(name, number) != number:
            raise body.fault(row, f"node {shown(name)} has a second value; keep one")
    known = any(map(columns.is_heading, header)) or {"", quantity, *_VALUE_HEADINGS} & set(plain)
    if header and not known and len(found) < len(nodes.labels):
        warn(
            f"{table.source.file}: skipped {table.quoted(0)} as a header; correct it if it is "
            f"a node's row, or else call the columns name and {quantity}"
        )
    return found


def _header(table: Table, quantity: str, nodes: Nodes) -> tuple[list[str], Table]:
    """The columns' names, if the first row or the comment above it has them, and the other rows."""
    first = table.row(0)
    comment = table.comment_above()
    # Two words may be prose, as in "# cost table".
    names_columns = len(comment) > 2 or any(map(columns.is_heading, comment))
    in_comment = names_columns and quantity in map(column_names.plain, comment)
    if quantity in map(column_names.plain, first) and not _is_pair(first):
        return first, table[1:]
    if in_comment and len(comment) == len(first):
        return comment, table
    if _is_pair(first):
        return [], table
    starts_with_node = nodes.find(first[0]) is not None
    if len(first) > 1 and not starts_with_node and not (is_number(first[1]) and first[0]):
        return first, table[1:]
    return [], table


def _is_pair(row: list[str]) -> bool:
    """Whether a row is `name value`. pandas heads a Series without a name `,0`."""
    return len(row) == 2 and is_number(row[1]) and bool(row[0])
