"""Text without a mark of its format: choosing among the layouts that rows of fields can have."""

from __future__ import annotations

from dataclasses import replace

from ..._support.mistakes import keyword, marked
from ..contents import Contents
from ..options import EdgeOptions
from ..text.errors import fault
from ..text.source import Source, suffix
from ..text.table import Table
from . import adjacency_list, adjacency_matrix, ark, inet, judge, konect, metis, rocketfuel
from .edge_table import splits
from .edge_table.links import read_edge_table

_SMALLEST_SURE_RING = 5


def read_table(source: Source, options: EdgeOptions) -> Contents:
    """The graph in the layout that `options.format` names, or else that the content shows."""
    note = None
    if options.format in (None, "edgelist") and options.header is not False:
        source, note = splits.with_stray_comments_marked(source, options.header)
    contents = _read_any_layout(source, options)
    doubts = judge.doubts_about(contents.graph, contents.guess)
    return replace(contents, guess=None, notes=[*filter(None, [note]), *contents.notes, *doubts])


def _read_any_layout(source: Source, options: EdgeOptions) -> Contents:
    if options.format not in (None, "edgelist"):
        return _read_stated_layout(source, options)
    guessing = options.format is None
    if guessing and not options.columns_given:
        splits.check_ends_have_columns(source)
        if rocketfuel.is_router_map(source):
            return rocketfuel.read_router_map(source)
    table, doubt = _split(source, options)
    if not options.columns_given:
        konect.check_not_bipartite(source)
        if guessing and ark.is_ark(table):
            return ark.read_ark(table)
    if guessing and options.layer is None and not konect.is_konect(source):
        layout, contents = _other_layout(table, options)
        if contents and not options.columns_given:
            return contents
        if contents:
            doubt = (
                f"{source.file}: read two columns as links, though the rows look like {layout} "
                + marked("(leave out `edge_columns=...` to read that, or pass `format='edgelist'`)")
            )
    contents = read_edge_table(table, options)
    return replace(contents, notes=[doubt, *contents.notes]) if doubt else contents


def as_table(source: Source, delimiter: str | None, if_ambiguous: str | None = None) -> Table:
    """The file's rows, of which there must be some."""
    table = Table.detect(source, delimiter, if_ambiguous)
    if not len(table):
        raise fault(
            source.file,
            "the file is empty but for comments; put quotes around names that start with # or %",
        )
    return table


def _split(source: Source, options: EdgeOptions) -> tuple[Table, str | None]:
    source = splits.with_tuples_quoted(source)
    delimiter, doubt = options.delimiter, None
    if delimiter is None:
        delimiter, doubt = splits.delimiter_between_names(source)
    # An adjacency list has its own way to tell two delimiters apart.
    is_list = options.format == "adjlist" or adjacency_list.is_from_networkx(source)
    return as_table(source, delimiter, " " if is_list else None), doubt


def _read_stated_layout(source: Source, options: EdgeOptions) -> Contents:
    if options.columns_given:
        raise fault(
            source.file,
            keyword("format", options.format)
            + marked(" fixes where the links are; leave out `layer=...` and `edge_columns=...`"),
        )
    if options.format == "metis":
        return metis.read_metis(source)
    if options.format == "matrix":
        return adjacency_matrix.read_matrix(as_table(source, options.delimiter), options)
    return adjacency_list.read_adjacency_list(_split(source, options)[0], options)


def _other_layout(table: Table, options: EdgeOptions) -> tuple[str, Contents | None]:
    """The name of a layout other than one link a row, and its graph if the rows prove it."""
    if options.header is None and (contents := metis.recognise_metis(table)):
        # The lines of a short ring are pairs, and a few pairs can fit the counts by chance.
        by_chance = (table.widths == 2).all() and len(table) <= _SMALLEST_SURE_RING
        if not by_chance or suffix(table.source.file) in (".graph", ".metis"):
            return "a METIS graph", contents
        if not options.columns_given:
            raise table.fault(
                0,
                f"{table.quoted(0)} could be a link, or the counts of a METIS graph; "
                + marked("pass `format='metis'` or `format='edgelist'`"),
            )
    if contents := inet.recognise_inet(table):
        return "Inet's output", contents
    if not adjacency_list.is_from_networkx(table.source) and (
        contents := adjacency_matrix.recognise_matrix(table, options)
    ):
        return "an adjacency matrix", contents
    return "an adjacency list", adjacency_list.recognise_adjacency_list(table, options)
