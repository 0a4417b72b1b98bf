"""The test that a start must pass."""

import itertools
import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..._support import checks

_MOST_GOAL = 0.9999
_FEWEST_RUNS = 200
#: There are enough runs for a start to pass with this share of the failures that the goal allows.
_LENIENCE = 0.7
_BATCHES = 6
#: A start is given up if one that just passes would fail as often with less than this chance.
_FUTILE = 0.01


@dataclass(frozen=True)
class PassMark:
    """A start below the goal fails more often than `allowed` in `runs`, with that confidence."""

    goal: float
    confidence: float
    runs: int
    allowed: int

    @classmethod
    def checked(cls, goal: object, confidence: object) -> Self:
        from scipy.special import bdtr, ndtri

        p = checks.real("goal", goal, above=0, high=_MOST_GOAL)
        level = checks.real("confidence", confidence, low=0.5, below=1)
        normal = (float(ndtri(level)) / (1 - _LENIENCE)) ** 2 * p / (1 - p)
        runs = 100 * math.ceil(max(normal, _FEWEST_RUNS, 10 / (1 - p)) / 100)
        allowed = 0
        while bdtr(allowed + 1, runs, 1 - p) <= 1 - level:
            allowed += 1
        while bdtr(allowed, runs, 1 - p) > 1 - level:  # an extreme confidence in a low goal
            runs += 100
        return cls(p, level, runs, allowed)

    @property
    def pass_rate(self) -> float:
        return 1 - self.allowed / self.runs

    @property
    def batches(self) -> list[range]:
        """The test's realizations. It may stop after each batch."""
        ends = [self.runs * k // _BATCHES for k in range(_BATCHES + 1)]
        return list(itertools.starmap(range, itertools.pairwise(ends)))

    def most_failures(self, runs: int) -> int:
        """With which a start stays in play after this many runs."""
        from scipy.special import bdtrc

        for failures in range(min(self.allowed, runs)):
            if bdtrc(failures, runs, 1 - self.pass_rate) < _FUTILE:
                return failures
        return self.allowed

    def early_marks(self) -> list[int]:
        """For each batch, the most failures with which a start may pass there and then, or −1.

        They use up only what the whole numbers of the last mark leave of the risk.
        """
        from scipy.special import bdtr

        failures, risk = np.arange(self.allowed + 1), 1 - self.confidence
        chances = [bdtr(failures, batch.stop, 1 - self.goal) for batch in self.batches[:-1]]
        for halvings in range(2, 20):
            marks = [int(np.count_nonzero(own <= risk / 2**halvings)) - 1 for own in chances]
            if self._chance_to_pass([*marks, self.allowed]) <= risk:
                return [*marks, self.allowed]
        return [*[-1] * len(chances), self.allowed]

    def _chance_to_pass(self, marks: list[int]) -> float:
        """Of a start that is exactly at the goal. Any worse one has less."""
        from scipy.special import bdtr

        failures, passed = np.arange(self.allowed + 1), 0.0
        in_play = (failures == 0).astype(float)
        for batch, mark in zip(self.batches, marks, strict=True):
            at_most = bdtr(failures.clip(max=len(batch)), len(batch), 1 - self.goal)
            in_play = np.convolve(in_play, np.diff(at_most, prepend=0))[: len(failures)]
            passed += float(in_play[: mark + 1].sum())
            in_play[: mark + 1] = 0
        return passed
