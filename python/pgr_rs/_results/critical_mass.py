"""`critical_mass`: the initial share of cooperators at which half the runs are functional."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._support import checks
from .._support.arrays import Floats
from .._support.mistakes import named, wrong_type, wrong_value
from .no_grid import refuse_points

if TYPE_CHECKING:
    import xarray as xr

_RESAMPLES = 2000
_BLOCK_ELEMENTS = 1 << 20


def critical_mass(grid: xr.Dataset, *, confidence: float = 0.95) -> xr.Dataset:
    """Estimate the C0 at which half of the runs are functional.

    The share of functional runs is fitted by isotonic regression on C0, and the
    crossing of one half is interpolated linearly. The interval is a percentile bootstrap
    over whole runs, widened where the grid is too coarse to place the crossing.
    The same grid always gives the same answer.

    Parameters
    ----------
    grid : xarray.Dataset
        A result of `sweep`, or a selection from one that keeps the dimensions ``c0`` and
        ``realization``.
    confidence : float
        The interval's level, between 0 and 1.

    Returns
    -------
    xarray.Dataset
        ``threshold``, ``low`` and ``high`` over the grid's other dimensions. All three are
        NaN where the fit does not pass from below one half to above it. One end alone is
        NaN where it lies beyond the grid, and both are if there is a single run.
    """
    import xarray as xr

    confidence = checks.real("confidence", confidence, above=0, below=1)
    functional = outcomes_of(grid)
    c0 = functional["c0"].to_numpy().astype(np.float64)
    outcomes = functional.to_numpy().astype(bool, copy=False)

    estimates = np.empty((3, *outcomes.shape[:-2]))
    for curve in np.ndindex(outcomes.shape[:-2]):
        estimates[:, *curve] = _estimate(outcomes[curve], c0, confidence)

    dims = functional.dims[:-2]
    return xr.Dataset(
        {name: (dims, estimates[i]) for i, name in enumerate(("threshold", "low", "high"))},
        {name: coord for name, coord in functional.coords.items() if set(coord.dims) <= set(dims)},
        {**grid.attrs, "kind": "critical_mass", "confidence": confidence},
    )


def outcomes_of(grid: object) -> xr.DataArray:
    """The grid's ``functional``, with realization and rising c0 as its last dimensions."""
    import xarray as xr

    from .parts import refuse_given_start

    if not isinstance(grid, xr.Dataset):
        raise wrong_type(
            named("grid") + f" must be the Dataset that sweep returns, not a {type(grid).__name__}"
        )
    if "functional" not in grid:
        raise wrong_value(
            named("grid")
            + f" must be a result of sweep, with the variable 'functional'; it has {list(grid)}"
        )
    refuse_points("grid", grid)
    refuse_given_start("grid", grid)
    functional = grid["functional"]
    if not {"c0", "realization"} <= set(functional.dims) or "c0" not in functional.coords:
        raise wrong_value(
            named("grid")
            + " must be a result of sweep, with the dimensions c0 (and its values) and "
            f"realization; its 'functional' has the dimensions {functional.dims}"
        )
    c0 = functional["c0"].to_numpy()
    if c0.dtype.kind not in "fiu" or not np.isfinite(c0).all() or len(np.unique(c0)) < len(c0):
        raise wrong_value(f"grid's c0 must be distinct finite numbers, not {c0}")
    if functional.sizes["c0"] == 0 or functional.sizes["realization"] == 0:
        raise wrong_value(named("grid") + f" is empty: its sizes are {dict(functional.sizes)}")
    if functional.dtype != bool and not functional.isin([0, 1]).all():
        raise wrong_value(
            "grid's 'functional' must be true or false in every cell; it has other values, "
            "such as the gaps left by masking or by joining grids with different axes"
        )
    return functional.sortby("c0").transpose(..., "realization", "c0")


def _estimate(
    outcomes: NDArray[np.bool_], c0: Floats, confidence: float
) -> tuple[float, float, float]:
    """Threshold, low and high of one curve of (realization, c0) outcomes."""
    n = len(outcomes)
    threshold = float(crossings(outcomes.sum(axis=0)[None].astype(np.float64), n, c0)[0, 0])
    if not np.isfinite(threshold):
        return np.nan, np.nan, np.nan
    if n == 1:
        return threshold, np.nan, np.nan

    # Drawing n realizations is drawing how often each distinct row occurs, which is cheaper
    # and blind to their order. RandomState's numbers are frozen across NumPy releases.
    rows, repeats = np.unique(outcomes, axis=0, return_counts=True)
    random = np.random.RandomState(0)
    block = max(1, _BLOCK_ELEMENTS // max(rows.shape))
    resampled = []
    for start in range(0, _RESAMPLES, block):
        weights = random.multinomial(n, repeats / n, size=min(block, _RESAMPLES - start))
        resampled.append(crossings(weights.astype(np.float64) @ rows, n, c0))
    _, least, most = np.concatenate(resampled, axis=1)

    # Order statistics, since a resample that does not cross one half counts as infinite.
    tail = (1 - confidence) / 2
    low = min(float(np.quantile(least, tail, method="lower")), threshold)
    high = max(float(np.quantile(most, 1 - tail, method="higher")), threshold)
    return threshold, low if np.isfinite(low) else np.nan, high if np.isfinite(high) else np.nan


def crossings(counts: Floats, n: int, c0: Floats) -> Floats:
    """Where the isotonic fit of each row of `counts / n` passes one half.

    Returns three rows: the linear estimate, and the least and the most that the grid's
    spacing allows. They are -inf for a fit that starts at or above one half, and +inf for
    one that ends at or below it.

    The fit is the slope of the greatest convex minorant of the running sum of (share - 1/2),
    so it changes sign at that sum's minimum, and only the two slopes there are needed. The
    sums are whole numbers, which makes ties exact.
    """
    size = len(c0)
    sums = np.zeros((len(counts), size + 1))
    np.cumsum(2 * counts - n, axis=1, out=sums[:, 1:])
    rise = (sums - sums.min(axis=1, keepdims=True)) / (2 * n)
    # The fit is below one half before `first`, above it from `last` on, and one half between.
    first = rise.argmin(axis=1)
    last = size - rise[:, ::-1].argmin(axis=1)

    with np.errstate(divide="ignore", invalid="ignore"):
        steps = np.arange(size + 1) - first[:, None]
        slopes = rise / np.abs(steps)
        under = np.where(steps < 0, slopes, 0.5).min(axis=1)
        over = np.where(steps > 0, slopes, 0.5).min(axis=1)
        linear = under / (under + over)
        # On the logit scale the crossing differs only if the grid is coarser than the
        # transition. A jump from none to all could be anywhere in its step: that gives NaN.
        logit_under, logit_over = np.arctanh(2 * under), np.arctanh(2 * over)
        logistic = 1 / (1 + logit_over / logit_under)
    least = np.minimum(linear, np.nan_to_num(logistic, nan=0.0))
    most = np.maximum(linear, np.nan_to_num(logistic, nan=1.0))

    left, right = c0[np.maximum(first - 1, 0)], c0[np.minimum(first, size - 1)]
    within_step = left + np.stack([linear, least, most]) * (right - left)
    middle_of_tie = (right + c0[np.maximum(last - 1, 0)]) / 2
    found = np.where(first < last, middle_of_tie, within_step)
    return np.where(first == 0, -np.inf, np.where(last == size, np.inf, found))
