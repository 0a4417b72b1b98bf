"""Files that name some of a network's nodes: one to a line, or in a column of a table."""

from __future__ import annotations

import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from .._support.mistakes import warn
from . import _membership, column_names
from . import _node_columns as columns
from ._node_columns import Nodes, unquoted
from .attributes import Column, NotANumber
from .text.errors import fault, shown
from .text.source import Source
from .text.table import Table

_EXCEL_HINT = re.compile(r'"?sep=[\t;|,]"?')
_LAYOUTS = " (one name to a line, or a table with a column label, name, hostname, id or node)"

#: A line's number, its text, and the node that it names.
_Line = tuple[int, str, str | None]


def read_names(
    file: str, nodes: Nodes, encoding: str | None, ranked: bool = False, group: str | None = None
) -> list[str]:
    """The nodes that a file lists. Any other name is refused.

    If they are `ranked`, they come best first, and none may stand twice. If they are a `group`, a
    table may have a column that says who is in it.
    """
    names = columns.read_in_either_encoding(
        file,
        encoding,
        lambda source: _listed(source, nodes, ranked, group) if source else list[str](),
    )
    if not names:
        warn(f"{file}: the list names no nodes")
    if ranked and (repeated := [name for name, count in Counter(names).items() if count > 1]):
        raise fault(file, f"{shown(repeated[0])} stands twice; a ranking names each node once")
    return names


def _listed(source: Source, nodes: Nodes, ranked: bool, group: str | None) -> list[str]:
    lines = _lines(source, nodes)
    top = list(itertools.islice(lines, columns.MOST_TITLE_ROWS + 1))
    unnamed = [line for _, line, _ in itertools.takewhile(lambda line: line[2] is None, top)]
    words = [unquoted(line.rstrip(",;| \t")) for line in unnamed]
    headings = [row for row, word in enumerate(words) if _is_heading(word)]
    # A title may be a word such as `Volunteers` too, so the last of them is the header.
    skipped = headings[-1] + 1 if headings else 0
    fields = [field for line in unnamed[skipped:] for field in re.split("[,;|\t]", line)]
    may_be_table = any(map(columns.is_heading, fields)) if skipped else unnamed
    if may_be_table and (column := _from_table(source, nodes, ranked, group)) is not None:
        return column
    if skipped:
        columns.warn_of_titles(source.file, skipped - 1, shown(unnamed[0]))
        _doubt_heading(source.file, words[skipped - 1], nodes, group)
    return [
        nodes.required(unquoted(line), source.file, number, _LAYOUTS * (number == top[0][0]))
        if name is None
        else nodes.unshared(name, source.file, number)
        for number, line, name in itertools.chain(top[skipped:], lines)
    ]


def _lines(source: Source, nodes: Nodes) -> Iterator[_Line]:
    """Each line that is not empty or a comment."""
    marks = {name[0] for name in nodes if name.startswith(("#", "%"))}
    for number, raw in enumerate(io.BytesIO(source.data), 1):
        whole = raw.decode().removesuffix("\n")
        line = whole.strip().lstrip("\ufeff")
        if whole in nodes:
            yield number, line, nodes.find(whole)
        elif line.strip(",;| \t") or line in nodes:
            name = _node_on(line, nodes)
            # Where names start with #, a line such as `#tpyo` may be one of them, mistyped.
            like_a_name = line[0] in marks and line[1:2].strip()
            is_comment = (line[0] in "#%" and not like_a_name) or _EXCEL_HINT.fullmatch(line)
            if name is not None or not is_comment:
                yield number, line, name


def _node_on(line: str, nodes: Nodes) -> str | None:
    """The node on a line, which may end in a spreadsheet's empty cells or in a comment."""
    for text in (line, line.rstrip(",;| \t"), line.partition(" # ")[0].rstrip()):
        for spelling in (text, unquoted(text), unquoted(text).strip()):
            if (name := nodes.find(spelling)) is not None:
                return name
    return None


def _is_heading(word: str) -> bool:
    if re.search("[,;|\t]", word):
        return False  # `node,label` is two headings
    return columns.is_heading(word) or _membership.group_of(word) is not None


def _doubt_heading(file: str, word: str, nodes: Nodes, group: str | None) -> None:
    """Warn of another group's header, and of one such as `Name` where a node is `Nome`."""
    if {group, _membership.group_of(word)} == {"agreed", "refusers"}:
        warn(f"{file}: the list is headed {shown(word)}, but is read as the opposite")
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


def _from_table(source: Source, nodes: Nodes, ranked: bool, group: str | None) -> list[str] | None:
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
    if (answers := _membership.own_column(body, header, group)) is not None:
        named = [nodes.find(text) for text in body.column(column)]
        body = _membership.rows_with_yes(body, header, answers, named)
    elif _is_advice(body, header) and group not in ("refusers", "gateways"):
        if body.column(column) == [""]:  # for a reward without recruits
            return []
    else:
        _membership.check_all_are_meant(body, header, "cooperators" if ranked else group)
    texts = zip(body.column(column), body.lines.tolist(), strict=True)
    names = [nodes.required(text, source.file, line) for text, line in texts]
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


def _is_advice(body: Table, header: list[str]) -> bool:
    """Saved advice holds one set of recruits for each reward, and their union is none of them."""
    is_advice = {"b", "priority"} <= set(header)
    if is_advice and len(body.distinct([header.index("b")])[1]) > 1:
        raise fault(
            body.source.file, "this advice has recruits for several rewards; keep the rows of one b"
        )
    return is_advice
