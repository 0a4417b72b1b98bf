"""The CSV and TSV files that write_network writes: ordinary tables, of links or of nodes.

The format version and a check stand in constant columns, which survive a spreadsheet. Columns are
found by name and rows may come in any order, so a table that was saved again reads the same.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..._networks.network import Network
from ..._support import spreadsheet
from ..._support.arrays import Indices
from ..._support.wording import counted
from .. import _checksums
from .._saved_fit import SavedFit, fit_text, read_fit
from ..attributes import Attribute
from ..contents import Contents, Positions, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from ..text.table import Table
from ._own_common import FIT_NAME, VERSION_NAME, checked_version, in_pieces, index_pairs
from ._restore import SavedNodes, annotations_from
from .saved_columns import ABOUT_NAME, NUMERIC, Columns

_CHECK_NAME = "pgr_check"
# It starts with a letter, so that no spreadsheet takes it for a number or a date.
_CHECK = re.compile(r"n([0-9]{1,18})_([0-9a-f]{8})(?:_(-?[0-9]+\.[0-9]{7}))?")
_IF_EDITED = f"if you edited the file on purpose, delete the column {_CHECK_NAME}"
_VERSION_CELL = re.compile(f'([,;\t|])_*"?{VERSION_NAME}|{VERSION_NAME}"?_*([,;\t|])')
_HEADER_BYTES = 4096

_NEGATIVE_INTEGER = re.compile("-[0-9]+")
_NEEDS_QUOTES = re.compile(r'[",;|\t\n#%\ufeff]|\A\s|\s\Z|\A\Z')


def csv_text(
    network: Network, labels: list[str], columns: Columns, kind: str, delimiter: str
) -> Iterator[str]:
    """A map's table of the kind "edges" or "coordinates", in pieces."""
    cells, names, d = [_cell(label) for label in labels], _checksums.name_hashes(labels), delimiter
    if not all(map(str.isascii, cells + columns.of_nodes.get("name", []) * (kind != "edges"))):
        yield "\ufeff"  # without it, Excel reads UTF-8 in the local code page
    # The check comes last, where it also shows a cut within the last row.
    if kind == "edges":
        check = f"n{network.n_edges}_{_checksums.of_links(names, network.edges)}"
        # Without a type, Gephi imports directed links.
        yield d.join(("source", "target", "type", VERSION_NAME, _CHECK_NAME)) + "\n"
        rest = f"{d}Undirected{d}2{d}{check}\n"
        yield from in_pieces(
            f"{cells[u]}{d}{cells[v]}{rest}" for u, v in index_pairs(columns.links)
        )
        return
    total = _checksums.of_positions(names, network.r, network.theta)
    check = f"n{network.n_nodes}_{_checksums.of_names(names)}_{total:.7f}"
    table = {"id": cells} | {
        name: own if name in NUMERIC else [text and _cell(text) for text in own]
        for name, own in columns.of_nodes.items()
    }
    for name, text in ((FIT_NAME, fit_text(network, labels)), (ABOUT_NAME, columns.about)):
        if text:
            table[name] = [text] + [""] * (len(cells) - 1)
    yield d.join((*table, VERSION_NAME, _CHECK_NAME)) + "\n"
    rest = f"{d}{columns.version}{d}{check}\n"
    yield from in_pieces(d.join(row) + rest for row in zip(*table.values(), strict=True))


def _cell(label: str) -> str:
    text = spreadsheet.escaped(label)
    if not _NEGATIVE_INTEGER.fullmatch(text):
        text = spreadsheet.guarded(text)
    return spreadsheet.quoted(text) if _NEEDS_QUOTES.search(text) else text


def _label(cell: str) -> str:
    return spreadsheet.unescaped(spreadsheet.unguarded(cell))


def csv_kind(source: Source) -> str | None:
    """What a table holds, "edges" or "coordinates", if write_network wrote it."""
    header = _find_header(source)
    if header is None:
        return None
    return "coordinates" if "theta" in header.names and "source" not in header.names else "edges"


def read_csv_graph(source: Source) -> Contents:
    """A table of the kind "edges"."""
    sheet = _Sheet(source)
    pairs, labels = sheet.labels("source", "target")
    graph = edge_list(source.file, pairs, labels)
    if sheet.check:
        found = _checksums.of_links(_checksums.name_hashes(labels), graph.edges)
        if found != sheet.check[2]:
            raise _changed(source, "links or names", "turned 007 into 7, or a name into a date")
    return Contents(graph, exact=True)


def read_csv_positions(source: Source) -> Positions:
    """A table of the kind "coordinates"."""
    sheet = _Sheet(source)
    codes, distinct = sheet.labels("id")
    labels = [distinct[code] for code in codes[:, 0].tolist()]
    r, theta = (sheet.rows.numbers(sheet.column(name), name) for name in ("r", "theta"))
    if sheet.check:
        names = _checksums.name_hashes(labels)
        if _checksums.of_names(names) != sheet.check[2]:
            raise _changed(source, "names", "turned 007 into 7, or a name into a date")
        if not _checksums.same_positions(float(sheet.check[3] or "nan"), names, r, theta):
            raise _changed(source, "coordinates", "rounded them, or misread the decimal point")
    saved = annotations_from(sheet.nodes(labels)) if sheet.version >= 3 else None
    return Positions(source.file, labels, r, theta, sheet.rows.lines, True, sheet.fit(), saved)


