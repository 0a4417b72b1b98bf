"""What write_network writes reads back exactly, now and in later releases."""

import csv
import errno
from pathlib import Path

import networkx as nx
import pytest
from file_helpers import exactly, links, named, saved, strict
from hypothesis import given, settings
from hypothesis import strategies as st

from pgr_rs import H2, MissingCoordinates, Network, read_edges, read_network, write_network

pytestmark = strict

SAMPLES = Path(__file__).parents[1] / "formats"
TEXT_TARGETS = [
    ("n.txt", None),
    ("n.txt.gz", None),
    ("n.edges", "n.coord"),
    ("e.csv", "c.tsv.bz2"),
]
TARGETS = [*TEXT_TARGETS, ("n.graphml", None), ("n.GraphML.bz2", None)]
AWKWARD = [
    *[
        "source",
        "target",
        "",
        " ",
        " a ",
        "New York",
        'say "hi"',
        "'",
        "#",
        "# end",
        "%",
        "a,b;c|d",
    ],
    *["two\nlines", "\r\n", "\t", "=1+1", "-1", "-x", "@x", "<a&b>", "]]>", "&amp;", "\\", "\\e"],
    *["\\x20", "007", "7", "NA", "é", "北京", "😀", "\xa0", "\u2028", "\ufeff", "{}", "n0"],
]


def sample():
    return Network(
        [[0, 1], [1, 2], [0, 3]],
        r=[0.0, 0.1 + 0.2, 54.0, 5e-324, 300.0],
        theta=[-0.0, 90.0, -1e-300, 3.141592653589793, 1e6],
        labels=["New York", "=1+1", 7, 'é "#\n<', "alone"],
    )


def chain(labels):
    n = len(labels)
    return Network([[i, i + 1] for i in range(n - 1)], r=[1.0] * n, theta=range(n), labels=labels)


def round_trip(network, folder, names):
    path, coordinates = (name and folder / name for name in names)
    write_network(network, path, coordinates=coordinates)
    return read_network(path, coordinates=coordinates)


@pytest.mark.parametrize("names", TARGETS)
def test_networks_come_back_bit_for_bit(tmp_path, names):
    for network in (
        sample(),
        chain(AWKWARD),
        H2(n=500, keep="all", calibrate=True).generate(seed=1),
    ):
        assert exactly(round_trip(network, tmp_path, names)) == exactly(network)
    assert sorted(file.name for file in tmp_path.iterdir()) == sorted(filter(None, names))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    labels=st.lists(
        st.text(st.characters(exclude_categories=()), max_size=5),
        min_size=2,
        max_size=6,
        unique=True,
    ),
    names=st.sampled_from(TARGETS),
)
def test_any_label_is_kept_or_clearly_refused(tmp_path_factory, labels, names):
    network = chain(labels)
    try:
        back = round_trip(network, tmp_path_factory.mktemp("labels"), names)
    except ValueError as error:
        assert names not in TEXT_TARGETS
        assert "GraphML cannot hold the character" in str(error)
    else:
        assert exactly(back) == exactly(network)


@pytest.mark.parametrize(
    ("path", "coordinates"),
    [
        ("network-1.txt", None),
        ("network-1.graphml", None),
        ("network-1-edges.txt", "network-1-coordinates.csv"),
    ],
)
def test_files_of_format_1_stay_readable(path, coordinates):
    network = read_network(SAMPLES / path, coordinates=coordinates and SAMPLES / coordinates)
    assert exactly(network) == exactly(sample())


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("network-1.txt", "format 1: ", "format 2 "),
        ("network-1.graphml", '"version">1', '"version">2'),
    ],
)
def test_a_newer_format_is_refused_by_name(tmp_path, name, old, new):
    text = (SAMPLES / name).read_text("utf-8").replace(old, new)
    with pytest.raises(ValueError, match=r"format version '2'.*upgrade pgr-rs"):
        read_network(saved(tmp_path, text))


@pytest.mark.parametrize("name", ["network-1.txt", "network-1.graphml"])
def test_a_file_cut_anywhere_is_refused(tmp_path, name):
    data = (SAMPLES / name).read_bytes().rstrip()
    for length in range(len(data)):
        with pytest.raises(ValueError, match=r"edges\.txt"):
            read_network(saved(tmp_path, data[:length]))


def test_the_edge_file_alone_is_a_graph_without_coordinates():
    with pytest.raises(MissingCoordinates) as caught:
        read_network(SAMPLES / "network-1-edges.txt")
    assert named(("New York", "=1+1")) < links(caught.value.edges)
    assert read_edges(SAMPLES / "network-1.txt").n_nodes == 5
    with pytest.raises(ValueError, match="swapped"):
        read_network(
            SAMPLES / "network-1-coordinates.csv", coordinates=SAMPLES / "network-1-edges.txt"
        )


def test_other_tools_read_the_files(tmp_path):
    network = chain(AWKWARD)
    write_network(network, tmp_path / "n.graphml")
    assert exactly(Network.from_networkx(nx.read_graphml(tmp_path / "n.graphml"))) == exactly(
        network
    )
    write_network(network, tmp_path / "n.edges", coordinates=tmp_path / "n.csv")
    assert nx.is_isomorphic(nx.read_edgelist(tmp_path / "n.edges"), nx.path_graph(len(AWKWARD)))
    with (tmp_path / "n.csv").open(encoding="utf-8") as text:
        cells = [row[0] for row in csv.reader(text)][2:-1]
    assert len(cells) == len(AWKWARD)
    assert [cell for cell in cells if cell[0] in "=+-@"] == ["-1"]


@pytest.mark.parametrize(
    ("labels", "names", "message"),
    [
        ([7, "7"], ("n.txt", None), "would both be written as '7'"),
        (["a", "b" * 70_000], ("n.txt", None), "70,000 characters"),
        (["a", "\0"], ("n.graphml", None), "write a text file"),
        ("ab", ("n.gml", None), "not written"),
        ("ab", ("n.csv", None), "pass coordinates="),
        ("ab", ("n.graphml", "c.txt"), "leave out coordinates="),
        ("ab", ("n.txt", "./n.txt"), "path and coordinates are both"),
    ],
)
def test_what_cannot_be_written_is_refused(tmp_path, labels, names, message):
    with pytest.raises(ValueError, match=message):
        round_trip(chain(list(labels)), tmp_path, names)
    assert list(tmp_path.iterdir()) == []


def test_a_failed_write_leaves_both_old_files(tmp_path, monkeypatch):
    from pgr_rs._io import write

    def full_at_the_second_file(text, raw, file):
        raw.write(b"partial")
        if file.endswith("coord"):
            raise OSError(errno.ENOSPC, "No space left on device")

    path, coordinates = saved(tmp_path, "old", "n.edges"), saved(tmp_path, "old", "n.coord")
    monkeypatch.setattr(write, "_store", full_at_the_second_file)
    with pytest.raises(OSError, match="No space"):
        write_network(sample(), path, coordinates=coordinates)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old", "old"]
