"""`pgr generate`, `embed`, `route`, `plot` and `reproduce`."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image

import pgr_rs as pgr


def test_generate_writes_the_network_of_that_realization(cli):
    command = "generate --n 300 --calibrate --realization 2 --json"
    seed = cli(command, "-o", "one.graphml").json["seed"]
    cli(command, "--seed", seed, "-o", "links.csv", "--output-coordinates", "nodes.csv")
    expected = pgr.H2(n=300, calibrate=True).generate(seed, 2).fingerprint
    assert pgr.read_network("one.graphml").fingerprint == expected
    assert pgr.read_network("links.csv", coordinates="nodes.csv").fingerprint == expected


@pytest.mark.parametrize("objective", ["likelihood", "routing"])
def test_embed_writes_the_map_that_other_commands_make(cli, network, objective):
    flags = f"--edges links.txt --objective {objective}"
    printed = cli(f"embed {flags} -o mine.txt --json").json
    mapped = pgr.embed("links.txt", objective=objective, seed=1)
    assert pgr.read_network("mine.txt").fingerprint == mapped.fingerprint
    assert printed["fit"]["log_likelihood"] == mapped.fit.log_likelihood
    assert cli(f"route {flags} --json").json["network"]["fingerprint"] == mapped.fingerprint
    assert f"{printed['success_rate']:.2%} delivered" in cli(f"embed {flags}").out


def test_reader_flags_reach_the_reader(cli):
    Path("odd.txt").write_bytes("x\tдо\ty\n9\tа\tб\n9\tб\tв\n".encode("cp1251"))
    flags = "--edges odd.txt --encoding cp1251 --delimiter tab --header --edge-columns до,2"
    assert cli(f"route {flags} --source а --target в --json").json["path"] == ["а", "б", "в"]


def test_one_route_by_name(cli, network):
    path = next(p for i in range(1, 99) if len(p := network.route(0, i).path) > 3 and p[-1] == i)
    names = [f"n{node}" for node in path]
    command = f"route --edges map.txt --source n0 --target {names[-1]}"
    text = cli(command, "-o", "route.svg").out
    assert f"{' -> '.join(names)}\nOutcome: delivered after {len(path) - 1} hops" in text
    assert "Route (delivered)" in Path("route.svg").read_text()
    Path("helpers.txt").write_text("n0\n")
    dropped = cli(command, "--cooperators", "helpers.txt", "--json").json
    assert (dropped["path"], dropped["outcome"]) == (names[:2], "defector")


def test_all_routes(cli, network):
    printed = cli("route --edges map.txt --pairs all --json").json
    assert printed["success_rate"] == pgr.navigability(network, pairs="all").success_rate
    assert printed["stretch"]["mean"] == pgr.stretch(network, pairs="all").mean
    drawn = pgr.H2(n=300, calibrate=True).generate(4)
    success = pgr.navigability(drawn, pairs=500, seed=4).success_rate
    assert f"{success:.2%} delivered" in cli("route --n 300 --calibrate --pairs 500 --seed 4").out


def test_a_name_cannot_steer_the_terminal(cli):
    labels = ["a", "\x1b[2J", "c"]
    path = pgr.Network([(0, 1), (1, 2)], r=[1, 0, 1], theta=[0, 0, 3], labels=labels)
    pgr.write_network(path, "map.txt")
    assert r"a -> \x1b[2J -> c" in cli("route --edges map.txt --source a --target c").out


@pytest.fixture
def results(network, tmp_path):
    game = dict(rounds=10, realizations=3, seed=1)
    run = pgr.simulate(network, b=30, c0=0.5, snapshots=[0, 4, 9], **game)
    grid = pgr.sweep(network, b=[5, 30], c0=[0.1, 0.9], placement=["random", "hubs"], **game)
    pgr.save(run, tmp_path / "run.nc")
    pgr.save(grid, tmp_path / "grid.nc")
    return run, grid, network


FIGURES = {
    "run.nc": lambda run, grid, network: pgr.plot.time_series(run),
    "grid.nc": lambda run, grid, network: pgr.plot.phase_diagram(grid),
    "grid.nc --kind critical-mass": lambda run, grid, network: pgr.plot.critical_mass(grid),
    "--edges map.txt --no-links": lambda run, grid, network: pgr.plot.disc(network, links=False),
    "grid.nc --kind success-histogram --bins 5": (
        lambda run, grid, network: pgr.plot.success_histogram(grid, bins=5)
    ),
    "run.nc --kind angular-histogram --realization 2": (
        lambda run, grid, network: pgr.plot.angular_histogram(run, realization=2)
    ),
    "run.nc --kind disc --snapshot 4 --edges map.txt": (
        lambda run, grid, network: pgr.plot.disc(run, snapshot=4, network=network)
    ),
}


@pytest.mark.parametrize("flags", FIGURES)
def test_plot_draws_what_the_library_draws(cli, results, flags):
    assert cli(f"plot {flags} --dpi 40 -o figure.png --json").json["output"] == "figure.png"
    FIGURES[flags](*results).figure.savefig("expected.png", dpi=40)
    pyplot.close("all")
    with Image.open("figure.png") as found, Image.open("expected.png") as expected:
        assert np.array_equal(found, expected)


def test_a_gif_has_a_frame_for_each_snapshot(cli, results):
    assert cli("plot run.nc --dpi 40 --fps 5 -o run.gif").status == 0
    with Image.open("run.gif") as gif:
        assert (gif.n_frames, gif.info["duration"]) == (3, 200)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("grid.nc --kind disc", "needs a result of pgr simulate --snapshots; grid.nc suits phase"),
        ("run.nc --bins 5", "--bins does not go with --kind time-series"),
        ("run.nc --kind disc --snapshot 3", "--snapshot must be one of the result's (0, 4, 9)"),
        ("run.nc --kind animate", "--output must end in .gif or .mp4"),
        ("run.nc --kind disc --links", "--links needs --edges"),
        ("--edges map.txt --kind time-series", "needs a RESULT of pgr simulate"),
    ],
)
def test_plot_refuses(cli, results, flags, message):
    assert message in cli(f"plot {flags} -o figure.png").error
    assert not Path("figure.png").exists()


def test_reproduce_passes_its_flags_and_prints_the_comparison(cli, monkeypatch):
    calls = []
    row = dict(quantity="hops", paper_text="4.1", ours_text="4.13", verdict="agrees")
    long = dict(quantity="word " * 30)
    summary = dict(
        report="out/report.md",
        figures=["out/figures/a.png"],
        quick=True,
        notes=["A note."],
        comparison=[row, row | dict(quantity="only ours", paper_text=""), row | long],
    )
    monkeypatch.setattr(
        "pgr_rs._reproduce.reproduce", lambda *args, **named: calls.append((args, named)) or summary
    )
    text = cli("reproduce --quick -o out --ipv6 v6.txt --seed 3 --threads 1 --no-progress").out
    named = dict(quick=True, ipv6=Path("v6.txt"), seed=3, threads=1, progress=False)
    assert calls == [((Path("out"),), named)]
    assert text.startswith("A quick run is smaller")
    assert text.splitlines()[3].split() == ["hops", "4.1", "4.13", "agrees"]
    assert text.count("word") == 30 and max(map(len, text.splitlines())) <= 100
    assert "A note." in text and "out/report.md" in text and "only ours" not in text
