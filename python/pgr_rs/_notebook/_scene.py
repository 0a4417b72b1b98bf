"""What the widget's script is told: the scene, which seldom changes, and a frame for each round."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._drawing import live
from .._drawing.layout import Flags, layout_of
from .._game.stepping import Game
from .._support.display import share
from .._support.mistakes import named, wrong_value
from .._support.wording import printable

_MOST_NODES = 20_000
#: The curve has no more pixels than this, and a frame must not grow with the run.
_MOST_POINTS = 500


class Moment(NamedTuple):
    """One round of the history."""

    round: int
    cooperation: float
    success: float
    b: float


def require_drawable(n_nodes: int) -> None:
    if n_nodes > _MOST_NODES:
        raise wrong_value(
            named("network") + f" has {n_nodes:,} nodes, but the widget draws at most "
            f"{_MOST_NODES:,}; step through a larger one with Game"
        )


def roles(game: Game) -> dict[str, Flags]:
    rules, nobody = game._fitted, np.zeros(game.network.n_nodes, dtype=bool)
    gateways = rules.gateways if rules.demand == "gateways" else None
    return {
        name: nobody if members is None else np.asarray(members)
        for name, members in (("gateway", gateways), ("refuser", rules.refusers))
    }


def name_of(game: Game, node: int) -> str:
    return printable(game.network._directory.shown(node))


def scene(game: Game) -> dict[str, Any]:
    network = game.network
    require_drawable(network.n_nodes)
    layout = layout_of(network)
    caption = [live.KINDS[layout.kind], *live.misplaced(layout)]
    if network.n_edges > live.MOST_LINKS:
        caption.append("There are so many links that some are left out.")
    return {
        "view": live.view_of(layout, network.edges, roles(game)),
        "names": [name_of(game, node) for node in range(network.n_nodes)],
        "degrees": network.degree.tolist(),
        "caption": " ".join(caption),
    }


def frame(game: Game, recruits: Flags, history: Sequence[Moment]) -> dict[str, Any]:
    """The last of the `history` is the game's present round."""
    success, count = history[-1].success, int(game.cooperators.sum())
    shown = [*history[: -1 : 1 + len(history) // _MOST_POINTS], history[-1]]
    return {
        "b": game.b,
        "text": f"Round {game.round:,}: {count:,} of {len(recruits):,} nodes cooperate, "
        f"and {share(success)} of the messages arrive.",
        # A byte for each node: 1 if it cooperates, and 2 more if it is a recruit.
        "nodes": (game.cooperators + 2 * recruits).astype(np.uint8).tobytes(),
        "curve": [
            [each.round, round(each.cooperation, 4), round(each.success, 4)] for each in shown
        ],
    }
