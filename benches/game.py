"""The game at the paper's size, against the plain loop."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from baseline import plain_loop_seconds
from games import GRID, SEEDS, anew, functional_run
from timing import Row, data_folder, seconds

import pgr_rs as pgr


def _on_real_network(name: str, network: pgr.Network) -> Row:
    plain, ours = (
        plain_loop_seconds(network),
        seconds(lambda: functional_run(anew(network), seed=1), 2),
    )
    detail = f"{ours:.2f} s against {plain:.1f} s"
    return Row(f"one functional run, {name}", plain / ours, "× plain loop", detail, at_least=20)


def rows() -> Iterator[Row]:
    functional_run(rounds=1, seed=1)  # loads xarray
    plain, run, grid = np.array(
        [
            [
                plain_loop_seconds(pgr.H2().generate(seed), seed=seed),
                seconds(partial(functional_run, seed=seed), 2),
                seconds(partial(pgr.sweep, **GRID, realizations=1, seed=seed, threads=1), 2),
            ]
            for seed in SEEDS
        ]
    ).T
    yield Row(
        "one functional run, N = 10,000",
        plain.sum() / run.sum(),
        "× plain loop",
        f"{run.mean():.2f} s against {plain.mean():.1f} s; "
        f"{min(plain / run):.0f} to {max(plain / run):.0f} × by network",
        at_least=20,
    )
    yield Row(
        "400-cell grid, one realization",
        grid.sum() / plain.sum(),
        "of a plain run",
        f"{grid.mean():.2f} s; {min(grid / plain):.2f} to {max(grid / plain):.2f} by network",
        at_most=0.25,
    )
    if data := data_folder():
        yield _on_real_network("IPv6 map", pgr.embed(data / "internet-2015/ipv6.edges", seed=1))
        kappa = pgr.read_network(
            data / "internet-kappa/Internet_edgelist.txt",
            coordinates=data / "internet-kappa/Internet_coordinates.txt",
            columns=("id", "kappa", "theta"),
            mu=0.0640209,
        )
        yield _on_real_network("Internet, 23,748 nodes", kappa)


def thread_rows() -> Iterator[Row]:
    """These two are wall times, and need the machine to themselves."""
    functional_run(rounds=1, seed=1)  # loads xarray
    diagram = seconds(partial(pgr.sweep, **GRID, seed=1, threads=2), clock=time.perf_counter)
    yield Row("400-cell grid, 50 realizations, two threads", diagram, "s", at_most=60)

    many = partial(functional_run, realizations=16, seed=1)
    one, two = (seconds(partial(many, threads=k), 2, time.perf_counter) for k in (1, 2))
    detail = f"{two:.1f} s against {one:.1f} s"
    yield Row("two threads, 16 realizations", one / two, "× one thread", detail, at_least=1.8)
