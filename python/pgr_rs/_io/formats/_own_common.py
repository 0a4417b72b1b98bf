"""What all the forms that write_network writes have in common."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator

from ..._support.arrays import Indices
from ..text.errors import fault, shown

#: The newest. A file has the oldest that holds its network.
FORMAT_VERSION = 3
# The names of CSV columns and of GraphML attributes alike.
VERSION_NAME = "pgr_format_version"
FIT_NAME = "pgr_fit"

# igraph and pandas can turn a whole number into a real one.
_VERSION = re.compile(r"([0-9]{1,18})(?:[.,]0*)?")
_BLOCK_ROWS = 50_000


def checked_version(file: str, version: str, line: int) -> int:
    """A file's format version, unless this release does not know it."""
    number = _VERSION.fullmatch(version)
    if not number or not 1 <= int(number[1]) <= FORMAT_VERSION:
        raise fault(
            file,
            f"the file has format version {shown(version)}, and this release of pgr-rs reads "
            f"up to version {FORMAT_VERSION}; upgrade pgr-rs",
            line,
        )
    return int(number[1])


def in_pieces(rows: Iterable[str]) -> Iterator[str]:
    """The rows joined, a block at a time."""
    rest = iter(rows)
    while piece := "".join(itertools.islice(rest, _BLOCK_ROWS)):
        yield piece


def index_pairs(links: Indices) -> Iterator[list[int]]:
    """The rows of an array as Python values, without holding them all."""
    for start in range(0, len(links), _BLOCK_ROWS):
        yield from links[start : start + _BLOCK_ROWS].tolist()


def escaped(character: re.Match[str]) -> str:
    """A character as \\xHH or \\uHHHH."""
    code = ord(character[0])
    return f"\\x{code:02x}" if code < 256 else f"\\u{code:04x}"
