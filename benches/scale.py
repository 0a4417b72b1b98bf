"""How time and memory grow with the network, and how fast Ctrl-C answers on a large one."""

import signal
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from timing import Row, in_new_process, peak_bytes, seconds

import pgr_rs as pgr

ROUNDS = 100
MILLION = 1_000_000


def run(
    n: int, threads: int = 1, realizations: int = 1, rounds: int = ROUNDS
) -> tuple[float, float, int]:
    """Wall seconds, nanoseconds a message, and the process's peak bytes, set-up included."""
    pgr.simulate(b=30, c0=0.9, rounds=1, seed=1)  # loads xarray
    start = time.perf_counter()
    result = pgr.simulate(
        pgr.H2(n), b=30, c0=0.9, rounds=rounds, realizations=realizations, seed=1, threads=threads
    )
    elapsed = time.perf_counter() - start
    return elapsed, 1e9 * elapsed / (rounds * int(result.n_nodes.sum())), peak_bytes()


def _interrupt_delay(work: Callable[[], object], after: float) -> float:
    """Seconds from a Ctrl-C, pressed `after` seconds into the work, until the work has stopped."""
    # An alarm reaches the main thread, as Ctrl-C does. A signal raised in another thread stays
    # pending, and may first be seen inside a comparison of NumPy's types, which drops any error.
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    start = time.perf_counter()
    signal.setitimer(signal.ITIMER_REAL, after)
    try:
        work()
        time.sleep(after)  # the work may have ended first
    except KeyboardInterrupt:
        return time.perf_counter() - start - after
    raise RuntimeError("the interrupt was swallowed")


def rows() -> Iterator[Row]:
    _, small, _ = in_new_process(run, 10_000, 1, 20)
    _, medium, medium_peak = in_new_process(run, 100_000, 1, 3)
    one, large, peak = in_new_process(run, MILLION)
    for n, cost, limit in [(100_000, medium, 2.5), (MILLION, large, 6)]:
        detail = f"{cost:.0f} ns against {small:.0f} ns"
        yield Row(f"a message at N = {n:,}", cost / small, "× N = 10,000", detail, at_most=limit)
    detail = f"{medium_peak / 1e9:.2f} GB at 100,000, with Python itself"
    yield Row("peak memory, N = 1,000,000", peak / 1e9, "GB", detail, at_most=1)
    two, _, _ = in_new_process(run, MILLION, 2)
    detail = f"{two:.1f} s against {one:.1f} s"
    yield Row("two threads, one run, N = 1,000,000", one / two, "× one thread", detail, 1.5)


def interrupt_rows() -> Iterator[Row]:
    """Each work is stopped at moments spread over all its phases."""
    model, shared = pgr.H2(MILLION), {"seed": 1, "threads": 1}
    network = model.generate(1)
    edges, shares = network.edges, (0.02, 0.08, 0.15, 0.25, 0.35, 0.5, 0.65, 0.8, 0.9)
    grid = {"b": [10, 30], "c0": [0.1, 0.5], "placement": "hubs", "realizations": 1, "rounds": 8}
    # With the seconds over which the moments are spread, if not the whole of the work.
    works = {
        "simulate": (partial(pgr.simulate, model, b=30, c0=0.9, rounds=20, **shared), None),
        "sweep": (partial(pgr.sweep, model, **grid, **shared), None),
        "earnings": (partial(pgr.earnings, network, b=10, threads=1), 4),
        "a tree map": (partial(pgr.embed, edges, objective="tree", **shared), None),
        "a likelihood map": (partial(pgr.embed, edges, **shared), 30),
    }
    smaller = pgr.H2(30_000, keep="giant").generate(1).edges
    lengths = np.random.default_rng(1).random(len(smaller))
    detouring = grid | {"rules": pgr.Rules(detour=1)}
    works |= {
        "detours": (partial(pgr.sweep, network, **detouring, **shared), 8),
        "a table by cost, but N = 30,000": (
            partial(pgr.route_by_cost, smaller, length=lengths, threads=1),
            3,
        ),
    }
    for name, (work, span) in works.items():
        with warnings.catch_warnings(action="ignore"):
            span = span or seconds(work, clock=time.perf_counter)
            worst = max(_interrupt_delay(work, share * span) for share in shares)
        detail = f"the slowest of {len(shares)} moments in {span:.0f} s"
        yield Row(f"answer to Ctrl-C, N = 1,000,000, {name}", worst, "s", detail, at_most=1)


def largest_rows() -> Iterator[Row]:
    elapsed, cost, peak = in_new_process(run, 10 * MILLION, 2)
    detail = f"{elapsed:.0f} s, {cost:.0f} ns a message"
    yield Row("100 rounds at N = 10,000,000, two threads", peak / 1e9, "GB", detail, at_most=4)
