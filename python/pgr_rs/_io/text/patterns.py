"""Pieces of the formats' marks, and the marks that are more than a pattern."""

import re
from pathlib import PurePath

START_BYTES = 2**18

COMMENTS = rb"(?:\s|[#%][^\n]*+)*+"
INI_COMMENTS = rb"(?:\s|[#;][^\n]*+)*+"
C_COMMENTS = rb"(?:\s|(?:#|//)[^\n]*+|/\*.*?\*/)*+"
XML_PROLOG = rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>)*+"
_SCALAR = rb'(?:"(?:[^"\\\n]|\\.)*+"|[-+\d.e]++|null|true|false)'
# A bracket alone is no mark: tables have names such as [a], [::1]:80, [[Rome]] and {3F25-04E0}.
JSON = (
    rb'(?:\[\s*+)*+\{\s*+(?:"|\}\s*+[,\]]|\}\s*+\Z)'
    rb"|(?!\[[^\[\]\n]*+\] *+[\t;|])(?:\[\s*+)++(?:" + _SCALAR + rb"\s*+,|\]|\Z)"
)

NETWORKX_HEADER = re.compile(rb"#[^\n]*+\n#\W{1,2}GMT\W{1,2}\w{3}\W{1,2}\w{3}\W")

_MULTILINE = re.compile(
    rb"(?:\s|#[^\n]*+)*+(?:[^\n{]*[ \t,;|]0\n)*+[^\n{]*[ \t,;|]\d++\n"
    rb"(?:\([^\n{]*\)|[^\s,;|{]++)[ \t,;|]\{[^\n]*\}(?:\n|\Z)"
)
_ATTRIBUTES = re.compile(rb"\W\{(?:[^\n:]*+:.*)?\}\n")
_FIRST_WORD = re.compile(rb"^[ \t]*+([^\s#%]\S*+)", re.MULTILINE)
_TWO_WORDS = re.compile(_FIRST_WORD.pattern + rb"[ \t]++(\S++)", re.MULTILINE)


def suffix(file: str) -> str:
    """A file's lower-case suffix, looking past that of its compression."""
    return PurePath(re.sub(r"\.(gz|bz2)$", "", file.lower())).suffix


def is_bare_graph6(file: str, text: bytes) -> bool:
    """Without its optional header, graph6 is a run of letters and signs that has no mark."""
    return suffix(file) in (".g6", ".s6") and bool(re.fullmatch(rb"[:?-~\n]+", text[:START_BYTES]))


def is_lgl(file: str, text: bytes) -> bool:
    return suffix(file) == ".lgl" and text.startswith(b"# ")


def is_multiline_adjlist(_: str, text: bytes) -> bool:
    """Its rows `node degree` would pass for links."""
    start = text[: 2**16]
    return bool(
        _MULTILINE.match(start) or (NETWORKX_HEADER.match(start) and _ATTRIBUTES.search(start))
    )


def is_tgf(_: str, text: bytes) -> bool:
    """Whether a lone `#` parts a row for each node from rows that link those nodes."""
    end = text.find(b"\n#\n", 0, text.rfind(b"#") + 2)  # One byte is far quicker to find.
    if end < 0:
        return False
    nodes = set()
    for name in _FIRST_WORD.finditer(text, 0, end):
        if name[1] in nodes:
            return False
        nodes.add(name[1])
    links = _TWO_WORDS.findall(text, end, end + START_BYTES)
    # The last row may be cut short.
    return bool(links) and all(map(nodes.issuperset, links[:-1] or links))
