"""`pgr recruit` loses nothing that is finished, whatever stops it."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import pgr_rs as pgr
from pgr_rs._studies.advice import _follow_up

RECRUIT = "recruit map.txt --b 30 --rounds 40 --goal 0.5 --seed 1"
FILES = "-o a.html -o a.nc -o a.csv --output-map tree.txt"
STOPS = [signal.SIGINT, signal.SIGTERM, signal.SIGBREAK if os.name == "nt" else signal.SIGHUP]


@pytest.fixture(autouse=True)
def signals_arrive():
    """A test run in the background would hand down ignored signals."""
    before = {each: signal.signal(each, signal.default_int_handler) for each in STOPS}
    yield
    for each, handler in before.items():
        assert signal.signal(each, handler) is signal.default_int_handler


def signal_before(monkeypatch, owner, name, number):
    original = getattr(owner, name)

    def signalled(*arguments):
        signal.raise_signal(number)
        return original(*arguments)

    monkeypatch.setattr(owner, name, signalled)


def test_cheap_files_come_first_and_all_but_the_map_again_at_the_end(cli, network):
    wrote = [f"pgr: wrote {name}" for name in ("a.csv", "a.nc", "tree.txt", "a.html")]
    updated = [f"pgr: updated {name}" for name in ("a.csv", "a.nc", "a.html")]
    assert cli(f"{RECRUIT} {FILES}").err.splitlines() == wrote + updated
    assert "committed_b" in pgr.load("a.nc")
    assert cli(f"{RECRUIT} {FILES} --no-stress").err.splitlines() == wrote


@pytest.mark.parametrize("number", STOPS)
def test_a_signal_keeps_each_finished_step_though_it_comes_again(cli, network, monkeypatch, number):
    def stopped(*_):
        signal_before(monkeypatch, pgr, "save", number)
        signal.raise_signal(number)

    monkeypatch.setattr(_follow_up, "with_key_nodes", stopped)
    done = cli(f"{RECRUIT} {FILES}")
    assert done.status == 128 + number and done.out.startswith("Pay a reward of 30")
    assert "p_stressed" in pgr.load("a.nc") and "key_runs" not in pgr.load("a.nc")
    assert "stressed_per_link" in Path("a.csv").read_text()
    assert "If an assumption is wrong" in Path("a.html").read_text(encoding="utf-8")
    assert not list(Path().glob(".*"))


def test_an_ignored_signal_stays_ignored_as_under_nohup(cli, network, monkeypatch):
    signal_before(monkeypatch, _follow_up, "with_key_nodes", STOPS[-1])
    handler = signal.signal(STOPS[-1], signal.SIG_IGN)
    status = cli(RECRUIT).status
    signal.signal(STOPS[-1], handler)
    assert status == 0


@pytest.mark.skipif(sys.platform == "win32", reason="there a process is ended without a signal")
@pytest.mark.parametrize(("name", "status"), [("SIGTERM", 143), ("SIGKILL", -9)])
def test_a_process_has_printed_and_saved_the_advice_before_the_slow_part(
    network, tmp_path, name, status
):
    script = (
        "import sys, time; from pgr_rs._cli import main\n"
        "from pgr_rs._studies.advice import recruit\n"
        "def endless(*_):\n"
        "    print('slow part', flush=True)\n"
        "    while True: time.sleep(0.01)\n"
        "recruit.with_table = endless; sys.exit(main())"
    )
    words = [sys.executable, "-c", script, *f"{RECRUIT} {FILES}".split()]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline().startswith("Pay a reward of 30")
            assert "slow part\n" in process.stdout
            process.send_signal(getattr(signal, name))
            assert process.wait(timeout=60) == status
        finally:
            process.kill()
    assert pgr.load(tmp_path / "a.nc").adopters > 0
    assert all((tmp_path / name).exists() for name in ("a.csv", "a.html", "tree.txt"))


def test_a_file_that_fails_costs_no_other_and_no_later_step(cli, network, monkeypatch):
    def full(_, path):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path))

    monkeypatch.setattr(pgr, "save", full)
    done = cli(f"{RECRUIT} {FILES}")
    errors = [line for line in done.err.splitlines() if line.startswith("pgr: error")]
    assert done.status == 1 and [line.split(": ")[2] for line in errors] == ["a.csv", "a.nc"]
    assert "If a key node quits" in Path("a.html").read_text(encoding="utf-8")
    assert Path("tree.txt").exists()


def test_a_terminal_that_is_gone_costs_no_file(cli, network, monkeypatch):
    def gone(*_, **__):
        raise OSError(errno.EIO, os.strerror(errno.EIO))

    monkeypatch.setattr("pgr_rs._cli._printing._echo", gone)
    with pytest.raises(OSError):
        cli(f"{RECRUIT} {FILES}")
    assert all(Path(name).exists() for name in ("a.csv", "a.nc", "a.html", "tree.txt"))