def _changed(source: Source, what: str, mishap: str) -> ValueError:
    return fault(
        source.file,
        f"the {what} are not those that were saved (a spreadsheet may have {mishap}); "
        f"get a fresh copy, or, {_IF_EDITED}",
    )


@dataclass(frozen=True)
class _Header:
    offset: int
    delimiter: str
    names: list[str]


def _find_header(source: Source) -> _Header | None:
    """The row that names the version's column. Sorting can move it anywhere."""
    data, name = source.data, VERSION_NAME.encode()
    at = _as_column_names(data[:_HEADER_BYTES]).find(name)
    if at < 0 and (at := data.find(name)) < 0:
        return None
    start = data.rfind(b"\n", 0, at) + 1
    row = data[start : start + _HEADER_BYTES].partition(b"\n")[0]
    line = _as_column_names(row).decode(errors="ignore")
    if not (cell := _VERSION_CELL.search(line)):
        return None
    delimiter = cell[1] or cell[2]
    names = [name.strip('_"') for name in line.split(delimiter)]
    return _Header(start, delimiter, names) if VERSION_NAME in names else None


def _as_column_names(text: bytes) -> bytes:
    """People retype a header with capitals and spaces."""
    return text.lower().replace(b" ", b"_")


def _with_hashtags_quoted(source: Source, delimiter: str) -> Source:
    """A spreadsheet drops the quotes of a name like #tag, whose row would pass for a comment."""
    data, d = source.data, re.escape(delimiter.encode())
    if not (data.startswith((b"#", b"%")) or b"\n#" in data or b"\n%" in data):
        return source
    field = re.compile(rb'"[^"]*+"|^([#%%][^"\n%b]*+)(?=%b)' % (d, d), re.MULTILINE)
    return replace(source, data=field.sub(lambda m: b'"%b"' % m[1] if m[1] else m[0], data))


class _Sheet:
    """The rows of a table whose version is known and whose rows are all there."""

    def __init__(self, source: Source) -> None:
        header = _find_header(source)
        assert header
        self._file, self._names = source.file, header.names
        self._header_line = source.line_at(header.offset)
        table = Table.split(_with_hashtags_quoted(source, header.delimiter), header.delimiter)
        # A row above the header is a title, unless it reaches as far as the version.
        above = (table.lines < self._header_line) & (table.widths > self.column(VERSION_NAME))
        self.rows = table[above | (table.lines > self._header_line)]
        if not len(self.rows):
            raise fault(self._file, "the file has a header but no rows; get a complete copy")
        versions = self._texts(VERSION_NAME).items()
        self.version = max((checked_version(self._file, *each) for each in versions), default=0)
        self.check = self._whole() if _CHECK_NAME in self._names else None

    def column(self, name: str) -> int:
        """Where the column of this name is."""
        if self._names.count(name) != 1:
            raise fault(
                self._file,
                f"the header must name one column {name!r}; rename it, or delete the columns "
                f"{VERSION_NAME} and {_CHECK_NAME} to read the file as any other table",
                self._header_line,
            )
        return self._names.index(name)

    def labels(self, *names: str) -> tuple[Indices, list[str]]:
        """The nodes in these columns, as indices into a list of the distinct ones."""
        columns = [self.column(name) for name in names]
        # Only the check can tell the empty name from a cell that was left empty.
        codes, cells = self.rows.distinct(columns) if self.check else self.rows.names(columns)
        index: dict[str, int] = {}
        merged = np.array([index.setdefault(_label(cell), len(index)) for cell in cells], np.int64)
        return merged[codes], list(index)

    def fit(self) -> SavedFit | None:
        """The fit, from whichever row holds it now."""
        texts = self._texts(FIT_NAME) if FIT_NAME in self._names else {}
        return read_fit(self._file, *texts.popitem()) if texts else None

    def nodes(self, labels: list[str]) -> SavedNodes:
        """The columns of format 3."""
        columns = {
            name: Attribute([_label(cell) for cell in self.rows.column(column)])
            for column, name in enumerate(self._names)
        }
        about = " ".join(self._texts(ABOUT_NAME)) if ABOUT_NAME in self._names else ""
        return SavedNodes(self._file, labels, columns, self.rows.lines.tolist(), about)

    def _texts(self, name: str) -> dict[str, int]:
        """A column's distinct texts but the empty one, each with its first line."""
        codes, texts = self.rows.distinct([self.column(name)])
        lines = self.rows.lines[np.unique(codes[:, 0], return_index=True)[1]].tolist()
        return {text.strip(): line for text, line in zip(texts, lines, strict=True) if text.strip()}

    def _whole(self) -> re.Match[str]:
        """The check that every row carries, after counting the rows."""
        way_out = f"get a complete copy, or, {_IF_EDITED}"
        codes, texts = self.rows.distinct([self.column(_CHECK_NAME)])
        checks = [_CHECK.fullmatch(text.strip()) for text in texts]
        check = next(filter(None, checks), None)
        odd = np.array([not (own and check and own[0] == check[0]) for own in checks])[codes[:, 0]]
        if check is None or odd.any():
            row = int(np.argmax(odd))
            raise self.rows.fault(
                row,
                f"the row {self.rows.quoted(row)} was cut short, added or shifted: its "
                f"{_CHECK_NAME} is {shown(texts[codes[row, 0]])}; {way_out}",
            )
        if int(check[1]) != len(self.rows):
            raise fault(
                self._file,
                f"the file was saved with {counted(int(check[1]), 'row')} and now has "
                f"{len(self.rows):,}; {way_out}",
            )
        return check
