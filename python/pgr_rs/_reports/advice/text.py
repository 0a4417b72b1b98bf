"""The advice on a terminal, in the parts that `recruit` finishes one after another."""

from collections.abc import Iterable, Iterator

from .. import plain_words
from ..blocks import Block, Table, as_lines
from ..headings import network_lines
from ..layout import Summary, wrapped
from . import consequences, wording

_LATER = {
    "stress": consequences.stress,
    "key_nodes": consequences.quitting,
    "commitment": consequences.commitment,
}


def lines(summary: Summary) -> Iterator[str]:
    for step in ("advice", *_LATER):
        yield from of_step(step, summary)


def of_step(step: str, summary: Summary) -> Iterator[str]:
    if step != "advice":
        yield from _section(_LATER[step](summary))
        return
    yield from as_lines(wording.opening(summary))
    yield from _section(wording.recruits(summary))
    yield from ["", *network_lines(summary["network"], wording.by_map(summary))]
    yield from wrapped(f"Game:    {plain_words.game(summary)}")
    yield from as_lines([wording.full_cooperation(summary), *wording.grounds(summary)])
    yield from _section(wording.alternatives(summary))
    if wording.recommended(summary) is None:
        yield from _section(
            wording.recruits_at(own) for own in wording.working(summary) if own["adopters"]
        )
    yield from _section(consequences.incomes(summary))


def _section(blocks: Iterable[Block]) -> Iterator[str]:
    needs_gap = True
    for block in blocks:
        yield from [""] * needs_gap
        yield from as_lines([block])
        needs_gap = isinstance(block, Table)
