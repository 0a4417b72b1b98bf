"""Tells a file's format by the marks in the catalogue."""

from .catalogue import FORMATS, READ, Format
from .errors import fault


def recognise(start: bytes) -> Format | None:
    """The format that is read and whose mark a text has. A table has none."""
    return next((each for each in READ.values() if each.mark and each.mark("", start)), None)


def not_read(file: str, content: bytes, sought_in: str = "text") -> Format | None:
    """The format that is not read and whose mark the content has."""
    others = (each for each in FORMATS if each.way_out and each.sought_in == sought_in)
    return next((each for each in others if each.mark and each.mark(file, content)), None)


def refuse_others(file: str, content: bytes, sought_in: str = "text") -> None:
    """Refuse the formats that are not read, some of which would pass for a table."""
    if other := not_read(file, content, sought_in):
        raise fault(file, f"this is {other.name}: that format is not read; " + other.way_out)
