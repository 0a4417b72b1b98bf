"""Text for a terminal. This file loads no NumPy, so that `pgr --help` can import it."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

#: Plain values, fit for JSON, from which a text or a page is made.
Summary = dict[str, Any]


def wrapped(text: str) -> list[str]:
    """In lines that fit a terminal, with a flag kept beside its value."""
    joined = re.sub(r"(--[\w-]+) ", "\\1\0", text)
    lines = textwrap.wrap(joined, 100, break_long_words=False, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "   ".join(map(str.ljust, row, widths)).rstrip()


def number(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)
