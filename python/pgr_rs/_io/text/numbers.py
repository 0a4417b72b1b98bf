"""Which fields of a table are numbers, and which numbers are in doubt."""

import re
from collections.abc import Sequence

OTHER_MARK = "has another decimal mark than the other numbers"

_NUMBER = re.compile(r"[+\-−]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][+-]?\d++)?", re.ASCII)
_MISSING = re.compile(r"[-?.]*|#?n/?a|nan|null|none", re.IGNORECASE)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def is_number(field: str) -> bool:
    """Whether a field is a number, with a decimal point or a decimal comma."""
    return _NUMBER.fullmatch(field) is not None


def is_missing(field: str) -> bool:
    """Whether a field is empty, or one of the words that tools write for no value."""
    return _MISSING.fullmatch(field) is not None


def as_number(field: str) -> float:
    """The value of a field that `is_number`."""
    return float(field.replace(",", ".").replace("−", "-"))


def is_fraction(field: str) -> bool:
    """Whether a field is a number that is not whole."""
    return is_number(field) and as_number(field) % 1 != 0


def is_count(field: str) -> bool:
    """Whether a field is a whole number that could count or index nodes."""
    return field.isascii() and field.isdigit() and len(field) < 19


def doubt_about_thousands(fields: Sequence[str], delimiter: str) -> tuple[str, str] | None:
    """A field and its problem, if numbers such as 1,200 may have a separator of thousands."""
    marked = _marked_numbers(fields)
    if len({"," in field for field in marked}) > 1:
        return max(marked, key=lambda field: bool(_THOUSANDS.fullmatch(field))), OTHER_MARK
    if not (marked and could_be_thousands(marked)):
        return None
    whole = [abs(as_number(field)) for field in set(fields).difference(marked) if is_number(field)]
    is_usual_mark = all(("," in field) == (delimiter == ";") for field in marked)
    # A program that writes 10 without decimals does not write 1.2 as 1.200.
    is_padded = any(field.endswith("0") for field in marked)
    if whole and is_usual_mark and not is_padded and max(whole) < 100:
        return None
    if not whole and (is_usual_mark or delimiter != ","):
        return None
    field = marked[0]
    digits, fraction = re.sub("[.,]", "", field), field.replace(",", ".") + "0"
    return field, f"could be {digits} or {as_number(field):g}; write {digits} or {fraction}"


def _marked_numbers(fields: Sequence[str]) -> list[str]:
    return [field for field in fields if ("." in field or "," in field) and is_number(field)]


def could_be_thousands(fields: Sequence[str]) -> bool:
    return all(map(_THOUSANDS.fullmatch, _marked_numbers(fields)))
