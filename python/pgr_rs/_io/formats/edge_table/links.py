"""Edge lists in columns: which two hold the ends of a link, and which rows are wanted."""

from __future__ import annotations

from ...._support.mistakes import keyword, marked
from ...._support.wording import counted
from ... import column_names
from ...contents import Contents, Guess, graph_of
from ...options import EdgeOptions
from ...text.errors import fault, shown
from ...text.table import Table
from . import _lookalikes as lookalikes
from ._comments import check_comments
from ._further_columns import records_of
from ._head import split_head, without_row_of_types


def read_edge_table(table: Table, options: EdgeOptions) -> Contents:
    """The graph in a table with one link a row."""
    file = table.source.file
    head = split_head(table, options.header, options.edge_columns)
    body, names = head.body, head.names
    if not len(body):
        raise fault(
            file, marked("the file has a header but no links; pass `header=False` if it is a link")
        )
    width = body.usual_width()
    if names is None:
        names = _names_in_comment(body, width)
    elif len(names) == width - 1 and body.widths.min() == width and _counts_rows(body):
        names = ["", *names]  # R leaves its column of row names out of the header
    if names and options.edge_columns is None and column_names.names_coordinates(names):
        raise lookalikes.coordinates_as_edges(body)

    if not options.columns_given:
        described = names or body.comment_above()
        if len(described) == width:
            lookalikes.check_not_node_table(body, described)
        if not names or len(names) < width:
            lookalikes.check_names_are_whole(body)

    ends, certain = _end_columns(body, names, options)
    head = without_row_of_types(head, ends)
    body = head.body
    if options.edge_columns is None:
        _check_widths(table, body, len(names) if head.names and names else None, max(ends) + 1)
    body.require_columns(max(ends) + 1)
    if not certain:
        lookalikes.check_first_two_columns(body, width)

    rows = _chosen_layer(body, names, ends, options)
    pairs, labels = rows.names(ends)
    notes = [note for note in (head.note, check_comments(body, width, labels)) if note]
    if names and not options.columns_given and (pairs[:, 0] == pairs[:, 1]).all():
        first, second = (shown(names[end]) if end < len(names) else end for end in ends)
        raise fault(
            file,
            f"the columns {first} and {second} give only self-loops; if others are the ends of a "
            + marked("link, name them with `edge_columns=...`"),
        )
    graph = graph_of(records_of(pairs, rows, names or (), ends), labels)
    guess = Guess(
        body, ends, names, not options.columns_given, options.header is None and not head.names
    )
    return Contents(graph, stated_nodes=head.stated_nodes, guess=guess, notes=notes)


def _check_widths(table: Table, body: Table, named: int | None, needed: int) -> None:
    """Refuse rows of different lengths. Below a header, a CSV may leave out its last fields."""
    width = named or body.usual_width()
    rows = body[body.widths > width] if named and body.delimiter != " " else body
    if ((rows.widths > width) | (rows.cells < width)).any():
        if body.widths.max() <= needed:
            body.require_columns(needed)
        rows.require_width(width, lookalikes.way_out_of_uneven_rows(table, body))


def _counts_rows(body: Table) -> bool:
    first = body[:100].column(0)
    return all(map(str.isdigit, first)) and len(set(first)) == len(first)


def _names_in_comment(body: Table, width: int) -> list[str] | None:
    words = body.comment_above()
    named = column_names.end_columns(words) or column_names.names_coordinates(words)
    # "# from A to B" is prose: a comment counts only if every word of it names a column.
    unknown = set(column_names.other_than_attributes(words)) - set(column_names.end_columns(words))
    if len(words) == width and named and (not unknown or column_names.names_coordinates(words)):
        return words
    return None


def _end_columns(
    body: Table, names: list[str] | None, options: EdgeOptions
) -> tuple[list[int], bool]:
    """The columns of a link's two ends, and whether more than their place says so."""
    if options.edge_columns is not None:
        ends = [_column(body, names, column) for column in options.edge_columns]
        if ends[0] == ends[1]:
            raise fault(
                body.source.file,
                keyword("edge_columns", options.edge_columns) + " is one column twice",
            )
        return ends, True
    if names:
        ends = column_names.end_columns(names) or column_names.likely_end_columns(names)
        if len(ends) == 2:
            return ends, True
    if options.layer is not None:
        if body.usual_width() < 3:
            raise fault(
                body.source.file,
                "the rows have no column for a layer; leave out "
                + keyword("layer", options.layer, "s"),
            )
        if not names or column_names.layer_column(names) is None:
            return [1, 2], True
    if not names or (len(names) <= 2 and "weight" not in map(column_names.plain, names)):
        return [0, 1], False
    ends = column_names.other_than_attributes(names)
    if len(ends) != 2:
        raise fault(
            body.source.file,
            f"the header {shown(', '.join(names))} does not say which two columns are the ends "
            "of a link; "
            + marked("pass `edge_columns=...` with their names, or their numbers from 0"),
            int(body.lines[0]) - 1,
        )
    return ends, True


def _column(body: Table, names: list[str] | None, column: int | str) -> int:
    file = body.source.file
    if isinstance(column, int):
        if column >= (width := int(body.widths.max())):
            raise fault(
                file,
                f"the rows have {counted(width, 'column')}, so there is no column {column}; "
                + marked("`edge_columns=...` counts from 0"),
            )
        return column
    if not names:
        raise fault(
            file,
            f"no header names the column {shown(column)}; "
            + marked("check the spelling, or pass `edge_columns=...` with numbers from 0"),
        )
    if column in names:
        return names.index(column)
    plain_names = [column_names.plain(name) for name in names]
    if column_names.plain(column) not in plain_names:
        raise fault(
            file,
            f"there is no column {shown(column)}; "
            + marked("pass `edge_columns=...` with two of ")
            + f"{shown(', '.join(names))}",
        )
    return plain_names.index(column_names.plain(column))


def _chosen_layer(
    body: Table, names: list[str] | None, ends: list[int], options: EdgeOptions
) -> Table:
    """The rows of the layer that was asked for; all rows if there are no layers."""
    column = column_names.layer_column(names or [])
    if options.layer is None and (column is None or options.edge_columns is not None):
        return body
    if column is None:
        column = min({0, 1, 2} - set(ends))
        if names and column < len(names) and column_names.is_amount(names[column]):
            raise fault(
                body.source.file,
                f"no column of the header is named layer, and {shown(names[column])} is none; "
                "rename the right one, or leave out " + keyword("layer", options.layer, "s"),
            )
    body.require_columns(column + 1)
    codes, layers = body.distinct([column])
    if options.layer is None:
        if len(layers) > 1:
            raise body.fault(0, "the links lie in several layers; " + lookalikes.pick(layers, ends))
        return body
    if options.layer not in layers:
        raise fault(
            body.source.file,
            "no link has "
            + keyword("layer", options.layer, "s")
            + "; "
            + lookalikes.pick(layers, ends),
        )
    return body[codes[:, 0] == layers.index(options.layer)]
