"""Before an edge table is split: stray comments, and names that hold a delimiter."""

from __future__ import annotations

import re
from dataclasses import replace

from ...._support.mistakes import keyword
from ...._support.wording import counted
from ...text.errors import fault, shown
from ...text.source import Source, suffix
from ...text.table import Table, first_lines, is_number, likely_delimiters

# Python's way to print a tuple, nested up to three deep.
_TUPLE = r"\((?:[^()\n]|\((?:[^()\n]|\([^()\n]*+\))*+\))*+\)"
_RUN_OF_TUPLES = rf"^{_TUPLE}(?:[ \t,;|]{_TUPLE})*+(?=[ \t,;|]|$)"
_TWO_TUPLES = re.compile(rf"{_TUPLE}[ \t,;|]{_TUPLE}(?:[ \t,;|]|$)")
# All that stands above the first row that starts with two numbers, and that row.
_TWO_NUMBERS = rb"[ \t]*+\d++(?:[ \t]*+[,;|][ \t]*+|[ \t]++)\d++(?![^\s,;|])"
_OPENING = re.compile(rb"((?:(?!%b)[^\n]*+\n)*+)(%b[^\n]*+)" % (_TWO_NUMBERS, _TWO_NUMBERS))
_MOST_OPENING_BYTES = 2**14
_MOST_STRAYS = 10
_JOINED_ENDS = re.compile(r"\s*+[^\s:,;|]++:[^\s:,;|]++(?:\s++\w++=\S++)*+\s*+")


def with_tuples_quoted(source: Source) -> Source:
    """The text with quotes around names such as `(0, 1)`, which networkx writes without."""
    lines = first_lines(source)
    paired = [bool(_TWO_TUPLES.match(line)) for line in lines]
    # The first line may be a header, and a line of an adjacency list may be one node.
    rest = zip(lines[1:], paired[1:], strict=True)
    if not any(paired) or not all(two or re.fullmatch(_TUPLE, line) for line, two in rest):
        return source

    def quoted(run: re.Match[str]) -> str:
        return re.sub(_TUPLE, lambda name: '"' + name[0].replace('"', '""') + '"', run[0])

    text = re.sub(_RUN_OF_TUPLES, quoted, source.data.decode(), flags=re.MULTILINE)
    return replace(source, data=text.encode())


def with_stray_comments_marked(source: Source, header: bool | None) -> tuple[Source, str | None]:
    """The text with a `#` before the lines of its opening comments that lost theirs, and a note.

    They are told from links by the numbered nodes below them, and from a header by their length.
    This comes before the delimiter is looked for, which such lines would confuse.
    """
    opening = _OPENING.match(source.data, 0, _MOST_OPENING_BYTES)
    lines = opening[1].decode(errors="ignore").split("\n") if opening else []
    comments = [at for at, line in enumerate(lines) if line.lstrip().startswith(("#", "%"))]
    # Among named nodes a row of two numbers proves nothing, so the last row must have them too.
    last = source.data[-1000:].rstrip().rpartition(b"\n")[2]
    if not (opening and comments and re.match(rb"[#%]|" + _TWO_NUMBERS, last)):
        return source, None
    first = opening[2].decode(errors="ignore").strip()
    mark = next((mark for mark in "\t;|," if mark in first), None)
    width, like_links, strays = len(first.split(mark)), [], set()
    for at, line in enumerate(lines):
        words = line.split()
        if at in comments or len(words) < 3 or not any(map(str.isalpha, line)):
            continue
        fields = len(line.strip().split(mark))
        is_no_row = fields != width or len(words) > width + 3 or comments[0] < at < comments[-1]
        if is_number(words[0]) and is_no_row:
            like_links.append(line.strip())
        elif header or at > comments[-1] or max(width - 1, 2) <= fields <= width + 1:
            continue
        strays.add(at)
    if not strays or len(strays) > _MOST_STRAYS:
        return source, None
    text = "\n".join("# " * (at in strays) + line for at, line in enumerate(lines))
    source = replace(source, data=text.encode() + source.data[opening.end(1) :])
    if not like_links:
        return source, None
    return source, (
        f"{source.file}: skipped {counted(len(strays), 'line')} of words amid the opening "
        f"comments, from {shown(like_links[0])}"
    )


def check_ends_have_columns(source: Source) -> None:
    """Refuse layouts in which the second column is no node, though it would pass for one."""
    lines = first_lines(source)
    if any("=" in line for line in lines) and all(map(_JOINED_ENDS.fullmatch, lines)):
        raise fault(
            source.file,
            f"rows such as {shown(lines[0])} are Mini-NDN's links; put a line [links] above them",
        )


def delimiter_between_names(source: Source) -> tuple[str | None, str | None]:
    """The delimiter, where the likeliest one lies inside the names; or else a doubt about that.

    In `Perth,+Australia1 Darwin,+Australia2 3` commas and spaces both give three columns. Only
    the spaces give names that are the source of one link and the target of another.
    """
    likeliest, lines = likely_delimiters(source)[0], first_lines(source)
    if likeliest == " " or not lines:
        return None, None
    for rival in "\t;|, ".replace(likeliest, ""):
        rows = [line.split(None if rival == " " else rival) for line in lines]
        if len({len(row) for row in rows}) > 1 or len(rows[0]) < 2:
            continue
        # The first row may be a header, and "1, 2, 3" is only padded.
        ends = [name.strip(f"{likeliest} ") for row in rows[1:] or rows for name in row[:2]]
        if not all(likeliest in name for name in ends) or _ends_meet(source, likeliest):
            continue
        if _ends_meet(source, rival):
            return rival, None
        if suffix(source.file) not in (".csv", ".tsv"):
            return None, (
                f"{source.file}: split rows such as {shown(lines[-1])} at {likeliest!r} (pass "
                + keyword("delimiter", rival)
                + " if that is part of the names)"
            )
    return None, None


def _ends_meet(source: Source, delimiter: str) -> bool:
    """Whether some name is in both of the first two columns."""
    try:
        table = Table.detect(source, delimiter, None)
    except ValueError:
        return False
    return table[:2000].share_names(0, 1) or table.share_names(0, 1)
