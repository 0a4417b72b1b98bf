"""Chooses an order of nodes, and finds about how many of it are needed, or what reward.

Nothing here is promised: a poor choice can only make the advice larger, or slower to certify.
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..._support.binomial import upper_bound
from .pass_mark import PassMark
from .runs import Count, Start

#: The search's realizations start here, far from those that certify.
_FIRST_REALIZATION = 2**32
#: Each pass: the certifying runs divided by its own, and the most sizes that it tries.
_PASSES = ((36, 16), (12, 8), (10, 6))


class Candidate:
    """A ladder of starts from one order of the nodes: ever more of them, or ever higher rewards.

    A rung is a position in `sizes`, which rise and say how much each start asks for.
    """

    def __init__(
        self, name: str, sizes: Sequence[float], start: Callable[[int], Start], pass_mark: PassMark
    ) -> None:
        self.name, self.sizes, self.start, self._pass_mark = name, sizes, start, pass_mark
        #: By rung. The hits are counted for each scenario, and the worst one decides.
        self._hits: dict[int, NDArray[np.int64]] = {}
        self._runs = Counter[int]()
        #: The highest rung that is clearly too low, and the lowest that looks safe.
        self.too_low: int | None = None
        self.safe: int | None = None
        #: The estimated size at which the test is passed half the time.
        self.crossing = math.inf
        self.best_rate = 0.0

    def rung_for(self, size: float) -> int:
        """The lowest with at least this size, or else the highest."""
        return min(int(np.searchsorted(self.sizes, size)), len(self.sizes) - 1)

    @property
    def is_hopeless(self) -> bool:
        return self.too_low == len(self.sizes) - 1

    def loses_to(self, other: "Candidate") -> bool:
        if self.too_low is None or other.safe is None:
            return False
        return self.sizes[self.too_low] >= other.sizes[other.safe]

    def rungs_to_try(self, most: int) -> list[int]:
        # A few runs without a failure prove little, so the window ends one step beyond them.
        beyond = [rung for rung in self._runs if self.safe is not None and rung > self.safe]
        low, high = self.too_low or 0, min(beyond, default=len(self.sizes) - 1)
        return sorted(set(np.linspace(low, high, most).round().astype(int).tolist()))

    def learn(self, hits: dict[int, NDArray[np.int64]], runs: int) -> None:
        from scipy.optimize import isotonic_regression

        self._hits |= {rung: own + self._hits.get(rung, 0) for rung, own in hits.items()}
        fewest = {rung: int(own.min()) for rung, own in self._hits.items()}
        self._runs.update(dict.fromkeys(hits, runs))
        rungs, goal, needed = sorted(self._runs), self._pass_mark.goal, self._pass_mark.pass_rate
        rates = [fewest[rung] / self._runs[rung] for rung in rungs]
        fit = isotonic_regression(rates, weights=[self._runs[rung] for rung in rungs]).x
        self.too_low = self.safe = None
        for rung, rate in zip(rungs, fit, strict=True):
            if rate < goal and upper_bound(fewest[rung], self._runs[rung], 0.95) < needed:
                self.too_low = rung
            if self.safe is None and 1 - rate <= (1 - needed) / 3:
                self.safe = rung
        self.best_rate, self.crossing = float(fit[-1]), math.inf
        if self.best_rate >= needed:
            first = int(np.argmax(fit >= needed))
            around = slice(max(first - 1, 0), first + 1)
            sizes = [self.sizes[rung] for rung in rungs[around]]
            self.crossing = float(np.interp(needed, fit[around], sizes))


def search_runs(pass_mark: PassMark) -> list[int]:
    """The runs of each pass."""
    return [pass_mark.runs // part for part, _ in _PASSES]


def search(
    rivals: Sequence[Sequence[Candidate]], pass_mark: PassMark, counts: Sequence[Count]
) -> list[Candidate | None]:
    """The best of each reward's candidates; the first, if they tie. None if all are hopeless."""
    first = _FIRST_REALIZATION
    for runs, (_, most) in zip(search_runs(pass_mark), _PASSES, strict=True):
        tries = {each: each.rungs_to_try(most) for each in itertools.chain(*rivals)}
        starts = [each.start(rung) for each, rungs in tries.items() for rung in rungs]
        realizations = range(first, first := first + runs)
        hits = iter(np.column_stack([count(starts, realizations) for count in counts]))
        for each, rungs in tries.items():
            each.learn({rung: next(hits) for rung in rungs}, runs)
        rivals = [
            [each for each in group if not (each.is_hopeless or any(map(each.loses_to, group)))]
            for group in rivals
        ]
    return [
        min(group, key=lambda each: (each.crossing, -each.best_rate), default=None)
        for group in rivals
    ]
