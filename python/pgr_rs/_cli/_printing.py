"""Results go to standard output, as text or JSON; all else goes to standard error."""

import errno
import json
import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import click

from .._reports.layout import Summary, is_windows, wrapped

FORMAT_VERSION = 1


def note(message: str) -> None:
    _echo(f"pgr: {_printable(' '.join(message.splitlines()))}", err=True)


def report(summary: Summary, as_json: bool, lines: Callable[[Summary], Iterable[str]]) -> None:
    """Print a summary. Its text, which opens with any caveats, has the values of its JSON."""
    summary = _without_nan({"format_version": FORMAT_VERSION, **summary})
    if as_json:
        _echo(json.dumps(summary, indent=2, allow_nan=False))
    else:
        opening = [line for text in summary.get("caveats", ()) for line in (*wrapped(text), "")]
        _echo("\n".join(map(_printable, (*opening, *lines(summary)))))


def _echo(text: str, *, err: bool = False) -> None:
    try:
        click.echo(text, err=err)
    except OSError as error:
        if error.errno != errno.EINVAL or not is_windows():
            raise
        # That is how Windows reports a closed pipe. The flush at exit would fail on it again.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), (sys.stderr if err else sys.stdout).fileno())
        raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error


def _printable(text: str) -> str:
    """Spells out control characters, so that a name in a file cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _without_nan(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
