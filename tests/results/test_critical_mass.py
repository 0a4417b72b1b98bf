import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import isotonic_regression
from scipy.special import ndtr

import pgr_rs as pgr
from pgr_rs._results import critical_mass


def grid_of(functional, c0):
    """`functional` is (c0, realization), or (b, c0, realization)."""
    dims = ("b", "c0", "realization")[-np.ndim(functional) :]
    return xr.Dataset({"functional": (dims, functional)}, {"c0": c0})


def estimate(counts, n=10):
    functional = np.arange(n) < np.array(counts)[:, None]
    result = pgr.critical_mass(grid_of(functional, np.arange(1, len(counts) + 1) / 10))
    return float(result.threshold), float(result.low), float(result.high)


@pytest.mark.parametrize(
    ("counts", "threshold"),
    [
        ([0, 2, 6, 10], 0.275),
        ([0, 5, 10], 0.2),
        ([0, 5, 5, 5, 10], 0.3),
        ([0, 6, 2, 8, 10], 0.325),  # 6 and 2 pool to 4
        ([6, 0, 7], 0.25),  # 6 and 0 pool to 3
    ],
)
def test_thresholds_worked_out_on_paper(counts, threshold):
    assert estimate(counts)[0] == pytest.approx(threshold)


@pytest.mark.parametrize(
    "counts", [[0, 0, 0], [10, 10], [0, 2, 4], [6, 8, 10], [5, 8], [2, 5], [9, 1], [0, 6, 2], [5]]
)
def test_a_grid_that_does_not_bracket_one_half_gives_nan(counts):
    assert np.isnan(estimate(counts)).all()


def test_an_end_beyond_the_grid_is_nan():
    threshold, low, high = estimate([4, 7, 10, 10])
    assert np.isnan(low)
    assert 0.1 < threshold < high < 0.3


def test_a_jump_from_none_to_all_could_be_anywhere_in_its_step():
    assert estimate([0, 0, 10, 10]) == pytest.approx((0.25, 0.2, 0.3))


def test_one_realization_has_no_interval():
    assert estimate([0, 1], n=1) == pytest.approx((0.15, np.nan, np.nan), nan_ok=True)


def plain_crossing(shares, c0):
    fit = isotonic_regression(shares).x.round(12)
    if fit[0] >= 0.5:
        return -np.inf
    if fit[-1] <= 0.5:
        return np.inf
    if (tied := c0[fit == 0.5]).size:
        return (tied[0] + tied[-1]) / 2
    step = slice((fit < 0.5).sum() - 1, (fit < 0.5).sum() + 1)
    return np.interp(0.5, fit[step], c0[step])


@settings(max_examples=200)
@given(data=st.data(), n=st.integers(1, 8))
def test_the_crossing_is_that_of_scipys_isotonic_fit(data, n):
    counts = np.array(data.draw(st.lists(st.integers(0, n), min_size=1, max_size=12)), float)
    c0 = np.linspace(0, 1, len(counts)) ** 2
    linear, least, most = critical_mass.crossings(counts[None], n, c0)[:, 0]
    assert linear == pytest.approx(plain_crossing(counts / n, c0))
    assert least <= linear <= most


def coverage(*, spread, step, confidence=0.95, correlated=True):
    """How often 300 studies of 50 realizations cover a threshold that falls anywhere in a step."""
    random = np.random.default_rng(1)
    c0 = np.arange(0.2, 0.601, step)
    truth = 0.4 + step * random.uniform(-0.5, 0.5, 300)
    luck = random.uniform(size=(300, 1 if correlated else len(c0), 50))
    functional = luck < ndtr((c0 - truth[:, None]) / spread)[..., None]
    result = pgr.critical_mass(grid_of(functional, c0), confidence=confidence)
    return float(((result.low <= truth) & (truth <= result.high)).mean())


@pytest.mark.parametrize(
    ("case", "least", "most"),
    [
        # On a fine grid, resampling cell by cell would give too narrow an interval.
        ({"spread": 0.1, "step": 0.02}, 0.92, 0.98),
        ({"spread": 0.08, "step": 0.05, "correlated": False}, 0.92, 0.98),
        ({"spread": 0.08, "step": 0.05, "confidence": 0.7}, 0.64, 0.78),
        # A transition narrower than the grid: the interval errs on the wide side.
        ({"spread": 0.015, "step": 0.1}, 0.95, 1.0),
    ],
)
def test_the_interval_covers_a_known_threshold_at_its_stated_rate(monkeypatch, case, least, most):
    monkeypatch.setattr(critical_mass, "_RESAMPLES", 400)
    assert least <= coverage(**case) <= most


def test_selection_and_order_do_not_change_the_answer():
    random = np.random.default_rng(2)
    c0 = np.linspace(0, 1, 11)
    grid = grid_of(random.uniform(size=(2, 11, 30)) < c0[:, None], c0).assign_coords(b=[20, 10])
    grid.attrs = {"kind": "sweep", "seed": "5"}
    whole = pgr.critical_mass(grid, confidence=0.9)
    assert whole.notnull().to_dataarray().all()
    assert whole.attrs == {"kind": "critical_mass", "seed": "5", "confidence": 0.9}
    shuffled = grid.isel(c0=random.permutation(11), realization=random.permutation(30)).transpose()
    xr.testing.assert_identical(pgr.critical_mass(shuffled, confidence=0.9), whole)
    xr.testing.assert_identical(pgr.critical_mass(grid.sel(b=10), confidence=0.9), whole.sel(b=10))


GRID = grid_of(np.array([[False, False], [True, True]]), [0.1, 0.2])


@pytest.mark.parametrize(
    ("grid", "error", "message"),
    [
        (GRID.functional, TypeError, "grid .*DataArray"),
        (GRID.rename(functional="other"), ValueError, "'functional'.*other"),
        (GRID.isel(c0=0), ValueError, "dimensions c0"),
        (GRID.drop_vars("c0"), ValueError, "its values"),
        (GRID.isel(c0=[0, 0, 1]), ValueError, "c0 must be distinct"),
        (GRID.isel(realization=[]), ValueError, "grid is empty"),
        (GRID.reindex(c0=[0.1, 0.15, 0.2]), ValueError, "gaps"),
    ],
)
def test_what_is_not_a_sweep_is_refused(grid, error, message):
    with pytest.raises(error, match=message):
        pgr.critical_mass(grid)


@pytest.mark.parametrize("confidence", [0, 1, 95, float("nan")])
def test_confidence_is_a_share(confidence):
    with pytest.raises(ValueError, match="confidence"):
        pgr.critical_mass(GRID, confidence=confidence)


def test_the_papers_network_has_the_critical_masses_of_a_separate_implementation():
    """A small version of benches/critical_masses.py. At this reward, runs settle early.

    Networks differ widely: 120 of them bring the standard error to about 0.02.
    """
    axes = {"b": 30, "c0": np.arange(1, 9) / 20, "placement": ["random", "sector"]}
    grid = pgr.sweep(**axes, rounds=80, burn_in=70, realizations=120, seed=1)
    random, sector = pgr.critical_mass(grid).threshold.sel(b=30).values
    assert (random, sector) == pytest.approx((0.25, 0.14), abs=0.06)
    assert sector < random
