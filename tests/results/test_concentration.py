import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr


def run_of(theta, *snapshots):
    """One realization with these angles and strategies."""
    return xr.Dataset(
        {
            "cooperator": (("realization", "snapshot", "node"), np.int8([snapshots])),
            "theta": (("realization", "node"), [theta]),
            "r": (("realization", "node"), [np.ones(len(theta))]),
        },
        {"realization": [0], "snapshot": range(len(snapshots))},
        {"seed": "7"},
    )


def measure(theta, *snapshots, **options):
    return pgr.angular_concentration(run_of(theta, *snapshots), **options).isel(realization=0)


def test_values_worked_out_on_paper():
    # An arc of 4 among 8, across the angle 0: 6 of its 8 neighbours cooperate; chance gives 3/7.
    arc, alternating = [1, 1, 0, 0, 0, 0, 1, 1], [1, 0] * 4
    result = measure(np.arange(8) * 0.7, arc, alternating, window=1)
    assert result.concentration.values == pytest.approx([9 / 16, -3 / 4])


@settings(max_examples=40)
@given(st.lists(st.booleans(), min_size=1, max_size=40), st.integers(1, 12), st.integers(0, 99))
def test_equals_the_definition(extra, window, seed):
    strategies = np.array([True, True, False, *extra])
    n, m = len(strategies), strategies.sum()
    theta = np.random.default_rng(seed).uniform(-20, 20, n)
    ring = strategies[np.argsort(theta % (2 * np.pi))]
    reach = min(window, n // 4)
    steps = [step for step in range(-reach, reach + 1) if step]
    nearby = np.mean([ring[(i + step) % n] for i in np.flatnonzero(ring) for step in steps])
    chance = (m - 1) / (n - 1)
    found = measure(theta, strategies, window=window, shuffles=1).concentration.item()
    assert found == pytest.approx((nearby - chance) / (1 - chance), abs=1e-12)


def test_opposite_clusters_do_not_cancel():
    theta = np.linspace(0, 2 * np.pi, 1000, endpoint=False)
    result = measure(theta, theta % np.pi < 0.6).isel(snapshot=0)
    assert result.concentration > 0.9
    assert -0.04 < result.baseline_low < result.baseline < result.baseline_high < 0.04
    assert result.p_value == 1 / 200


def test_scattered_cooperators_on_uneven_angles_look_like_the_baseline():
    random = np.random.default_rng(1)
    result = measure(random.vonmises(0, 8, 300), *(random.random((400, 300)) < 0.3), shuffles=399)
    assert abs(result.concentration.mean()) < 0.003
    assert abs(result.baseline.mean()) < 0.003
    assert 0.02 < (result.p_value <= 0.05).mean() < 0.09
    inside = (result.concentration >= result.baseline_low) & (
        result.concentration <= result.baseline_high
    )
    assert 0.91 < inside.mean() < 0.98


def test_the_order_of_nodes_at_one_angle_is_no_cluster():
    assert abs(measure(np.zeros(1000), np.arange(1000) < 300).concentration.item()) < 0.04


def test_undefined_without_two_cooperators_and_a_defector():
    result = measure(np.arange(5.0), [0] * 5, [1, 0, 0, 0, 0], [1] * 5, [1, 1, 0, 0, 0])
    for variable in result.data_vars.values():
        assert variable.isnull().values.tolist() == [True, True, True, False]


def test_a_snapshots_answer_depends_on_the_seed_and_not_on_the_others(synthetic_run):
    whole = pgr.angular_concentration(synthetic_run)
    part = {"realization": [2], "snapshot": [4]}
    xr.testing.assert_equal(pgr.angular_concentration(synthetic_run.sel(part)), whole.sel(part))
    other = pgr.angular_concentration(synthetic_run, seed=6)
    xr.testing.assert_equal(other.concentration, whole.concentration)
    assert (other.baseline != whole.baseline).all()


def test_the_game_gathers_scattered_cooperators():
    run = pgr.simulate(
        pgr.H2(n=2000, calibrate=True), b=25, c0=0.35, rounds=9, snapshots=[0, 8], seed=1
    )
    start, later = pgr.angular_concentration(run).concentration.values[0]
    assert abs(start) < 0.02
    assert later > 0.08


@pytest.mark.parametrize("argument", ["window", "shuffles"])
def test_bad_arguments_are_named(synthetic_run, argument):
    with pytest.raises(ValueError, match=argument):
        pgr.angular_concentration(synthetic_run, **{argument: 0})


def test_needs_snapshots(synthetic_run):
    with pytest.raises(ValueError, match="snapshots="):
        pgr.angular_concentration(synthetic_run.drop_vars("cooperator"))
