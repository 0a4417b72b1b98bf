"""What Windows and macOS do differently, acted out here."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import click.core
import pytest

from pgr_rs._cli import main
from pgr_rs._reports import layout
from pgr_rs._support.atomic import atomic_path, is_same_file


def lock(monkeypatch, name):
    """As Windows does for a file that another program has open."""
    replace = os.replace

    def unless_locked(source, target):
        if Path(target).name == name:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", unless_locked)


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
    exists = Path.exists
    monkeypatch.setattr(
        Path, "exists", lambda path: exists(path) or exists(path.with_name(path.name.lower()))
    )
    assert "would overwrite" in cli("generate -o Net.txt --output-coordinates net.txt").error
    assert [path.name for path in Path().iterdir()] == ["probe"]


def test_an_output_that_is_open_elsewhere_is_refused_before_the_work(cli, monkeypatch):
    Path("run.csv").write_text("earlier")
    lock(monkeypatch, "run.csv")
    assert "open in another program" in cli("simulate absent.txt --b 9 --c0 1 -o run.csv").error


def test_an_output_that_is_opened_during_the_work_loses_nothing(tmp_path, monkeypatch):
    (tmp_path / "run.csv").write_text("earlier")
    lock(monkeypatch, "run.csv")
    with pytest.raises(PermissionError) as refusal, atomic_path(tmp_path / "run.csv") as temporary:
        temporary.write_text("later")
    kept, earlier = sorted(tmp_path.iterdir())
    assert (kept.read_text(), earlier.read_text()) == ("later", "earlier")
    assert f"{kept.name} instead" in str(refusal.value)


CLOSED_PIPE = """
import errno, io, os, sys
from pgr_rs._cli import _printing, main

class Closed(io.FileIO):
    def write(self, data):
        if data and not os.path.samestat(os.fstat(1), os.stat(os.devnull)):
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
