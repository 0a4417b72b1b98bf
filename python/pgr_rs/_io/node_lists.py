"""Files that name some of a network's nodes: one to a line, or in a column of a table."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from .._support.mistakes import warn
from . import _node_columns as columns
from . import column_names
from ._node_columns import Nodes, unquoted
from .attributes import Column, NotANumber
from .text.errors import fault, shown
from .text.source import Source
from .text.table import Table

_EXCEL_HINT = re.compile(r'"?sep=[\t;|,]"?')
_GROUP = re.compile("(?:cooperator|refuser|adopter)s?")
_NO = {"0", "false", "no"}


def read_names(file: str, nodes: Nodes, encoding: str | None, ranked: bool = False) -> list[str]:
    """The nodes that a file lists. Any other name is refused.

    If they are `ranked`, they come best first, and none may stand twice.
    """
    names = columns.read_in_either_encoding(
        file,
        encoding,
        lambda source: _listed(source, nodes, ranked) if source else list[str](),
    )
    if not names:
        warn(f"{file}: the list names no nodes")
    if ranked and (repeated := [name for name, count in Counter(names).items() if count > 1]):
        raise fault(file, f"{shown(repeated[0])} stands twice; a ranking names each node once")
    return names


def _listed(source: Source, nodes: Nodes, ranked: bool) -> list[str]:
    names: list[str] = []
    for count, (number, line, name) in enumerate(_lines(source, nodes)):
        if name is not None:
            names.append(nodes.required(name, source.file, number))
        elif count == 0 and _is_heading(word := unquoted(line.rstrip(",;| \t"))):
            _doubt_heading(source.file, word, nodes)
        elif count == 0 and (column := _from_table(source, nodes, ranked)) is not None:
            return column
        else:
            hint = " (one name to a line, or a table with a column label, name, id or node)" * (
                count == 0
            )
            names.append(nodes.required(unquoted(line), source.file, number, hint))
    return names


def _lines(source: Source, nodes: Nodes) -> Iterator[tuple[int, str, str | None]]:
    """Each line that is not empty or a comment: its number, its text, and the node it names."""
    marks = {name[0] for name in nodes if name.startswith(("#", "%"))}
    for number, raw in enumerate(io.BytesIO(source.data), 1):
        whole = raw.decode().removesuffix("\n")
        line = whole.strip().lstrip("\ufeff")
        if whole in nodes:
            yield number, line, whole
        elif line.strip(",;| \t") or line in nodes:
            name = _node_on(line, nodes)
            # Where names start with #, a line such as `#tpyo` may be one of them, mistyped.
            like_a_name = line[0] in marks and line[1:2].strip()
            is_comment = (line[0] in "#%" and not like_a_name) or _EXCEL_HINT.fullmatch(line)
            if name is not None or not is_comment:
                yield number, line, name


def _node_on(line: str, nodes: Nodes) -> str | None:
    """The node on a line, which may end in a spreadsheet's empty cells or in a comment."""
    if line in nodes:
        return line
    for text in (line, line.rstrip(",;| \t"), line.partition(" # ")[0].rstrip()):
        for spelling in (text, unquoted(text), unquoted(text).strip()):
            if (name := nodes.find(spelling)) is not None:
                return name
    return None


def _is_heading(word: str) -> bool:
    if re.search("[,;|\t]", word):
        return False  # `node,label` is two headings
    return columns.is_heading(word) or _GROUP.fullmatch(column_names.plain(word)) is not None


def _doubt_heading(file: str, word: str, nodes: Nodes) -> None:
    """Warn of a header such as `Name` where a node is `Nome`."""
    typed = word.casefold()
    for name in nodes:
        if abs(len(name) - len(word)) <= 1 and _one_slip_apart(typed, name.casefold()):
            warn(f"{file}: skipped {shown(word)} as a header; correct it if it means {shown(name)}")
            return


