"""The one place where a graph is judged that came from a table, whose layout had to be guessed.

Each doubt is of a graph that may be the true one, but more often comes from a wrong reading.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from unicodedata import is_normalized, normalize

import numpy as np

from ..._networks.network import Network
from ..._support.mistakes import marked
from ..._support.wording import counted
from .. import column_names
from ..contents import EdgeList, Guess, edge_list
from ..text.errors import shown
from ..text.table import Table, is_number

JUDGED_ROWS = 5000
_FEWEST_ODD_PAIRS = 3
_FEWEST_ODD_RAYS = 5
_SMALL_PART = 0.75
_FLOAT = re.compile(r"\d{1,17}\.\d{1,20}(?:[eE]\+?\d\d?)?", re.ASCII)


def doubts_about(graph: EdgeList, guess: Guess | None) -> list[str]:
    """For the warning. There is a `guess` if two columns were taken for the ends of links."""
    assert graph._records
    doubts = [_twin_names(graph._records.file, graph.labels)]
    if guess:
        doubts += _odd_columns(guess, graph), _possible_header(guess)
    return [doubt for doubt in doubts if doubt]


def could_be_ends(body: Table, ends: list[int]) -> bool:
    """Whether two columns give a graph beyond doubt, so that an error may advise them."""
    try:
        graph = edge_list(body.source.file, *body.names(ends))
    except ValueError:
        return False
    nowhere = np.zeros(graph.n_nodes)
    largest = Network(graph.edges, r=nowhere, theta=nowhere)._native.in_largest_component().sum()
    is_odd = _odd_shape(body, graph) or _odd_names(body, ends)
    return bool(not is_odd and largest >= _SMALL_PART * graph.n_nodes)


def overlap(first: Sequence[str], second: Sequence[str]) -> float:
    """The share of all names that are in both columns."""
    return len(set(first) & set(second)) / len(set(first) | set(second))


def has_loose_bracket(name: str) -> bool:
    return name.count("(") != name.count(")") or name.count("[") != name.count("]")


def _odd_columns(guess: Guess, graph: EdgeList) -> str | None:
    body, ends, names = guess.body, guess.ends, guess.names
    if not guess.of_columns:
        return None
    if names and (column_names.end_columns(names) or column_names.likely_end_columns(names)):
        why = "others come first" if column_names.could_be_attributes(names, ends) else None
        has_rivals = len(set(column_names.other_than_attributes(names)).difference(ends)) >= 2
        if has_rivals and not column_names.end_columns(names):
            why = why or ((shape := _odd_shape(body, graph)) and f"they give {shape}")
        first, second = (shown(names[end]) for end in ends)
        return why and (
            f"{body.source.file}: took the columns {first} and {second} for the ends of a link, "
            f"although {why} " + marked("(`edge_columns=...` names the right two)")
        )
    shape = _odd_shape(body, graph) or _odd_names(body, ends)
    return shape and (
        f"{body.source.file}: read as links, rows such as {body.quoted(0)} give {shape} (check "
        "that they are links; "
        + marked("naming their ends with `edge_columns=...` ends this warning)")
    )


def _odd_shape(body: Table, graph: EdgeList) -> str | None:
    if graph.n_nodes <= 2 and len(body) > 3 and body.widths.min() > 3:
        return "only two nodes"
    if graph.n_nodes <= graph.n_edges:
        return None
    degrees = np.bincount(graph.edges.ravel())
    separate = int((degrees[graph.edges] == 1).all(axis=1).sum())
    if separate >= max(_FEWEST_ODD_PAIRS, 0.8 * graph.n_edges):
        return "separate pairs of nodes"
    if degrees.max() == graph.n_edges >= _FEWEST_ODD_RAYS:
        hub = graph.labels[int(degrees.argmax())]
        numbers = sum(map(is_number, graph.labels))
        # A star of like names, with nothing else in its rows, has no other reading.
        if body.widths.max() > 2 or numbers == (1 if is_number(hub) else graph.n_nodes - 1):
            return f"a star around {shown(hub)}"
    return None


def _possible_header(guess: Guess) -> str | None:
    """Point out a first link such as `id name` or `a b` above names of another kind."""
    body, ends = guess.body, guess.ends
    if not guess.of_first_row or len(body) < _FEWEST_ODD_PAIRS:
        return None
    if not all(_is_like_a_heading(body.row(0)[end]) for end in ends):
        return None
    if any(map(_is_like_a_heading, body[1:JUDGED_ROWS].distinct(ends)[1])):
        return None
    return f"{body.source.file}: read {body.quoted(0)} as a link, " + marked(
        "though it looks like a header (pass `header=True` or `header=False`)"
    )


def _is_like_a_heading(name: str) -> bool:
    return (len(name) == 1 and name.isascii() and name.isalpha()) or column_names.names_a_node(name)


def _odd_names(body: Table, ends: list[int]) -> str | None:
    rows = body[:JUDGED_ROWS]
    first, second = map(rows.column, ends)
    if len(rows) < _FEWEST_ODD_PAIRS:
        return None
    if 5 * sum(map(has_loose_bracket, first + second)) >= 2 * len(rows):
        return "names with half a pair of brackets"
    if len(rows) < _FEWEST_ODD_RAYS or not set(first).isdisjoint(second):
        return None
    halves = [re.split(r"\s*(?:--|->|[-:,;|\s])\s*", name[:200]) for name in first]
    if all(len(half) == 2 for half in halves) and overlap(*zip(*halves, strict=True)) >= 0.25:
        return f"names such as {shown(first[0])}, which look like whole links"
    return None


def _twin_names(file: str, labels: Sequence[str]) -> str | None:
    """`7.0` beside `7`, as a data frame leaves them, or one word in two cases or spellings."""
    every = "".join(labels)
    is_plain = every.isascii() and "." not in every
    if is_plain and every == every.lower():
        return None
    # Hashes spare a large graph a second copy of its names.
    forms = map(str.lower if is_plain else _plain_form, labels)
    if np.diff(np.sort(np.fromiter(map(hash, forms), np.int64, len(labels)))).all():
        return None
    first: dict[str, str] = {}
    twins = [
        (label, other)
        for label in labels
        if (other := first.setdefault(_plain_form(label), label)) is not label
    ]
    if not twins:
        return None
    one, other = sorted(twins[0], key=lambda label: label == _plain_form(label))
    return (
        f"{file}: read {counted(len(twins), 'pair')} of like names, such as {one!a} and "
        f"{other!a}, as different nodes (spell them alike if they are one)"
    )


def _plain_form(label: str) -> str:
    if "." in label and _FLOAT.fullmatch(label) and float(label).is_integer():
        return str(int(float(label)))
    label = label if is_normalized("NFKC", label) else normalize("NFKC", label)
    # A and a are meant to differ.
    return label.lower() if len(label) > 1 else label
