"""What is added to the recommendation: a typical run, the key nodes, and a commitment's saving."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING

import numpy as np

from ..._game import engine
from ..._game.setup import Grid, Setup
from ..._results import replay
from ..._support.progress import progress_bar
from ._answers import Answer
from ._certify import certify
from ._search import search, search_runs
from .key_nodes import FIGURES, busiest, if_each_quits
from .question import COMMITMENT, Question

if TYPE_CHECKING:
    import xarray as xr

_CANDIDATE_RUNS = 9
_KEY_NODES, _KEY_RUNS = 5, 20


def with_replay(advice: xr.Dataset, question: Question, answer: Answer) -> xr.Dataset:
    """The run is the median of a few by all that it delivers, so it is typical in speed too."""
    assert answer.recruits is not None
    conditions, player = question.conditions, question.player
    whole = dataclasses.replace(player, schedule=dataclasses.replace(player.schedule, burn_in=0))
    (successes,) = whole.successes(conditions, [(answer.b, answer.recruits)], _CANDIDATE_RUNS)
    median = int(np.argsort(successes, kind="stable")[_CANDIDATE_RUNS // 2])

    n = conditions.network.n_nodes
    rounds = replay.kept_rounds(player.schedule.rounds, n)
    grid = Grid((answer.b,), cooperators=np.isin(np.arange(n), answer.recruits))
    work = engine.Work([median], player.resources.threads, lambda _: None)
    played: list[engine.Finished] = []
    setup = Setup(conditions.rules, grid, player.schedule)
    engine.play(conditions.network, setup, work, played.append, snapshots=rounds)
    success = played[0].series.reshape(-1, 3)[rounds, 0].tolist()
    cooperators = played[0].cooperators.reshape(-1, n)
    return replay.stored(advice, replay.Replay(median, rounds, success, cooperators))


def with_key_nodes(advice: xr.Dataset, question: Question, answer: Answer) -> xr.Dataset:
    nodes = busiest(question.conditions, advice["forwarded"].values, _KEY_NODES)
    figures = np.full((len(FIGURES), advice.sizes["node"]), np.nan)
    figures[:, nodes] = if_each_quits(
        question.conditions, answer.b, nodes, question.player, _KEY_RUNS
    )
    by_node = {f"key_{name}": ("node", own) for name, own in zip(FIGURES, figures, strict=True)}
    return advice.assign({**by_node, "key_runs": _KEY_RUNS})


def with_commitment(
    advice: xr.Dataset, question: Question, answer: Answer, seeks_reward: bool
) -> xr.Dataset:
    """The answer to the same question if the recruits commit themselves."""
    pass_mark, progress = question.pass_mark, question.player.resources.progress
    planned = sum(search_runs(pass_mark)) + pass_mark.runs
    with progress_bar(progress, total=planned, label="commitment") as advance:
        committed = dataclasses.replace(
            question.changed({"commitment": COMMITMENT}),
            player=question.player.reporting_to(advance),
        )
        rivals = committed.by_reward() if seeks_reward else committed.by_size(answer.b)
        (pick,) = search([rivals], pass_mark, committed.counts)
        (passed,) = certify([pick], pass_mark, committed.counts) if pick else [None]
        advance(planned)
    b, size = np.nan, np.nan
    if pick and passed:
        b, nodes = pick.start(passed.rung)
        size = len(nodes)
    return advice.assign(committed_b=b, committed_adopters=float(size), committed_rounds=COMMITMENT)
