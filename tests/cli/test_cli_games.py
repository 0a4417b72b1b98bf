"""`pgr simulate` and `pgr sweep` give the library's numbers, and read them rightly."""

import csv
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from scipy import stats

import pgr_rs as pgr
from pgr_rs._reports import grid_summary
from pgr_rs._reports.origin import Origin

SMALL = "--rounds 30 --realizations 10"


def test_every_flag_of_simulate_reaches_the_library(cli):
    printed = cli(
        "simulate --n 400 --gamma 2.4 --temperature 0.3 --mean-degree 7 --keep giant --calibrate "
        "--b 22 --c0 0.2 --placement sector --noise 0.5 --rounds 40 --burn-in 30 "
        "--realizations 12 --snapshots 0:39:13 --seed 5 --threads 1 -o run.nc --json"
    ).json
    run = pgr.simulate(
        pgr.H2(400, 2.4, 0.3, 7, "giant", True),
        **dict(b=22, c0=0.2, placement="sector", noise=0.5, rounds=40, burn_in=30),
        **dict(realizations=12, snapshots=[0, 13, 26, 39], seed=5),
    )
    assert pgr.load("run.nc").identical(run)
    hits = int(run.functional.sum())
    assert 0 < hits < 12
    assert printed["p_functional"] == hits / 12
    interval = stats.binomtest(hits, 12).proportion_ci()
    assert (printed["p_functional_low"], printed["p_functional_high"]) == pytest.approx(interval)
    mean = float(run.stationary_success[run.functional].mean())
    assert printed["states"]["functional"]["success"] == pytest.approx(mean)


def test_defaults_are_the_librarys(cli):
    cli("simulate --b 30 --c0 0 --seed 1 -o run.nc")
    assert pgr.load("run.nc").identical(pgr.simulate(b=30, c0=0, seed=1))
    cli("sweep --n 100 --calibrate --b 30 --c0 0 --seed 1 -o grid.nc")
    model = pgr.H2(n=100, calibrate=True)
    assert pgr.load("grid.nc").identical(pgr.sweep(model, b=30, c0=0, seed=1))


def test_the_summary_of_files_with_bare_coordinates(cli, network):
    files = "--edges links.txt --coordinates bare.txt --columns id,r,theta"
    done = cli(f"simulate {files} --b 30 --c0 0.9 {SMALL} --seed 1")
    run = pgr.simulate(network, b=30, c0=0.9, rounds=30, realizations=10, seed=1)
    assert (done.status, done.err) == (0, "")
    assert f"{network.n_nodes} nodes, {network.n_edges} links" in done.out
    assert "10 of 10 runs ended functional" in done.out
    assert done.out.split()[-3] == f"{float(run.stationary_success.mean()):.1%}"


def test_a_real_map(cli, data_dir):
    stem = data_dir / "openflights" / "openflights_d1"
    files = "--edges", f"{stem}.edge", "--coordinates", f"{stem}.inf_coord"
    printed = cli("simulate --b 30 --c0 0.5 --rounds 100 --seed 1 --json", *files).json
    assert printed["network"]["n_nodes"] == 3304
    assert printed["states"]["functional"]["success"] == pytest.approx(0.674, abs=0.01)


def test_the_reported_seed_repeats_a_run_on_an_embedded_graph(cli, network):
    command = f"simulate --edges links.txt --b 20 --c0 0.4 {SMALL} --json"
    first = cli(command)
    assert "links.txt has no coordinates, so it is embedded" in first.err
    assert cli(command, "--seed", first.json["seed"]).json == first.json


def test_json_has_null_where_nothing_arrives(cli, network):
    printed = cli(f"simulate --edges map.txt --b 1 --c0 0 {SMALL} --json").json
    assert printed["stationary_hops"] == [None] * 10
    assert printed["states"]["not_functional"] == dict(runs=10, success=0, cooperation=0, hops=None)


def test_named_cooperators_start_and_formulas_stay_text(cli):
    Path("links.txt").write_text("=1+1 $x$\n$x$ c\nc =1+1\nc d\n")
    Path("first.txt").write_bytes(b"\xef\xbb\xbf=1+1\r\n\r\nd \r\n")
    done = cli(
        "simulate --edges links.txt --b 9 --cooperators first.txt --snapshots 0 -o nodes.csv"
    )
    assert "2 named cooperators" in done.out
    rows = csv.DictReader(Path("nodes.csv").read_text("utf-8-sig").splitlines())
    start = {row["label"]: row["cooperator"] for row in rows}
    assert start == {"'=1+1": "1", "$x$": "0", "c": "0", "d": "1"}


