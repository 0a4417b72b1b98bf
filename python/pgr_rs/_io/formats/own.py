"""The text that write_network writes: marked, counted and escaped, so that nothing is guessed.

A file holds a table of nodes, a table of links, or the first and then the second. The readers
here also take the CSV form, which they pass to `own_csv` unless it is of format 1.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ..._networks.network import Network
from .._saved_fit import SavedFit, fit_text, read_fit
from ..contents import Contents, Positions, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from ..text.table import Table
from . import own_csv
from ._own_common import FORMAT_VERSION, checked_version, escaped, in_blocks

_MARK = re.compile(r"\s*#\spgr-rs\s(network|edges|coordinates),\sformat\s([^\s:]*)([^\n]*)\s*")
_FIT = re.compile(rb"^[ \t]*+#[ \t]fit[ \t](objective=.*)", re.MULTILINE)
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
_EMPTY = "\\e"


def own_text(network: Network, labels: list[str], kind: str) -> Iterator[str]:
    """A file of one kind ("network", "edges" or "coordinates"), in pieces."""
    names = [_AWKWARD.sub(escaped, label) or _EMPTY for label in labels]
    counts = [f"{network.n_nodes} nodes"] * (kind != "edges")
    counts += [f"{network.n_edges} edges"] * (kind != "coordinates")
    yield f"# pgr-rs {kind}, format {FORMAT_VERSION}: {', '.join(counts)}\n"
    # The column names are comments, since tools that read plain edge lists expect no header.
    if kind != "edges":
        if fit := fit_text(network, labels):
            yield f"# fit {fit}\n"
        yield "# id r theta\n"
        for block in in_blocks(np.arange(len(names)), network.r, network.theta):
            yield "".join(f"{names[node]} {r!r} {theta!r}\n" for node, r, theta in block)
    if kind != "coordinates":
        yield "# source target\n"
        for block in in_blocks(*network.edges.T):
            yield "".join(f"{names[u]} {names[v]}\n" for u, v in block)
    yield "# end\n"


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
    nodes, links = _tables(source)
    pairs, names = links.names([0, 1])
    if not len(nodes):
        return Contents(edge_list(source.file, pairs, unescaped(names)), exact=True)
    positions = _positions(nodes)
    index = {label: node for node, label in enumerate(positions.labels)}
    if len(index) < len(nodes):
        row = next(row for row, label in enumerate(positions.labels) if index[label] != row)
        raise nodes.fault(row, f"node {shown(positions.labels[row])} is listed twice; keep one")
    pairs = np.array([index.get(label, -1) for label in unescaped(names)], np.int64)[pairs]
    if (pairs < 0).any():
        row = int(np.argmax(pairs < 0)) // 2
        raise links.fault(row, f"a node of {links.quoted(row)} has no position; add it above")
    return Contents(edge_list(source.file, pairs, positions.labels), positions, exact=True)


def read_own_positions(source: Source) -> Positions:
    """The nodes of a file of the kind "network" or "coordinates"."""
    return _positions(_tables(source)[0]) if _mark(source) else own_csv.read_csv_positions(source)


def _positions(nodes: Table) -> Positions:
    r, theta = nodes.numbers(1, "r"), nodes.numbers(2, "theta")
    labels = unescaped(nodes.column(0))
    return Positions(nodes.source.file, labels, r, theta, nodes.lines, True, _fit(nodes))


def _fit(nodes: Table) -> SavedFit | None:
    """The fit, from a comment above the first node."""
    source = nodes.source
    found = _FIT.search(source.data, 0, int(nodes.offsets[0])) if len(nodes) else None
    if not found:
        return None
    return read_fit(source.file, found[1].decode(), source.line_at(found.start()))


def _tables(source: Source) -> tuple[Table, Table]:
    """The rows of nodes and the rows of links, after checking that the file is whole."""
    file, mark = source.file, _mark(source)
    assert mark
    checked_version(file, mark[2], 1)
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
    table[:n].require_width(3, _EDITED)
    table[n:].require_width(2, _EDITED)
    return table[:n], table[n:]
