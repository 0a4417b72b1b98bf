"""The advice on a terminal."""

import json
import re
from collections.abc import Iterator

from ..headings import network_lines
from ..layout import Summary, table, wrapped
from . import wording

_MOST_NAMES = 100
_WIDTH = 100


def advice_lines(summary: Summary) -> Iterator[str]:
    yield from network_lines(summary["network"], wording.by_map(summary))
    yield f"Game:    {wording.game(summary)}"
    yield from wrapped(wording.full_cooperation(summary))
    if working := wording.working(summary):
        yield from ["", *wrapped(wording.promise(summary)), *table(wording.advice_table(summary))]
        yield wording.scope(summary)
    if failures := wording.failures(summary):
        yield from ["", *(line for sentence in failures for line in wrapped(sentence))]
    for own in working:
        if names := own["recruit_names"]:
            yield from ["", f"At b = {own['b']:g} recruit, best first:", *_listed(names)]
    if working:
        yield from ["", wording.INCOME, *table(wording.income_table(summary))]


def stress_lines(summary: Summary) -> Iterator[str]:
    yield from ["", *wrapped(wording.stress(summary)), *table(wording.stress_table(summary))]
    yield from (line for note in summary["stress_notes"] for line in wrapped(note))


def _listed(names: list[str]) -> Iterator[str]:
    """In lines that break between names. One that could be read as two is quoted."""
    line = " "
    for name in names[:_MOST_NAMES]:
        shown = name if re.fullmatch(r'[^\s,"]+', name) else json.dumps(name, ensure_ascii=False)
        if line.strip() and len(line) + len(shown) + 2 > _WIDTH:
            yield line
            line = " "
        line += f" {shown},"
    yield line.removesuffix(",")
    if len(names) > _MOST_NAMES:
        yield f"  and {len(names) - _MOST_NAMES:,} more; a file saved with -o has every name"
