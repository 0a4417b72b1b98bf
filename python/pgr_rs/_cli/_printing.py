"""Results go to standard output, as text or JSON; all else goes to standard error."""

import json
import math
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import click

Summary = dict[str, Any]

FORMAT_VERSION = 1


def note(message: str) -> None:
    click.echo(f"pgr: {_printable(' '.join(message.splitlines()))}", err=True)


def report(summary: Summary, as_json: bool, lines: Callable[[Summary], Iterable[str]]) -> None:
    """Print a summary. Its text, which opens with any caveats, has the values of its JSON."""
    summary = _without_nan({"format_version": FORMAT_VERSION, **summary})
    if as_json:
        click.echo(json.dumps(summary, indent=2, allow_nan=False))
    else:
        opening = [line for text in summary.get("caveats", ()) for line in (*wrapped(text), "")]
        click.echo("\n".join(map(_printable, (*opening, *lines(summary)))))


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


def _printable(text: str) -> str:
    """Spells out control characters, so that a name in a file cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _without_nan(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
