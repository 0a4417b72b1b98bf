"""From the bytes of a text file, however it was saved, to UTF-8 with "\\n" line ends."""

from __future__ import annotations

import codecs
import io
import itertools
import re
from collections.abc import Iterator

from .errors import fault

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save the sheet as CSV",
    b"\xfd7zXZ": "compressed with xz; decompress it, or use gzip or bzip2",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; decompress it, or use gzip or bzip2",
    b"\x1f\x8b": "compressed twice; decompress it first",
}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{1,40}encoding=["']([A-Za-z][\w-]{0,30})""")
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\v\f\r"))
_ALL_BUT_CONTROL = bytes(set(range(256)) - set(_CONTROL_BYTES))
# A byte that is not UTF-8 is read as Windows-1252, or as Latin-1 where that leaves a gap.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def utf8_pieces(file: str, pieces: Iterator[bytes], encoding: str | None) -> Iterator[bytes]:
    """Re-encode a stream of bytes, refusing it at the first piece that is not text."""
    start = next(pieces, b"")
    for magic, what in _ARCHIVES.items():
        if start.startswith(magic):
            raise fault(file, f"this is a binary file, {what}")
    encoding = encoding or _stated_encoding(start)
    errors = "strict" if encoding else "surrogateescape"
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding or "utf-8")(errors), translate=True
    )
    line = 1
    for count, piece in enumerate(itertools.chain([start], pieces, [b""])):
        try:
            text = decoder.decode(piece, final=not piece)
            data = _encoded(text if count else text.lstrip("\ufeff"))
        except UnicodeError:
            raise fault(
                file,
                f"the file is binary, cut short, or not {encoding} text; "
                "if it is text, name its encoding with encoding=...",
            ) from None
        if len(piece) < len(start) or not count:
            data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS programs
        if control := data.translate(None, _ALL_BUT_CONTROL):
            raise fault(
                file,
                f"this is a binary file, or text with the control character {control[0]:#04x}; "
                "save the network as plain text, GraphML, GML or Pajek",
                line + data.count(b"\n", 0, data.index(control[0])),
            )
        line += data.count(b"\n")
        yield data


def _encoded(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:
        return text.translate(_WESTERN).encode()


def _stated_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes give away; None for UTF-8 or Western text."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every digit, separator and line end.
    even, odd = start[0:4096:2].count(0), start[1:4096:2].count(0)
    if max(even, odd) > max(len(start[:4096]) // 16, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    if declared := _XML_ENCODING.match(start):
        name = declared[1].decode().lower()
        if re.match(r"iso-?8859|windows-|cp\d|koi8|shift|euc|gb|big5", name):
            try:
                return codecs.lookup(name).name
            except LookupError:
                return None
    return None
