"""The readers' errors, all worded as "file, line N: what is wrong; the way out"."""

from __future__ import annotations

from ..._support.mistakes import wrong_value

_LONGEST_QUOTE = 60


class EmptyFile(ValueError):
    """A file holds nothing but blanks, which only a list of nodes may."""


def fault(file: str, message: str, line: int | None = None) -> ValueError:
    """The error for a file, or for one of its lines."""
    return wrong_value((f"{file}: " if line is None else f"{file}, line {line}: ") + message)


def shown(text: str) -> str:
    """A piece of a file, short and free of control characters, for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")
