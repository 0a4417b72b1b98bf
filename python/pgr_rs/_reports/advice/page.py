"""The advice as one HTML file that needs no other, and runs no script."""

from __future__ import annotations

import base64
import io
import warnings
from collections.abc import Callable, Iterator
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import _core, plot
from ..._game.rules import TABLE
from ..._networks.network import Network
from ..._support.atomic import atomic_path
from ..._support.wording import counted
from ..layout import Summary
from . import wording

if TYPE_CHECKING:
    import xarray as xr

#: Each map adds some hundred kilobytes to the page.
_MOST_MAPS = 8
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def write(path: Path, advice: xr.Dataset, summary: Summary, network: Network, command: str) -> None:
    title = f"Whom to recruit: {Path(summary['network']['file']).name}"
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    parts = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        _tag("title", title),
        f"<style>\n{style}</style>\n<main>",
        _tag("h1", title),
        *_answer(advice, summary),
        *_recruits(advice, summary, network),
        *_assumptions(summary),
        _tag("h2", "To repeat this"),
        _tag("pre", command),
        _tag("p", f"With pgr-rs {_core.VERSION}."),
        "</main>\n</html>\n",
    ]
    with atomic_path(path) as temporary:
        temporary.write_text("\n".join(parts), encoding="utf-8", errors="backslashreplace")


def _answer(advice: xr.Dataset, summary: Summary) -> Iterator[str]:
    yield from (f'<p class="caveat">{escape(text)}</p>' for text in summary["caveats"])
    yield _tag(
        "p",
        "Nodes pass messages on at a cost, and the reward b is paid when one arrives. Cooperation "
        "then takes over or collapses, depending on who starts.",
    )
    yield _tag("p", f"The network: {wording.network(summary)}. {wording.full_cooperation(summary)}")
    yield _tag("h2", "The advice")
    working = wording.working(summary)
    if working:
        yield _tag("p", wording.promise(summary)) + _table(wording.advice_table(summary))
    yield from (_tag("p", sentence) for sentence in wording.failures(summary))
    if not working:
        return
    yield _figure(lambda ax: plot.adopters(advice, ax=ax), (6, 3.4), "Recruits by reward")
    if summary["stress_runs"]:
        goal = summary["parameters"]["goal"]
        shares = [own["stressed"].values() for own in working]
        short = [[p is not None and p < goal for p in row] for row in zip(*shares, strict=True)]
        yield _tag("h2", "If an assumption is wrong")
        yield _tag("p", f"{wording.stress(summary)} Shaded cells fall short of the goal.")
        yield _table(wording.stress_table(summary), short)
        yield from (_tag("p", note) for note in summary["stress_notes"])
    yield _tag("h2", "Who earns") + _tag("p", wording.INCOME)
    yield _table(wording.income_table(summary))


def _recruits(advice: xr.Dataset, summary: Summary, network: Network) -> Iterator[str]:
    named = [own for own in wording.working(summary) if own["recruits"]]
    if named:
        yield _tag("h2", "The recruits") + _tag("p", "Best first. Open a reward to see its nodes.")
    for place, own in enumerate(named):
        heading = f"b = {own['b']:g}: {counted(own['adopters'], 'node')}"
        yield f"<details{' open' * (place == len(named) // 2)}>{_tag('summary', heading)}"
        if place < _MOST_MAPS:
            yield _map(advice, own["b"], network)
        yield f"<ol>{''.join(_tag('li', name) for name in own['recruit_names'])}</ol></details>"


def _map(advice: xr.Dataset, b: float, network: Network) -> str:
    # A tree map's own angles would put most nodes on a few rays.
    even = network.fit is not None and network.fit.objective == "tree"
    return _figure(
        lambda ax: plot.disc(advice, b=b, network=network, even_angles=even, ax=ax),
        (6, 6),
        f"The recruits for b = {b:g} on the map",
    )


def _assumptions(summary: Summary) -> Iterator[str]:
    game = summary["parameters"]
    changed = [f"Here “{name}” means: {TABLE[name].meaning}" for name in game["rules"]]
    items = [
        wording.forwarding(summary),
        "In the paper's rules (Kleineberg and Helbing, 2017), each node sends as much as any "
        "other, to anyone. A hop costs its sender 1, the chain shares the reward, and nodes tend "
        "to copy a random neighbour that earns more. No rule is fitted to real operators.",
        f"This game: {wording.game(summary)}.",
        *changed,
        f"A run is functional if over half of the messages arrive from round {game['burn_in']:,} "
        f"on. The advice says nothing of the time after round {game['rounds']:,}.",
        "The recruits are the first nodes of a ranking. Some other set may be smaller.",
    ]
    yield _tag("h2", "The assumptions")
    yield f"<ul>{''.join(_tag('li', item) for item in items)}</ul>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _table(rows: wording.Rows, shaded: list[list[bool]] | None = None) -> str:
    """`shaded` has a value for each cell but the headings of rows and columns."""
    lines = ["".join(f'<th scope="col">{escape(cell)}</th>' for cell in rows[0])]
    for at, (first, *cells) in enumerate(rows[1:]):
        marks = shaded[at] if shaded else [False] * len(cells)
        starts = ('<td class="short">' if mark else "<td>" for mark in marks)
        rest = (f"{start}{escape(cell)}</td>" for start, cell in zip(starts, cells, strict=True))
        lines.append(f'<th scope="row">{escape(first)}</th>{"".join(rest)}')
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="table"><table>\n{body}\n</table></div>'


def _figure(draw: Callable[[Axes], object], inches: tuple[float, float], meaning: str) -> str:
    figure, image = Figure(figsize=inches, layout="constrained"), io.BytesIO()
    with warnings.catch_warnings():
        # The list below a map has every name, also those that the figure's font cannot draw.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        draw(figure.subplots())
        figure.savefig(image, format="png", dpi=180, metadata={"Software": None})
    data = base64.b64encode(image.getvalue()).decode()
    return f'<img alt="{escape(meaning)}" src="data:image/png;base64,{data}">'
