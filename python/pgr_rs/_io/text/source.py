"""The one place where a file is opened: unpacked, decoded and held to the size limits."""

from __future__ import annotations

import bz2
import gzip
import io
import itertools
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ..._support.arrays import Indices
from ..._support.mistakes import Message
from . import _archive, _sizes, _workbook, marks
from ._decode import utf8_pieces
from ._members import Wanted
from .catalogue import Format
from .errors import EmptyFile, fault
from .patterns import suffix

__all__ = ["MAX_LINE_BYTES", "Source", "load", "suffix"]

MAX_LINE_BYTES = 2**20

# No longer than a line may be, so only a line that spans pieces can be too long.
_PIECE_BYTES = MAX_LINE_BYTES // 4
# A workbook in a zip archive is the deepest that people make.
_MOST_ARCHIVES = 2

_BZIP2 = re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)")


@dataclass(frozen=True)
class Source:
    """A file's text as UTF-8 with "\\n" line ends, and the format that its start shows."""

    #: For messages. A member or a sheet is named after its file: "a.zip/edges.csv".
    file: str
    data: bytes
    #: None for a table.
    format: Format | None

    def line_at(self, offset: int) -> int:
        """The number of the line that holds a byte."""
        return self.data.count(b"\n", 0, offset) + 1

    def lines_at(self, offsets: Sequence[int]) -> Indices:
        """The same for many bytes, in rising order."""
        gaps = [self.data.count(b"\n", *span) for span in itertools.pairwise([0, *offsets])]
        return np.cumsum(gaps, dtype=np.int64) + 1


def load(file: str, encoding: str | None, wanted: Wanted = "values") -> Source:
    """Read a file once, from start to end, so that a pipe will do.

    Of a zip archive or a workbook, this is the member or sheet that holds what is `wanted`.
    """
    with io.FileIO(file) as raw:
        size = os.fstat(raw.fileno()).st_size
        pieces = _pieces(file, raw, size, size)
        for depth in itertools.count():
            start = next(pieces, b"")
            marks.refuse_others(file, start, "bytes")
            pieces = itertools.chain([start], pieces)
            if not start.startswith(_archive.MAGIC):
                break
            if depth == _MOST_ARCHIVES:
                raise fault(file, "this is an archive within archives; unpack it first")
            archive = _archive.Archive(file, b"".join(pieces))
            size = min(size or archive.size, archive.size)
            if _workbook.is_workbook(archive):
                name, data = _workbook.sheet_text(archive, wanted)
                encoding = "utf-8"
            else:
                name = archive.choose(wanted)
                data = archive.read(name)
            _sizes.check_expansion(file, len(data), size)
            file += "/" + "".join(filter(str.isprintable, name))
            pieces = _pieces(file, io.BytesIO(data), len(data), size)
        return _text(file, utf8_pieces(file, pieces, encoding))


def _text(file: str, pieces: Iterator[bytes]) -> Source:
    text = io.BytesIO()
    format, open_line = None, 0
    for piece in pieces:
        if not text.tell():
            format = marks.recognise(piece)
        first_end = piece.find(b"\n")
        length = open_line + (len(piece) if first_end < 0 else first_end)
        if length > MAX_LINE_BYTES and not (format and format.free_of_lines):
            marks.refuse_others(file, text.getvalue())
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
        raise EmptyFile(
            Message(f"{file}: the file is empty; check that it was written or downloaded in full")
        )
    return Source(file, data, format)


class _Counted(io.RawIOBase):
    """A stream that counts the bytes taken from it, and whose start can be seen first."""

    def __init__(self, raw: BinaryIO) -> None:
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


def _pieces(file: str, raw: BinaryIO, raw_size: int, size_on_disk: int) -> Iterator[bytes]:
    """A stream's bytes, decompressed if its first bytes say so. A pipe has the size 0."""
    counted = _Counted(raw)
    stream: io.BufferedIOBase = io.BufferedReader(counted)
    if counted.start.startswith(b"\x1f\x8b"):
        stream = gzip.GzipFile(fileobj=stream)
    elif _BZIP2.match(counted.start):
        stream = bz2.BZ2File(stream)
    else:
        _sizes.check_room(file, raw_size)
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
        if count % (_sizes.EXEMPT_BYTES // _PIECE_BYTES) == 0:
            estimate = max(size, size * raw_size // counted.taken)
            _sizes.check_expansion(file, estimate, size_on_disk or counted.taken)
        yield piece
