"""Text for a terminal. This file loads no NumPy, so that `pgr --help` can import it."""

import math
import re
import shlex
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from .._support.wording import printable as printable

#: Plain values, fit for JSON, from which a text or a page is made.
Summary = dict[str, Any]


def is_windows() -> bool:
    return sys.platform == "win32"


def command_line(words: Sequence[str]) -> str:
    """The words as one would type them on this platform."""
    return " ".join(map(_for_windows if is_windows() else shlex.quote, words))


def _for_windows(word: str) -> str:
    # `subprocess.list2cmdline` leaves &, | and commas bare, which the shells there act on.
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # Backslashes count double only before a quote.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


def as_text(summary: Summary, lines: Iterable[str]) -> str:
    """The summary's caveats, and then the lines."""
    opening = [line for text in summary.get("caveats", ()) for line in (*wrapped(text), "")]
    return "\n".join(map(printable, (*opening, *lines)))


def without_nan(value: Any) -> Any:
    """With None for each number that JSON cannot hold."""
    if isinstance(value, Mapping):
        return {key: without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def wrapped(text: str) -> list[str]:
    """In lines that fit a terminal, with a flag or the seed kept beside its value."""
    joined = re.sub(r"(--[\w-]+|\bseed) ", "\\1\0", text)
    lines = textwrap.wrap(joined, 100, break_long_words=False, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "   ".join(map(str.ljust, row, widths)).rstrip()


def number(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)
