"""What Windows and macOS do differently. Windows does it for real; elsewhere it is acted out."""

import errno
import json
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import click.core
import pytest

from pgr_rs._cli import _command, main
from pgr_rs._reports import layout
from pgr_rs._support import atomic
from pgr_rs._support.atomic import atomic_path, is_same_file

WINDOWS = os.name == "nt"


@pytest.fixture
def lock(monkeypatch):
    """Holds a file open, as another program would. On Windows it then cannot be replaced."""
    replace, held = os.replace, {}

    def unless_locked(source, target):
        if Path(target).name in held:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    if not WINDOWS:
        monkeypatch.setattr(os, "replace", unless_locked)
    with ExitStack() as stack:
        yield lambda path: held.update({path.name: stack.enter_context(path.open("rb"))})


def test_brackets_in_a_name_are_no_pattern(cli, monkeypatch, capsys):
    Path("links[1].txt").write_text("a b\nb c\n")
    Path("links1.txt").write_text("a b\n")
    windows = type("Os", (), {"name": "nt", "__getattr__": lambda _, name: getattr(os, name)})
    monkeypatch.setattr(click.core, "os", windows())
    monkeypatch.setattr(sys, "argv", ["pgr", "route", "links[1].txt", "--routing", "cost"])
    assert main() == 0
    assert "links[1].txt, 3 nodes" in capsys.readouterr().out


def test_names_that_differ_in_case_are_one_file_where_the_folder_says_so(cli, monkeypatch):
    Path("probe").touch()
    assert is_same_file("Net.txt", "net.txt") == Path("PROBE").exists()
    if not Path("PROBE").exists():
        exists = Path.exists
        monkeypatch.setattr(
            Path, "exists", lambda path: exists(path) or exists(path.with_name(path.name.lower()))
        )
    assert "would overwrite" in cli("generate -o Net.txt --output-coordinates net.txt").error
    assert [path.name for path in Path().iterdir()] == ["probe"]


def test_an_output_that_is_open_elsewhere_is_refused_before_the_work(cli, lock):
    Path("run.csv").write_text("earlier")
    lock(Path("run.csv"))
    assert "open in another program" in cli("simulate absent.txt --b 9 --c0 1 -o run.csv").error


def test_an_output_that_is_opened_during_the_work_loses_nothing(tmp_path, lock):
    (tmp_path / "run.csv").write_text("earlier")
    lock(tmp_path / "run.csv")
    with pytest.raises(PermissionError) as refusal, atomic_path(tmp_path / "run.csv") as temporary:
        temporary.write_text("later")
    kept, earlier = sorted(tmp_path.iterdir())
    assert (kept.read_text(), earlier.read_text()) == ("later", "earlier")
    assert f"{kept.name} instead" in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("at 12:30.csv", ":"),
        ("<b>.csv", "<"),
        ("why?.nc", "?"),
        ("Aux.csv", "Aux"),
        ("com1.a.nc", "com1"),
    ],
)
def test_a_name_that_windows_forbids_is_refused_before_the_work(cli, monkeypatch, name, fault):
    monkeypatch.setattr(atomic, "_WINDOWS", True)
    error = cli("simulate absent.txt --b 9 --c0 1 -o", name).error
    assert error.endswith(f"{name}: Windows does not allow {fault!r} in a file's name")
    assert not list(Path().iterdir())


@pytest.mark.parametrize("name", ["auxiliary.txt", "a.con.txt", "com10.txt", "b=2,c0=[1] 東京.txt"])
def test_other_names_are_written(cli, monkeypatch, name):
    monkeypatch.setattr(atomic, "_WINDOWS", True)
    assert cli("generate --n 50 --calibrate -o", Path(name).absolute()).status == 0
    assert [path.name for path in Path().iterdir()] == [name]


def test_a_folder_that_windows_denies_as_a_file_is_called_a_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(_command, "is_windows", lambda: True)
    (tmp_path / "file").touch()
    for path, cause in [(tmp_path, "Is a directory"), (tmp_path / "file", "Permission denied")]:
        error = PermissionError(errno.EACCES, "Permission denied", str(path))
        assert _command.Command("any").text(error) == f"{path}: {cause}"


CLOSED_PIPE = """
import errno, io, os, stat, sys
from pgr_rs._cli import _printing, main

class Closed(io.FileIO):
    def write(self, data):
        if data and stat.S_ISFIFO(os.fstat(1).st_mode):
            raise OSError(errno.EINVAL, "Invalid argument")
        return len(data)

_printing.is_windows = lambda: True
sys.stdout = io.TextIOWrapper(io.BufferedWriter(Closed(1, "w", closefd=False)), "utf-8")
sys.exit(main(["route", "--calibrate", "--seed", "1", "--pairs", "10"]))
"""


def test_a_closed_pipe_ends_quietly_on_windows_too():
    done = subprocess.run([sys.executable, "-c", CLOSED_PIPE], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_command_line_is_quoted_for_its_platform(monkeypatch):
    words = ["pgr", r"C:\a\b.txt", "my links.txt", "a&b", "1,2", 'say "x"', "a b\\", ""]
    monkeypatch.setattr(layout, "is_windows", lambda: True)
    expected = r'pgr C:\a\b.txt "my links.txt" "a&b" "1,2" "say ""x""" "a b\\" ""'
    assert layout.command_line(words) == expected
    monkeypatch.setattr(layout, "is_windows", lambda: False)
    assert layout.command_line(words[2:5]) == "'my links.txt' 'a&b' 1,2"


def test_the_shell_reads_a_command_line_back():
    words = [r"C:\a\b.txt", "my links.txt", "a&b", "1,2", 'say "x"', "a b\\", "", "a^b|c", "[1]*"]
    echo = [sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))"]
    printed = subprocess.check_output(layout.command_line(echo + words), shell=True)
    assert json.loads(printed) == words
