"""What openpyxl's streaming reader passes over in a workbook's XML."""

import re
from typing import NamedTuple

#: Keeps openpyxl from deleting "x005F_" in text that means it. No real text has this character.
GUARD = "\ufdd0"

# A formula that gives "" has no value either, but is marked as a string.
_FORMULA = re.compile(
    rb'<c(?![^<>]*t="str")\b[^<>]*+><f\b(?:[^<>]*/>|[^<>]*+>[^<]*+</f>)'
    rb"(?:<v ?/>|<v>([^<]*+)</v>)?</c>"
)
_ESCAPE = re.compile(rb"_x([0-9A-Fa-f]{4})_")
_MERGED_DOWN = re.compile(rb'<mergeCell\s++ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')


class Formulas(NamedTuple):
    """How many of a sheet's formulas have no result, and whether every result is 0."""

    uncalculated: int
    give_only_zeros: bool


def formulas(sheet: bytes, workbook: bytes) -> Formulas:
    """XlsxWriter stores 0 for each formula, and asks for a calculation."""
    results = _FORMULA.findall(sheet)
    only_zeros = set(results) == {b"0"}
    is_pending = only_zeros and b'fullCalcOnLoad="1"' in workbook
    return Formulas(len(results) if is_pending else results.count(b""), only_zeros)


def unescaped(part: bytes) -> bytes:
    """With Excel's escapes, such as _x000D_ for a carriage return, as XML spells them."""

    def character(escape: re.Match[bytes]) -> bytes:
        code = int(escape[1], 16)
        if 0xD800 <= code <= 0xDFFF or code >= 0xFFFE:
            return escape[0]
        return b"_" if code == 0x5F else b"&#%d;" % (code if code >= 32 or code in (10, 13) else 32)

    return _ESCAPE.sub(character, part).replace(b"x005F_", b"x005F%b_" % GUARD.encode())


def merged_down(sheet: bytes) -> dict[int, list[tuple[int, int]]]:
    """By first row, the column from 0 and the last row of each cell that spans several rows."""
    from openpyxl.utils import column_index_from_string

    found: dict[int, list[tuple[int, int]]] = {}
    for column, first, last in _MERGED_DOWN.findall(sheet):
        place = column_index_from_string(column.decode()) - 1
        found.setdefault(int(first), []).append((place, int(last)))
    return found
