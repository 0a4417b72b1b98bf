"""Finding a network's nodes in a file of names: their spellings, and the column that has them."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar
from unicodedata import normalize

from .._networks.by_label import Directory
from .._support import spreadsheet
from .._support.mistakes import warn
from .._support.wording import counted
from . import column_names
from .formats.choice import is_table
from .formats.own import own_kind, unescaped
from .text.errors import EmptyFile, fault, shown
from .text.source import Source, load
from .text.table import Table, likely_delimiters
from .unknown_name import no_node_named

_Read = TypeVar("_Read")

_QUOTED = re.compile(r"""(["'])((?:(?!\1).|\1\1)*+)\1""")
_HEADINGS = ("names", "labels", "ids", "nodes", "vertices", "hostname", "hostnames", "alias")
_VERSION_COLUMN = re.compile(rb'(?:\A|[,;\t|\n])"?(?:pgr_)?format_version"?(?:[,;\t|\n]|\Z)')
_HEADER_BYTES = 20_000
_JUDGED_ROWS = 20
MOST_TITLE_ROWS = 5


class Nodes:
    """The texts by which a file may name a node: its label, or a name that no other has."""

    def __init__(self, directory: Directory) -> None:
        self._meant, self.shared = directory.spellings()
        #: By their text, which is how a file has a label that is a number.
        self.labels: dict[str, Hashable] = {str(label): label for label in directory.labels}
        self._as_saved: Callable[[str], str] = str

    def expect_spelling_of(self, source: Source) -> None:
        """In a file that this package wrote, `'=1` is the node `=1` even if another is `'=1`."""
        if _VERSION_COLUMN.search(source.data[:_HEADER_BYTES]):
            self._as_saved = lambda cell: spreadsheet.unescaped(spreadsheet.unguarded(cell))
        elif own_kind(source):
            self._as_saved = lambda word: unescaped([word])[0]

    def __contains__(self, text: object) -> bool:
        return text in self._meant

    def __iter__(self) -> Iterator[str]:
        return iter(self._meant)

    def __len__(self) -> int:
        return len(self._meant)

    def find(self, text: str) -> str | None:
        """The label that a text means: as it stands, or else as a map file or a result spells it.

        A shared name is given as it is.
        """
        for name in (self._as_saved(text), text):
            if name in self._meant:
                return self._meant[name]
        plain = spreadsheet.unguarded(text)
        # An accent may be saved with its letter or after it, and the two look the same.
        accents = normalize("NFC", plain), normalize("NFD", plain)
        spellings = (plain, *unescaped([text, plain]), *accents)
        return next((self._meant[name] for name in spellings if name in self._meant), None)

    def required(self, text: str, file: str, line: int | None, hint: str = "") -> str:
        """The label of the one node that a text means."""
        if (label := self.find(text)) is None:
            raise fault(file, no_node_named(text, self, hint), line)
        return self.unshared(label, file, line)

    def unshared(self, label: str, file: str, line: int | None) -> str:
        """What `find` gave, unless that is a name of several nodes."""
        if owners := self.shared.get(label):
            listed = ", ".join(map(shown, owners[:6])) + ", ..." * (len(owners) > 6)
            message = f"{len(owners)} nodes are named {shown(label)}; write one of their labels"
            raise fault(file, f"{message}, {listed}", line)
        return label

    def warn_of_left_out(self, file: str, labels: Iterable[str]) -> None:
        if skipped := [label for label in dict.fromkeys(labels) if label not in self.labels]:
            warn(
                f"{file}: skipped {counted(len(skipped), 'node')} that the network leaves out, "
                f"such as {shown(skipped[0])}"
            )


def unquoted(text: str) -> str:
    """A text without the quotes around it, if it has any."""
    quoted = _QUOTED.fullmatch(text)
    return quoted[2].replace(2 * quoted[1], quoted[1]) if quoted else text


def is_heading(text: str) -> bool:
    """Whether a word is one that heads a column of names."""
    return column_names.coordinate_role(text) == "id" or column_names.plain(text) in _HEADINGS


def read_in_either_encoding(
    file: str, encoding: str | None, read: Callable[[Source | None], _Read]
) -> _Read:
    """Read a file, which is None if empty. It may be UTF-8 beside links in a legacy encoding."""

    def attempt(encoding: str | None) -> _Read:
        try:
            source = load(file, encoding)
        except EmptyFile:
            return read(None)
        if not is_table(source):
            raise fault(file, "the file holds a graph or a JSON document; list the nodes as text")
        return read(source)

    try:
        return attempt(encoding)
    except ValueError:
        # A pipe would be empty the second time.
        if encoding is not None and Path(file).is_file():
            with suppress(ValueError):
                return attempt(None)
        raise


def split_at_nodes(source: Source, nodes: Nodes) -> Table:
    """The rows, split by the delimiter that leaves most nodes' names whole."""
    nodes.expect_spelling_of(source)
    likeliest = likely_delimiters(source)[0]
    best, most = None, 0
    for delimiter in dict.fromkeys([likeliest, *"\t;|, "]):
        with suppress(ValueError):
            table = Table.detect(source, delimiter, None)
            rows = [table.row(row) for row in range(min(len(table), _JUDGED_ROWS))]
            found = sum(
                len(row) > 1 and any(nodes.find(field) is not None for field in row) for row in rows
            )
            if found > most:
                best, most = table, found
            if found >= max(len(rows) - 1, 1):
                break
    return Table.detect(source, likeliest, None) if best is None else best


def without_titles(table: Table, nodes: Nodes) -> Table:
    """The table from its header on, if only rows that name no node stand above that."""
    for row in range(min(len(table), MOST_TITLE_ROWS + 1)):
        fields = table.row(row)
        if any(nodes.find(field) is not None for field in fields):
            break
        if len(fields) > 1 and any(map(is_heading, fields)):
            warn_of_titles(table.source.file, row, table.quoted(0))
            return table[row:]
    return table


def warn_of_titles(file: str, count: int, first: str) -> None:
    if count:
        warn(f"{file}: skipped {counted(count, 'title row')}, from {first}")


def name_column(body: Table, header: list[str], nodes: Nodes) -> int | None:
    """The column that the header says holds names; of several, one whose texts are nodes."""
    columns = [column for column, name in enumerate(header) if is_heading(name)]
    if len(columns) < 2:
        return next(iter(columns), None)
    words = [column_names.plain(name) for name in header]
    named = {at: [nodes.find(text) for text in body.column(at)] for at in columns}
    # In a saved result `node` only counts the rows, even where the labels are numbers too.
    if "label" in words and any(named[words.index("label")]):
        columns = [column for column in columns if words[column] != "node"]
    # A column with a mistyped name must not give way to one that fits by chance.
    fitting = [at for at in columns if 2 * named[at].count(None) <= len(body)] or columns[:1]
    chosen, *others = sorted(fitting, key=lambda at: not nodes.shared.keys().isdisjoint(named[at]))
    for other in others:
        pairs = zip(named[chosen], named[other], strict=True)
        if None not in named[chosen] and any(a != b and b not in nodes.shared for a, b in pairs):
            warn(
                f"{body.source.file}: took the names from the column {shown(header[chosen])}, "
                f"though {shown(header[other])} names nodes too; remove the one that is not meant"
            )
    return chosen


def check_no_node_is_a_comment(table: Table, nodes: Nodes) -> None:
    """Refuse a row such as `#ai 3` that was skipped, though it starts with a node's name."""
    source = table.source
    delimiter = None if table.delimiter == " " else table.delimiter
    for comment in re.finditer(rb"^[#%][^\s][^\n]*+", source.data, re.MULTILINE):
        if (name := comment[0].decode().split(delimiter)[0].strip()) in nodes:
            raise fault(
                source.file,
                f"the row of node {shown(name)} would be a comment; put quotes around the name",
                source.line_at(comment.start()),
            )
