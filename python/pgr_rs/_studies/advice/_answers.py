"""From a question to an answer for each reward, and the one that is recommended."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ._certify import certify
from ._reasons import Failure, failures
from ._search import Candidate, search
from .question import Question
from .runs import Nodes

#: A lower reward is preferred as long as it needs at most this multiple of the fewest recruits.
_MORE_RECRUITS = 2


class Answer(NamedTuple):
    """For one reward. Without recruits there is a reason."""

    b: float
    recruits: Nodes | None = None
    placement: str = ""
    #: The test's functional runs and all its runs, in the scenario that did worst.
    hits: int = 0
    runs: int = 0
    binding: str = ""
    reason: str = ""
    lever: str = ""


def answers(
    question: Question, rewards: Sequence[float] | None
) -> tuple[list[Answer], Answer | None]:
    """Without rewards, the one answer has the least. The recommended one comes second."""
    rivals = [question.by_reward()] if rewards is None else list(map(question.by_size, rewards))
    picks = search(rivals, question.pass_mark, question.counts)
    hopeful = [pick for pick in picks if pick is not None]
    # Chosen before the test, which therefore holds for it as for any reward named in advance.
    favourite = _favourite(hopeful, has_budget=question.orders.budget is not None)
    certified = dict(
        zip(hopeful, certify(hopeful, question.pass_mark, question.counts), strict=True)
    )
    lost = [own for pick, own in zip(picks, rivals, strict=True) if not (pick and certified[pick])]
    why = iter(failures(question, lost))
    found, recommended = [], None
    for pick, group in zip(picks, rivals, strict=True):
        if pick is not None and (passed := certified[pick]) is not None:
            rung, hits, runs, binding = passed
            found.append(
                Answer(*pick.start(rung), pick.name, hits, runs, question.scenario(binding))
            )
            recommended = found[-1] if pick is favourite else recommended
        else:
            found.append(_without_recruits(group[0], next(why)))
    return found, recommended


def rule(rewards: Sequence[float] | None, has_budget: bool) -> str:
    """Which reward is recommended, in words."""
    if rewards is None:
        return "the least that passed the test with so many recruits"
    if len(rewards) == 1:
        return "the only one that was asked about"
    if has_budget:
        return (
            "the lowest that looked safe: in trial runs before the test, any lower one "
            "failed too often with the recruits that the budget allows"
        )
    return (
        "a compromise between paying little and recruiting few: in trial runs before the test, any "
        "lower reward failed too often, or needed over twice as many recruits as a higher one"
    )


def _favourite(candidates: Sequence[Candidate], has_budget: bool) -> Candidate | None:
    # One that only just works might fail its test, and leave nothing to recommend.
    safe = [each for each in candidates if each.safe is not None]
    if not safe:
        return max(candidates, key=lambda each: (each.best_rate, each.start(0)[0]), default=None)
    fewest = max(min(each.crossing for each in safe), 1)
    most = math.inf if has_budget else _MORE_RECRUITS * fewest
    return min((each for each in safe if each.crossing <= most), key=lambda each: each.start(0)[0])


def _without_recruits(candidate: Candidate, failure: Failure) -> Answer:
    return Answer(candidate.start(len(candidate.sizes) - 1)[0], **failure._asdict())
