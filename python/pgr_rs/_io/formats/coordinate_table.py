"""Coordinate files in columns: which column is which, and the radii of the kappa form."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..._support.arrays import Floats
from ..._support.mistakes import keyword, marked
from ..._support.wording import counted
from .. import column_names
from ..contents import Positions
from ..options import CoordinateOptions
from ..text.errors import fault, shown
from ..text.source import suffix
from ..text.table import Table, is_count, is_number

_MOST_TITLE_ROWS = 10
_SWAPPED = marked(
    "are the two files swapped? The edge file `comes first` and the other is `coordinates=...`"
)

Roles = tuple[str | None, ...]


@dataclass(frozen=True)
class _Layout:
    body: Table
    roles: Roles
    angles: str | None = None


def read_coordinate_table(
    table: Table, options: CoordinateOptions, stated_nodes: int | None, notes: list[str]
) -> tuple[Positions, str | None]:
    """The positions in a table with one node a row, and the unit of angles if the file says."""
    file, table = table.source.file, _with_names_whole(table)
    layout = _blaesius(table) or _named(table, options) or _bare(table, options, stated_nodes)
    body, roles = layout.body, layout.roles
    if not len(body):
        raise fault(file, "the file has a header but no coordinates; get a complete copy")
    used = [column for column, role in enumerate(roles) if role]
    body.require_columns(used[-1] + 1)
    uneven = body if body.delimiter == " " else body[body.widths > len(roles)]
    uneven.require_width(
        len(roles),
        marked(
            "put quotes around names and numbers that hold a space or the delimiter; "
            "`columns=...` must name every column, with '_' for one to skip"
        ),
    )
    if "id" in roles:
        codes, labels = body.names([roles.index("id")])
        if len(labels) < len(body):
            labels = [labels[code] for code in codes[:, 0].tolist()]
    else:
        if stated_nodes not in (None, len(body)):
            raise fault(
                file,
                f"the file has {counted(len(body), 'row')} and the edge file states "
                f"{stated_nodes:,} nodes; "
                + marked("pass the `coordinates=...` made with those edges"),
            )
        labels = [str(row) for row in range(len(body))]
    theta = body.numbers(roles.index("theta"), "theta")
    if "r" in roles:
        refuse_mu(file, options)
        r = body.numbers(roles.index("r"), "r")
    else:
        r = _radii(body, roles.index("kappa"), len(set(labels)), options.mu, notes)
    return Positions(file, labels, r, theta, body.lines), layout.angles


def _with_names_whole(table: Table) -> Table:
    """Split rows such as `Perth,+Australia 1.5 0.3` at their spaces, not within the name."""
    if table.delimiter == " " or table.widths.max() != 2:
        return table
    last_words = [text.split()[1:] for text in table.sample().column(1)]
    if all(len(words) >= 2 and all(map(is_number, words)) for words in last_words):
        return Table.detect(table.source, " ", None)
    return table


def refuse_mu(file: str, options: CoordinateOptions) -> None:
    """Refuse a `mu` that would have no effect."""
    if options.mu is not None:
        raise fault(
            file, "the file gives the radii themselves; leave out " + keyword("mu", options.mu)
        )


def _blaesius(table: Table) -> _Layout | None:
    """The layout of Bläsius et al.: `n R alpha T`, their values, then `label r phi` in degrees."""
    if len(table) < 2 or not column_names.is_blaesius_header(table.row(0)):
        return None
    n = table.row(1)[0]
    if not is_count(n) or int(n) != len(table) - 2:
        raise table.fault(
            1,
            f"n is {shown(n)} and {counted(len(table) - 2, 'row')} follow; "
            "get a complete copy, or correct n",
        )
    return _Layout(table[2:], ("id", "r", "theta"), "degrees")


def _named(table: Table, options: CoordinateOptions) -> _Layout | None:
    """The layout that a header row, or a comment made only of column names, gives."""
    comment = table.comment_above()
    heads = [(table.row(row), row + 1) for row in range(min(len(table), _MOST_TITLE_ROWS))]
    for names, _ in [(comment, 0), *heads]:
        if "infpos1" in map(column_names.plain, names):
            raise fault(
                table.source.file,
                marked(
                    "this D-Mercator map lies on a sphere (it has Inf.Pos columns), not in the "
                    "hyperbolic plane; map the network with dimension 1, or use `embed`"
                ),
            )
    headers = [head for head in heads if column_names.names_coordinates(head[0])]
    if not headers:
        named = column_names.names_coordinates(comment)
        only_names = named and all(map(column_names.coordinate_role, comment))
        return _from_names(table, comment, options) if only_names else None
    # The last one, since a title may mention r and theta too.
    names, start = headers[-1]
    if any(len(row) == len(names) and sum(map(is_number, row)) >= 2 for row, _ in heads[:start]):
        raise table.fault(start - 1, "a header follows rows of coordinates; keep one, at the top")
    return _from_names(table[start:], names, options)


def _from_names(body: Table, names: list[str], options: CoordinateOptions) -> _Layout:
    file = body.source.file
    has_id = "id" in map(column_names.coordinate_role, names)
    if len(body) and body.widths.min() == len(names) + 1 and not has_id:
        names = ["", *names]  # R leaves its column of row names out of the header
    found = [column_names.coordinate_role(name) for name in names]
    unit = column_names.angle_unit(names[found.index("theta")])
    header = shown(" ".join(names))
    if options.columns is not None:
        if len(options.columns) != len(found) or any(
            given and named and given != named
            for given, named in zip(options.columns, found, strict=True)
        ):
            raise fault(
                file, f"the header {header} " + marked("contradicts `columns=...`; leave that out")
            )
        return _Layout(body, options.columns, unit)

    plain_names = [column_names.plain(name) for name in names]
    if found.count("id") > 1 and plain_names.count("id") == 1:
        # Gephi and others list both Id and Label, and link by Id.
        found = [
            None if role == "id" and name != "id" else role
            for role, name in zip(found, plain_names, strict=True)
        ]
    if "id" not in found and found.count(None) == 1 and found[0] is None:
        found[0] = "id"
    roles = [role for role in found if role]
    if len(set(roles)) < len(roles) or ("id" not in roles and None in found):
        raise fault(
            file,
            f"the header {header} does not say which one column holds each of id, r and theta; "
            + marked("pass `columns=...` with a name for each column, and '_' for those to skip"),
        )
    return _Layout(body, tuple(found), unit)


def _bare(table: Table, options: CoordinateOptions, stated_nodes: int | None) -> _Layout:
    """The layout of a table without known column names: the caller's, or hypergirgs' `r theta`."""
    body = table[_count_headings(table) :]
    if options.columns is not None:
        return _Layout(body, options.columns)
    width = body.usual_width()
    hypergirgs = suffix(table.source.file) == ".hyp" or stated_nodes == len(body)
    if width == 2 and hypergirgs and not all(map(is_count, body.sample().column(0))):
        return _Layout(body, ("r", "theta"))
    first = f"rows such as {body.quoted(0)}"
    if width <= 2:
        raise body.fault(
            0,
            f"{first} are not 'id r theta'; "
            + _SWAPPED
            + marked(
                ". If they are r and theta, with the row as the id, pass `columns=('r', 'theta')`"
            ),
        )
    raise body.fault(
        0,
        f"no header says what the {width} columns of {first} are; "
        + marked(
            "pass `columns=('id', 'r', 'theta')`, `columns=('id', 'theta', 'r')` for HyperMap, or "
            "`columns=('id', 'kappa', 'theta')` with `mu=...`"
        ),
    )


def _count_headings(table: Table) -> int:
    """The number of leading titles and headers: rows of words that cannot be a position."""
    width = table.usual_width()
    for row in range(min(len(table), _MOST_TITLE_ROWS)):
        fields = table.row(row)
        numbers = sum(map(is_number, fields))
        title = len(fields) != width and not any(map(is_number, fields[:2]))
        if numbers and not title:
            return row
    return 0


def _radii(body: Table, column: int, n: int, mu: float | None, notes: list[str]) -> Floats:
    """r = 2 ln(N / (pi mu kappa_min kappa)), with N the number of nodes in the file."""
    file = body.source.file
    if mu is None:
        raise fault(
            file, marked("the file gives kappa, not r; pass `mu=...` with the map's value of mu")
        )
    kappa = body.numbers(column, "kappa")
    if kappa.min() <= 0:
        row = int(np.argmax(kappa <= 0))
        raise body.fault(
            row, f"kappa is {kappa[row]}; " + marked("it must be above 0 (check `columns=...`)")
        )
    scale = math.log(n / math.pi) - math.log(mu) - math.log(kappa.min())
    r: Floats = 2 * (scale - np.log(kappa))
    if hubs := int((r < 0).sum()):
        notes.append(
            f"{file}: with "
            + keyword("mu", mu)
            + f", {counted(hubs, 'node')} had r below 0, now set to 0"
        )
    return np.maximum(r, 0)
