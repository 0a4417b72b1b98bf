"""The small sweep that these tests interrupt, resume, distribute and store."""

import subprocess
import sys
import time

import pgr_rs as pgr

LOOPBACK = {
    "protocol": "tcp://",
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": None,
    "scheduler_kwargs": {"dashboard": False},
    "threads_per_worker": 1,
}
MODEL = pgr.H2(n=200, calibrate=True)
ARGUMENTS = {"b": [30, 8], "c0": [0.6, 0.1, 0.3], "rounds": 20, "realizations": 6, "seed": 7}

# Only a child's folder is looked at, and importing xarray would be most of its cost.
IMPORTS = """
import sys, types, warnings
sys.modules["xarray"] = types.SimpleNamespace(Dataset=lambda *_: None)
import pgr_rs as pgr
warnings.simplefilter("ignore", pgr.UnsettledWarning)
"""


def small_sweep(network=MODEL, **changes):
    return pgr.sweep(network, **{**ARGUMENTS, **changes})


def start_sweep(folder, *, prelude="", **changes):
    """Run `small_sweep` with a checkpoint in another process, after the code `prelude`."""
    arguments = {**ARGUMENTS, "threads": 1, "checkpoint": str(folder), **changes}
    code = f"{IMPORTS}\n{prelude}\npgr.sweep(pgr.{MODEL!r}, **{arguments!r})"
    return subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True)


def pieces(folder):
    return sorted(folder.glob("network-*.piece"))


def contents(folder):
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.iterdir()}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.005)


def record_realizations(monkeypatch, *, replays=False):
    """Return a list that grows by each realization the engine is asked to play.

    Without `replays`, no stored run is played again to see whether it drifted.
    """
    from pgr_rs._game import engine

    if not replays:
        monkeypatch.setattr("pgr_rs._studies.sweep.warn_of_doubts", lambda *_: None)
    played, play_grid = [], engine.play_grid

    def recording(network, setup, work, on_result):
        played.extend(work.realizations)
        play_grid(network, setup, work, on_result)

    monkeypatch.setattr(engine, "play_grid", recording)
    return played
