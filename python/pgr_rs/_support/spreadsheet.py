"""Text in a CSV cell, such that a spreadsheet shows it and never runs it."""

import re

# A spreadsheet runs a field that starts with one of these, even a quoted one. The apostrophe is
# among them so that dropping one leading apostrophe always restores the text.
_NEEDS_APOSTROPHE = ("=", "+", "-", "@", "'")
# Escaped: only what a text file cannot hold, and a backslash that would pass for such an escape.
_CODE = r"(?:x(?:0[0-8b-f]|1[0-9a-f]|5c)|ud[89a-f][0-9a-f]{2})"
_UNWRITABLE = re.compile(rf"[\x00-\x08\x0b-\x1f\ud800-\udfff]|\\(?={_CODE})")
_ESCAPE = re.compile(rf"\\{_CODE}")


def escaped(text: str) -> str:
    r"""The text with codes such as ``\x00`` for its control characters but tab and line feed."""
    return _UNWRITABLE.sub(lambda found: _code(ord(found[0])), text)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[0][2:], 16)), text)


def guarded(text: str) -> str:
    """The text, after an apostrophe if it could be taken for a formula."""
    return "'" + text if _needs_apostrophe(text) else text


def unguarded(cell: str) -> str:
    """The text before it was `guarded`. An apostrophe that guards nothing belongs to the text."""
    return cell[1:] if cell.startswith("'") and _needs_apostrophe(cell[1:]) else cell


def quoted(text: str) -> str:
    """A field in the quotes of RFC 4180."""
    return '"' + text.replace('"', '""') + '"'


def _code(character: int) -> str:
    return f"\\x{character:02x}" if character < 256 else f"\\u{character:04x}"


def _needs_apostrophe(text: str) -> bool:
    return text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(_NEEDS_APOSTROPHE)
