"""Tests a candidate's sizes from the largest down, on runs that the search has not seen.

The sequence is fixed before these runs, and the answer is the last size before the first that
fails. To return a size below the goal, the first such size of the sequence must have passed, so
the chance of that is one test's, however many are made. Giving a size up early only lowers it.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ._search import Candidate
from .pass_mark import PassMark
from .runs import Count

#: The sequence opens with these multiples of the size that looks safe, in case it is not.
_RESERVES = (4, 2, 1.4, 1.25, 1.1, 1)
#: Sizes are played together: at first down to one that is too low, and then a few at a time.
_MOST_AT_FIRST, _MOST_LATER = 28, 8
_BATCHES = 6
#: A size is given up if one that just passes would fail as often with less than this chance.
_FUTILE = 0.01


class Certified(NamedTuple):
    size: int
    hits: int


class _Descent:
    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        # Every size is tried from the top down. Where safety comes slowly, that lies below it.
        near = candidate.rung_for(2 * candidate.crossing + 2)
        safe = near if candidate.safe is None else candidate.safe
        top, sizes = min(near, safe), candidate.sizes
        reserves = {safe} | {
            candidate.rung_for(k * (sizes[rung] + 1)) for k in _RESERVES for rung in (top, safe)
        }
        self._waiting = sorted({*reserves, *range(top + 1)}, reverse=True)
        too_low = -1 if candidate.too_low is None else candidate.too_low
        self._room = min(sum(rung >= too_low for rung in self._waiting), _MOST_AT_FIRST)
        #: By rung in play, from the highest down.
        self.failures: dict[int, int] = {}
        self.passed: Certified | None = None

    def take_up(self) -> bool:
        """Put the next rungs in play, if any are left."""
        self.failures = dict.fromkeys(self._waiting[: self._room], 0)
        self._waiting, self._room = self._waiting[self._room :], _MOST_LATER
        return bool(self.failures)

    def give_up_above(self, most_failures: int) -> None:
        kept = dict(itertools.takewhile(lambda own: own[1] <= most_failures, self.failures.items()))
        if len(kept) < len(self.failures):
            self.failures, self._waiting = kept, []

    def conclude(self, runs: int) -> None:
        for rung, failures in self.failures.items():
            self.passed = Certified(self.candidate.sizes[rung], runs - failures)


def certify(
    candidates: Sequence[Candidate], pass_mark: PassMark, count: Count
) -> list[Certified | None]:
    """The smallest size of each candidate that passes, on the realizations from 0 on."""
    descents = [_Descent(candidate) for candidate in candidates]
    ends = [pass_mark.runs * k // _BATCHES for k in range(_BATCHES + 1)]
    while going := [descent for descent in descents if descent.take_up()]:
        for first, end in itertools.pairwise(ends):
            tried = [(descent, rung) for descent in going for rung in descent.failures]
            hits = count([each.candidate.start(rung) for each, rung in tried], range(first, end))
            for (descent, rung), own in zip(tried, hits, strict=True):
                descent.failures[rung] += end - first - own
            for descent in going:
                descent.give_up_above(_most_failures(pass_mark, end))
        for descent in going:
            descent.conclude(pass_mark.runs)
    return [descent.passed for descent in descents]


def _most_failures(pass_mark: PassMark, runs: int) -> int:
    """With which a size stays in play after this many runs."""
    from scipy.special import bdtrc

    for failures in range(min(pass_mark.allowed, runs)):
        if bdtrc(failures, runs, 1 - pass_mark.pass_rate) < _FUTILE:
            return failures
    return pass_mark.allowed
