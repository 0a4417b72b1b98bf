"""The pieces of a report that the terminal and the page both show, and their form as text."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from .layout import printable, table, wrapped

_MOST_NAMES = 100
_WIDTH = 100


class Table(NamedTuple):
    """The first row and the first column are headings."""

    rows: Sequence[Sequence[str]]
    #: The cells, as (row, column), that fall short of a goal.
    short: frozenset[tuple[int, int]] = frozenset()


class Names(NamedTuple):
    heading: str
    names: Sequence[str]


#: Plain text is a paragraph.
Block: TypeAlias = str | Table | Names


def as_lines(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Table):
            yield from table([list(map(printable, row)) for row in block.rows])
        elif isinstance(block, Names):
            yield from [f"{block.heading}:", *_listed(block.names)]
        else:
            yield from wrapped(printable(block))


def percent(share: float | None) -> str:
    """Rounded down, so that it claims no more than is so."""
    return "-" if share is None else f"{math.floor(100 * share + 1e-9)}%"


def amount(value: float) -> str:
    """Whole from 100 on, and below that with three digits."""
    return f"{value:,.0f}" if 100 <= abs(value) < 1e15 else f"{value + 0:.3g}"


def _listed(names: Sequence[str]) -> Iterator[str]:
    """In lines that break between names. One that could be read as two is quoted."""
    line = " "
    for name in names[:_MOST_NAMES]:
        shown = name if re.fullmatch(r'[^\s,"]+', name) else json.dumps(name, ensure_ascii=False)
        if line.strip() and len(line) + len(shown) + 2 > _WIDTH:
            yield line
            line = " "
        line += f" {shown},"
    yield line.removesuffix(",")
    if len(names) > _MOST_NAMES:
        yield f"  and {len(names) - _MOST_NAMES:,} more; a saved page or table has every name"
