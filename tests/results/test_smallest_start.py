import numpy as np
import pytest
import xarray as xr

import pgr_rs as pgr

HITS = np.array([[10, 9, 8, 9], [8, 10, 10, 10], [9, 9, 9, 9]])
GRID = xr.DataArray(
    np.arange(10) < HITS[..., None],
    {"b": [1.0, 2.0, 3.0], "c0": [0.8, 0.1, 0.2, 0.4], "realization": range(10)},
).to_dataset(name="functional")


def test_every_larger_start_must_reach_the_goal_too():
    found = pgr.smallest_start(GRID)
    np.testing.assert_array_equal(found.c0, [0.4, np.nan, 0.1])
    np.testing.assert_array_equal(found.p_functional, [0.9, np.nan, 0.9])
    assert pgr.smallest_start(GRID, goal=0.8).c0.values.tolist() == [0.1, 0.1, 0.1]


def test_it_can_be_saved(tmp_path):
    grid = pgr.sweep(pgr.H2(n=300, calibrate=True), b=[2, 40], c0=[0.2, 1], rounds=20, seed=1)
    found = pgr.smallest_start(grid)
    for name in ("start.nc", "start.csv"):
        pgr.save(found, tmp_path / name)
    assert pgr.load(tmp_path / "start.nc").identical(found)


def test_a_goal_is_a_share():
    with pytest.raises(ValueError, match="goal"):
        pgr.smallest_start(GRID, goal=90)
