"""What each rule costs against the paper's rules, and a round of `Game` against `simulate`."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

import numpy as np
from games import GRID, ROUNDS, anew, functional_run, step, variants
from timing import Row, in_new_process, peak_bytes, seconds

import pgr_rs as pgr

SEEDS = (1, 2, 3)


def _ratios(work: Callable[..., object], name: str, turns: int) -> tuple[float, float]:
    """The medians over networks of a rule's time over the paper's, and of its time."""
    ratios, times = [], []
    for seed in SEEDS:
        network = pgr.H2().generate(seed)
        rules = pgr.Rules(**variants(network)[name])
        pairs = [
            [seconds(partial(work, anew(network), rules=own, seed=seed)) for own in (None, rules)]
            for _ in range(turns)
        ]
        paper, ruled = np.min(pairs, axis=0)
        ratios.append(ruled / paper)
        times.append(ruled)
    return median(ratios), median(times)


def _peak_at_a_million(kind: str) -> int:
    network = pgr.H2(1_000_000).generate(1)
    n = network.n_nodes
    rules = pgr.Rules(
        update="best_response",
        mutation=0.01,
        commitment=2,
        fee=2,
        detour=0.5,
        boycott=0.25,
        sends="degree",
        receives=np.sqrt(network.degree),
        cost=0.5 + np.arange(n) % 3,
        refusers=np.arange(n) % 1000 == 0,
    )
    if kind == "simulate":
        pgr.simulate(network, b=30, c0=0.9, rules=rules, rounds=3, seed=1)
    else:
        game = pgr.Game(network, b=30, c0=0.9, rules=rules, seed=1)
        for _ in range(3):
            game.play()
            game.update()
    return peak_bytes()


def rows() -> Iterator[Row]:
    functional_run(rounds=1, seed=1)  # loads xarray
    grid = partial(pgr.sweep, **GRID, realizations=1, threads=1)
    for name in variants(pgr.H2().generate(1)):
        ratio, spent = _ratios(functional_run, name, turns=3)
        yield Row(f"one run, {name}", ratio, "× the paper's", f"{spent:.2f} s", at_most=4)
        ratio, spent = _ratios(grid, name, turns=1)
        limit = None if "detour" in name else 8
        yield Row(f"the grid, {name}", ratio, "× the paper's", f"{spent:.2f} s", at_most=limit)


def stepping_rows() -> Iterator[Row]:
    functional_run(rounds=1, seed=1)
    pairs = []
    for seed in SEEDS:
        network = pgr.H2().generate(seed)
        functional_run(network, seed=seed)  # builds the table, which is no part of a round
        whole = seconds(partial(functional_run, network, seed=seed), 2)
        pairs.append((seconds(partial(step, network, seed), 2), whole))
    detail = f"{1e3 * median(stepped for stepped, _ in pairs) / ROUNDS:.2f} ms"
    yield Row("a round of Game", median(a / b for a, b in pairs), "× simulate", detail, at_most=3)
    for kind in ("simulate", "Game"):
        peak = in_new_process(_peak_at_a_million, kind) / 1e9
        yield Row(f"peak memory of {kind}, ten rules at once, N = 1,000,000", peak, "GB", at_most=1)
