"""Tests a candidate's starts from the largest down, on runs that the search has not seen.

The sequence is fixed before these runs, and the answer is the last size before the first that
fails. To return a size below the goal, the first such size of the sequence must have passed, so
the chance of that is one test's, however many are made. Giving a size up early only lowers it.
So does asking for several scenarios: a size that is below the goal in one must pass that one too.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ._search import Candidate
from .pass_mark import PassMark
from .runs import Count

#: The sequence opens with these multiples of the size that looks safe, in case it is not.
_RESERVES = (4, 2, 1.4, 1.25, 1.1, 1)
#: Sizes are played together: at first down to one that is too low, and then a few at a time.
_MOST_AT_FIRST, _MOST_LATER = 28, 8


class Certified(NamedTuple):
    rung: int
    #: Of the scenario with the lowest share.
    hits: int
    runs: int
    #: The scenario that failed most at the next rung, or at this one if that is the lowest.
    binding: int


@dataclass
class _Test:
    """Of one rung in one scenario."""

    failures: int = 0
    runs: int = 0
    has_passed: bool = False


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
        #: By rung in play, from the highest down, and by scenario.
        self.tests: dict[int, list[_Test]] = {}
        self.passed: Certified | None = None
        self._stopped_by: int | None = None

    def take_up(self, n_scenarios: int) -> bool:
        """Put the next rungs in play, if any are left."""
        rungs, self._waiting = self._waiting[: self._room], self._waiting[self._room :]
        self.tests = {rung: [_Test() for _ in range(n_scenarios)] for rung in rungs}
        self._room = _MOST_LATER
        return bool(self.tests)

    def give_up_above(self, most_failures: int) -> None:
        for at, tests in enumerate(self.tests.values()):
            failures = [test.failures for test in tests]
            if max(failures) > most_failures:
                self._stopped_by = failures.index(max(failures))
                self.tests, self._waiting = dict(itertools.islice(self.tests.items(), at)), []
                return

    def conclude(self) -> None:
        for rung, tests in self.tests.items():
            worst = max(tests, key=lambda test: test.failures / test.runs)
            hits = worst.runs - worst.failures
            self.passed = Certified(rung, hits, worst.runs, tests.index(worst))
        if self.passed and self._stopped_by is not None:
            self.passed = self.passed._replace(binding=self._stopped_by)


def certify(
    candidates: Sequence[Candidate], pass_mark: PassMark, counts: Sequence[Count]
) -> list[Certified | None]:
    """The lowest rung of each candidate that passes in all scenarios, on realizations from 0 on."""
    descents = [_Descent(candidate) for candidate in candidates]
    # Of several scenarios most are far from binding, and need few runs to show it.
    marks = pass_mark.early_marks() if len(counts) > 1 else [-1] * len(pass_mark.batches)
    while going := [descent for descent in descents if descent.take_up(len(counts))]:
        for batch, mark in zip(pass_mark.batches, marks, strict=True):
            for scenario, count in enumerate(counts):
                tried = [
                    (descent.candidate.start(rung), tests[scenario])
                    for descent in going
                    for rung, tests in descent.tests.items()
                    if not tests[scenario].has_passed
                ]
                hits = count([start for start, _ in tried], batch)
                for (_, test), own in zip(tried, hits, strict=True):
                    test.failures, test.runs = test.failures + len(batch) - own, batch.stop
                    test.has_passed = test.failures <= mark
            for descent in going:
                descent.give_up_above(pass_mark.most_failures(batch.stop))
        for descent in going:
            descent.conclude()
    return [descent.passed for descent in descents]
