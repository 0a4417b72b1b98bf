"""Which character separates a table's columns, and which one quotes its fields."""

from __future__ import annotations

import re
from collections import Counter

from ..._support.mistakes import keyword, marked
from .errors import fault, shown
from .source import Source, suffix

_SAMPLE_BYTES = 2**16
_SAMPLE_LINES = 200
_NUMBER = re.compile(r"[+-]?\d++(?:[.,]\d++)?(?:[eE][+-]?\d++)?")
# Tabs used like spaces: to indent, several in a row, or mixed with spaces between numbers.
_ALIGNED = re.compile(r"^ *\t|\t *+\t *+\S|(?:^|\t)[\d.]++ ++[\d.]++(?:\t|$)")
_EXCEL_HINT = re.compile(rb'"?sep=([\t;|,])"?\n')
_CONTENT_LINE = re.compile(rb"^[ \t]*+[^#%\s]", re.MULTILINE)
_SINGLE_QUOTED = re.compile(r"(?:^|[\s,;|])'[^']+'(?:$|[\s,;|])")


def detect(source: Source, delimiter: str | None, if_ambiguous: str | None) -> tuple[str, str, int]:
    """The delimiter (" " for any run of blanks), the quote, and the offset of the table."""
    hint = _EXCEL_HINT.match(source.data)
    start = hint.end() if hint else 0
    lines, quote, offset = _sample(source)
    if delimiter:
        return delimiter, quote, start
    best, *rivals = likely_delimiters(source)
    # A comment just above that has as many of the delimiter names the columns.
    above = source.data[:offset].rstrip().rpartition(b"\n")[2]
    if rivals and above.count(best.encode()) == lines[0].count(best) > 1:
        rivals = []
    if rivals and not if_ambiguous:
        raise fault(
            source.file,
            f"rows such as {shown(lines[0])} could be split at {best!r} or at spaces; pass "
            + keyword("delimiter", best)
            + marked(" or `delimiter=' '`"),
            source.line_at(offset),
        )
    return if_ambiguous if rivals and if_ambiguous else best, quote, start


def likely_delimiters(source: Source) -> list[str]:
    """The delimiter that the file states or its first rows suggest, or two that are as likely."""
    if hint := _EXCEL_HINT.match(source.data):
        return [hint[1].decode()]
    return _delimiters(first_lines(source), suffix(source.file))


def first_lines(source: Source) -> list[str]:
    """The first lines that are not comments, with "q" in the place of any quoted text."""
    return _sample(source)[0]


def _sample(source: Source) -> tuple[list[str], str, int]:
    """The first lines, the quote, and the offset of those lines."""
    hint = _EXCEL_HINT.match(source.data)
    start = hint.end() if hint else 0
    first = _CONTENT_LINE.search(source.data, start)
    offset = first.start() if first else start
    sample = source.data[offset : offset + _SAMPLE_BYTES].decode(errors="ignore")
    if offset + _SAMPLE_BYTES < len(source.data):
        sample = sample.rpartition("\n")[0] or sample
    sample = "\n".join(line for line in sample.split("\n") if line.lstrip()[:1] not in "#%")

    single = len(_SINGLE_QUOTED.findall(sample))
    quote = "'" if single and '"' not in sample and _all_open_a_field(sample) else '"'
    # Quoted text and networkx's trailing {attributes} say nothing about the delimiter.
    sample = re.sub(
        f"(?<![^\\s,;|]){quote}[^{quote}]*+(?:{quote}{quote}[^{quote}]*+)*+{quote}", "q", sample
    )
    sample = re.sub(r" (?:\{|# )[^\t\n]*+", "", sample)
    lines = [line for line in sample.split("\n") if line.strip(" \t,;|")][:_SAMPLE_LINES]
    return lines, quote, offset


def _all_open_a_field(sample: str) -> bool:
    """Whether apostrophes at the start of a field are all closed, unlike in 's-Hertogenbosch."""
    return all(
        closing for closing in re.findall(r"(?<![^\s,;|])'(?:[^'\n]|'')*+('(?![^\s,;|]))?", sample)
    )


def _delimiters(lines: list[str], file_suffix: str) -> list[str]:
    """The delimiter that splits the lines most evenly, or two if nothing decides between them."""
    # Of equally regular candidates the earlier wins: semicolons go with decimal commas.
    scores = {mark: _regularity([row.count(mark) for row in lines]) for mark in "\t;|,"}
    mark = max(scores, key=scores.__getitem__)
    if not scores[mark]:
        return [" "]
    words = [row.split() for row in lines]
    marked_words = [word for row in words for word in row if mark in word]
    blank_score = _regularity([_gaps(row, mark) for row in words])
    if blank_score >= scores[mark] and mark == "," and all(map(_NUMBER.fullmatch, marked_words)):
        return [" "]
    if blank_score < scores[mark] or file_suffix in (".csv", ".tsv"):
        return [mark]
    if blank_score > scores[mark]:
        return [" "]
    if mark == "\t":
        return [" "] if any(map(_ALIGNED.search, lines)) else [mark]
    # "Node 1,Node 2" is two names with spaces, but "a b,c" could be either.
    return [mark, " "] if len(words[-1]) == 2 else [mark]


def _gaps(words: list[str], mark: str) -> int:
    """The gaps between a line's words; none if they only pad another delimiter, as in "1, 2"."""
    padded = any(word.startswith(mark) or word.endswith(mark) for word in words)
    return 0 if padded else max(len(words) - 1, 0)


def _regularity(separators: list[int]) -> float:
    """The share of lines that are split, less a little if they are split unevenly."""
    counts = Counter(count for count in separators if count)
    if 2 * counts.total() < len(separators) or not counts:
        return 0.0
    return (3 * counts.total() + max(counts.values())) / (4 * len(separators))
