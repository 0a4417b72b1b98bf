"""The page's map: a still picture, and the data from which its script makes a live one."""

from __future__ import annotations

import base64
import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..._drawing.layout import Layout, plain_layout
from ..._drawing.live import KINDS, MARKS, misplaced, some, view_of
from ..._networks.network import Network
from ..._results.replay import Replay, replay_of
from ..._support.wording import counted
from ..blocks import percent
from ..markup import tag
from ._node_table import MOST_NODES, roles

if TYPE_CHECKING:
    import xarray as xr

#: The width of the still picture, and its margin.
_STILL, _MARGIN = 640, 16
_MOST_STILL_LINKS = 12_000
_FILLS = ["#b4bcc4", "#0072b2"]
_CONTROLS = """<div id="live" hidden>
<canvas id="canvas" role="img" aria-label="The network"></canvas>
<p class="zoom"><button id="zoom-in" type="button" aria-label="Zoom in">+</button><button
id="zoom-out" type="button" aria-label="Zoom out">−</button><button id="zoom-reset"
type="button">All</button></p></div>"""
_SLIDER = """<p class="controls" id="player" hidden><button id="play" type="button">Play</button>
<input id="slider" type="range" min="0" value="0" aria-label="Round"></p>"""


def figure(own: xr.Dataset, network: Network | None) -> Iterator[str]:
    """`own` is the advice for one reward."""
    if network is None or network.n_nodes > MOST_NODES:
        why = "this page was made without the network" if network is None else "it is too large"
        yield tag("p", f"There is no picture, since {why}.")
        return
    layout, by_role = plain_layout(network), roles(own)
    replay = replay_of(own) if float(own.get("recommended", np.nan)) == float(own["b"]) else None
    data = view_of(layout, network.edges, by_role)
    data |= {"fills": _FILLS, "frames": _frames(replay) if replay else []}
    points, home = np.array(data["nodes"]), np.array(data["home"])
    yield f"<figure>{_still(points, home, network.edges, by_role)}{_CONTROLS}"
    yield _legend(by_role, has_replay=replay is not None)
    if replay:
        yield _SLIDER + '<output id="state" for="slider"></output>'
    yield '<output id="picked"></output></figure>'
    outside = int(((points < home[0]) | (points > home[1])).any(axis=1).sum())
    yield tag("p", _caption(layout, network, float(own["b"]), outside), "aside")
    yield (
        '<p class="aside" id="hint" hidden>Drag to move the picture. Zoom with its buttons, a '
        "pinch or a double click. Pick a node to see its figures.</p>"
    )
    if replay:
        yield tag("p", _story(replay))
    # Only numbers and this file's own words are in it, so nothing in it can end the element.
    packed = json.dumps(data, separators=(",", ":"))
    yield f'<script type="application/json" id="map">{packed}</script>'


def _frames(replay: Replay) -> list[dict[str, Any]]:
    return [
        {
            "text": f"{_moment(replay, frame)}.".capitalize(),
            "bits": base64.b64encode(np.packbits(states, bitorder="little").tobytes()).decode(),
        }
        for frame, states in enumerate(replay.cooperators)
    ]


def _moment(replay: Replay, frame: int) -> str:
    states = replay.cooperators[frame]
    return (
        f"in round {replay.rounds[frame] + 1:,}, {states.sum():,} of {len(states):,} nodes forward "
        f"and {percent(replay.success[frame])} of the messages arrive"
    )


def _story(replay: Replay) -> str:
    last = len(replay.rounds) - 1
    moments = [_moment(replay, frame) for frame in sorted({0, min(9, last), last})]
    return f"The replay is one typical run: {'; '.join(moments)}."


def _caption(layout: Layout, network: Network, b: float, outside: int) -> str:
    sentences = [KINDS[layout.kind], f"The recruits are those for reward {b:g}."]
    if outside:
        sentences.append(
            f"The first view is of the main area, with up to {counted(outside, 'node')} outside it."
        )
    sentences += misplaced(layout)
    if network.n_edges > _MOST_STILL_LINKS:
        sentences.append("There are so many links that some may be left out.")
    return " ".join(sentences)


def _mark(name: str, fill: str, x: int = 0, y: int = 0) -> str:
    mark = MARKS[name]
    return (
        f'<path transform="translate({x} {y})" d="{mark["path"]}" stroke="{mark["colour"]}" '
        f'stroke-width="2" fill="{fill if mark["filled"] else "none"}"/>'
    )


def _legend(by_role: dict[str, NDArray[np.bool_]], has_replay: bool) -> str:
    entries = {name: _mark(name, "white") for name, nodes in by_role.items() if nodes.any()}
    for name, fill in zip(
        ("not forwarding", "forwarding" + " at the time" * has_replay), _FILLS, strict=True
    ):
        entries[name] = f'<circle r="5" fill="{fill}"/>'
    listed = "".join(
        f'<li><svg viewBox="-11 -11 22 22" aria-hidden="true">{shape}</svg>{name}</li>'
        for name, shape in entries.items()
    )
    return f'<ul class="legend">{listed}</ul>'


def _still(
    points: NDArray[np.int64],
    home: NDArray[np.int64],
    edges: NDArray[np.int64],
    by_role: dict[str, NDArray[np.bool_]],
) -> str:
    """The first round, for a reader without scripts."""
    side = max((home[1] - home[0]).max(), 1)
    upright = np.column_stack([points[:, 0] - home[0, 0], home[1, 1] - points[:, 1]])
    pixels = upright * (_STILL - 2 * _MARGIN) // side + _MARGIN
    width, height = (home[1] - home[0]) * (_STILL - 2 * _MARGIN) // side + 2 * _MARGIN
    ends = pixels[some(edges, _MOST_STILL_LINKS)].reshape(-1, 4).tolist()
    links = "".join("M{} {} {} {}".format(*each) for each in ends)
    dots = "".join(f"M{x} {y}h0" for x, y in np.unique(pixels, axis=0).tolist())
    starts = by_role["recruit"] | by_role["volunteer"]
    marks = "".join(
        _mark(name, _FILLS[int(starts[node])], *pixels[node].tolist())
        for name in MARKS
        for node in np.flatnonzero(by_role[name])
    )
    return (
        f'<svg id="still" viewBox="0 0 {width} {height}" role="img" aria-label="The network">'
        f'<path d="{links}" stroke="#d5dadf" stroke-width=".6"/>'
        f'<path d="{dots}" stroke="{_FILLS[0]}" stroke-width="5" stroke-linecap="round"/>'
        f"{marks}</svg>"
    )
