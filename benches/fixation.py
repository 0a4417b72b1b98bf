"""A fixation probability by `sweep(times=True)`, against reading it from `simulate`'s series."""

import statistics
import time
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from timing import Row, in_new_process, peak_bytes

import pgr_rs as pgr

RUNS = 10_000
REPEATS = 3


class Measured(NamedTuple):
    seconds: float
    #: By how much the process's peak memory rose.
    added_bytes: int
    peak_bytes: int
    takeovers: list[int]


def _measured(by_sweep: bool, runs: int) -> Measured:
    warnings.simplefilter("ignore")
    network = pgr.H2(1000, calibrate=True, keep="giant").generate(3)
    hub = network.labels[network.degree.argmax()]
    game = {"b": 30, "cooperators": {hub}, "seed": 1, "threads": 1}

    def play(count: int) -> object:
        if by_sweep:
            return pgr.sweep(network, **game, realizations=count, times=True)
        return pgr.simulate(network, **game, realizations=count)

    play(1)  # loads xarray
    before, start = peak_bytes(), time.process_time()
    result = play(runs)
    seconds, peak = time.process_time() - start, peak_bytes()
    took_over = result.takeover.notnull() if by_sweep else (result.cooperation == 1).any("round")
    return Measured(seconds, peak - before, peak, np.flatnonzero(took_over).tolist())


def rows(runs: int = RUNS) -> Iterator[Row]:
    """The two take turns, each time in a new process."""
    turns = [
        [in_new_process(_measured, way, runs) for way in (True, False)] for _ in range(REPEATS)
    ]
    sweeps, simulations = zip(*turns, strict=True)
    if sweeps[0].takeovers != simulations[0].takeovers:
        raise RuntimeError("sweep and simulate disagree on which runs were taken over")
    work = f"{runs:,} runs from one cooperator, N = 1,000"

    ours, theirs = (
        statistics.median(each.added_bytes for each in way) for way in (sweeps, simulations)
    )
    detail = (
        f"{ours / 1e6:.1f} MB against {theirs / 1e6:.0f} MB, beside the "
        f"{(sweeps[0].peak_bytes - sweeps[0].added_bytes) / 1e6:.0f} MB of Python and its libraries"
    )
    yield Row(f"memory of {work}", ours / theirs, "of simulate's", detail, at_most=0.1)

    ours, theirs = (min(each.seconds for each in way) for way in (sweeps, simulations))
    detail = f"{ours:.1f} s against {theirs:.1f} s; {len(sweeps[0].takeovers):,} runs took over"
    yield Row(f"time of {work}", ours / theirs, "of simulate's", detail, at_most=1)
