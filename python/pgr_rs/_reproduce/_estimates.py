"""Our numbers with their 95% intervals. The independent unit is always the realization."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from .._results.critical_mass import crossings
from .._support.binomial import wilson

_RESAMPLES = 2000


@dataclass(frozen=True)
class Estimate:
    """A value and its interval; NaN stands for what the runs do not determine."""

    value: float
    low: float = math.nan
    high: float = math.nan


def exact(value: float) -> Estimate:
    """A number without sampling error."""
    return Estimate(value, value, value)


def mean(samples: ArrayLike) -> Estimate:
    """The mean of the finite samples, with Student's interval."""
    values = np.asarray(samples, dtype=np.float64)
    values = values[np.isfinite(values)]
    if len(values) < 2:
        return Estimate(float(values[0]) if len(values) else math.nan)
    reach = stats.t.ppf(0.975, len(values) - 1) * stats.sem(values)
    return Estimate(*(float(values.mean() + side * reach) for side in (0, -1, 1)))


def proportion(outcomes: ArrayLike) -> Estimate:
    """The share of true outcomes, with Wilson's interval."""
    values = np.asarray(outcomes, dtype=np.bool_)
    share = float(values.mean())
    return Estimate(share, *wilson(share, len(values)))


def resampled_mean(samples: ArrayLike) -> Estimate:
    """The mean with a bootstrap interval, for samples too skewed for Student's."""
    values = np.asarray(samples, dtype=np.float64)
    return from_resamples(_weights(len(values)) @ values / len(values))


def resampled_thresholds(grid: xr.Dataset) -> xr.DataArray:
    """Critical masses along a new dimension `resample`, whose first entry is the grid itself.

    All curves share each resample, as they share their random numbers, so differences and
    ratios between them get the right interval.
    """
    functional = grid["functional"].sortby("c0").transpose(..., "realization", "c0")
    n = functional.sizes["realization"]
    weights, c0 = _weights(n), functional["c0"].values
    outcomes = functional.values.astype(np.float64)
    thresholds = np.empty((len(weights), *outcomes.shape[:-2]))
    for curve in np.ndindex(outcomes.shape[:-2]):
        thresholds[:, *curve] = crossings(weights @ outcomes[curve], n, c0)[0]
    thresholds[~np.isfinite(thresholds)] = np.nan
    dims = functional.dims[:-2]
    return xr.DataArray(thresholds, {name: grid[name].values for name in dims}, ("resample", *dims))


def from_resamples(values: ArrayLike) -> Estimate:
    """The first value, with the percentile interval of the others."""
    everything = np.asarray(values, dtype=np.float64)
    value, resamples = float(everything[0]), everything[1:]
    # Leaving out more undetermined resamples than a tail holds would narrow the interval.
    if math.isnan(value) or np.isnan(resamples).mean() > 0.025:
        return Estimate(value)
    low, high = np.nanquantile(resamples, [0.025, 0.975])
    return Estimate(value, min(float(low), value), max(float(high), value))


def _weights(n: int) -> NDArray[np.float64]:
    """How often each realization is taken: once each in row 0, at random in the others."""
    # RandomState's numbers are frozen across NumPy releases.
    drawn = np.random.RandomState(0).multinomial(n, np.full(n, 1 / n), size=_RESAMPLES)
    return np.vstack([np.ones(n), drawn])
