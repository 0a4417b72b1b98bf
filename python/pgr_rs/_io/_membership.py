"""Columns of yes and no, which say who of a table's nodes is in a group."""

from __future__ import annotations

import re

import numpy as np

from .._support.mistakes import warn
from .column_names import plain
from .text.answers import NO, PLAIN_NO, YES
from .text.errors import fault, shown
from .text.table import Table

#: The headings by which a column speaks of each group.
_HEADINGS = {
    "cooperators": "(?:cooperator|adopter|recruit)s?",
    "agreed": "(?:has)?agreed|agrees?|(?:is)?volunteer(?:s|ed)?",
    "refusers": "(?:is|has)?refuse(?:[sd]|rs?)?",
    "gateways": "(?:is|flags)?gateways?",
}
GROUPS = tuple(_HEADINGS)


def group_of(heading: str) -> str | None:
    word = plain(heading)
    return next((name for name, own in _HEADINGS.items() if re.fullmatch(own, word)), None)


def own_column(body: Table, header: list[str], group: str | None) -> int | None:
    """The column that says who is in this group. A list of cooperators counts whole."""
    if group in (None, "cooperators"):
        return None
    found = [column for column, heading in enumerate(header) if group_of(heading) == group]
    if len(found) > 1:
        first, second = (shown(header[column]) for column in found[:2])
        raise fault(body.source.file, f"both {first} and {second} say who is meant; keep one")
    return next(iter(found), None)


def rows_with_yes(body: Table, header: list[str], column: int, names: list[str | None]) -> Table:
    """`names` holds each row's node."""
    answers: dict[str, bool] = {}
    texts = body.column(column)
    for row, (name, text) in enumerate(zip(names, texts, strict=True)):
        if (word := text.casefold()) not in YES | NO:
            raise body.fault(row, f"{shown(header[column])} is {shown(text)}; write yes or no")
        if name is not None and answers.setdefault(name, word in YES) != (word in YES):
            raise body.fault(row, f"another row says the opposite of {shown(name)}; keep one")
    return body[np.array([text.casefold() in YES for text in texts], dtype=bool)]


def check_all_are_meant(body: Table, header: list[str], group: str | None) -> None:
    """Every row is about to count, though a column may say no to some."""
    for column, heading in enumerate(header):
        words, about = {text.casefold() for text in body.distinct([column])[1]}, group_of(heading)
        # Meshviewer's `gateway` is no answer, but the id of the gateway that a node uses.
        is_answer = about is not None and (about != "gateways" or words <= YES | NO)
        if not (words - YES if is_answer else words & PLAIN_NO):
            continue
        # That some are no gateways says nothing of who agrees or refuses.
        is_beside = about == "gateways" and group is not None
        if is_answer and not is_beside and "cooperators" not in (about, group):
            raise fault(
                body.source.file,
                f"every row would count, though its {shown(heading)} is not always yes; keep only "
                "the rows that are meant, and remove that column",
            )
        warn(
            f"{body.source.file}: every row counts, whatever its {shown(heading)}; "
            "remove the rows that are not meant"
            + f", or name that column {group!r}"
            * (group in ("agreed", "refusers"))
        )
