"""The work that is timed against the release. It uses only what that has too.

    python benches/workloads.py NAME

prints the CPU seconds of one thread, and a digest of the numbers.
"""

import hashlib
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import xarray as xr

import pgr_rs as pgr

# The cost follows the largest hub, which varies a lot between networks.
SEEDS = range(1, 6)
GRID = {"b": range(2, 41, 2), "c0": np.linspace(0.025, 0.975, 20)}
functional_run = partial(pgr.simulate, b=30, c0=0.9, threads=1)

#: Pieces of work. Only the calls are timed, not what the generator does between them.
Pieces = Iterator[Callable[[], xr.Dataset | pgr.Network]]


def _runs() -> Pieces:
    return (partial(functional_run, seed=seed) for seed in SEEDS)


def _fixed() -> Pieces:
    model = pgr.H2(5000, keep="all")
    yield lambda: functional_run(model.generate(1, threads=1), realizations=50, seed=1)


def _grids(model: pgr.H2) -> Pieces:
    return (partial(pgr.sweep, model, **GRID, realizations=1, seed=k, threads=1) for k in SEEDS[:3])


def _table() -> Pieces:
    network = pgr.H2(1_000_000).generate(1)

    def build() -> pgr.Network:
        # Nobody cooperates and only the last round counts, so the table is all the work.
        pgr.sweep(network, b=1, c0=0, burn_in=499, realizations=1, seed=1, threads=1)
        return network

    yield build


def _generation() -> Pieces:
    yield partial(pgr.H2(1_000_000).generate, 1, threads=1)


def _short(**fields: float) -> Pieces:
    model = pgr.H2(100_000, calibrate=True, **fields)
    yield partial(functional_run, model, rounds=20, seed=1)


WORK: dict[str, Callable[[], Pieces]] = {
    "run": _runs,
    "fixed": _fixed,
    "grid": lambda: _grids(pgr.H2()),
    "flat-grid": lambda: _grids(pgr.H2(gamma=2.9, calibrate=True)),
    "table": _table,
    "generation": _generation,
    "dense": partial(_short, mean_degree=100),
    "flat": partial(_short, gamma=3.5),
}


def _numbers(result: xr.Dataset | pgr.Network) -> list[np.ndarray]:
    if isinstance(result, xr.Dataset):
        return [np.nan_to_num(values.values) for values in result.data_vars.values()]
    routed = pgr.navigability(result, pairs=10_000, seed=1)
    return [result.r, result.theta, result.edges, np.array([routed.success_rate, routed.mean_hops])]


def main(name: str) -> None:
    functional_run(rounds=1, seed=1)  # loads xarray
    digest, times = hashlib.sha256(), []
    for piece in WORK[name]():
        start = time.process_time()
        result = piece()
        times.append(time.process_time() - start)
        for values in _numbers(result):
            digest.update(values.tobytes())
    print(np.mean(times), digest.hexdigest()[:16])


if __name__ == "__main__":
    main(sys.argv[1])