def test_sweep_prints_the_librarys_critical_masses(cli, network):
    command = f"sweep --edges map.txt --b 30,1 --c0 0:0.9:0.1 {SMALL} --seed 2 --confidence 0.8"
    text = cli(command, "-o", "grid.nc").out
    c0 = [tenths / 10 for tenths in range(10)]
    grid = pgr.sweep(network, b=[30, 1], c0=c0, rounds=30, realizations=10, seed=2)
    assert pgr.load("grid.nc").identical(grid)
    mass = pgr.critical_mass(grid, confidence=0.8).sel(b=30, placement="random")
    threshold, low, high = (float(mass[name]) for name in ("threshold", "low", "high"))
    assert f"\n30   {threshold:.3f} ({low:.3f} to {high:.3f})\n1    0.9 or more\n" in text


def test_an_edge_list_alone_gives_an_answer_that_holds(cli, network):
    printed = cli(f"sweep --edges links.txt {SMALL} --seed 1 --json").json
    assert len(printed["parameters"]["c0"]) == 22
    (answer,) = printed["networks"]
    best = answer["best"][-1]
    assert (best["b"], best["placement"]) == (40, "hubs")
    assert answer["hubs"][0] == network.labels[network.degree.argmax()]
    run = pgr.simulate(
        pgr.embed("links.txt", seed=1),
        **dict(b=40, c0=best["c0"], placement="hubs", rounds=30, realizations=10),
        **dict(snapshots=[0], seed=1),
    )
    assert run.functional.mean() >= 0.9
    assert run.cooperator[0].sum() == best["adopters"]


def test_the_advice_on_a_grid_made_by_hand(network):
    # Functional runs of ten, by placement, b and c0. The axis c0 is out of order.
    hits = np.array([[[10, 0, 2, 8], [0, 0, 0, 0]], [[10, 9, 8, 9], [8, 0, 0, 2]]])
    axes = {"placement": ["random", "hubs"], "b": [20.0, 5.0], "c0": [0.8, 0.1, 0.2, 0.4]}
    functional = xr.DataArray(np.arange(10) < hits[..., None], {**axes, "realization": range(10)})
    grid = xr.Dataset({"functional": functional, "p_functional": functional.mean("realization")})
    grid["stationary_cooperation"] = functional.astype(float)
    grid.attrs = {"seed": "1", "parameters": '{"network": null, "b": [20, 5]}'}
    (answer,) = grid_summary.summary(grid, 0.95, {None: network}, Origin(), 1)["networks"]
    masses = answer["critical_mass"]
    assert [mass["reliable_c0"] for mass in masses] == [0.8, 0.4, None, None]
    assert [mass["outside_grid"] for mass in masses] == [None, "below", "above", None]
    adopters = round(0.4 * network.n_nodes)
    assert answer["best"] == [
        {"b": 20, "placement": "hubs", "c0": 0.4, "adopters": adopters, "p_functional": 0.9},
        {"b": 5, "placement": None, "c0": None, "adopters": None, "p_functional": None},
    ]


def test_several_gammas(cli):
    flags = f"--n 200 --calibrate --gamma 2.3,2.7 --b 30 --c0 0.1,0.9 {SMALL} --seed 1"
    text = cli(f"sweep {flags} -o grid.nc").out
    assert text.index("gamma = 2.3") < text.index("gamma = 2.7")
    models = {gamma: pgr.H2(n=200, gamma=gamma, calibrate=True) for gamma in (2.3, 2.7)}
    grid = pgr.sweep(models, b=30, c0=[0.1, 0.9], rounds=30, realizations=10, seed=1)
    assert pgr.load("grid.nc").identical(grid)


def test_a_checkpoint_resumes_without_a_seed_or_coordinates(cli, network):
    command = "sweep --edges links.txt --b 30 --c0 0.1,0.5 --rounds 20 --checkpoint study --json"
    seed = cli(command, "--realizations", 2).json["seed"]
    assert cli(command, "--realizations", 4, "-o", "grid.nc").json["seed"] == seed
    mapped = pgr.embed("links.txt", seed=1)
    grid = pgr.sweep(mapped, b=30, c0=[0.1, 0.5], rounds=20, realizations=4, seed=seed)
    assert pgr.load("grid.nc").equals(grid)


def test_a_map_that_cannot_be_functional_is_called_so(cli, network):
    shuffled = np.random.default_rng(1).permutation(network.n_nodes)
    useless = pgr.Network(network.edges, r=network.r[shuffled], theta=network.theta[shuffled])
    pgr.write_network(useless, "useless.txt")
    done = cli(f"sweep --edges useless.txt --b 30 --c0 0.9 {SMALL}")
    assert "even if all cooperate" in " ".join(done.out.split())
    assert "No share of recruits on this grid works" in done.out


def test_a_scheduler_gives_the_same_result(cli, network):
    distributed = pytest.importorskip("distributed")
    command = f"sweep --edges map.txt --b 30 --c0 0.1,0.5 {SMALL} --seed 1 --json"
    with distributed.LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        remote = cli(command, "--scheduler", cluster.scheduler_address).json
        assert cluster.scheduler.n_tasks >= 10
    assert remote == cli(command).json
