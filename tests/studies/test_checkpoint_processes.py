"""Checkpoints under real processes that are killed, compete, or cannot write."""

import signal
import sys

import pytest
import xarray as xr
from study_cases import contents, pieces, record_realizations, small_sweep, start_sweep, wait_until

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning", "ignore::pgr_rs.UnsettledWarning"),
    pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits"),
]
ENDLESS = 100_000


def assert_resumes(folder, monkeypatch):
    """Resuming plays only what is missing, and equals a run that was never stopped."""
    stored = {int(path.stem.rpartition("-")[2]) for path in pieces(folder)}
    realizations = max(stored, default=0) + 3
    played = record_realizations(monkeypatch)
    grid = small_sweep(checkpoint=folder, seed=None, realizations=realizations)
    assert set(played) == set(range(realizations)) - stored
    uninterrupted = small_sweep(seed=int(grid.attrs["seed"]), realizations=realizations)
    xr.testing.assert_identical(grid, uninterrupted)


def test_a_sweep_killed_again_and_again_resumes(tmp_path, monkeypatch):
    for more in (1, 4, 15):
        goal = len(pieces(tmp_path)) + more
        with start_sweep(tmp_path, seed=None, realizations=ENDLESS) as process:
            try:
                wait_until(lambda goal=goal: len(pieces(tmp_path)) >= goal)
            finally:
                process.kill()
            assert process.stderr.read() == ""
        assert process.returncode == -signal.SIGKILL
    assert_resumes(tmp_path, monkeypatch)


DIE_MID_WRITE = """
import itertools, os, pathlib, signal
writes, write_bytes = itertools.count(), pathlib.Path.write_bytes
def die_halfway(path, content):
    if next(writes) == 3:
        write_bytes(path, content[: len(content) // 2])
        os.kill(os.getpid(), signal.SIGKILL)
    write_bytes(path, content)
pathlib.Path.write_bytes = die_halfway
"""


DIE_BEFORE_THE_MANIFEST = """
import os, signal
os.link = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.mark.parametrize(
    ("prelude", "finished"),
    [(DIE_BEFORE_THE_MANIFEST, 0), (DIE_MID_WRITE, 3)],
    ids=["manifest", "fourth piece"],
)
def test_a_kill_during_a_write_leaves_nothing_damaged(tmp_path, monkeypatch, prelude, finished):
    with start_sweep(tmp_path, seed=None, prelude=prelude) as process:
        assert process.wait() == -signal.SIGKILL
    assert len(pieces(tmp_path)) == finished
    assert_resumes(tmp_path, monkeypatch)


def test_ctrl_c_stops_a_sweep_and_keeps_its_pieces(tmp_path, monkeypatch):
    # A test run started in the background inherits an ignored SIGINT.
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with start_sweep(tmp_path, prelude=prelude, realizations=ENDLESS) as process:
        try:
            wait_until(lambda: len(pieces(tmp_path)) >= 3)
            process.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert_resumes(tmp_path, monkeypatch)


START_TOGETHER = """
import os, pathlib, time
pgr.sweep
gate = pathlib.Path({gate!r})
(gate / str(os.getpid())).touch()
while len(os.listdir(gate)) < 2:
    time.sleep(0.001)
"""


def test_two_processes_share_a_folder_and_a_drawn_seed(tmp_path, monkeypatch):
    folder, gate = tmp_path / "folder", tmp_path / "gate"
    gate.mkdir()
    prelude = START_TOGETHER.format(gate=str(gate))
    both = [start_sweep(folder, prelude=prelude, seed=None, realizations=40) for _ in range(2)]
    assert [(p.communicate()[1], p.returncode) for p in both] == [("", 0), ("", 0)]
    assert len(contents(folder)) == 41
    assert_resumes(folder, monkeypatch)


# From here on the kernel cuts every write short, as it does on a full disk.
FILL_DISK = """
import itertools, pathlib, resource
writes, write_bytes = itertools.count(), pathlib.Path.write_bytes
def fill_disk(path, content):
    if next(writes) == 3:
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
    write_bytes(path, content)
pathlib.Path.write_bytes = fill_disk
"""


def test_a_full_disk_loses_no_finished_piece(tmp_path, monkeypatch):
    error = start_sweep(tmp_path, prelude=FILL_DISK).communicate()[1].splitlines()[-1]
    assert error.startswith("OSError")
    assert f"cannot write to checkpoint '{tmp_path}'" in error
    assert "the same call resumes" in error
    assert len(pieces(tmp_path)) == 3
    assert len(contents(tmp_path)) == 4
    assert_resumes(tmp_path, monkeypatch)


# Permissions do not bind root, who often runs the tests in a container; this limit does.
FORBID_WRITES = """
import resource
from pgr_rs._game import engine
engine.play_grid = None
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
"""


@pytest.mark.parametrize("finished", [0, 2])
def test_an_unwritable_folder_is_found_before_the_work(tmp_path, finished):
    if finished:
        small_sweep(checkpoint=tmp_path, realizations=finished)
    before = contents(tmp_path)
    error = start_sweep(tmp_path, prelude=FORBID_WRITES).communicate()[1].splitlines()[-1]
    assert "cannot write to checkpoint" in error
    assert contents(tmp_path) == before
