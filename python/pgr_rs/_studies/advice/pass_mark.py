"""The test that a start must pass."""

import math
from dataclasses import dataclass
from typing import Self

from ..._support import checks

_MOST_GOAL = 0.9999
_FEWEST_RUNS = 200
#: There are enough runs for a start to pass with this share of the failures that the goal allows.
_LENIENCE = 0.7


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
