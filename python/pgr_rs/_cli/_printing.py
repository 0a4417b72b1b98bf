"""Results go to standard output, as text or JSON; all else goes to standard error."""

import errno
import json
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import click

from .._reports.layout import Summary, as_text, is_windows, printable, without_nan

FORMAT_VERSION = 1


def note(message: str) -> None:
    _echo(f"pgr: {printable(' '.join(message.splitlines()))}", err=True)


def report(summary: Summary, as_json: bool, lines: Callable[[Summary], Iterable[str]]) -> None:
    """Print a summary. Its text, which opens with any caveats, has the values of its JSON."""
    summary = without_nan({"format_version": FORMAT_VERSION, **summary})
    if as_json:
        _echo(json.dumps(summary, indent=2, allow_nan=False))
    else:
        _echo(as_text(summary, lines(summary)))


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
