"""The statistics and verdicts behind the reproduction's report."""

from math import nan

import numpy as np
import pytest
import xarray as xr

from pgr_rs._reproduce import _estimates as estimates
from pgr_rs._reproduce import _paper, _plan
from pgr_rs._reproduce._communities import alignment
from pgr_rs._reproduce._comparison import _largest_cut, _trends
from pgr_rs._reproduce._estimates import Estimate
from pgr_rs._reproduce._paper import Claim, Stated
from pgr_rs._reproduce._rows import Row, by_importance, worst_verdict
from pgr_rs._reproduce._sketch import sketch


@pytest.mark.parametrize(
    ("paper", "ours", "verdict"),
    [
        (Stated(0.5, 0.03), (0.56, 0.52, 0.60), "agrees"),
        (Stated(0.5, 0.03), (0.56, 0.54, 0.60), "differs"),
        (Stated(0.5, 0.03), (0.44, 0.40, 0.46), "differs"),
        (Stated(0.5, 0.03), (0.44, 0.40, nan), "undecided"),
        (Stated(0.5, 0.03), (0.50, nan, nan), "agrees"),
        (Stated(0.5, 0.03), (nan, nan, nan), "undecided"),
        (Claim("rises"), (0.2, 0.1, 0.3), "agrees"),
        (Claim("rises"), (0.1, -0.1, 0.3), "undecided"),
        (Claim("rises"), (0.1, nan, nan), "undecided"),
        (Claim("close", above=0.95), (0.9, 0.88, 0.92), "differs"),
        (None, (0.1, 0.0, 0.2), "not in the paper"),
    ],
)
def test_verdicts(paper, ours, verdict):
    assert Row("section", "quantity", paper, Estimate(*ours)).verdict == verdict


def test_a_claim_is_as_good_as_its_worst_test():
    agrees, undecided, differs = (
        Row("section", "quantity", Claim("rises"), Estimate(value, value - 1, value + 1))
        for value in (2, 0, -2)
    )
    assert worst_verdict([agrees, agrees]) == "agrees"
    assert worst_verdict([agrees, undecided]) == "undecided"
    assert worst_verdict([undecided, differs, agrees]) == "differs"


def test_rows_by_importance():
    one = estimates.exact(1)
    rows = [
        Row("section", "central claim", _paper.TWO_STATES, one),
        Row("section", "lesser claim", _paper.EARLY_DIP, estimates.exact(-1)),
        Row("section", "differs", Stated(2), one),
        Row("section", "agrees", Stated(1), one),
        Row("section", "a count that differs", Stated(2), one, about_input=True),
        Row("section", "ours alone", None, one),
    ]
    assert by_importance(reversed(rows)) == rows


@pytest.mark.parametrize(("sector", "verdict"), [(0.2, "agrees"), (0.4, "differs")])
def test_trends_are_planted_differences_of_critical_masses(sector, verdict):
    own = xr.DataArray(np.random.default_rng(1).uniform(-0.1, 0.1, 60), dims="realization")
    c0 = xr.DataArray(np.linspace(0, 1, 201), {"c0": np.linspace(0, 1, 201)})
    masses = xr.DataArray(
        [[0.7, 0.3], [0.5, sector]], {"placement": ["random", "sector"], "b": [10, 20]}
    )
    thresholds = estimates.resampled_thresholds(xr.Dataset({"functional": c0 > own + masses}))
    reward, localizing = _trends("mass", "", thresholds, "sector")
    assert (reward.ours.value, localizing.ours.value) == pytest.approx((0.4, 0.3 - sector))
    assert (reward.verdict, localizing.verdict) == ("agrees", verdict)


def test_intervals_against_tables():
    student = estimates.mean([1, 2, 3, nan])
    assert (student.value, student.high) == pytest.approx((2, 2 + 4.3027 / 3**0.5), abs=1e-4)
    wilson = estimates.proportion([True] * 2 + [False] * 8)
    assert (wilson.low, wilson.high) == pytest.approx((0.0567, 0.5098), abs=1e-4)


def test_largest_cut_finds_a_planted_one_with_a_paired_interval():
    # Each realization has its own threshold; a sector lowers it by 40% at b = 20, 10% at b = 10.
    own = xr.DataArray(np.random.default_rng(1).uniform(0.3, 0.7, 60), dims="realization")
    c0 = xr.DataArray(np.linspace(0, 1, 201), {"c0": np.linspace(0, 1, 201)})
    factor = xr.DataArray(
        [[9, 1, 1], [1, 0.9, 0.6]], {"placement": ["random", "sector"], "b": [5, 10, 20]}
    )
    thresholds = estimates.resampled_thresholds(xr.Dataset({"functional": c0 > own * factor}))
    cut = _largest_cut("cut", "", thresholds, "sector", None)
    assert cut.quantity.endswith("(at b = 20)")
    assert 0.385 < cut.ours.low <= cut.ours.value <= cut.ours.high < 0.415
    alone = estimates.from_resamples(thresholds.sel(placement="random", b=20))
    assert alone.high - alone.low > 0.05


def test_rotation_tells_clusters_on_communities_from_clusters_across_them():
    theta = np.linspace(0, 2 * np.pi, 400, endpoint=False)
    communities = np.arange(400) // 100
    on = alignment(communities == 1, communities, theta)
    across = alignment(np.roll(communities == 1, 50), communities, theta)
    assert (on.observed, across.observed) == pytest.approx((1, 1 / 3))
    assert on.shuffled == 3 / 399
    assert (on.rotated, across.rotated) == pytest.approx((5 / 9, 5 / 9), abs=0.01)


def test_sketch_shows_the_payoffs_of_the_papers_four_scenarios():
    route, scenarios = sketch(seed=1).axes
    assert "Route (delivered)" in [line.get_label() for line in route.lines]
    formulas = [text.get_text() for text in scenarios.texts if text.get_text().startswith("$")]
    delivered = ["b/4-1", "b/4-1", "b/4-1", "b/4"]
    expected = [*delivered, *delivered, "-1", "-1", "0", "0", "-1", "-1", "-1", "0"]
    assert [formula.strip("$") for formula in formulas] == expected


@pytest.mark.parametrize("plan", [_plan.FULL, _plan.QUICK])
def test_plans_hold_every_cell_that_is_compared(plan):
    assert set(_paper.CRITICAL_MASSES) <= set(_plan.GAMMAS)
    assert {b for masses in _paper.CRITICAL_MASSES.values() for b in masses} <= set(plan.mass_b)
    assert set(_paper.INTERNET_CRITICAL_MASSES) <= set(plan.internet_b)
    for axis in (plan.phase_c0, plan.mass_c0, plan.internet_c0):
        assert list(axis) == sorted(set(axis)) and axis[-1] < 1
