"""The advice as a dataset, with the reason wherever there is none."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ..._game.earnings import earnings_of
from ..._support.binomial import lower_bound, upper_bound
from ._search import Candidate
from .orders import most_recruited
from .pass_mark import PassMark
from .runs import Conditions, Count

#: From this multiple of the reward that breaks even, more is no advice worth giving.
_AMPLE = 100
#: The runs that try such a reward. They are neither the search's nor the test's.
_PROBES = range(2**33, 2**33 + 30)


class Answer(NamedTuple):
    """For one reward. Without recruits there is a reason."""

    recruits: NDArray[np.uint32] | None = None
    placement: str = ""
    hits: int = 0
    reason: str = ""


def obstacle(conditions: Conditions, delivered: float, threads: int) -> str:
    """What keeps any reward from working, if anything does."""
    if delivered > 0.5:
        return ""
    network, rules = conditions.network, conditions.rules
    without = dataclasses.replace(rules, refusers=None)
    if without != rules and earnings_of(network, without, threads).delivered > 0.5:
        return "the refusers stop too many messages"
    return f"the {'map' if network._is_hyperbolic else 'routing'} delivers too little"


def reason(
    conditions: Conditions,
    rivals: Sequence[Candidate],
    pass_mark: PassMark,
    break_even: float,
    count: Count,
) -> str:
    """Why none of a reward's candidates was certified, on a map that delivers enough."""
    if any(each.best_rate >= pass_mark.goal for each in rivals):
        return "the best start is too close to the goal to certify"
    network, rules = conditions.network, conditions.rules
    if rules.fee is not None and rules.fee <= np.min(np.asarray(rules.cost)):
        return "the fee leaves a relay nothing"
    # The reward is blamed only if a larger one is seen to work.
    ample, more_works = min(_AMPLE * break_even, _core.MAX_AMOUNT), False
    if rivals[0].b < ample:
        hits = max(count([(ample, each.order) for each in rivals], _PROBES))
        more_works = upper_bound(hits, len(_PROBES), 0.95) >= pass_mark.goal
    if all(len(each.order) < most_recruited(network, rules) for each in rivals):
        other = "the reward is too low" if more_works else "the rules stand in the way"
        return f"the ranking is too short, or {other}"
    if more_works:
        return "the reward is too low"
    return "an ample reward fails too, so the rules or the network stand in the way"


def variables(answers: Sequence[Answer], pass_mark: PassMark, n_nodes: int) -> dict[str, Any]:
    adopters, shares, lows = np.full((3, len(answers)), np.nan)
    priority = np.zeros((len(answers), n_nodes), dtype=np.int32)
    for row, (recruits, _, hits, _) in enumerate(answers):
        if recruits is not None:
            adopters[row], shares[row] = len(recruits), hits / pass_mark.runs
            lows[row] = lower_bound(hits, pass_mark.runs, pass_mark.confidence)
            priority[row, recruits] = np.arange(1, len(recruits) + 1)
    return {
        "adopters": ("b", adopters),
        "chosen": (("b", "node"), priority > 0),
        "priority": (("b", "node"), priority),
        "placement": ("b", np.array([answer.placement for answer in answers], dtype=object)),
        "p_functional": ("b", shares),
        "low": ("b", lows),
        "runs": ("b", np.where(np.isnan(adopters), 0, pass_mark.runs)),
        "reason": ("b", np.array([answer.reason for answer in answers], dtype=object)),
    }
