"""Whether runs have settled.

A run's drift is its mean cooperation over the later half of the stationary rounds, less that over
the earlier half. A run that rests between cooperation and collapse drifts only by chance, and ever
less as it gets longer. One that climbs, falls or switches does not.

Runs that keep swinging up and down, as they can with mutation, would take very long to lose their
drift. They count as settled once all runs of the cell lie between the states, without a trend.
"""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.mistakes import keyword, warn
from .._support.wording import counted

if TYPE_CHECKING:
    import xarray as xr

#: Mean cooperation between the two states, in which runs on the paper's networks do not stay.
_BETWEEN = (0.1, 0.75)
#: A run drifts from this much on; or from the second, if its cell's runs share one trend.
_DRIFT, _DRIFT_IN_A_TREND = 0.02, 0.005
#: A run that has stayed between the states for so many stationary rounds may wander further.
_LONG, _DRIFT_IF_LONG = 1000, 0.05
#: A trend is a mean drift of so many standard errors.
_TREND = 4
#: The fewest runs that show a trend, or that speak for others whose drift is not known.
SAMPLE = 5
#: Long runs swing if this share of them rises and as many fall. Short ones may be parting.
_EACH_WAY = 0.2
#: A cell's result is in doubt from this share of drifting runs.
_DOUBTFUL = 0.05


class UnsettledWarning(UserWarning):
    """Some runs were still drifting when they ended, so more rounds may change the result."""


def willing_share(refusers: Any) -> float:
    """The most cooperation there can be, given None or one boolean a node."""
    return 1 - sum(refusers) / len(refusers) if refusers else 1


def lie_between(cooperation: NDArray[np.float64], willing: Any) -> NDArray[np.bool_]:
    """Which runs have a stationary cooperation between the two states."""
    between: NDArray[np.bool_] = cooperation > _BETWEEN[0] * willing
    between &= cooperation < _BETWEEN[1] * willing
    return between


def count_between(result: xr.Dataset) -> int:
    """The number of such runs in a result, whether they drift or rest."""
    refusers = json.loads(result.attrs["parameters"]).get("rules", {}).get("refusers")
    return int(lie_between(result["stationary_cooperation"].values, willing_share(refusers)).sum())


class Settling(NamedTuple):
    """For each cell: its runs between the states, those of known drift, and those that drift."""

    between: NDArray[np.int64]
    known: NDArray[np.int64]
    drifting: NDArray[np.int64]
    runs: int

    @classmethod
    def of(
        cls, between: NDArray[np.bool_], drift: NDArray[np.float32], stationary_rounds: int
    ) -> Settling:
        """Both arrays end in the realizations. A drift that is not known is NaN."""
        known = between & ~np.isnan(drift)
        count, drift = known.sum(axis=-1), np.where(known, drift, 0)
        total, squares = drift.sum(axis=-1), np.square(drift).sum(axis=-1)
        # Student's t > _TREND, solved so that no cell divides by zero.
        trend = (count >= SAMPLE) & (
            total**2 * (count - 1 + _TREND**2) > _TREND**2 * count * squares
        )
        long = stationary_rounds >= _LONG
        least = np.where(trend, _DRIFT_IN_A_TREND, _DRIFT_IF_LONG if long else _DRIFT)[..., None]
        rising, falling = (drift > least).sum(axis=-1), (drift < -least).sum(axis=-1)
        drifting = rising + falling
        if long:
            both_ways = (count >= SAMPLE) & (np.minimum(rising, falling) >= _EACH_WAY * count)
            drifting = np.where(between.all(axis=-1) & both_ways & ~trend, 0, drifting)
        return cls(between.sum(axis=-1), count, drifting, between.shape[-1])

    @property
    def doubtful(self) -> NDArray[np.bool_]:
        """The cells in which enough runs drift, to judge by those that are known."""
        speak_for = np.where(self.known >= SAMPLE, self.between / np.maximum(self.known, 1), 1)
        return self.drifting * speak_for >= _DOUBTFUL * self.runs

    @property
    def undecided(self) -> NDArray[np.bool_]:
        """The cells with too few known drifts, if the others could make them doubtful."""
        at_most = self.drifting + self.between - self.known
        return (self.known < SAMPLE) & (at_most >= _DOUBTFUL * self.runs) & ~self.doubtful

    def warn_if_doubtful(self, rounds: int, cells: str) -> None:
        """`cells` is the word for them."""
        if not (doubtful := self.doubtful).any():
            return
        worst = np.argmax(np.where(doubtful, self.between, 0))
        between, known, drifting = (int(np.ravel(counts)[worst]) for counts in self[:3])
        found = f"{between:,} of {counted(self.runs, 'run')}"
        if doubtful.size > 1:
            found = f"in {doubtful.sum():,} of {doubtful.size:,} {cells}, up to {found}"
        warn(
            f"{found} lay between cooperation and collapse, and "
            f"{'at least ' * (known < between)}{drifting:,} of those still drifted, so the result "
            f"may not have settled by round {rounds:,}; try " + keyword("rounds", 10 * rounds),
            UnsettledWarning,
        )
