"""Results go to standard output, as text or JSON; all else goes to standard error."""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import click

from .._reports.layout import Summary, wrapped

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


def _printable(text: str) -> str:
    """Spells out control characters, so that a name in a file cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _without_nan(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
