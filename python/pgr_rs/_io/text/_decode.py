"""From the bytes of a text file, however it was saved, to UTF-8 with "\\n" line ends."""

from __future__ import annotations

import codecs
import io
import itertools
import re
from collections.abc import Iterator

from ..._support.mistakes import marked, warn
from .errors import fault, shown

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{1,40}encoding=["']([A-Za-z][\w-]{0,30})""")
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\v\f\r"))
_ALL_BUT_CONTROL = bytes(set(range(256)) - set(_CONTROL_BYTES))
# A byte that is not UTF-8 is read as Windows-1252, or as Latin-1 where that leaves a gap.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}

_GUESSED = re.compile("[\udc80-\udcff]")
_MOST_JUDGED_BYTES = 10_000


def _one_of(characters: bytes) -> str:
    return "[" + "".join(chr(0xDC00 + byte) for byte in characters) + "]"


_HIGH = _one_of(bytes(set(range(128, 256)) - set("\xa0–—…•".encode("cp1252"))))
_LETTER = f"(?:[A-Za-z]|{_HIGH})"
# Western words have an accent here and there. Other scripts fill whole words with such bytes,
# and other Latin code pages have letters where Windows-1252 has symbols or nothing.
_NOT_WESTERN = re.compile(
    f"{_HIGH}{{4,}}|(?<![A-Za-z]){_HIGH}{{3}}(?![A-Za-z])"
    + "|" + _one_of(b"\x81\x83\x8d\x8f\x90\x9d")
    + "|" + _one_of("†‡ˆ‰˜£¤¥¦¨¬¯±³¸¹¼¾".encode("cp1252")) + f"(?={_LETTER})"
    + "|(?<=[A-Za-z])" + _one_of("‚„“”‹›¡¢§©¶¿".encode("cp1252")) + "(?=[a-z])"
)  # fmt: skip


class _Guesses:
    """How much of the text that was taken for Windows-1252 does not look like it."""

    def __init__(self) -> None:
        self._guessed = self._odd = 0
        self._example = ""

    def encoded(self, text: str) -> bytes:
        try:
            return text.encode()
        except UnicodeEncodeError:
            if self._guessed < _MOST_JUDGED_BYTES:
                self._judge(text)
            return text.translate(_WESTERN).encode()

    def _judge(self, text: str) -> None:
        self._guessed += len(_GUESSED.findall(text))
        for found in _NOT_WESTERN.finditer(text):
            self._odd += len(found[0])
            if not self._example:
                start = max(text.rfind("\n", 0, found.start()) + 1, found.start() - 20)
                self._example = text[start : start + 80].partition("\n")[0].translate(_WESTERN)

    def report(self, file: str) -> None:
        if self._odd and 5 * self._odd >= self._guessed:
            warn(
                f"{file}: the text is not UTF-8, and read as Windows-1252 it has "
                f"{shown(self._example)}; "
                + marked(
                    "if that is misspelled, name its encoding, as in `encoding='cp1251'` for "
                    "Cyrillic or `encoding='shift_jis'` for Japanese"
                )
            )


def utf8_pieces(file: str, pieces: Iterator[bytes], encoding: str | None) -> Iterator[bytes]:
    """Re-encode a stream of bytes, refusing it at the first piece that is not text."""
    start = next(pieces, b"")
    encoding = encoding or _stated_encoding(start)
    errors = "strict" if encoding else "surrogateescape"
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding or "utf-8")(errors), translate=True
    )
    line, guesses = 1, _Guesses()
    for count, piece in enumerate(itertools.chain([start], pieces, [b""])):
        try:
            text = decoder.decode(piece, final=not piece)
            data = guesses.encoded(text if count else text.lstrip("\ufeff"))
        except UnicodeError:
            raise fault(
                file,
                f"the file is binary, cut short, or not {encoding} text; "
                + marked("if it is text, name its encoding with `encoding=...`"),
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
    guesses.report(file)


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
