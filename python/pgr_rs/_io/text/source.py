"""The one place where a file is opened: decompressed, decoded and held to the size limits."""

from __future__ import annotations

import bz2
import gzip
import io
import itertools
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..._support.limits import require_memory
from ._decode import utf8_pieces
from .errors import fault

MAX_TEXT_BYTES = 4 * 10**9
MAX_LINE_BYTES = 2**20
# Real networks shrink 3 to 50 times. Judging by the ratio stops an endless file long before
# MAX_TEXT_BYTES would; small files are exempt, since they can do no harm.
MAX_EXPANSION = 250
_EXEMPT_BYTES = 16 * 2**20

# No longer than a line may be, so only a line that spans pieces can be too long.
_PIECE_BYTES = MAX_LINE_BYTES // 4
_MEMORY_PER_BYTE = 8

_BZIP2 = re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)")
_COMMENTS = rb"(?:\s|[#%][^\n]*+)*+"
_FORMATS = {
    "GraphML": re.compile(rb"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|html)", re.IGNORECASE),
    "GML": re.compile(_COMMENTS + rb'(?:[A-Za-z]\w*+\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}graph\s*+\['),
    "Pajek": re.compile(_COMMENTS + rb"\*(?:network|vertices)\s", re.IGNORECASE),
}


@dataclass(frozen=True)
class Source:
    """A file's text as UTF-8 with "\\n" line ends, and its format: "table" or a key of _FORMATS."""

    file: str
    data: bytes
    format: str

    def line_at(self, offset: int) -> int:
        """The number of the line that holds a byte."""
        return self.data.count(b"\n", 0, offset) + 1


def suffix(file: str) -> str:
    """A file's lower-case suffix, looking past that of its compression."""
    return Path(re.sub(r"\.(gz|bz2)$", "", file.lower())).suffix


def load(file: str, encoding: str | None) -> Source:
    """Read a file once, from start to end, so that a pipe will do."""
    text = io.BytesIO()
    format, open_line = "table", 0
    with io.FileIO(file) as raw:
        for piece in utf8_pieces(file, _pieces(file, raw), encoding):
            if not text.tell():
                format = next((name for name, s in _FORMATS.items() if s.match(piece)), "table")
            first_end = piece.find(b"\n")
            length = open_line + (len(piece) if first_end < 0 else first_end)
            # GraphML and GML are often written without any line breaks.
            if length > MAX_LINE_BYTES and format not in ("GraphML", "GML"):
                raise fault(
                    file,
                    f"the line is longer than the limit of {MAX_LINE_BYTES:,} bytes; "
                    "a table needs one link or one node on each line",
                    text.getvalue().count(b"\n") + 1,
                )
            open_line = length if first_end < 0 else len(piece) - piece.rfind(b"\n") - 1
            text.write(piece)
    data = text.getvalue()
    if not data or data.isspace():
        raise fault(file, "the file is empty; check that it was written or downloaded in full")
    return Source(file, data, format)


class _Counted(io.RawIOBase):
    """A stream that counts the bytes taken from it, and whose start can be seen first."""

    def __init__(self, raw: io.FileIO) -> None:
        self._raw = raw
        self.taken = 0
        self.start = b""
        while len(self.start) < 16 and (more := raw.read(16)):
            self.start += more

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self.start[self.taken : self.taken + len(buffer)] or self._raw.read(len(buffer))
        buffer[: len(data)] = data
        self.taken += len(data)
        return len(data)


def _pieces(file: str, raw: io.FileIO) -> Iterator[bytes]:
    """The file's bytes, decompressed if its first bytes say so."""
    stored_size = os.fstat(raw.fileno()).st_size
    counted = _Counted(raw)
    stream: io.BufferedIOBase = io.BufferedReader(counted)
    if counted.start.startswith(b"\x1f\x8b"):
        stream = gzip.GzipFile(fileobj=stream)
    elif _BZIP2.match(counted.start):
        stream = bz2.BZ2File(stream)
    else:
        _check_room(file, stored_size)
    size = 0
    for count in itertools.count(1):
        try:
            piece = stream.read(_PIECE_BYTES)
        except (EOFError, OSError, zlib.error) as error:
            if getattr(error, "errno", None):
                raise
            raise fault(
                file, f"the compressed data is damaged or cut short ({error}); get a fresh copy"
            ) from None
        if not piece:
            return
        size += len(piece)
        if count % (_EXEMPT_BYTES // _PIECE_BYTES) == 0:
            expansion = size / counted.taken
            estimate = max(size, int(expansion * stored_size))
            if expansion > MAX_EXPANSION:
                raise fault(
                    file,
                    f"the file decompresses to about {estimate / 1e6:,.0f} MB or more, "
                    f"{expansion:,.0f} times its size, and the limit is {MAX_EXPANSION} times; "
                    "if it really is a network, decompress it first",
                )
            _check_room(file, estimate)
        yield piece


def _check_room(file: str, size: int) -> None:
    if size > MAX_TEXT_BYTES:
        raise fault(
            file,
            f"about {size / 1e9:,.1f} GB of text are more than the limit of "
            f"{MAX_TEXT_BYTES / 1e9:.0f} GB; build the Network from arrays instead",
        )
    require_memory(size * _MEMORY_PER_BYTE, f"reading {file}")
