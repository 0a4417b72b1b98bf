"""A sweep of points: each equals `simulate`, and the result goes wherever a grid's can."""

import dataclasses
import json
import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from engine_cases import PLACEMENTS, networks, rewards, rules_for, seeds, strategies_of
from hypothesis import given, settings
from hypothesis import strategies as st
from study_cases import MODEL, pieces, record_realizations

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MEANS = ["stationary_success", "stationary_cooperation", "stationary_hops", "functional"]
NETWORK = MODEL.generate(seed=2)
POINTS = {
    "b": [30, 8, 20, 30, 12],
    "c0": [0.6, 0.1, 0.3, 0.6, 0.9],
    "fee": [None, 1, None, None, 1],
    "update": ["imitate", "imitate", "imitate_best", "imitate", "imitate"],
}
RUNS = {"rounds": 30, "realizations": 4, "seed": 7}
COLUMNS = {
    "c0": st.sampled_from([0, 0.5, 1]) | st.floats(0, 1),
    "placement": st.sampled_from(PLACEMENTS),
    "noise": st.sampled_from([0, 0.3, 1]),
    "update": st.sampled_from(["imitate", "best_response", "imitate_best"]),
    "fee": st.sampled_from([None, 0.5]),
    "commitment": st.sampled_from([0, 3]),
    "cost": st.sampled_from([0.5, 1]),
    "detour": st.sampled_from([0, 0.5]),
}


def assert_each_point_is_simulate(result, network, rows, rules=None, **common):
    for point, row in enumerate(rows):
        row = dict(row)
        cell = {name: row.pop(name) for name in ("b", "c0", "placement") if name in row}
        of_model = {name: row.pop(name) for name in list(row) if hasattr(pgr.H2, name)}
        model = dataclasses.replace(network, **of_model) if of_model else network
        changed = dataclasses.replace(rules or pgr.Rules(), **row)
        run = pgr.simulate(model, **cell, rules=changed, **common)
        for name in MEANS:
            np.testing.assert_array_equal(result[name][point], run[name], f"{name} at {point}")


