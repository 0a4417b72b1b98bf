import csv

import pandas as pd
import pytest
import xarray as xr
from study_cases import MODEL, small_sweep

import pgr_rs as pgr
from pgr_rs._results import _tidy_csv

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::pgr_rs.UnsettledWarning")


def saved_table(result, folder):
    pgr.save(result, folder / "table.csv")
    return pd.read_csv(folder / "table.csv")


def assert_holds(table, expected):
    assert table.pop("format_version").eq(1).all()
    pd.testing.assert_frame_equal(table, expected, check_dtype=False, rtol=1e-12, check_like=True)


def test_a_sweep_has_a_row_for_each_cell_and_realization(tmp_path, monkeypatch):
    monkeypatch.setattr(_tidy_csv, "_ROWS_AT_ONCE", 7)
    grid = small_sweep({"one": MODEL}, c0=[0.6, 0], placement=["sector", "hubs"])
    table = saved_table(grid, tmp_path)
    assert list(table)[:5] == ["network", "placement", "b", "c0", "realization"]
    assert table.functional.dtype == bool
    assert_holds(table, grid.to_dataframe().reset_index())


def test_the_text_of_a_small_table(tmp_path):
    masses = xr.Dataset(
        {"threshold": ("b", [0.25, float("nan")]), "seen": ("b", [True, False])},
        {"b": [30.0, 2.5], "placement": "hubs"},
        {"confidence": 0.9},
    )
    pgr.save(masses, tmp_path / "two.csv")
    pgr.save(masses.isel(b=0), tmp_path / "one.CSV")
    lines = [
        "b,placement,threshold,seen,confidence,format_version\n",
        '30.0,"hubs",0.25,TRUE,0.9,1\n',
        '2.5,"hubs",,FALSE,0.9,1\n',
    ]
    assert (tmp_path / "two.csv").read_text() == "".join(lines)
    assert (tmp_path / "one.CSV").read_text() == "".join(lines[:2])


def test_a_run_with_snapshots_is_two_tables(tmp_path):
    run = pgr.simulate(MODEL, b=30, c0=0.5, rounds=6, realizations=3, snapshots=[0, 5], seed=1)
    with pytest.warns(UserWarning, match="4 variable.* left out.*'payoff'"):
        rounds = saved_table(run, tmp_path)
    assert_holds(rounds, run.drop_dims(["node", "snapshot"]).to_dataframe().reset_index())

    snapshots = run[["cooperator", "payoff", "r", "theta"]]
    nodes = saved_table(snapshots, tmp_path)
    assert len(nodes) == 2 * run.n_nodes.sum() < run.cooperator.size
    expected = snapshots.to_dataframe(["realization", "snapshot", "node"]).dropna()
    assert_holds(nodes, expected.reset_index())


FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1+1", "\t=1+1", "\n=1+1", "'quoted"]
HARMLESS = ["a,=1+1", 'a",=1+1', "two\nlines", "$x$", "007", "Zürich", "a=b"]


@pytest.mark.parametrize("column", ["label", "network"])
def test_users_text_stays_text(tmp_path, column):
    names = FORMULAS + HARMLESS
    if column == "network":
        result = small_sweep(dict.fromkeys(names, MODEL), b=1, c0=1, rounds=2, realizations=1)
    else:
        nodes = range(len(names))
        star = pgr.Network([[0, i] for i in nodes[1:]], r=nodes, theta=nodes, labels=names)
        result = pgr.simulate(star, b=1, c0=1, rounds=2, snapshots=[0], seed=1)[["payoff"]]
    pgr.save(result, tmp_path / "table.csv")
    with (tmp_path / "table.csv").open(encoding="utf-8", newline="") as file:
        written = [row[column] for row in csv.DictReader(file)]
    assert written == ["'" + name for name in FORMULAS] + HARMLESS


def test_padding_is_left_out_whichever_variables_are_kept(tmp_path):
    run = pgr.simulate(MODEL, b=9, c0=0.5, rounds=2, realizations=3, snapshots=[0], seed=1)
    assert run.n_nodes.min() < run.sizes["node"]
    for names in (["payoff", "r"], ["theta"], ["cooperator"]):
        assert len(saved_table(run[names], tmp_path)) == run.n_nodes.sum()


def test_advice_that_is_masked_by_node_is_an_ordinary_table(tmp_path):
    network = pgr.H2(n=200, calibrate=True, keep="giant").generate(1)
    advice = pgr.recruit(network, b=90, goal=0.5, rounds=20, seed=1)
    table = saved_table(advice.where(advice.chosen, drop=True), tmp_path)
    assert sorted(table.priority) == list(range(1, int(advice.adopters.item()) + 1))
