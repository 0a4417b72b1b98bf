"""The text that write_network writes: marked, counted and escaped, so that nothing is guessed.

A file holds a table of nodes, a table of links, or the first and then the second. The readers
here also take the CSV form, which they pass to `own_csv` unless it is of format 1.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._networks.network import Network
from .._saved_fit import SavedFit, fit_text, read_fit
from ..attributes import Attribute, Column
from ..contents import Contents, Positions, edge_list, graph_of
from ..records import Records
from ..text.errors import fault, shown
from ..text.source import Source
from ..text.table import Table
from . import own_csv
from ._own_common import checked_version, escaped, in_pieces, index_pairs
from ._restore import SavedNodes, annotations_from, restored
from .saved_columns import Columns

#: Of an edge list without any comment, for igraph.
BARE_SUFFIX = ".ncol"

_MARK = re.compile(r"\s*#\spgr-rs\s(network|edges|coordinates),\sformat\s([^\s:]*)([^\n]*)\s*")
_FIT = re.compile(rb"^[ \t]*+#[ \t]fit[ \t](objective=.*)", re.MULTILINE)
_ABOUT = re.compile(rb"^[ \t]*+#[ \t]about[ \t](.*)", re.MULTILINE)
_NODE_COLUMNS = re.compile(rb"^[ \t]*+#[ \t]id\b(.*)", re.MULTILINE)
_END = re.compile(rb"\n[ \t]*+#\W{1,2}end")
_COUNTS = {
    "network": r": (?P<nodes>\d{1,18}) nodes, (?P<edges>\d{1,18}) edges",
    "edges": r": (?P<edges>\d{1,18}) edges",
    "coordinates": r": (?P<nodes>\d{1,18}) nodes",
}
_EDITED = "get a complete copy; if you edited the file, correct the counts on its first line"

# Escaped: whatever any reader could take for a separator, quote or comment, and a start that a
# spreadsheet would take for a formula. So each label is one plain word to other tools too.
_AWKWARD = re.compile(r"""[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\\"'#%,;|{]|^[=+@]|^-(?!\d+\Z)""")
_ESCAPE = re.compile(r"\\(?:x([0-9a-f]{2})|u([0-9a-f]{4}))")
_NUMBERS = re.compile(r"-?\d[\d./e+-]*+", re.ASCII)
_EMPTY = "\\e"


def own_text(network: Network, labels: list[str], columns: Columns, kind: str) -> Iterator[str]:
    """A file of one kind ("network", "edges", "coordinates" or "bare"), in pieces."""
    names = list(map(_word, labels))
    links = (f"{names[u]} {names[v]}" for u, v in index_pairs(columns.links))
    rows = (" ".join(row) + "\n" for row in zip(links, *columns.of_links.values(), strict=True))
    if kind == "bare":
        yield from in_pieces(rows)
        return
    counts = [f"{network.n_nodes} nodes"] * (kind != "edges")
    counts += [f"{len(columns.links)} edges"] * (kind != "coordinates")
    version = 2 if kind == "edges" else columns.version
    yield f"# pgr-rs {kind}, format {version}: {', '.join(counts)}\n"
    # The column names are comments, since tools that read plain edge lists expect no header.
    if kind != "edges":
        if fit := fit_text(network, labels):
            yield f"# fit {fit}\n"
        if columns.about:
            yield f"# about {columns.about}\n"
        yield " ".join(["# id", *columns.of_nodes]) + "\n"
        cells = [
            own if name in ("r", "theta") else map(_cell, own)
            for name, own in columns.of_nodes.items()
        ]
        yield from in_pieces(" ".join(row) + "\n" for row in zip(names, *cells, strict=True))
    if kind != "coordinates":
        yield " ".join(["# source target", *columns.of_links]) + "\n"
        yield from in_pieces(rows)
    yield "# end\n"


def _word(label: str) -> str:
    return _AWKWARD.sub(escaped, label) or _EMPTY


def _cell(text: str) -> str:
    return text if _NUMBERS.fullmatch(text) else _word(text)


def unescaped(names: list[str]) -> list[str]:
    def label(name: str) -> str:
        return "" if name == _EMPTY else _ESCAPE.sub(lambda m: chr(int(m[1] or m[2], 16)), name)

    return [label(name) if "\\" in name else name for name in names]


def own_kind(source: Source) -> str | None:
    """The kind of file, if write_network wrote it."""
    mark = _mark(source)
    return mark[1] if mark else own_csv.csv_kind(source)


def _mark(source: Source) -> re.Match[str] | None:
    return _MARK.match(source.data[:500].decode(errors="ignore"))


