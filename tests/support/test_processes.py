"""The engine as a guest in a Python process: threads, signals, forks and the terminal."""

import io
import json
import os
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from engine_cases import run_python

import pgr_rs as pgr
from pgr_rs._support import progress as bars

MODEL = pgr.H2(n=2000, calibrate=True)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def test_python_threads_share_one_network():
    def work(network, seed):
        run = pgr.simulate(network, b=20, c0=0.6, rounds=20, seed=seed, threads=2)
        found = pgr.navigability(network, pairs=20_000, seed=seed)
        return run["success"].values.tolist(), found, network.route(0, seed), network.fingerprint

    # The shared network is new, so the threads also race to build what it caches.
    shared, own, together = MODEL.generate(seed=1), MODEL.generate(seed=1), threading.Barrier(4)

    def race(seed):
        together.wait()
        return work(shared, seed)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(race, [1, 2, 3, 4])) == [work(own, seed) for seed in [1, 2, 3, 4]]


# Each would outlast the test by far. The names are those of the script below.
ENDLESS = {
    "simulate": "pgr.simulate(network, b=30, c0=0.9, rounds=10**6)",
    "realizations": "pgr.simulate(b=30, c0=0.9, realizations=10**4)",
    "recruit": "pgr.recruit(network, rules=pgr.Rules(mutation=0.1), rounds=10**6)",
    "earnings": "pgr.earnings(circle, b=1)",
    "navigability": "pgr.navigability(network, pairs=10**15)",
    "stretch": "pgr.stretch(network, pairs=10**15)",
    "payoffs": "pgr.payoffs(circle, cooperators=[1] * n, sources=near, targets=far, b=1)",
}


@pytest.fixture(scope="module")
def interrupted():
    """A Python thread sends Ctrl-C once the engine is busy, which it can only without the GIL."""
    code = """
        import json, os, signal, sys, threading, time
        import pgr_rs as pgr
        from engine_cases import ring

        def cpu_of_other_threads():
            return time.process_time() - time.clock_gettime(main_clock) - time.thread_time()

        def press_ctrl_c():
            start = cpu_of_other_threads()
            while cpu_of_other_threads() < start + 0.1:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        def answer():
            return pgr.simulate(network, b=20, c0=0.6, rounds=5, seed=1).success.values.tolist()

        signal.signal(signal.SIGINT, signal.default_int_handler)
        main_clock = time.pthread_getcpuclockid(threading.get_ident())
        network, n = pgr.H2().generate(seed=1), 200_000
        circle, near, far = ring(n), [0, 1] * 10**6, [n // 2, n // 3] * 10**6
        before = answer()
        for call in sys.argv[1:]:
            threading.Thread(target=press_ctrl_c).start()
            try:
                eval(compile(call, "call", "eval"))  # eval(text) would mark Ctrl-C as unhandled
                print(json.dumps("finished"))
            except KeyboardInterrupt:
                print(json.dumps(["interrupted", answer() == before]))
    """
    if sys.platform != "linux":
        pytest.skip("needs a thread's CPU clock")
    lines = run_python(code, *ENDLESS.values()).splitlines()
    return dict(zip(ENDLESS, map(json.loads, lines), strict=True))


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_work_that_released_the_gil_and_the_engine_works_on(interrupted, call):
    assert interrupted[call] == ["interrupted", True]


@posix_only
def test_a_forked_child_works_after_its_parent_did():
    code = """
        import multiprocessing
        import pgr_rs as pgr

        def work(seed):
            run = pgr.simulate(network, b=20, c0=0.6, rounds=9, seed=seed, threads=2)
            return run.success.values.tolist(), model.generate(seed=seed, threads=2).fingerprint

        model = pgr.H2(n=2000, calibrate=True)
        network = model.generate(seed=1)
        expected = [work(1), work(2)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map_async(work, [1, 2]).get(timeout=120) == expected)
    """
    assert run_python(code) == "True\n"


def short_run(**arguments):
    return pgr.simulate(MODEL, b=1, c0=0.1, rounds=40, realizations=3, seed=1, **arguments)


def test_the_bar_reaches_the_end_on_standard_error(capsys):
    short_run(progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    assert re.match(r"simulate: 100%\|[█#]+\|", err.split("\r")[-1])


@pytest.mark.parametrize("progress", [None, False])
def test_there_is_no_bar_in_a_log_file(capsys, progress):
    short_run(progress=progress)
    assert capsys.readouterr() == ("", "")


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("progress", "seconds", "shown"), [(None, 0.5, False), (None, 1.5, True), (False, 1.5, False)]
)
def test_on_a_terminal_the_bar_appears_after_a_second(monkeypatch, progress, seconds, shown):
    now = [100.0]
    monkeypatch.setattr("tqdm.std.time", lambda: now[0])
    monkeypatch.setattr(sys, "stderr", Terminal())
    with bars.progress_bar(progress, total=4, label="work") as advance:
        now[0] += seconds
        advance(1)
    assert ("work:  25%" in sys.stderr.getvalue()) == shown