def rows_of(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


@settings(max_examples=80)
@given(networks(), seeds, st.data())
def test_a_point_equals_simulate(network, seed, data):
    rules = data.draw(rules_for(network))
    names = data.draw(st.sets(st.sampled_from(sorted(COLUMNS))))
    common = {"rounds": 20, "realizations": 2, "seed": seed}
    if data.draw(st.booleans()):
        names -= {"c0", "placement"}
        start = enumerate(data.draw(strategies_of(network)))
        common["cooperators"] = [c and node not in (rules.refusers or ()) for node, c in start]
    elif "c0" not in names:
        common["c0"] = 0.7
    row = st.fixed_dictionaries({"b": rewards} | {name: COLUMNS[name] for name in sorted(names)})
    rows = data.draw(st.lists(row, min_size=1, max_size=6))
    result = pgr.sweep(network, points=pd.DataFrame(rows), rules=rules, **common)
    assert result.functional.dims == ("point", "realization")
    assert_each_point_is_simulate(result, network, rows, rules, **common)


def test_fields_of_the_model_and_several_networks():
    points = {"gamma": [2.3, 2.7, 2.3], "n": np.array([150.0, 90.0, 150.0]), "b": [9, 20, 30]}
    models = {"cold": MODEL, "warm": dataclasses.replace(MODEL, temperature=0.6)}
    result = pgr.sweep(models, points=points, c0=0.5, placement="hubs", **RUNS)
    assert result.p_functional.dims == ("network", "point")
    assert result.n.values.tolist() == [150, 90, 150] and result.n.dtype.kind == "i"
    rows = rows_of(points | {"n": [150, 90, 150]})
    for name, model in models.items():
        own = result.sel(network=name)
        assert_each_point_is_simulate(own, model, rows, c0=0.5, placement="hubs", **RUNS)


def test_the_shuffled_cells_of_a_grid_give_that_grid_with_its_times():
    axes = {"b": np.linspace(4, 40, 10), "c0": np.linspace(0.1, 0.9, 8)}
    grid = pgr.sweep(NETWORK, **axes, vary={"noise": [0.5, 2]}, times=True, **RUNS)
    table = grid.p_functional.to_dataframe().index.to_frame().sample(frac=1, random_state=1)
    result = pgr.sweep(NETWORK, points=table, times=True, **RUNS)
    assert result.point.values.tolist() == list(range(160))
    again = result.set_index(point=list(table)).unstack().transpose(*grid.functional.dims)
    xr.testing.assert_equal(again.reindex_like(grid), grid)


def test_points_that_share_their_rules_are_played_together(monkeypatch):
    played = record_realizations(monkeypatch)
    result = pgr.sweep(NETWORK, points=POINTS, **RUNS)
    assert sorted(played) == sorted(3 * [0, 1, 2, 3])
    np.testing.assert_array_equal(result.fee, [np.nan, 1, np.nan, np.nan, 1])
    assert result.b.values.tolist() == POINTS["b"]


def test_a_checkpoint_resumes_and_knows_its_points(tmp_path, monkeypatch):
    arguments = {"points": POINTS, "times": True, **RUNS}
    whole = pgr.sweep(MODEL, **arguments)
    pgr.sweep(MODEL, **arguments | {"realizations": 3}, checkpoint=tmp_path)
    pieces(tmp_path)[4].unlink()
    played = record_realizations(monkeypatch)
    reordered = pd.DataFrame(POINTS).iloc[:, ::-1]
    resumed = pgr.sweep(MODEL, **arguments | {"points": reordered}, checkpoint=tmp_path)
    assert sorted(played) == [1, 3, 3, 3]
    xr.testing.assert_equal(resumed, whole)
    for change, message in [
        ({"points": POINTS | {"b": [30, 8, 21, 30, 12]}}, r"points.b\[2\] is 20.0 there and 21.0"),
        ({"times": False}, "times is True there and not given here"),
        ({"points": None, "b": 30, "c0": 0.6}, "another sweep"),
    ]:
        with pytest.raises(ValueError, match=message):
            pgr.sweep(MODEL, **arguments | change, checkpoint=tmp_path)


@pytest.mark.parametrize("network", [MODEL, NETWORK])
def test_a_saved_result_runs_again(network, tmp_path):
    if network is MODEL:
        more = {"points": POINTS | {"calibrate": [True, False] * 2 + [True], "noise": range(5)}}
    else:
        columns = {"b": [9, 30], "demand": [None, "gateways"]}
        rules = pgr.Rules(refusers={3}, gateways={5}, demand="gateways")
        more = {"points": columns, "cooperators": NETWORK.degree > 15, "rules": rules}
    result = pgr.sweep(network, **more, times=True, **RUNS)
    pgr.save(result, tmp_path / "points.nc")
    stored = pgr.load(tmp_path / "points.nc")
    assert stored.identical(result)
    parameters = json.loads(stored.attrs["parameters"])
    del parameters["network"]
    assert pgr.sweep(network, **parameters, seed=int(stored.attrs["seed"])).identical(result)


def test_many_points_are_saved_with_their_provenance(tmp_path):
    points = {"b": np.linspace(1, 40, 5000), "c0": np.linspace(0, 1, 5000)}
    result = pgr.sweep(NETWORK, points=points, rounds=2, realizations=1, seed=1)
    pgr.save(result, tmp_path / "many.nc")
    assert pgr.load(tmp_path / "many.nc").identical(result)
    assert "and 4,960 more rows" in str(pgr.report(result))


def test_what_needs_a_grid_says_so():
    result = pgr.sweep(NETWORK, points=POINTS, **RUNS)
    figures = pgr.plot.critical_mass, pgr.plot.phase_diagram
    for needs_grid in (pgr.critical_mass, pgr.smallest_start, *figures):
        with pytest.raises(ValueError, match="is a sweep of points, but this needs a grid"):
            needs_grid(result)


def test_the_report_has_a_row_for_each_point_and_refuses_a_part():
    result = pgr.sweep(MODEL, points=POINTS | {"gamma": [2.4] * 4 + [2.6]}, times=True, **RUNS)
    lines = str(pgr.report(result)).splitlines()
    assert lines[0].startswith("Sweep:   5 points, 4 runs each")
    assert "as each point says, and n = 200" in lines[1] and "gamma" not in lines[1]
    first, hits = result.isel(point=0), int(result.functional[0].sum())
    assert lines[5].split()[:7] == ["0", "none", "imitate", "2.4", "30", "0.6", str(hits)]
    assert f"{first.takeover.count().item()} (round {first.takeover.median().item():g})" in lines[5]
    for part in (result.isel(point=[0, 1]), result.isel(point=0), result.sortby("b")):
        with pytest.raises(ValueError, match="cut or sorted along 'point'"):
            pgr.report(part)


def test_unsettled_points_are_warned_of_also_when_resumed(tmp_path):
    network = pgr.H2(n=1000, calibrate=True).generate(seed=3)
    points = {"b": [30, 30, 0], "c0": [1, 0.6, 0], "revision": [1, 0.03, 1]}
    for _ in range(2):
        with pytest.warns(pgr.UnsettledWarning, match="in 1 of 3 points"):
            pgr.sweep(
                network, points=points, rounds=40, realizations=8, seed=1, checkpoint=tmp_path
            )


def test_warnings_about_many_points_come_once():
    points = {"gamma": np.linspace(2.2, 2.5, 6), "c0": [0.5] * 5 + [0.001]}
    with warnings.catch_warnings(record=True, action="always") as caught:
        pgr.sweep(MODEL, points=points | {"calibrate": [False] * 6}, b=9, rounds=1, realizations=1)
    degree, start = (str(each.message) for each in caught)
    assert "expected mean degree" in degree and "5 more" in degree
    assert "c0=0.001 rounds to no node" in start


GOOD = {"b": [10, 20, 30], "c0": [0.1, 0.2, 0.3]}
MESH = pgr.route_by_table([(0, 1)], [[-1, 1], [0, -1]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"points": GOOD | {"c0": [0.1, 0.2]}}, "row 2, column 'c0'.*has 2 and 'b' has 3"),
        ({"points": GOOD | {"reward": [1, 2, 3]}}, "unknown column 'reward'.*mutation"),
        ({"points": GOOD | {"refusers": [1, 2, 3]}}, "unknown column 'refusers'"),
        ({"points": pd.DataFrame(np.ones((2, 2)))}, "unknown column 0"),
        ({"points": pd.DataFrame([[1, 2]], columns=["b", "b"])}, "column 'b' twice"),
        ({"points": GOOD | {"c0": [0.1, 0.2, 1.5]}}, "row 2, column 'c0'.*at most 1, got 1.5"),
        ({"points": GOOD | {"b": [1, np.nan, 3]}}, "row 1, column 'b'.*finite"),
        ({"points": GOOD | {"noise": [1, 2, None]}}, "row 2, column 'noise': the value is missing"),
        ({"points": GOOD | {"mutation": [0, -1, 0]}}, "row 1, column 'mutation'.*at least 0"),
        ({"points": GOOD | {"update": ["imitate", "copy", "x"]}}, "row 1, column 'update'"),
        ({"points": GOOD | {"n": [99] * 3, "gamma": [3, 3, 2]}}, "row 2, column 'gamma'.*above 2"),
        ({"points": GOOD | {"demand": [None, "gateways", None]}}, "row 1, column 'demand'"),
        ({"points": GOOD | {"gamma": [3] * 3}, "network": NETWORK}, "'gamma', a field of H2"),
        ({"points": GOOD | {"detour": [0, 0, 1]}, "network": MESH}, "row 2, column 'detour'"),
        (
            {"points": GOOD | {"placement": ["hubs", "sector", "hubs"]}, "network": MESH},
            "row 1, column 'placement'.*needs angles",
        ),
        ({"points": {}}, "points is empty"),
        ({"points": {"b": [], "c0": []}}, "points is empty"),
        ({"points": {"b": range(10**12)}, "c0": 0.5}, "the limit is 100,000"),
        ({"points": {"b": [1, 2]}}, "no column 'c0'"),
        ({"points": {"c0": [0, 1]}}, "no column 'b'"),
        ({"points": {"c0": [0, 1]}, "b": [1, 2]}, "b takes one value"),
        ({"points": GOOD, "b": 5}, "b is given twice"),
        ({"points": GOOD | {"noise": [1, 2, 3]}, "noise": 2}, "noise is given twice"),
        ({"points": GOOD, "vary": {"noise": [1, 2]}}, "vary does not go with points"),
        ({"points": GOOD, "cooperators": {1}, "network": NETWORK}, "can have no c0"),
    ],
)
def test_a_wrong_value_is_named_before_any_run(arguments, message, tmp_path, monkeypatch):
    played = record_realizations(monkeypatch)
    with pytest.raises(ValueError, match=message):
        pgr.sweep(**{"network": MODEL} | arguments, checkpoint=tmp_path / "study")
    assert played == [] and not (tmp_path / "study").exists()


@pytest.mark.parametrize(
    ("points", "message"),
    [
        (np.ones((3, 2)), "DataFrame or a mapping of columns"),
        ("design.csv", r"read_points\(\) reads one"),
        (GOOD | {"b": [1, "2", 3]}, "row 1, column 'b'.*must be a number"),
        (GOOD | {"commitment": [1, 2.5, 3]}, "row 1, column 'commitment'.*integer"),
        (GOOD | {"cost": [1, 1, [1, 2]]}, "row 2, column 'cost'.*single values"),
        (GOOD | {"b": {1, 2, 3}}, r"points\['b'\] must be.*in order"),
        (None, "give b, the rewards to play, or points"),
    ],
)
def test_a_wrong_type_is_named(points, message):
    with pytest.raises(TypeError, match=message):
        pgr.sweep(MODEL, points=points)
