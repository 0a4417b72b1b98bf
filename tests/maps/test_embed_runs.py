"""Seeds, threads, progress and Ctrl-C."""

import signal
import sys

import pytest

import pgr_rs as pgr


@pytest.fixture(scope="module")
def graph():
    return pgr.H2(n=800, keep="giant", calibrate=True).generate(seed=1)


@pytest.mark.parametrize("objective", ["likelihood", "routing"])
def test_one_seed_gives_one_map_on_any_number_of_threads(graph, objective):
    one, three = (pgr.embed(graph, objective=objective, seed=5, threads=n) for n in (1, 3))
    assert (one.fingerprint, one.fit) == (three.fingerprint, three.fit)
    assert pgr.embed(graph, objective=objective, seed=6).fingerprint != one.fingerprint


def test_the_seeded_map_is_pinned(graph):
    assert pgr.embed(graph, objective="routing", seed=1).fingerprint[:16] == "6e6b8c22445e2917"


def test_the_bar_fills_on_standard_error(graph, capsys):
    pgr.embed(graph, seed=1, progress=True)
    shown = capsys.readouterr()
    assert "embed: 100%" in shown.err
    assert shown.out == ""


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
def test_ctrl_c_stops_the_work_and_leaves_the_library_usable(graph, capsys):
    large = pgr.H2(n=100_000, keep="giant").generate(seed=1)
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.5)
    try:
        with pytest.raises(KeyboardInterrupt):
            pgr.embed(large, seed=1, progress=True)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert "100%" not in capsys.readouterr().err
    assert pgr.embed(graph, seed=1).n_nodes == graph.n_nodes
