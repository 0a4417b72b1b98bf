"""Text whose # or % could be a comment's or a name's."""

from __future__ import annotations

import re

from ...._support.wording import counted
from ...text.errors import fault, shown
from ...text.table import Table, is_count

_TIGHT_COMMENT = re.compile(rb"[#%]\w[^\n]*+")
_TIGHT_COMMENT_LINE = re.compile(rb"\n(%s)" % _TIGHT_COMMENT.pattern)


def check_comments(body: Table, width: int, labels: list[str]) -> str | None:
    """Refuse, or else count, the text whose `#` could be a comment's or a name's."""
    source = body.source
    if b"#" not in source.data and b"%" not in source.data:
        return None
    known = set(labels)
    marked = [label for label in labels if "#" in label or "%" in label]
    for label in marked:
        name, mark, _ = label.partition(" # ")
        if mark and (name in known or is_count(name)):
            raise fault(
                source.file,
                f"{shown(label)} could be a name or a name and a comment; "
                "move the comment to a line of its own",
                source.line_at(max(source.data.find(label.encode()), 0)),
            )

    hashtags = any(label.startswith(("#", "%")) for label in marked)
    delimiter = None if body.delimiter == " " else body.delimiter
    comments = [(match.start(1), match[1]) for match in _TIGHT_COMMENT_LINE.finditer(source.data)]
    if first := _TIGHT_COMMENT.match(source.data):
        comments.insert(0, (0, first[0]))
    # Above the first link, comments are expected: only one that names a node is in doubt.
    doubtful = [
        offset
        for offset, comment in comments
        if len(fields := comment.decode().split(delimiter)) == width
        and (hashtags or offset > body.offsets[0] or not known.isdisjoint(fields))
    ]
    if not doubtful:
        return None
    line = source.line_at(doubtful[0])
    if hashtags:
        raise fault(
            source.file,
            "this line could be a comment or a link, since some names start with # or %; "
            "put quotes around such names, or a space after a comment's mark",
            line,
        )
    return (
        f"{source.file}: skipped {counted(len(doubtful), 'row')} starting with # or % as "
        f"comments, from line {line} (put quotes around names that start so)"
    )
