"""Feeding a file to an XML parser."""

from xml.parsers import expat

from ..text.errors import fault
from ..text.source import Source

_PIECE_BYTES = 2**18


def parse(source: Source, parser: expat.XMLParserType) -> None:
    try:
        for start in range(0, len(source.data), _PIECE_BYTES):
            parser.Parse(source.data[start : start + _PIECE_BYTES], False)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise fault(
            source.file, f"this is not valid XML ({reason}); export it again", error.lineno
        ) from None
