"""Matrices, neighbour lists and lists of nodes are held to the limits, whatever size they state."""

import gzip
import subprocess
import sys
import textwrap

import pytest
from file_helpers import saved

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")


def under_a_memory_cap(reader, *paths):
    """What reading each file gives in a process that may grow by 300 MB."""
    script = """
        import resource, sys, psutil
        from pgr_rs import read_edges
        from pgr_rs import Network, read_node_values, read_nodes
        pair = Network([(0, 1)], r=[1, 1], theta=[0, 1], labels=["1", "other"])
        read = {
            "names": lambda path: read_nodes(path, pair),
            "values": lambda path: read_node_values(path, pair, "cost"),
            "any": read_edges,
        }.get(sys.argv[1], lambda path: read_edges(path, format=sys.argv[1]))
        cap = psutil.Process().memory_info().vms + 300 * 2**20
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        for path in sys.argv[2:]:
            try:
                print(read(path))
            except (ValueError, MemoryError) as error:
                print(type(error).__name__, error)
    """
    command = [sys.executable, "-c", textwrap.dedent(script), reader, *map(str, paths)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def assert_refused(reader, cases):
    errors = under_a_memory_cap(reader, *cases)
    for (path, message), error in zip(cases.items(), errors, strict=True):
        assert str(path) in error
        assert message in error


@pytest.mark.parametrize("reader", ["matrix", "adjlist", "metis", "names", "values"])
def test_size_line_and_decompression_limits(tmp_path, reader):
    cases = {
        saved(tmp_path, gzip.compress(b"0 1\n" * 2**20) * 1000, "a.gz"): "times its size",
        saved(tmp_path, b"1 " * 2**20, "b"): "line 1: the line is longer",
    }
    for name, size, message in (("c", 10**9, "MemoryError"), ("d", 10**10, "limit of 4 GB")):
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(size)
        cases[tmp_path / name] = message
    assert_refused(reader, cases)


def test_a_stated_size_allocates_nothing(tmp_path):
    huge = 10**17
    cases = {
        saved(tmp_path, "90000000 1\n2\n1\n", "a"): "fewer lines follow",
        saved(tmp_path, f"{huge} 1\n2\n1\n", "b"): "fewer lines follow",
        saved(tmp_path, f"2 {huge}\n2\n1\n", "c"): "links and 1 follow",
        saved(tmp_path, f"2 1 10 {huge}\n2\n1\n", "d"): "lacks a weight",
    }
    assert_refused("metis", cases)
    assert_refused("any", {saved(tmp_path, f"3 {huge}\n0 5 5\n1 5 5\n2 5 5\n0 1 9\n"): "Inet"})


@pytest.mark.parametrize("reader", ["matrix", "adjlist", "metis"])
def test_more_links_than_fit_are_refused_by_name(tmp_path, reader):
    rows = (b"1 " * 2500 + b"\n") * 2500
    content = b"2500 3125000\n" + rows if reader == "metis" else rows
    assert_refused(reader, {saved(tmp_path, content): "MemoryError reading"})


def test_a_sparse_matrix_needs_no_memory_for_its_zeros(tmp_path):
    n = 4000
    text = "".join("0 " * (row + 1) + "1 " + "0 " * (n - row - 2) + "\n" for row in range(n - 1))
    path = saved(tmp_path, text + "0 " * n)
    assert under_a_memory_cap("any", path) == [f"EdgeList(n_nodes={n}, n_edges={n - 1})"]
