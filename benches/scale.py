"""How time and memory grow with the network, and how fast Ctrl-C answers on a large one."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial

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
    """Seconds from a SIGINT, sent `after` seconds into the work, until the work has stopped."""
    # A shell starts background jobs with SIGINT ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, signal.raise_signal, [signal.SIGINT])
    start = time.perf_counter()
    timer.start()
    try:
        work()
        timer.join()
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

    yield interrupt_row()


def interrupt_row() -> Row:
    # The moments cover generation, the table, placement and the rounds.
    model = pgr.H2(MILLION)
    work = partial(pgr.simulate, model, b=30, c0=0.5, placement="hubs", seed=1, threads=1)
    generation = seconds(partial(model.generate, 1, threads=1))
    moments = [generation * share for share in (0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 1.1, 2, 4, 8, 12)]
    worst = max(_interrupt_delay(work, moment) for moment in moments)
    detail = f"the slowest of {len(moments)} moments"
    return Row("answer to Ctrl-C, N = 1,000,000", worst, "s", detail, at_most=1)


def largest_rows() -> Iterator[Row]:
    elapsed, cost, peak = in_new_process(run, 10 * MILLION, 2, 1, 10)
    detail = f"{cost:.0f} ns a message, {peak / 1e9:.1f} GB"
    yield Row("10 rounds at N = 10,000,000, two threads", elapsed, "s", detail)
