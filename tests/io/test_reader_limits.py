"""Files beyond the limits are refused before they fill the memory, and reading can be stopped."""

import bz2
import gzip
import signal
import subprocess
import sys
import textwrap

import pytest
from file_helpers import saved

from pgr_rs import read_edges
from pgr_rs._io.text import _sizes, source

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS and timers")


def under_a_memory_cap(*paths):
    """The errors of reading files in a process that may grow by 300 MB."""
    script = """
        import resource, sys, psutil
        from pgr_rs import read_edges
        cap = psutil.Process().memory_info().vms + 300 * 2**20
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        for path in sys.argv[1:]:
            try:
                print(read_edges(path))
            except (ValueError, MemoryError) as error:
                print(type(error).__name__, error)
    """
    command = [sys.executable, "-c", textwrap.dedent(script), *map(str, paths)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


@linux_only
def test_endless_and_oversized_files_are_refused_under_a_memory_cap(tmp_path):
    rows = b"1 2\n" * 2**20
    # Members of an archive are read in turn, so these hold 4 GB and 40 GB.
    cases = {
        saved(tmp_path, gzip.compress(rows) * 1000, "a.gz"): "times its size",
        saved(tmp_path, bz2.compress(b"\n" * 2**22) * 10_000, "b.bz2"): "times its size",
        saved(tmp_path, gzip.compress(b"x" * 2**22) * 1000, "c.gz"): "line 1: the line is longer",
        saved(
            tmp_path, gzip.compress(b"<graphml>" + b" " * 2**22) * 1000, "d.gz"
        ): "times its size",
        saved(tmp_path, "*Vertices 90000000\n*Edges\n1 2\n", "e.net"): "MemoryError",
        saved(tmp_path, "*Vertices 1000000000000\n", "f.net"): "more than the limit",
        "/dev/zero": "binary",
    }
    for name, size, message in (("g", 10**9, "MemoryError"), ("h", 10**10, "limit of 4 GB")):
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(size)
        cases[tmp_path / name] = message
    for (path, message), error in zip(cases.items(), under_a_memory_cap(*cases), strict=True):
        assert str(path) in error
        assert message in error


def test_a_line_may_be_as_long_as_the_limit_and_no_longer(tmp_path):
    longest = "1 2\n2 3\n3 " + "4" * (source.MAX_LINE_BYTES - 2)
    assert read_edges(saved(tmp_path, longest + "\n")).n_edges == 3
    with pytest.raises(ValueError, match="line 3: the line is longer than the limit of 1,048,576"):
        read_edges(saved(tmp_path, longest + "4\n"))


def test_graphml_may_be_one_long_line(tmp_path):
    text = f'<graphml>{" " * 2**21}<graph><edge source="a" target="b"/></graph></graphml>'
    assert read_edges(saved(tmp_path, text)).n_edges == 1


def test_the_decompressed_size_is_estimated_from_the_start_of_a_file(tmp_path, monkeypatch):
    member = gzip.compress(b"".join(b"%d %d\n" % (i, i + 1) for i in range(100_000)), 1)
    monkeypatch.setattr(_sizes, "MAX_TEXT_BYTES", 10**8)
    # Cut short, so that reading to the end would give another error.
    with pytest.raises(ValueError, match=r"about 0\.1 GB of text"):
        read_edges(saved(tmp_path, (member * 90)[:-9]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_characters_and_line_ends_may_straddle_the_pieces_read(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(source, "_PIECE_BYTES", 7)
    path = saved(tmp_path, ("é€ a\r\n" * 9 + "x\r\n").encode(encoding))
    assert source.load(str(path), None).data.decode() == "é€ a\n" * 9 + "x\n"


@linux_only
def test_a_signal_stops_the_splitter_and_it_works_afterwards():
    from pgr_rs import _core

    text = _core.Text(b"1 2" + b" " * 10**5 + b"\n", ord(" "), ord('"'))
    offsets = text.rows(0)[0]
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            text.distinct(offsets.repeat(10**7), [2])  # hours of work
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert text.distinct(offsets, [0, 1])[1] == ["1", "2"]
