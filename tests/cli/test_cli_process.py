"""The command as a real process: its entry points, streams and signals."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
import time
from importlib import metadata
from pathlib import Path

import pytest

import pgr_rs as pgr
from pgr_rs._cli._app import app

MODULE = [sys.executable, "-m", "pgr_rs"]
PIPES = dict(stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_the_installed_command(network, tmp_path):
    if not list(metadata.distributions(name="pgr-rs")):
        pytest.skip("pgr-rs is on the path but not installed; run make install")
    command = [Path(sysconfig.get_path("scripts")) / "pgr", "sweep", "--edges", "links.txt"]
    flags = ["--rounds", "10", "--realizations", "2", "--progress", "--json"]
    done = subprocess.run(command + flags, cwd=tmp_path, check=True, **PIPES)
    assert json.loads(done.stdout)["networks"][0]["network"]["n_nodes"] == network.n_nodes
    assert "embedded" in done.stderr and "sweep: 100%" in done.stderr


def test_help_loads_no_heavy_library():
    script = (
        "import sys; from pgr_rs._cli import main\n"
        "for name in sys.argv[1:]: assert main([name, '--help']) == 0\n"
        "print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script, *app.commands], check=True, **PIPES)
    assert done.stdout.count("Examples:") == len(app.commands) == 9
    heavy = {"numpy", "xarray", "pandas", "matplotlib", "scipy", "networkx", "dask", "distributed"}
    assert not heavy & set(done.stderr.split())


def test_version_and_no_arguments(cli):
    assert cli("--version").out == f"pgr, version {pgr.__version__}\n"
    bare = cli("")
    assert bare.status == 2 and "Examples:" in bare.err


def test_a_mistake_exits_without_a_traceback():
    done = subprocess.run([*MODULE, "route", "--gamma", "1"], **PIPES)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "pgr: error: --gamma must be above 2, got 1.0\n"


def test_a_figure_is_drawn_without_warnings_from_the_libraries(tmp_path):
    result = Path(__file__).parents[1] / "formats" / "result-1-sweep.nc"
    done = subprocess.run([*MODULE, "plot", result, "-o", tmp_path / "grid.png"], **PIPES)
    assert done.returncode == 0 and "deprecated" not in done.stderr


def test_names_print_in_any_locale(tmp_path):
    (tmp_path / "links.txt").write_text("a 東京\n東京 c\n", encoding="utf-8")
    command = [*MODULE, "route", "--edges", "links.txt", "--source", "a", "--target", "c"]
    environment = os.environ | {"PYTHONIOENCODING": "latin-1"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, check=True, **PIPES)
    assert r"a -> \u6771\u4eac -> c" in done.stdout


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen([*MODULE, "route", "--n", "300", "--calibrate"], **PIPES) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 1)


# Windows sends Ctrl-C only to a whole console, so there a thread raises it once we make a folder.
INTERRUPTIBLE = """
import os, signal, sys, threading
from pgr_rs._cli import main

def press_ctrl_c():
    while not os.path.exists("press"):
        threading.Event().wait(0.05)
    os.rmdir("press")
    signal.raise_signal(signal.SIGINT)

if os.name == "nt":
    threading.Thread(target=press_ctrl_c, daemon=True).start()
# A test run in the background would hand down an ignored SIGINT.
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.exit(main())
"""


def test_ctrl_c_exits_quietly_and_keeps_the_checkpoint(tmp_path):
    flags = "sweep --n 300 --calibrate --b 30 --c0 0.5 --realizations 1000000 --threads 1"
    words = [*flags.split(), "--checkpoint", "study", "-o", "grid.nc"]
    command = [sys.executable, "-c", INTERRUPTIBLE, *words]
    with subprocess.Popen(command, cwd=tmp_path, **PIPES) as process:
        try:
            while not list(tmp_path.glob("study/network-*.piece")):
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.05)
            if os.name == "nt":
                (tmp_path / "press").mkdir()
            else:
                process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, out, err.strip()) == (130, "", "")
    assert [path.name for path in tmp_path.iterdir()] == ["study"]
