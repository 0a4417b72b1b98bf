"""A mistake is one line that names a flag, and nothing is lost."""

import errno
import os
import shlex
import socket
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import pgr_rs as pgr
from pgr_rs._cli import _values
from pgr_rs._cli._app import app
from pgr_rs._support.mistakes import keyword, marked, named, wrong_value

GAME = "--b 30 --c0 0.5 --rounds 4"


def typed(word):
    """A word with a comma, a semicolon or a space, as this platform's shell wants it."""
    return f'"{word}"' if os.name == "nt" else shlex.quote(word)


MISTAKES = {
    "simulat": "No such command 'simulat'",
    "simulate --c0 0.5": "Missing option '--b' (see 'pgr simulate --help')",
    "simulate --b 30": "give --c0",
    "simulate --b x --c0 0.5": "'--b': 'x' is not a valid float",
    "simulate --b nan --c0 0.5": "--b must be finite, got nan",
    "simulate --b 30 --c0 1.5 --edges links.txt": "--c0 must be at least 0 and at most 1, got 1.5",
    f"simulate {GAME} --gamma 2": "--gamma must be above 2",
    f"simulate {GAME} --mean-degree -1": "--mean-degree must be above 0",
    f"simulate {GAME} --n 1000000000000": "--n must be from 2 to",
    f"simulate {GAME} --burn-in 4": "--burn-in must be below --rounds 4, got 4",
    f"simulate {GAME} --placement edge": "--placement must be one of 'random'",
    f"simulate {GAME} --snapshots 9 -o r.nc": "each of --snapshots must be from 0 to 3, got 9",
    f"simulate {GAME} --snapshots 0.5 -o r.nc": "must give whole numbers",
    f"simulate {GAME} --snapshots 1": "--snapshots needs --output",
    "simulate --b 9 --c0 1 --rounds 1000000000 --realizations 999": "--rounds 1000000000 and",
    f"simulate {GAME} --edges absent.txt": "absent.txt",
    f"simulate {GAME} --edges .": ".: Is a directory",
    f"simulate {GAME} --edges=": "the name is empty",
    f"simulate {GAME} --coordinates bare.txt": "--coordinates needs --edges",
    f"simulate {GAME} --edges map.txt --n 50": "--n describes a synthetic network",
    f"simulate {GAME} --edges map.txt --objective routing": "--objective is for a graph without",
    f"simulate {GAME} --edges links.txt --map-seed -1": "--map-seed must be from 0",
    f"simulate {GAME} --edges links.txt --coordinates bare.txt": (
        f"pass --columns {typed('id,r,theta')}, --columns {typed('id,theta,r')} for HyperMap, or "
        f"--columns {typed('id,kappa,theta')} with --mu"
    ),
    f"simulate {GAME} --edges bare.txt --coordinates links.txt": "the other is --coordinates",
    f"simulate {GAME} --edges map.txt --cooperators bare.txt": "--c0 does not go with",
    "simulate --b 9 --edges map.txt --cooperators bare.txt": "bare.txt, line 1: no node is named",
    f"simulate {GAME} --edges map.txt --encoding morse": "--encoding must name a text encoding",
    f"simulate {GAME} --edges map.txt --encoding utf-32": "name its encoding with --encoding",
    "plot map.txt --values degree --cmap sunset -o a.png": "--cmap must be a Colormap or a name",
    "plot map.txt --colors link=mud -o a.png": "--colors gives 'link' 'mud', which is no colour",
    "plot map.txt --edges links.txt -o a.png": "error: 'map.txt' is not a netCDF-4 file",
    "sweep --b 1,,2": "'' in '1,,2' is not a finite number",
    "sweep --b 1:inf": "is not a finite number",
    "sweep --b 40:2:2": "does not lead from start to stop",
    "sweep --b 2:40:0": "does not lead from start to stop",
    "sweep --b 2:2.5:40": "passes its stop",
    "sweep --b 1:2:3:4": "is not a range",
    "sweep --c0 0.1:0.9": "needs a step",
    "sweep --b 0:1e300:1e-300": "limit of 100,000 values",
    "sweep --b 5,5 --edges links.txt": "--b repeats the value 5.0",
    "sweep --gamma 2.5,2.5": "--gamma repeats a value",
    "sweep --confidence 95": "--confidence must be above 0 and below 1",
    "sweep --checkpoint map.txt": "is a file; give a folder",
    "sweep --scheduler=": "--scheduler is empty",
    "generate -o n.gml": "--output is 'n.gml', but .gml files are not written",
    "generate -o n.csv": "pass --output-coordinates with a second file",
    "embed --edges links.txt --output-coordinates c.txt": "needs --output",
    "route --edges map.txt --source n0": "give both --source and --target",
    "route --edges map.txt --source n0 --target n0": "must differ, but both are 'n0'",
    "route --edges map.txt --source n0 --target 7": "--target: no node is named '7'",
    "route --pairs some": "neither a whole number nor 'all'",
    "plot -o figure.png": "give a RESULT",
    "reproduce -o map.txt": "--output must be a folder",
    "reproduce -o paper --ipv6 absent.txt": "absent.txt",
}


@pytest.mark.parametrize("command", MISTAKES)
def test_a_mistake_is_one_line(cli, network, command):
    assert MISTAKES[command] in cli(command).error
    assert sorted(path.name for path in Path().iterdir()) == ["bare.txt", "links.txt", "map.txt"]


