"""Text in a CSV cell, such that a spreadsheet shows it and never runs it."""

# A spreadsheet runs a field that starts with one of these, even a quoted one. The apostrophe is
# among them so that dropping one leading apostrophe always restores the text.
_NEEDS_APOSTROPHE = ("=", "+", "-", "@", "'")


def guarded(text: str) -> str:
    """The text, after an apostrophe if it could be taken for a formula."""
    return "'" + text if _needs_apostrophe(text) else text


def unguarded(cell: str) -> str:
    """The text before it was `guarded`. An apostrophe that guards nothing belongs to the text."""
    return cell[1:] if cell.startswith("'") and _needs_apostrophe(cell[1:]) else cell


def quoted(text: str) -> str:
    """A field in the quotes of RFC 4180."""
    return '"' + text.replace('"', '""') + '"'


def _needs_apostrophe(text: str) -> bool:
    return text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(_NEEDS_APOSTROPHE)
