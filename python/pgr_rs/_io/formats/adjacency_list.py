"""Adjacency lists: each row is a node and then its neighbours."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..._support.arrays import Indices
from ..._support.mistakes import marked
from .. import column_names
from ..contents import Contents, edge_list
from ..options import EdgeOptions
from ..records import is_listed_back
from ..text.errors import fault, shown
from ..text.patterns import NETWORKX_HEADER
from ..text.source import Source, suffix
from ..text.table import Table, is_fraction

_SUFFIXES = (".adjlist", ".adj")
_HEADER_WORD = re.compile("neighbou?rs?|adjacent|adjacency|targets|friends|links")


@dataclass(frozen=True)
class _Lists:
    table: Table
    labels: list[str]
    heads: Indices
    pairs: Indices

    @property
    def is_complete(self) -> bool:
        """Whether there are links, and every node has a row, and only one."""
        once = len(np.unique(self.heads)) == len(self.heads) == len(self.labels)
        return once and len(self.pairs) > 0

    @property
    def has_no_repeats(self) -> bool:
        """Whether no row holds a name twice, as rows with weights soon would."""
        keys = self.pairs[:, 0] << 32 | self.pairs[:, 1]
        loops = self.pairs[:, 0] == self.pairs[:, 1]
        return len(np.unique(keys)) == len(keys) and not loops.any()

    def contents(self, *notes: str) -> Contents:
        graph = edge_list(self.table.source.file, self.pairs, self.labels)
        return Contents(graph, notes=list(notes))


def is_from_networkx(source: Source) -> bool:
    """Whether the file starts with the comments of networkx's `write_adjlist`."""
    return NETWORKX_HEADER.match(source.data) is not None


def read_adjacency_list(table: Table, options: EdgeOptions) -> Contents:
    """The graph, whether its links are listed from one end or from both."""
    file = table.source.file
    lists = _best_split(table, options)
    if lists.is_complete:
        return lists.contents()
    if is_from_networkx(table.source) and len(lists.pairs):
        raise fault(
            file,
            "networkx gives every node one row, and here it is not so: the file is cut short, or "
            "names hold the delimiter or start with # or %; save the graph with write_graphml",
        )
    for label in lists.labels:
        if label in ("->", "--", ":", "=>") or label[0] in "[{" or label[-1] in "]}:":
            raise fault(
                file,
                f"{shown(label)} looks like punctuation, not a name; write each row as a node "
                "and its neighbours, with nothing else between them",
            )
    heads = set(lists.heads.tolist())
    for node, label in enumerate(lists.labels):
        if node not in heads and is_fraction(label):
            return lists.contents(
                f"{file}: read {shown(label)} as a node (an adjacency list has no weights)"
            )
    return lists.contents()


def recognise_adjacency_list(table: Table, options: EdgeOptions) -> Contents | None:
    """The graph, if the file's header, suffix or rows leave no doubt that it is such a list."""
    if (table.widths == 2).all():
        return None  # the same graph as an edge list, unless that has a header
    if is_from_networkx(table.source):
        return read_adjacency_list(table, options)
    uneven, one_row_each = table.widths.min() < table.widths.max(), has_one_row_each(table)
    by_suffix = suffix(table.source.file) in _SUFFIXES
    if column_names.end_columns(table.row(0)):
        return None
    if by_suffix and uneven:
        return read_adjacency_list(table, options)
    if not one_row_each or table.widths.max() < 3 or not _could_be_complete(table):
        return None
    if "" in table.distinct([0])[1]:  # as above the row numbers of a data frame
        return None
    lists = _lists(table, options.header)
    if not lists.is_complete:
        return None
    from_both_ends = lists.has_no_repeats and is_listed_back(lists.pairs).all()
    if by_suffix or from_both_ends or lists.table.widths.min() == 1:
        return lists.contents()
    # Weights seldom take as many values as there are nodes, and never avoid a row's own ends.
    varied = 2 * len(set(table.column(2))) > len(table) > 4
    if not uneven and varied and lists.has_no_repeats and not options.columns_given:
        raise table.fault(
            0,
            f"rows such as {table.quoted(0)} could be a node and its neighbours, or a link and "
            "its weights; " + marked("pass `format='adjlist'` or `format='edgelist'`"),
        )
    return None


def has_one_row_each(table: Table) -> bool:
    """Whether no two rows start with the same name."""
    # An edge list nearly always shows a repeat early on.
    parts = (table[:100], table[:20_000], table)
    return all(len(part.distinct([0])[1]) == len(part) for part in parts)


def _could_be_complete(table: Table) -> bool:
    """A quick look at some rows, to spare a tree with weights the reading of every field."""
    heads = {name.removesuffix(":") for name in table.distinct([0])[1]}
    return {name for name in table[1:].sample().distinct([1, 2])[1] if name} <= heads


def _best_split(table: Table, options: EdgeOptions) -> _Lists:
    """Rows of all lengths hide their delimiter, so prefer one that gives every node its row."""
    found = _lists(table, options.header)
    if found.is_complete or options.delimiter:
        return found
    for delimiter in "\t;|, ":
        if delimiter != table.delimiter and delimiter.encode() in table.source.data:
            with suppress(ValueError):
                other = _lists(Table.detect(table.source, delimiter, None), options.header)
                if other.is_complete or (len(other.pairs) and not len(found.pairs)):
                    return other
    return found


def _lists(table: Table, header: bool | None) -> _Lists:
    if header or (header is None and _starts_with_header(table)):
        table = table[1:]
    rows, columns, codes, texts = table.all_fields()
    is_head = columns == 0
    heads = set(codes[is_head].tolist())
    if all(texts[code].endswith(":") for code in heads):
        texts = [text[:-1] if code in heads else text for code, text in enumerate(texts)]
    index: dict[str, int] = {}
    numbers = [index.setdefault(text, len(index)) if text else -1 for text in texts]
    nodes = np.array(numbers, np.int64)[codes]
    if len(nameless := np.flatnonzero(nodes[is_head] < 0)):
        row = int(nameless[0])
        raise table.fault(
            row, f"a node's name is empty in {table.quoted(row)}; complete the row or remove it"
        )
    listed = ~is_head & (nodes >= 0)
    pairs = np.column_stack((nodes[is_head][rows[listed]], nodes[listed]))
    return _Lists(table, list(index), nodes[is_head], pairs)


def _starts_with_header(table: Table) -> bool:
    """Whether the first row is like `node neighbours`."""
    fields = table.row(0) if len(table) else []
    if len(fields) < 2:
        return False
    named = column_names.coordinate_role(fields[0]) == "id" or fields[0].lower() == "source"
    second = column_names.plain(fields[1]).rstrip("0123456789")
    return named and (second == "target" or _HEADER_WORD.fullmatch(second) is not None)