def _one_slip_apart(first: str, second: str) -> bool:
    """Whether one character changed, added or dropped, or two swapped, makes two words equal."""
    shorter = min(len(first), len(second))
    same = next((at for at in range(shorter) if first[at] != second[at]), shorter)
    a, b = first[same:], second[same:]
    return a[1:] in (b[1:], b) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def _from_table(source: Source, nodes: Nodes, ranked: bool) -> list[str] | None:
    """The names in a table, if its header or the comment above it says which column has them."""
    try:
        body = columns.without_titles(columns.split_at_nodes(source, nodes), nodes)
    except ValueError:
        return None
    if not len(body):
        return None
    header = body.row(0)
    if any(map(columns.is_heading, header)):
        # `Node 7x` above `Node 8` is a mistyped name, not two headings.
        if body.delimiter == " " and re.search(r"\d", "".join(header)):
            return None
        body = body[1:]
    elif len(header := body.comment_above()) != body.widths[0]:
        return None
    column = columns.name_column(body, header, nodes)
    if column is None:
        return None
    rows = body if body.delimiter == " " else body[body.widths > len(header)]
    rows.require_width(len(header), "put quotes around names that hold a space or the delimiter")
    columns.check_no_node_is_a_comment(body, nodes)
    if _is_advice(body, header) and body.column(column) == [""]:  # for a reward without recruits
        return []
    texts = zip(body.column(column), body.lines.tolist(), strict=True)
    names = [nodes.required(text, source.file, line) for text, line in texts]
    _doubt_membership(body, header)
    return _best_first(names, body, header, column) if ranked else names


def _best_first(names: list[str], body: Table, header: list[str], of_names: int) -> list[str]:
    """By a column of ranks, or else as the rows stand."""
    numbers = {}
    for column, heading in enumerate(header):
        if column == of_names:
            continue
        if column_names.plain(heading) in ("priority", "rank"):
            return [names[row] for row in _by_rank(body, column, heading)]
        with suppress(ValueError):
            numbers[heading] = [float(text.replace(",", ".")) for text in body.column(column)]
    varying = {key: own for key, own in numbers.items() if len(set(own)) > 1}
    if varying and not any(own == sorted(own, reverse=True) for own in varying.values()):
        warn(
            f"{body.source.file}: the rows are ranked as they stand, whatever their "
            f"{shown(list(varying)[-1])}; sort them best first, or add a column rank"
        )
    return names


def _by_rank(body: Table, column: int, heading: str) -> list[int]:
    """The rows, best first."""
    try:
        ranks = Column(body, column).numbers()
    except NotANumber as error:
        message = f"{shown(heading)} is {shown(str(error.value))}, which {error.problem}"
        raise body.fault(error.row, message) from None
    for row in np.flatnonzero(np.isnan(ranks))[:1].tolist():
        raise body.fault(row, f"{shown(heading)} is missing; give the row one, or remove the row")
    if (ranks <= 0).any() and (ranks[1:] < ranks[:-1]).any():
        raise fault(body.source.file, f"{shown(heading)} must count from 1, for the best")
    return sorted(range(len(ranks)), key=ranks.tolist().__getitem__)


def _doubt_membership(body: Table, header: list[str]) -> None:
    """Warn of a column such as a saved snapshot's `cooperator`, which selects nothing here."""
    for column, name in enumerate(header):
        if _GROUP.fullmatch(column_names.plain(name)) and _NO & {
            text.lower() for text in body.distinct([column])[1]
        }:
            warn(
                f"{body.source.file}: every row counts, whatever its {shown(name)}; "
                "remove the rows that are not meant"
            )


def _is_advice(body: Table, header: list[str]) -> bool:
    """Saved advice holds one set of recruits for each reward, and their union is none of them."""
    is_advice = {"b", "priority"} <= set(header)
    if is_advice and len(body.distinct([header.index("b")])[1]) > 1:
        raise fault(
            body.source.file, "this advice has recruits for several rewards; keep the rows of one b"
        )
    return is_advice
