"""Text without a mark of its format: choosing among the layouts that rows of fields can have."""

from __future__ import annotations

from ..contents import Contents
from ..options import EdgeOptions
from ..text.errors import fault
from ..text.source import Source
from ..text.table import Table
from . import ark, konect
from .edge_table.links import read_edge_table


def read_table(source: Source, options: EdgeOptions) -> Contents:
    table = as_table(source, options.delimiter)
    if not options.columns_given:
        konect.check_not_bipartite(source)
        if ark.is_ark(table):
            return ark.read_ark(table)
    return read_edge_table(table, options)


def as_table(source: Source, delimiter: str | None, if_ambiguous: str | None = None) -> Table:
    table = Table.detect(source, delimiter, if_ambiguous)
    if not len(table):
        raise fault(
            source.file,
            "the file is empty but for comments; put quotes around names that start with # or %",
        )
    return table
