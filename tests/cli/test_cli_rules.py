"""The rules as flags."""

import dataclasses
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import pgr_rs as pgr
from pgr_rs._cli._app import app

RUN = "--edges map.txt --b 20 --c0 0.5 --rounds 12 --realizations 3 --seed 1"


def library_run(network, **fields):
    return pgr.simulate(
        network, b=20, c0=0.5, rounds=12, realizations=3, seed=1, rules=pgr.Rules(**fields)
    )


@pytest.mark.parametrize("command", ["simulate", "sweep"])
def test_every_field_is_a_flag(command):
    flags = {flag for parameter in app.commands[command].params for flag in parameter.opts}
    assert flags >= {f"--{field.name}" for field in dataclasses.fields(pgr.Rules)}


def test_flags_give_the_librarys_run(cli, network):
    fields = {"noise": 2, "update": "best_response", "compare": "per_link", "mutation": 0.01}
    fields |= {"revision": 0.5, "commitment": 3, "fee": 2, "detour": 0.5, "boycott": 0.25}
    fields |= {"messages": 2, "sends": "degree", "cost": 0.5}
    done = cli(f"simulate {RUN} -o run.nc", *(f"--{name}={v}" for name, v in fields.items()))
    xr.testing.assert_identical(pgr.load("run.nc"), library_run(network, **fields))
    assert "noise 2, update best_response, compare per_link, mutation 0.01" in done.out


@pytest.mark.parametrize(
    ("head", "row", "encoding"),
    [
        ("", "{name} {value}", "utf-8"),
        ("# costs\nnode\tprice\n", "{name}\t{value}", "utf-16"),
        ("Sends;Cost;Label\r\n", '1;{comma};"{name}"', "utf-8-sig"),
    ],
)
def test_values_by_node_come_from_a_table(cli, network, head, row, encoding):
    costs = 0.5 + np.arange(network.n_nodes) % 3
    rows = [
        row.format(name=name, value=value, comma=str(value).replace(".", ","))
        for name, value in zip(network.labels, costs, strict=True)
    ]
    Path("costs.txt").write_text(head + "\n".join(rows[::-1]), encoding=encoding)
    Path("refusers.txt").write_text("n7\nn3\n")
    done = cli(f"simulate {RUN} --cost costs.txt --refusers refusers.txt -o run.nc")
    expected = library_run(network, cost=costs, refusers={"n3", "n7"})
    xr.testing.assert_identical(pgr.load("run.nc"), expected)
    assert "cost by node, 2 refusers" in done.out


def test_vary_may_be_repeated_and_each_setting_gets_its_answer(cli, network):
    flags = f"sweep {RUN} --vary fee=none,1:2 --vary update=imitate --vary update=imitate_best"
    answers = cli(f"{flags} --json -o grid.nc").json["networks"]
    vary = {"fee": [None, 1, 2], "update": ["imitate", "imitate_best"]}
    expected = pgr.sweep(network, b=20, c0=0.5, rounds=12, realizations=3, seed=1, vary=vary)
    xr.testing.assert_identical(pgr.load("grid.nc"), expected)
    assert [each["varied"] for each in answers][1:3] == [
        {"fee": None, "update": "imitate_best"},
        {"fee": 1, "update": "imitate"},
    ]
    assert "With:    fee = none, update = imitate_best" in cli(flags).out


def test_a_varied_model_is_described_as_it_was_played(cli):
    done = cli(
        "sweep --calibrate --vary n=100,150 --b 9 --c0 0.5 --rounds 3 --realizations 1 --json"
    )
    assert [each["network"]["n"] for each in done.json["networks"]] == [100, 150]


def test_a_sweep_of_named_cooperators(cli, network):
    names = {network.labels[node] for node in np.flatnonzero(network.degree > 8)}
    Path("hubs.txt").write_text("\n".join(names))
    flags = "sweep --edges map.txt --cooperators hubs.txt --b 5,40 --rounds 30 --seed 1"
    grid = pgr.sweep(network, b=[5, 40], cooperators=names, rounds=30, seed=1)
    (answer,) = cli(f"{flags} --json").json["networks"]
    assert [row["p_functional"] for row in answer["outcomes"]] == grid.p_functional.values.tolist()
    assert f"From {len(names)} named cooperators" in cli(flags).out


@pytest.mark.parametrize(
    ("flags", "table", "message"),
    [
        ("--mutation 2", "", "--mutation must be"),
        ("--sends rank", "", "error: rank: "),
        ("--vary mutation", "", "FIELD=LIST"),
        ("--vary mutate=1", "", "'mutate'"),
        ("--vary gamma=2.3", "", "fixed Network"),
        ("--fee 1 --vary fee=1,2", "", "--fee does not go with --vary fee"),
        ("--cost t.txt", "n1 1\nzz 2", "line 2: no node is named 'zz'"),
        ("--cost t.txt", "n1 1\nn1 2", "line 2: node 'n1' has a second value"),
        ("--cost t.txt", "n1 1\nn2 high", "line 2: cost is 'high'"),
        ("--cost t.txt", "n1 high\nn2 1", "line 1: cost is 'high'"),
        ("--cost t.txt", "n1 1 2\nn2 1 2", "need a header that names cost"),
        ("--cost t.txt", "name,sends\nn1,2", "is named cost"),
        ("--cost t.txt", '{"n1": 2}', "JSON document"),
        ("--cost t.txt", "n1 -1", "cost['n1'] must be at least 0"),
        ("--cost t.txt -o t.txt", "n1 1", "would overwrite --cost"),
    ],
)
def test_mistakes_name_the_flag_or_the_line(cli, network, flags, table, message):
    Path("t.txt").write_text(table)
    assert message in cli(f"sweep {RUN} {flags}").error


def test_the_hubs_that_a_sweep_names_are_no_refusers(cli, network):
    order = [network.labels[node] for node in (-network.degree).argsort(kind="stable")]
    Path("refusers.txt").write_text(order[0])
    (answer,) = cli(f"sweep {RUN} --refusers refusers.txt --fee none --json").json["networks"]
    assert answer["hubs"] == order[1:6]


def test_no_model_is_warned_of_that_is_not_played(cli):
    done = cli("sweep --n 150 --vary calibrate=true --vary gamma=2.3 --b 9 --c0 1 --rounds 2")
    assert (done.status, done.err) == (0, "")
