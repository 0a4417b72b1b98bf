"""METIS graphs: a line `n m [fmt [ncon]]`, then the neighbours of node i on the i-th line."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..._support.arrays import Indices
from ..._support.wording import counted
from ..attributes import Attribute
from ..contents import Contents, graph_of
from ..records import Records, is_listed_back
from ..text.errors import fault, shown
from ..text.source import Source
from ..text.table import Table, is_count
from ._numbering import numbered_labels

_COMMENT = re.compile(rb"^[ \t]*+[%#]", re.MULTILINE)
_CORRECT = "get a complete copy, or correct the line"


@dataclass(frozen=True)
class _Header:
    n_nodes: int
    n_links: int
    # A line starts with this many sizes and weights of the node itself.
    leading: int
    # 2 where each neighbour is followed by the link's weight.
    step: int


def _header(fields: list[str]) -> _Header | None:
    if not 2 <= len(fields) <= 4 or not all(map(is_count, fields)):
        return None
    n, m, fmt, ncon = [*map(int, fields), 0, 0][:4]
    if not re.fullmatch("[01]{3}", flags := f"{fmt:03}"):
        return None
    sizes, node_weights, link_weights = map(int, flags)
    return _Header(n, m, sizes + node_weights * max(ncon, 1), 1 + link_weights)


def has_metis_header(table: Table) -> bool:
    """Whether the first row could count the nodes of the rows below it."""
    counts = " ".join(table.row(0)).split()
    are_counts = 2 <= len(counts) <= 4 and all(map(is_count, counts))
    return are_counts and 1 < len(table) <= int(counts[0]) + 1


def recognise_metis(table: Table) -> Contents | None:
    """The graph, if the counts are right and every link is listed from both its ends."""
    if not has_metis_header(table):
        return None
    try:
        return _read(table if table.delimiter == " " else Table.split(table.source))
    except ValueError:
        return None


def read_metis(source: Source) -> Contents:
    """A graph whose nodes are named "1" to "n". An empty line is a node without links."""
    table = Table.split(source)
    if not len(table):
        raise fault(source.file, "the line 'nodes links' that starts a METIS graph is missing")
    return _read(table)


def _read(table: Table) -> Contents:
    file, header, body = table.source.file, _header(table.row(0)), table[1:]
    if header is None:
        raise table.fault(
            0, f"a METIS graph starts with 'nodes links [fmt [ncon]]', not {table.quoted(0)}"
        )
    nodes = _node_of_each_row(table, header.n_nodes)
    pairs, rows, links = _listed_links(body, nodes, header)
    if len(lonely := np.flatnonzero(~is_listed_back(pairs))):
        u, v = pairs[lonely[0]] + 1
        raise body.fault(
            int(rows[lonely[0]]),
            f"node {u} lists {v}, but {v} does not list {u}; in a METIS graph both do, "
            "and every line counts as a node, even an empty one",
        )
    # NetworKit lists a self-loop once and counts it as a link.
    loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    if 2 * header.n_links not in (len(pairs), len(pairs) + loops):
        raise table.fault(
            0,
            f"the line promises {counted(header.n_links, 'link')} and "
            f"{(len(pairs) + loops) // 2:,} follow; {_CORRECT}",
        )
    records = Records(pairs, link_attributes=links, file=file, lines=body.lines[rows])
    return Contents(graph_of(records, numbered_labels(file, header.n_nodes)))


def _node_of_each_row(table: Table, n: int) -> Indices:
    """A row's place among the lines below the header that are not comments, if those are n."""
    data, start, first = table.source.data, int(table.offsets[0]), int(table.lines[0])
    # The last line may be an empty one that lacks its line end.
    room = data.count(b"\n", start)
    nodes = table.lines[1:].astype(np.int64) - first - 1
    if room >= n:
        comments = np.fromiter((found.start() for found in _COMMENT.finditer(data, start)), int)
        nodes -= np.searchsorted(comments, table.offsets[1:])
        room -= len(comments)
    if room < n:
        raise table.fault(
            0,
            f"the line promises {counted(n, 'node')} and fewer lines follow; get a complete "
            "copy, with an empty line for each node without links",
        )
    if len(beyond := np.flatnonzero(nodes >= n)):
        raise table.fault(
            int(beyond[0]) + 1,
            f"the first line promises only {counted(n, 'node')}; remove any empty line that "
            "is not a node without links, or correct the count",
        )
    return nodes


def _listed_links(
    body: Table, nodes: Indices, header: _Header
) -> tuple[Indices, Indices, dict[str, Attribute]]:
    """Each node with each neighbour that it lists, from 0, the rows that list them, and weights."""
    spare = body.widths.astype(np.int64) - header.leading
    if len(uneven := np.flatnonzero((spare < 0) | (spare % header.step != 0))):
        row = int(uneven[0])
        raise body.fault(
            row, f"the row {body.quoted(row)} lacks a weight that fmt promises; {_CORRECT}"
        )
    rows, columns, codes, texts = body.all_fields()
    wanted = (columns >= header.leading) & ((columns - header.leading) % header.step == 0)
    weights = codes[np.flatnonzero(wanted) + 1].tolist() if header.step == 2 else []
    links = {"weight": Attribute([texts[code] for code in weights])} if weights else {}
    rows, codes = rows[wanted], codes[wanted]
    numbers = np.array([int(text) if is_count(text) else 0 for text in texts], np.int64)[codes]
    if len(wrong := np.flatnonzero((numbers < 1) | (numbers > header.n_nodes))):
        raise body.fault(
            int(rows[wrong[0]]),
            f"there is no node {shown(texts[codes[wrong[0]]])}; "
            f"the nodes are numbered from 1 to {header.n_nodes}",
        )
    return np.column_stack((nodes[rows], numbers - 1)), rows, links
