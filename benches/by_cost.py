"""The game on networks that route by cost."""

import subprocess
import sys
import time
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import xarray as xr
from games import GRID
from timing import Row, data_folder, seconds

import pgr_rs as pgr
from pgr_rs import _core


def _grid() -> Row:
    times = []
    for seed in range(1, 6):
        greedy = pgr.H2(5000, calibrate=True, keep="giant").generate(seed)
        grid = partial(pgr.sweep, **GRID, realizations=2, seed=seed, threads=1)
        networks = pgr.route_by_cost(greedy.edges), greedy
        times.append([seconds(partial(grid, network), 2) / 2 for network in networks])
    ratio = median(by_cost / greedy for by_cost, greedy in times)
    detail = "{:.2f} s against {:.2f} s".format(*map(median, zip(*times, strict=True)))
    return Row("the grid by hops, N = 5,000", ratio, "× the greedy grid", detail, at_most=1.3)


def _detours(file: Path, b: float) -> Row:
    mesh, results = pgr.route_by_cost(file), []

    def run() -> None:
        rules = pgr.Rules(detour=1)
        results.append(pgr.simulate(mesh, b=b, c0=0.5, rules=rules, seed=1, threads=1))

    ours = seconds(run, 3)
    _core.switch_off(list(_core.take_fast_path_counts()))
    try:
        plain = seconds(run)
    finally:
        _core.switch_off([])
    xr.testing.assert_equal(results[0], results[-1])
    detail = f"{ours:.3f} s against {plain:.1f} s; "
    detail += f"{results[0].cooperation.values.flat[-1]:.0%} cooperate in the end"
    work = f"one run with detour=1, Bremen, b = {b}"
    return Row(work, plain / ours, "× a search for each message", detail, at_least=20)


def _command(file: Path) -> Row:
    words = [
        "recruit",
        file,
        "--routing",
        "cost",
        "--length",
        "fee_base",
        "--directed",
        "--seed",
        1,
    ]
    start = time.perf_counter()
    command = [sys.executable, "-m", "pgr_rs", *map(str, words)]
    subprocess.run(command, capture_output=True, check=True)
    return Row("pgr recruit --routing cost, Lightning", time.perf_counter() - start, "s")


def _threads(file: Path) -> Row:
    work = partial(pgr.recruit, pgr.route_by_cost(file), seed=1, progress=False)
    one, two = (seconds(partial(work, threads=k), 2, time.perf_counter) for k in (1, 2))
    detail = f"{two:.1f} s against {one:.1f} s"
    return Row("recruit on two threads, Bremen", one / two, "× one thread", detail, at_least=1.7)


def rows() -> Iterator[Row]:
    with warnings.catch_warnings(action="ignore"):
        yield _grid()
        if data := data_folder():
            bremen = data / "routed/bremen-meshviewer.json"
            yield from (_detours(bremen, b) for b in (8, 30))
            yield _threads(bremen)
            yield _command(data / "routed/lightning-fees.csv")
