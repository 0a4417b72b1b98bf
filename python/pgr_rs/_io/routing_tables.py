"""Reads the tables that `route_by_position` and `route_by_table` need."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .._networks.by_label import Directory
from .._networks.protocol import SPACES
from .._support import checks
from .._support.limits import require_memory
from .._support.mistakes import marked, named, warn, wrong_type
from .._support.wording import counted
from . import _node_columns as node_columns
from .column_names import plain
from .contents import EdgeList
from .node_facts import has_longitude_first
from .options import checked_encoding
from .text.errors import fault, shown
from .text.source import Source
from .text.table import Table

_Read = TypeVar("_Read")

#: The headings that each column of a routing table may have.
_HEADINGS = (("holder", "node", "router"), ("target", "destination"), ("nexthop", "next", "via"))
_NO_HOP = ("", "-", "none", "-1")


class _Reader:
    """Finds a graph's nodes by the labels and names in a table."""

    def __init__(self, graph: EdgeList) -> None:
        if not isinstance(graph, EdgeList):
            raise wrong_type(
                named("graph") + f" must be the result of read_edges, got {type(graph).__name__}"
            )
        self.nodes = node_columns.Nodes(Directory(graph.labels, graph._annotations))
        self._indices = {label: index for index, label in enumerate(graph.labels)}

    def nodes_in(
        self, table: Table, column: int, may_lack: Callable[[str], bool]
    ) -> NDArray[np.int32]:
        """Each row's node, and −1 for a text that names none and `may_lack` one."""
        codes, texts = table.distinct([column])
        lines = table.lines[np.unique(codes, return_index=True)[1]].tolist()
        found = [
            -1
            if self.nodes.find(text) is None and may_lack(text)
            else self._indices[self.nodes.required(text, table.source.file, line)]
            for text, line in zip(texts, lines, strict=True)
        ]
        return np.array(found, dtype=np.int32)[codes[:, 0]]

    def read(self, path: str, encoding: str | None, read: Callable[[Table], _Read]) -> _Read:
        def of_source(source: Source | None) -> _Read:
            if source is None or not len(table := node_columns.split_at_nodes(source, self.nodes)):
                raise fault(path, "the file has no rows")
            node_columns.check_no_node_is_a_comment(table, self.nodes)
            return read(node_columns.without_titles(table, self.nodes))

        return node_columns.read_in_either_encoding(path, checked_encoding(encoding), of_source)


def read_positions(
    path: str | os.PathLike[str],
    graph: EdgeList,
    positions: str | Sequence[str],
    *,
    columns: Sequence[str] | None = None,
    space: str = "euclidean",
    encoding: str | None = None,
) -> dict[str, object]:
    """Read a table with a row for each node, as the `positions` of `route_by_position`.

    Parameters
    ----------
    graph
        The result of `read_edges`. The table may give its nodes by label or by name.
    positions
        The columns that hold a position. On the sphere, those called latitude and longitude are
        returned in that order, whichever you name first.
    columns
        The names of all columns, if the table has no header.
    space
        As for `route_by_position`. For ``"xor"`` the values are kept as text.
    encoding
        As for `read_edges`.
    """
    path, reader = os.fspath(path), _Reader(graph)
    wanted = [positions] if isinstance(positions, str) else list(positions)
    if checks.choice("space", space, SPACES) == "sphere" and has_longitude_first(wanted):
        wanted.reverse()

    def read(table: Table) -> dict[str, object]:
        header, body = (table.row(0), table[1:]) if columns is None else (list(columns), table)
        known = [name.casefold() for name in header]
        for name in wanted:
            if known.count(name.casefold()) != 1:
                raise fault(
                    path,
                    named("positions")
                    + f" needs one column {name!r}, but the columns are "
                    + ", ".join(map(shown, header[:20]))
                    + marked("; without a header, give `columns`"),
                )
        _require_rows(body, len(header))
        column = node_columns.name_column(body, header, reader.nodes) or 0
        own = reader.nodes_in(body, column, may_lack=lambda _: True)
        if others := int((own < 0).sum()):
            first = body.quoted(int(own.argmin()))
            warn(f"{path}: skipped {counted(others, 'row')} for no node of the graph, from {first}")
        body, own = body[own >= 0], own[own >= 0]
        values = [
            body.column(at) if space == "xor" else body.numbers(at, header[at]).tolist()
            for at in (known.index(name.casefold()) for name in wanted)
        ]
        found: dict[str, object] = {}
        for row, (node, *parts) in enumerate(zip(own.tolist(), *values, strict=True)):
            label, position = graph.labels[node], parts[0] if len(parts) == 1 else parts
            if found.setdefault(label, position) != position:
                raise body.fault(row, f"node {shown(label)} has a second position; keep one")
        return found

    return reader.read(path, encoding, read)


def read_next_hops(
    path: str | os.PathLike[str], graph: EdgeList, *, encoding: str | None = None
) -> NDArray[np.int32]:
    """Read rows of a holder, a target and the next hop, as the table of `route_by_table`.

    `graph` is the result of `read_edges`, and the rows may give its nodes by label or by name. A
    pair without a row has no next hop, and neither has one whose hop is empty or ``-``.
    """
    path, reader, n = os.fspath(path), _Reader(graph), graph.n_nodes
    require_memory(12 * n * n, f"the next hops between {n:,} nodes")

    def read(table: Table) -> NDArray[np.int32]:
        order, width, body = [0, 1, 2], 3, table
        if not any(map(reader.nodes.find, header := table.row(0))):
            order, width, body = _hop_columns(table), len(header), table[1:]
        _require_rows(body, width)
        holders, targets = (reader.nodes_in(body, at, lambda _: False) for at in order[:2])
        hops = reader.nodes_in(body, order[2], may_lack=lambda text: text.lower() in _NO_HOP)
        filled = np.full((n, n), -1, dtype=np.int32)
        filled[holders, targets] = hops
        for row in np.flatnonzero(filled[holders, targets] != hops)[:1].tolist():
            raise body.fault(row, f"another row gives {body.quoted(row)} another hop; keep one")
        return filled

    return reader.read(path, encoding, read)


def _hop_columns(table: Table) -> list[int]:
    header = [plain(name) for name in table.row(0)]
    found = [[at for at, name in enumerate(header) if name in names] for names in _HEADINGS]
    if any(len(columns) != 1 for columns in found):
        raise table.fault(
            0, f"{table.quoted(0)} names no node, nor the columns holder, target and next_hop"
        )
    return [columns[0] for columns in found]


def _require_rows(body: Table, width: int) -> None:
    if not len(body):
        raise fault(body.source.file, "the table has a header but no rows")
    body.require_width(width, "put quotes around names that hold a space or the delimiter")
