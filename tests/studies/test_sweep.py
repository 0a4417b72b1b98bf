import itertools
import json

import numpy as np
import pytest
import xarray as xr
from study_cases import MODEL, record_realizations, small_sweep

import pgr_rs as pgr
from pgr_rs._support import limits

VARIABLES = ["stationary_success", "stationary_cooperation", "stationary_hops", "functional"]


@pytest.mark.parametrize("network", [MODEL, MODEL.generate(seed=3)], ids=["model", "fixed"])
def test_every_cell_equals_simulate(network):
    axes = {
        "placement": ["hubs", "random", "sector", "clustered"],
        "b": [30, 0, 7.5],
        "c0": [0.5, 0, 1, 0.2],
    }
    shared = {"noise": 0.5, "rounds": 15, "burn_in": 4, "realizations": 3, "seed": 11}
    grid = pgr.sweep(network, **axes, **shared)
    assert len(np.unique(grid.stationary_success)) > 30
    for values in itertools.product(*axes.values()):
        cell = dict(zip(axes, values, strict=True))
        run = pgr.simulate(network, **cell, **shared)
        for name in VARIABLES:
            np.testing.assert_array_equal(grid[name].sel(cell), run[name], f"{name} at {cell}")


def test_axes_keep_the_callers_order_and_single_values_keep_their_dimension():
    grid = small_sweep(b=30, rounds=60)
    assert grid.functional.dims == ("placement", "b", "c0", "realization")
    assert grid.functional.shape == (1, 1, 3, 6)
    assert grid.functional.dtype == bool
    assert grid.c0.values.tolist() == [0.6, 0.1, 0.3]
    assert 0 < grid.functional.sum() < 18
    xr.testing.assert_equal(grid.p_functional, (grid.stationary_success > 0.5).mean("realization"))


@pytest.mark.parametrize(
    "b",
    [range(30, 0, -22), (30, 8), np.array([30, 8]), iter([30.0, 8.0]), xr.DataArray([30, 8])],
    ids=lambda b: type(b).__name__,
)
def test_any_ordered_collection_is_an_axis(b):
    xr.testing.assert_identical(small_sweep(b=b), small_sweep())


@pytest.mark.parametrize("names", [("z", "a"), (2.9, 2.1), (300, 200)])
def test_a_mapping_adds_a_leading_dimension(names):
    networks = dict(zip(names, [MODEL, MODEL.generate(seed=1)], strict=True))
    grid = small_sweep(networks)
    assert grid.p_functional.dims == ("network", "placement", "b", "c0")
    assert tuple(grid.network.values) == names
    for name, network in networks.items():
        xr.testing.assert_equal(grid.sel(network=name, drop=True), small_sweep(network))
    recorded = json.loads(grid.attrs["parameters"])["network"]
    assert [(n["name"], n["kind"]) for n in recorded] == [(names[0], "H2"), (names[1], "Network")]


def test_a_drawn_seed_is_recorded():
    grid = small_sweep(seed=None)
    xr.testing.assert_identical(small_sweep(seed=int(grid.attrs["seed"])), grid)
    assert small_sweep(seed=None).attrs["seed"] != grid.attrs["seed"]


def test_numbers_do_not_depend_on_threads_or_on_the_number_of_realizations():
    few = small_sweep(realizations=2, threads=1)[VARIABLES]
    xr.testing.assert_equal(few, small_sweep(threads=2)[VARIABLES].isel(realization=[0, 1]))


def test_a_cell_of_ten_thousand_equals_the_same_cell_in_a_small_grid():
    b, c0 = np.linspace(1, 40, 100), np.linspace(0, 1, 100)
    large = small_sweep(b=b, c0=c0, realizations=1)
    chosen = {"b": b[[0, 41, 99]], "c0": c0[[1, 64, 98]]}
    xr.testing.assert_equal(large.sel(chosen), small_sweep(**chosen, realizations=1))


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"b": [10, 20, 10.0]}, ValueError, "b repeats the value 10.0"),
        ({"c0": [0.0, -0.0]}, ValueError, "c0 repeats"),
        ({"placement": ["hubs", "hubs"]}, ValueError, "placement repeats the value 'hubs'"),
        ({"b": []}, ValueError, "b is empty"),
        ({"b": range(5, 1)}, ValueError, "b is empty"),
        ({"b": [10, -1]}, ValueError, "b .*-1"),
        ({"b": "10"}, TypeError, "b .*'10'"),
        ({"b": b"10"}, TypeError, "b .*bytes"),
        ({"b": {10, 20}}, TypeError, "b .*in order, not a set"),
        ({"b": np.ones((2, 2))}, ValueError, r"b .*\(2, 2\)"),
        ({"b": np.ma.array([1, 2], mask=[0, 1])}, ValueError, "b has masked values"),
        ({"b": itertools.count()}, ValueError, "b yields more than"),
        ({"b": range(100_001)}, ValueError, "b has 100,001 values"),
        ({"c0": [0.5, float("nan")]}, ValueError, "c0 .*nan"),
        ({"c0": [30]}, ValueError, "c0 .*30"),
        ({"c0": None}, ValueError, "give c0"),
        ({"placement": ["random", "hub"]}, ValueError, "placement .*'hub'"),
        ({"realizations": 0}, ValueError, "realizations .*0"),
        ({"burn_in": 20}, ValueError, "burn_in .*20"),
        ({"threads": 0}, ValueError, "threads .*0"),
        ({"progress": "yes"}, TypeError, "progress .*'yes'"),
        ({"network": {}}, ValueError, "network is an empty mapping"),
        ({"network": [MODEL]}, TypeError, "as a mapping"),
        ({"network": {"a": MODEL, 1: MODEL}}, TypeError, "all strings or all numbers"),
        ({"network": {(1, 2): MODEL}}, TypeError, r"names .*\(1, 2\)"),
        ({"network": {float("nan"): MODEL}}, ValueError, "name in network .*nan"),
        ({"network": {"a\0": MODEL}}, ValueError, "names .*NUL"),
        ({"network": {"a": "a.edges"}}, TypeError, r"network\['a'\]"),
        ({"client": "a cluster"}, TypeError, "client must be a dask.distributed.Client"),
    ],
)
def test_bad_arguments_are_named_before_a_checkpoint_is_started(tmp_path, changes, error, message):
    with pytest.raises(error, match=message):
        small_sweep(**changes, checkpoint=tmp_path / "folder")
    assert not (tmp_path / "folder").exists()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"b": range(10**12)}, r"b \(1,000,000,000,000\).* 450,000.0 GB"),
        ({"b": range(10**400)}, "GB, above the limit"),
        ({"realizations": 10**12}, r"realizations \(1,000,000,000,000\).* 150,000.0 GB"),
        ({"b": range(10**5), "c0": np.linspace(0, 1, 10**5)}, "1,500.0 GB"),
    ],
)
def test_a_huge_result_is_refused_with_its_size(changes, message):
    with pytest.raises(ValueError, match=message):
        small_sweep(**changes)


def test_a_result_beyond_the_free_memory_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 10**8)
    with pytest.raises(MemoryError, match="result of a sweep"):
        small_sweep(b=range(1000), realizations=10_000)


def test_a_model_too_large_is_refused_before_the_others_are_played(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 10**8)
    played = record_realizations(monkeypatch)
    with pytest.raises(MemoryError, match="n=10000000"):
        small_sweep({"small": MODEL, "large": pgr.H2(n=10**7)})
    assert played == []