def read_own_graph(source: Source) -> Contents:
    """A file of the kind "network" or "edges"."""
    if not _mark(source):
        return own_csv.read_csv_graph(source)
    nodes, links, saved = _tables(source)
    if not len(nodes):
        return read_bare(links)
    labels = unescaped(nodes.column(0))
    index = {label: node for node, label in enumerate(labels)}
    if len(index) < len(nodes):
        row = next(row for row, label in enumerate(labels) if index[label] != row)
        raise nodes.fault(row, f"node {shown(labels[row])} is listed twice; keep one")
    pairs, names = links.names([0, 1])
    pairs = np.array([index.get(label, -1) for label in unescaped(names)], np.int64)[pairs]
    if (pairs < 0).any():
        row = int(np.argmax(pairs < 0)) // 2
        raise links.fault(row, f"a node of {links.quoted(row)} has no position; add it above")
    if not saved:
        return Contents(edge_list(source.file, pairs, labels), _positions(nodes, None), exact=True)
    lengths = {"length": Column(links, 2)} if links.widths.max(initial=0) > 2 else {}
    records = Records(pairs, None, None, lengths, saved.columns, None, source.file, links.lines)
    contents = restored(Contents(graph_of(records, labels), exact=True), saved)
    return contents if contents.blueprint else replace(contents, positions=_positions(nodes, saved))


def read_bare(links: Table) -> Contents:
    """Rows of two escaped labels."""
    links.require_width(2, "get a complete copy")
    pairs, names = links.names([0, 1])
    return Contents(edge_list(links.source.file, pairs, unescaped(names)), exact=True)


def read_own_positions(source: Source) -> Positions:
    """The nodes of a file of the kind "network" or "coordinates"."""
    if not _mark(source):
        return own_csv.read_csv_positions(source)
    nodes, _, saved = _tables(source)
    positions = _positions(nodes, saved)
    return replace(positions, annotations=annotations_from(saved) if saved else None)


def _positions(nodes: Table, saved: SavedNodes | None) -> Positions:
    if saved and list(saved.columns)[:2] != ["r", "theta"]:
        raise fault(saved.file, "the nodes have no r and theta; get a fresh copy of a saved map")
    r, theta = nodes.numbers(1, "r"), nodes.numbers(2, "theta")
    labels = unescaped(nodes.column(0))
    return Positions(nodes.source.file, labels, r, theta, nodes.lines, True, _fit(nodes))


def _saved_nodes(nodes: Table) -> SavedNodes:
    """The columns of format 3, which the comments above the first node describe."""
    source, end = nodes.source, int(nodes.offsets[0])
    about, named = (line.search(source.data, 0, end) for line in (_ABOUT, _NODE_COLUMNS))
    if not named:
        raise fault(source.file, "the line '# id ...' above the nodes is missing; get a fresh copy")
    names = named[1].decode().split()
    nodes.require_width(1 + len(names), _EDITED)
    columns = {name: Attribute(unescaped(nodes.column(at))) for at, name in enumerate(names, 1)}
    labels, lines = unescaped(nodes.column(0)), nodes.lines.tolist()
    return SavedNodes(source.file, labels, columns, lines, about[1].decode() if about else "")


def _fit(nodes: Table) -> SavedFit | None:
    """The fit, from a comment above the first node."""
    source = nodes.source
    found = _FIT.search(source.data, 0, int(nodes.offsets[0])) if len(nodes) else None
    if not found:
        return None
    return read_fit(source.file, found[1].decode(), source.line_at(found.start()))


def _tables(source: Source) -> tuple[Table, Table, SavedNodes | None]:
    """The rows of nodes and the rows of links, after checking that the file is whole."""
    file, mark = source.file, _mark(source)
    assert mark
    version = checked_version(file, mark[2], 1)
    counts = re.match(_COUNTS[mark[1]], " ".join(mark[3].split()), re.ASCII)
    if not counts:
        raise fault(file, f"the counts of nodes and edges are missing; {_EDITED}", 1)
    n, m = (int(counts.groupdict().get(noun, 0)) for noun in ("nodes", "edges"))
    # Format 1 gave CSV and TSV files this layout too, with a header row.
    header = re.match("(?:id|source)([,;\t])", mark.string[mark.end() :])
    table = Table.split(source, header[1] if header else " ")
    table = table[1:] if header else table
    if len(table) != n + m:
        raise fault(file, f"{n + m:,} rows are promised and {len(table):,} follow; {_EDITED}", 1)
    if not _END.search(source.data, int(table.offsets[-1]) if len(table) else 0):
        raise fault(file, "the last line, '# end', is missing; get a complete copy")
    saved = _saved_nodes(table[:n]) if version >= 3 and n else None
    if not saved:
        table[:n].require_width(3, _EDITED)
    table[n:].require_width(3 if saved and ("kind", "cost") in saved.words() else 2, _EDITED)
    return table[:n], table[n:], saved
