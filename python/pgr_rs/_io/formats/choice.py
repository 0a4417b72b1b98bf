"""Choosing a reader by what a file holds and what the caller says."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..._support.mistakes import is_deliberate, keyword, marked, wrong_value
from ..contents import Contents
from ..options import EdgeOptions
from ..text import marks
from ..text.catalogue import READ
from ..text.errors import fault
from ..text.patterns import is_multiline_adjlist
from ..text.source import Source
from . import own, tables
from .gexf import read_gexf
from .gml import read_gml
from .graphml import read_graphml
from .json_graph.document import read_json
from .matrix_market import read_matrix_market
from .minindn import read_minindn
from .pajek import read_pajek

# For each format of the catalogue that has a mark, its reader of (source, with_positions).
_READERS: dict[str | None, Callable[[Source, bool], Contents]] = {
    "graphml": read_graphml,
    "gexf": read_gexf,
    "gml": read_gml,
    "json": read_json,
    "pajek": lambda source, _: read_pajek(source),
    "mtx": lambda source, _: read_matrix_market(source),
    "minindn": read_minindn,
}


def is_table(source: Source) -> bool:
    """Whether a text has no format's mark. That of a format which is not read is refused."""
    marks.refuse_others(source.file, source.data)
    return source.format is None


def read_graph(source: Source, options: EdgeOptions, with_positions: bool) -> Contents:
    """The graph in a text of any format."""
    stated, found = options.format, source.format
    if kind := own.own_kind(source):
        return _read_own(source, kind, options)
    if stated and not READ[stated].mark:
        return _read_stated_table(source, options)
    if is_table(source) and stated is None:
        return _read_table(source, options)
    if found and stated not in (None, found.key):
        raise _contradiction(source, found.name, stated)
    _refuse_columns(source, options)
    try:
        return _READERS[found.key if found else stated](source, with_positions)
    except ValueError as error:
        if found or not is_deliberate(error):
            raise
        reason = str(error).rpartition("; ")[0] or error
        raise wrong_value(
            f"{reason}; the file does not look like "
            + keyword("format", stated)
            + ", so leave that out"
        ) from None


def _read_table(source: Source, options: EdgeOptions) -> Contents:
    # Netzschleuder's header is a comment, which would pass for prose if it names rare columns.
    if options.header is None and source.data.startswith(b"# source, target, "):
        source = replace(source, data=source.data.removeprefix(b"# "))
    return tables.read_table(source, options)


def _read_stated_table(source: Source, options: EdgeOptions) -> Contents:
    """A table's first name may look like a mark, but then the rest is not in that format."""
    resembles = marks.not_read(source.file, source.data) or source.format
    if resembles and source.format and _reads_as(source, source.format.key):
        raise _contradiction(source, resembles.name, options.format)
    if resembles and resembles.mark is is_multiline_adjlist and options.format == "adjlist":
        marks.refuse_others(source.file, source.data)
    contents = _read_table(source, options)
    if resembles:
        contents.notes.append(
            f"{source.file}: read as "
            + keyword("format", options.format)
            + f", though it starts like {resembles.name}"
        )
    return contents


def _read_own(source: Source, kind: str, options: EdgeOptions) -> Contents:
    if kind == "coordinates":
        raise fault(
            source.file,
            marked(
                "this file holds coordinates, not links; are the two files swapped? The edge file "
                "`comes first` and the other is `coordinates=...`"
            ),
        )
    if options.format not in (None, "edgelist"):
        raise _contradiction(source, "the text of write_network", options.format)
    _refuse_columns(source, options)
    return own.read_own_graph(source)


def _reads_as(source: Source, key: str | None) -> bool:
    try:
        _READERS[key](source, False)
    except ValueError:
        return False
    return True


def _contradiction(source: Source, found: str, stated: str | None) -> ValueError:
    return fault(source.file, f"this file is {found}; leave out " + keyword("format", stated))


def _refuse_columns(source: Source, options: EdgeOptions) -> None:
    if options.layer is not None or options.edge_columns not in (None, (0, 1)):
        raise fault(
            source.file,
            marked(
                "this format fixes where the links are; leave out `layer=...` and "
                "`edge_columns=...`"
            ),
        )