@pytest.mark.parametrize("command", [f"simulate {GAME}", "sweep", "embed", "plot"])
@pytest.mark.parametrize("output", ["absent/out", "folder", "out.xlsx"])
def test_outputs_are_checked_before_the_input_is_opened(cli, command, output):
    suffix = {"embed": ".txt", "plot": ".png"}.get(command, ".nc")
    Path(f"folder{suffix}").mkdir()
    output += "" if "." in output else suffix
    assert str(Path(output)) in cli(command, "--edges", "missing.txt", "-o", output).error


@pytest.mark.parametrize(
    "command",
    [
        f"simulate {GAME} --edges in.csv -o",
        f"simulate {GAME} --edges links.txt --coordinates in.csv -o",
        "simulate --b 9 --edges links.txt --cooperators in.csv -o",
        "sweep --edges in.csv -o",
        "embed --edges in.csv -o",
        "embed --edges in.csv -o out.csv --output-coordinates",
        "route --edges in.csv --source a --target b -o",
        "plot in.csv -o",
    ],
)
def test_an_output_never_overwrites_an_input(cli, command):
    Path("in.csv").write_text("a,b\n")
    os.link("in.csv", "hard.csv")
    with suppress(OSError):  # on Windows it takes a privilege, and Wine only pretends
        Path("soft.csv").symlink_to("in.csv")
    for alias in (Path("in.csv").absolute(), *Path().iterdir()):
        assert "would overwrite" in cli(command, alias).error
    assert Path("in.csv").read_text() == "a,b\n"


def test_a_failed_save_still_prints_the_summary(cli, network, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device", "run.nc")

    monkeypatch.setattr(pgr, "save", full_disk)
    done = cli(f"simulate {GAME} --edges map.txt -o run.nc")
    assert done.status == 1
    assert done.err.endswith("pgr: error: run.nc: No space left on device\n")
    assert "ended functional" in done.out


def test_a_warning_is_one_line_in_flags(cli):
    done = cli("generate --n 500 --gamma 2.1 -o n.txt --json")
    warning, _ = done.err.splitlines()
    assert warning.startswith("pgr: warning: at --n 500, --gamma 2.1 and --temperature 0.4 the ")
    assert warning.endswith("not --mean-degree 6: pass --calibrate to meet it")
    assert done.json["model"]["gamma"] == 2.1


def test_a_scheduler_that_is_not_there(cli):
    pytest.importorskip("distributed")  # first, or leaving config.set would erase its defaults
    config = pytest.importorskip("dask.config")
    with socket.socket() as unused, config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        unused.bind(("127.0.0.1", 0))  # held, and never listening
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert f"--scheduler {address} cannot be reached" in cli("sweep --scheduler", address).error


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (marked("pass `header=True` or `header=False`"), "pass --header or --no-header"),
        (
            marked("`delimiter=';'` or `delimiter=' '`"),
            f"--delimiter {typed(';')} or --delimiter {typed(' ')}",
        ),
        (
            keyword("delimiter", ",") + " or " + keyword("b", 1e-5),
            f"--delimiter {typed(',')} or --b 1e-05",
        ),
        ("or " + keyword("edge_columns", (1, 2)), f"or --edge-columns {typed('1,2')}"),
        ("b=30 x.txt: 'b=3'; " + marked("use `b=...`"), "b=30 x.txt: 'b=3'; use --b"),
        ("b must be `b=2`", "b must be `b=2`"),
        (named("b") + " must be finite", "--b must be finite"),
        (marked("`web=3` and `navigability()`"), "web=3 and pgr route"),
    ],
)
def test_mentions_become_flags_but_the_users_text_stays(message, expected):
    assert app.commands["simulate"].text(wrong_value(message)) == expected


def test_a_file_named_like_an_argument_keeps_its_name(cli):
    Path("header=True").write_text("a b\nb\n")
    assert cli("embed header=True").error.startswith("pgr: error: header=True, line 2: ")


class Panic(BaseException):
    """As the engine's is."""


def panic():
    raise Panic


@pytest.mark.parametrize(
    ("bug", "kind"),
    [
        (lambda: np.ones(2) + np.ones(3), "ValueError"),
        (lambda: len(7), "TypeError"),
        (lambda: {}["b"], "KeyError"),
        (panic, "Panic"),
    ],
)
def test_a_bug_is_not_shown_as_a_mistake(cli, monkeypatch, bug, kind):
    monkeypatch.setattr(pgr, "simulate", lambda *_, **__: bug())
    done = cli(f"simulate {GAME}")
    assert done.status == 70 and "pgr: error" not in done.err
    assert done.err.startswith("Traceback") and kind in done.err
    assert done.err.splitlines()[-1].startswith("pgr: this is a fault of pgr-rs")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("10,20,30", [10, 20, 30]),
        ("2:40:2", list(range(2, 41, 2))),
        ("0.1:0.7:0.1", [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
        ("0:10:4, 1e2", [0, 4, 8, 100]),
        ("3:1:-1,7:8", [3, 2, 1, 7, 8]),
        ("1e-999999999", [0]),
    ],
)
def test_lists_and_ranges(text, values):
    assert _values.numbers(text) == values
