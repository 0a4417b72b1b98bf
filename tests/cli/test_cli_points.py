"""`pgr sweep --points` and `--times`."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RUNS = "--rounds 40 --realizations 6 --seed 1"
SAME_RUNS = {"rounds": 40, "realizations": 6, "seed": 1, "times": True}


def assert_times_in(row, cell):
    for name in ("takeover", "collapse"):
        rounds = cell[name].dropna("realization").values
        assert row[f"p_{name}"] == len(rounds) / 6
        assert row[f"median_{name}"] == (np.median(rounds) if len(rounds) else None)


def test_points_give_the_librarys_result_in_each_form(cli, network):
    Path("design.csv").write_text("b,commitment,fee\n30,0,\n4,5,1\n15,0,\n")
    words = f"sweep map.txt --points design.csv --c0 0.5 --noise 2 --times {RUNS} --checkpoint kept"
    (answer,) = cli(f"{words} -o result.nc --json").json["networks"]
    points = {"b": [30, 4, 15], "commitment": [0, 5, 0], "fee": [None, 1, None]}
    expected = pgr.sweep(network, points=points, c0=0.5, noise=2, **SAME_RUNS)
    assert pgr.load("result.nc").identical(expected)
    assert [row["fee"] for row in answer["points"]] == points["fee"]
    for row in answer["points"]:
        own = expected.sel(point=row["point"])
        assert (row["b"], row["p_functional"]) == (own.b, own.p_functional)
        assert row["success"] == pytest.approx(own.stationary_success.mean().item())
        assert_times_in(row, own)

    assert cli("plot result.nc -o runs.png --json").json["kind"] == "success-histogram"

    printed = cli(f"{words} -o result.csv").out
    assert printed.partition("With:")[2].strip() in str(pgr.report(expected, network))
    assert "With:    placement = random, c0 = 0.5" in printed
    table = pd.read_csv("result.csv")
    assert table.b.tolist() == [30] * 6 + [4] * 6 + [15] * 6
    np.testing.assert_array_equal(table.takeover, expected.takeover.values.ravel())


def test_the_times_of_a_grid_and_of_one_start(cli, network):
    (answer,) = cli(f"sweep map.txt --b 30,4 --c0 0.7,0.2 --times {RUNS} --json").json["networks"]
    grid = pgr.sweep(network, b=[30, 4], c0=[0.7, 0.2], **SAME_RUNS)
    assert len(answer["times"]) == 4
    for row in answer["times"]:
        assert_times_in(row, grid.sel({name: row[name] for name in ("placement", "b", "c0")}))

    Path("one.txt").write_text("n0\n")
    lone = pgr.sweep(network, b=2, cooperators={"n0"}, **SAME_RUNS)
    printed = cli(f"sweep map.txt --b 2 --cooperators one.txt --times {RUNS}").out
    assert f"6 (round {lone.collapse.median().item():g})" in printed


def test_only_the_models_that_are_played_are_warned_of(cli):
    Path("design.csv").write_text("b,c0,calibrate\n30,0.9,TRUE\n")
    done = cli("sweep --n 150 --points design.csv --rounds 1 --realizations 1 --json")
    assert done.err == "" and done.json["networks"][0]["network"]["calibrate"] is None


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("b,c0\n5,0.1\n5,7\n", "", "design.csv, line 3, column 'c0': c0 must be at least 0"),
        ("b,c0,reward\n5,0.1,3\n", "", "design.csv has the unknown column 'reward'"),
        ("b\n5\n", "", "no column 'c0'; add one, or give --c0 one value"),
        ("b\n5\n", "--c0 0.1,0.2", "--c0 takes one value beside --points"),
        ("b,c0\n5,0.1\n", "--b 7", "--b is given twice"),
        ("b,c0,fee\n5,0.1,1\n", "--fee 2", "--fee is also a column of design.csv"),
        ("b,c0\n5,0.1\n", "--vary fee=1,2", "--vary does not go with --points"),
        ("b,c0,gamma\n5,0.1,3\n", "", "the column 'gamma' describes a synthetic network"),
        ("b,c0\n5,0.1\n", "-o design.csv", "would overwrite --points"),
    ],
)
def test_mistakes_are_found_before_the_network_is_read(cli, text, flags, message):
    Path("design.csv").write_text(text)
    assert message in cli(f"sweep absent.txt --points design.csv {flags}").error


def test_the_demand_can_vary(cli, network):
    Path("gateways.txt").write_text("n1\n")
    words = f"sweep map.txt --b 30 --c0 0.9 --gateways gateways.txt {RUNS} --json"
    answers = cli(f"{words} --vary demand=none,gateways").json["networks"]
    assert [each["varied"] for each in answers] == [{"demand": None}, {"demand": "gateways"}]
