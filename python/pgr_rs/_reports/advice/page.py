"""The advice as one HTML file, for someone who runs a router and has never seen the paper."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..._networks.network import Network
from .. import markup
from ..blocks import Block, Table
from ..layout import Summary
from ..markup import tag
from . import _explanations, _map, _node_table, consequences, wording
from .summary import by_reward

if TYPE_CHECKING:
    import xarray as xr


def html(advice: xr.Dataset, summary: Summary, network: Network | None, command: str | None) -> str:
    file = summary["network"]["file"]
    shown = consequences.shown_reward(summary) or summary["advice"][-1]
    own = next(each for each in by_reward(advice) if float(each["b"]) == shown["b"])
    body = [
        *(tag("p", text, "caveat") for text in summary["caveats"]),
        f'<div class="answer">{markup.blocks(wording.opening(summary))}</div>',
        *(tag("p", text, "caveat") for text in consequences.weak_spots(summary)),
        tag("h2", "What these words mean"),
        *(
            f"<p>{tag('b', term)} {markup.text(rest)}</p>"
            for term, rest in _explanations.terms(summary)
        ),
        *_section("Who is asked", wording.recruits(summary)),
        tag("h2", "The network"),
        tag("p", f"{_explanations.network(summary)} {wording.full_cooperation(summary)}"),
        *_map.figure(own, network),
        *_section("Who earns and who loses", consequences.incomes(summary)),
        *_section("If a key node quits", consequences.quitting(summary)),
        *_stress(summary),
        *_section("What a commitment would save", consequences.commitment(summary)),
        *_section("Other rewards", wording.alternatives(summary)),
        *_other_recruits(summary),
        tag("h2", "Find your node"),
        *_node_table.table(own, summary),
        *_node_table.left_out(network),
        tag("h2", "What the model cannot know"),
        markup.items("ul", _explanations.limits(summary)),
        *_section(
            "How this was worked out", [*wording.grounds(summary), _explanations.game(summary)]
        ),
        tag("p", f"Made with pgr-rs {advice.attrs['pgr_version']}{', by:' if command else '.'}"),
        tag("pre", command) if command else "",
    ]
    script = markup.resource("_drawing/network_view.js") + markup.resource(
        "_reports/advice/page.js"
    )
    title = "What to pay, and whom to ask" + (f": {Path(file).name}" if file else "")
    return markup.document(title, body, script)


def _section(title: str, blocks: Iterable[Block]) -> list[str]:
    content = markup.blocks(blocks)
    return [tag("h2", title), content] if content else []


def _stress(summary: Summary) -> Iterator[str]:
    blocks = list(consequences.stress(summary))
    yield from _section("If an assumption is wrong", blocks)
    if any(isinstance(block, Table) and block.short for block in blocks):
        goal = 100 * summary["parameters"]["goal"]
        yield tag(
            "p",
            f"A figure is shaded and bold if fewer than {goal:g}% of its runs were functional.",
            "aside",
        )


def _other_recruits(summary: Summary) -> Iterator[str]:
    is_open = " open" * (wording.recommended(summary) is None)
    for heading, names in map(wording.recruits_at, wording.others(summary)):
        if names:
            listed = markup.items("ol", names, "names")
            yield f"<details{is_open}>{tag('summary', heading)}{listed}</details>"
