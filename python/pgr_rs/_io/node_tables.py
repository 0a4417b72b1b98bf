"""Files that give a number for each node."""

from __future__ import annotations

from collections.abc import Container

from . import column_names
from .text.errors import fault, shown
from .text.source import load
from .text.table import Table, is_number


def read_values(
    file: str, quantity: str, nodes: Container[str], encoding: str | None
) -> dict[str, float]:
    """Rows `name value`, or the column `quantity` of a table with a header."""
    table = Table.detect(load(file, encoding), None, None)
    if not len(table):
        raise fault(file, f"the file is empty but for comments; it needs rows 'name {quantity}'")
    first, (names, values) = table.row(0), (0, 1)
    plain = [column_names.plain(name) for name in first]
    if quantity in plain or (len(first) > 1 and not is_number(first[1]) and first[0] not in nodes):
        roles = [column_names.coordinate_role(name) for name in first]
        names = roles.index("id") if "id" in roles else 0
        if quantity not in plain and len(first) > 2:
            raise table.fault(0, f"no column of the header {table.quoted(0)} is named {quantity}")
        values = plain.index(quantity) if quantity in plain else 1 - names
        table = table[1:]
    table.require_width(len(first), "put quotes around names that hold a space or the delimiter")
    if len(first) > 2 and quantity not in plain:
        raise table.fault(0, f"rows such as {table.quoted(0)} need a header that names {quantity}")
    found: dict[str, float] = {}
    numbers = table.numbers(values, quantity).tolist()
    for row, (name, number) in enumerate(zip(table.column(names), numbers, strict=True)):
        if found.setdefault(name, number) != number:
            raise table.fault(row, f"node {shown(name)} has a second value; keep one")
    return found
