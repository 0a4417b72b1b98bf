"""The times of takeover and collapse are those that a run's strategies show."""

import numpy as np
import pytest
import xarray as xr
from engine_cases import (
    PLACEMENTS,
    each_rule,
    networks,
    rewards,
    routed_networks,
    rules_for,
    seeds,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import _core

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TIMES = ["takeover", "collapse"]
ALL_PATHS = list(_core.take_fast_path_counts())


def counted(work, off=()):
    _core.switch_off(off)
    _core.take_fast_path_counts()
    try:
        return work(), _core.take_fast_path_counts()
    finally:
        _core.switch_off([])


def read_from_series(network, *, rules=None, rounds, **arguments):
    """Takeover and collapse by realization, from every round's strategies."""
    run = pgr.simulate(network, rules=rules, rounds=rounds, snapshots=range(rounds), **arguments)
    willing = set(network.largest_component().labels) - set((rules and rules.refusers) or ())
    strategies = run.cooperator.values[..., [label in willing for label in network.labels]] == 1
    states = strategies.all(axis=-1), ~strategies.any(axis=-1)
    return [np.where(state.any(axis=-1), state.argmax(axis=-1), np.nan) for state in states]


def assert_times_are_right(network, axes, off=(), **common):
    grid, counts = counted(lambda: pgr.sweep(network, **axes, **common, times=True), off)
    xr.testing.assert_equal(grid.drop_vars(TIMES), pgr.sweep(network, **axes, **common))
    for place in np.ndindex(grid.p_functional.shape):
        cell = grid.isel(dict(zip(grid.p_functional.dims, place, strict=True)))
        expected = read_from_series(network, **{k: cell[k].item() for k in axes}, **common)
        np.testing.assert_array_equal([cell[name] for name in TIMES], expected, str(cell.coords))
    return grid, counts


@settings(max_examples=120)
@given(networks() | routed_networks().map(lambda twins: twins.engine), seeds, st.data())
def test_under_any_rules_with_any_shortcuts(network, seed, data):
    shares = st.sampled_from([0.0, 0.1, 0.5, 0.8, 0.9, 1.0])
    axes = {
        "b": data.draw(st.lists(rewards, min_size=1, max_size=2, unique=True)),
        "c0": data.draw(st.lists(shares, min_size=1, max_size=3, unique=True)),
        "placement": data.draw(st.sampled_from([p for p in PLACEMENTS if p != "sector"])),
    }
    rounds = data.draw(st.integers(1, 30))
    assert_times_are_right(
        network,
        axes,
        off=data.draw(st.just(ALL_PATHS) | st.lists(st.sampled_from(ALL_PATHS), max_size=3)),
        rules=data.draw(st.none() | rules_for(network)),
        rounds=rounds,
        burn_in=data.draw(st.integers(0, rounds - 1)),
        realizations=2,
        seed=seed,
    )


def test_with_each_shortcut_taken_and_in_the_plain_game():
    network = pgr.H2(600, calibrate=True, keep="all").generate(2)
    axes = {"b": [2, 16, 40, 200], "c0": [0.02, 0.5, 0.6, 0.9, 0.95]}
    common = {"rounds": 100, "realizations": 2, "seed": 1}
    grid, counts = assert_times_are_right(network, axes, **common)
    assert all(counts[path] for path in ("FROZEN", "WRITE_OFF", "TWINS", "QUIET"))
    assert all(len(np.unique(grid[name])) > 3 for name in TIMES)
    plain, counts = counted(lambda: pgr.sweep(network, **axes, **common, times=True), ALL_PATHS)
    assert not any(counts.values())
    xr.testing.assert_equal(plain, grid)


def test_each_rule_with_more_cells_than_a_block_holds():
    network = pgr.H2(60, calibrate=True, keep="all").generate(2)
    axes = {"b": np.linspace(2, 40, 9), "c0": np.linspace(0.1, 0.9, 8)}
    for rules in each_rule(network)[::3]:
        assert_times_are_right(network, axes, rules=rules, rounds=30, realizations=1, seed=1)


def islands():
    """A path of four nodes, and twenty pairs."""
    edges = [(0, 1), (1, 2), (2, 3), *((k, k + 1) for k in range(4, 44, 2))]
    return pgr.Network(edges, r=np.full(44, 5), theta=np.arange(44) / 8)


def test_a_largest_component_that_is_written_off_has_not_been_taken_over():
    # Nobody revises, so one mixed pair keeps the cells in their lanes.
    start, rules = np.arange(44) > 4, pgr.Rules(revision=0)
    common = {"cooperators": start, "rules": rules, "rounds": 20, "realizations": 1, "seed": 1}
    grid, counts = assert_times_are_right(islands(), {"b": [3, 9]}, **common)
    assert counts["WRITE_OFF"]
    assert grid.takeover.isnull().all() and (grid.collapse == 0).all()


def test_of_equally_large_components_the_first_counts():
    pairs = pgr.Network([(0, 1), (2, 3), (4, 5)], r=[1] * 6, theta=[2, 3, 0, 1, 4, 5])
    grid = pgr.sweep(pairs, b=5, cooperators={0, 1}, times=True, rounds=3, realizations=1)
    assert grid.takeover.item() == 0 and np.isnan(grid.collapse.item())


def test_the_update_after_the_last_round_does_not_count():
    network = pgr.H2(100, calibrate=True).generate(1)

    def collapse(rounds):
        cell = {"b": 0, "c0": 0.5, "realizations": 1, "seed": 1}
        return pgr.sweep(network, **cell, rounds=rounds, times=True).collapse.item()

    first = int(collapse(200))
    assert first > 1 and collapse(first + 1) == first and np.isnan(collapse(first))


def test_each_network_of_a_model_has_its_own_largest_component():
    model, cell = pgr.H2(80, calibrate=True, keep="all"), {"b": 15, "c0": 0.4, "rounds": 60}
    grid = pgr.sweep(model, **cell, realizations=6, seed=4, times=True).squeeze()
    for k in range(6):
        expected = read_from_series(model.generate(4, k), **cell, realizations=k + 1, seed=4)
        np.testing.assert_array_equal([grid[name][k] for name in TIMES], np.array(expected)[:, k])
    assert all(grid[name].notnull().any() for name in TIMES)


def test_without_selection_a_lone_cooperator_takes_over_one_time_in_n():
    """Without payoffs a ring is a voter model, whose share of cooperators is a martingale."""
    ring = pgr.route_by_cost([(k, (k + 1) % 8) for k in range(8)])
    free = pgr.Rules(cost=0)
    grid = pgr.sweep(ring, b=0, cooperators={0}, rules=free, times=True, realizations=4000, seed=1)
    assert (grid.takeover.notnull() ^ grid.collapse.notnull()).all()
    assert grid.takeover.notnull().mean() == pytest.approx(1 / 8, abs=0.016)  # three sigma


def test_times_is_a_flag():
    with pytest.raises(TypeError, match="times must be True or False"):
        pgr.sweep(b=5, c0=0.5, times=[10, 20])
