"""What write_network writes reads back exactly, now and in later releases."""

import errno
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from file_helpers import exactly, links, named, saved, strict
from hypothesis import given, settings
from hypothesis import strategies as st
from saved_maps import AWKWARD, FIT, TARGETS, TEXT_TARGETS, chain, round_trip, sample

from pgr_rs import H2, MissingCoordinates, read_edges, read_network, write_network

pytestmark = strict

SAMPLES = Path(__file__).parents[1] / "formats"


@pytest.mark.parametrize("names", TARGETS)
def test_networks_come_back_bit_for_bit(tmp_path, names):
    for network in (
        sample(),
        chain(AWKWARD),
        H2(n=500, keep="all", calibrate=True).generate(seed=1),
    ):
        assert exactly(round_trip(network, tmp_path, names)) == exactly(network)
    assert sorted(file.name for file in tmp_path.iterdir()) == sorted(filter(None, names))


@settings(max_examples=100)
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
    ("path", "coordinates", "fit"),
    [
        ("network-1.txt", None, None),
        ("network-1.graphml", None, None),
        ("network-1-edges.txt", "network-1-coordinates.csv", None),
        ("network-1-edges.csv", "network-1-coordinates.csv", None),
        ("network-2.txt", None, FIT),
        ("network-2.graphml", None, FIT),
        ("network-2-edges.txt", "network-2-coordinates.txt", FIT),
        ("network-2-edges.csv", "network-2-coordinates.csv", FIT),
        ("network-2-edges.tsv", "network-2-coordinates.tsv", FIT),
        ("network-1-edges.csv", "network-2-coordinates.csv", FIT),
    ],
)
def test_files_of_every_format_stay_readable(path, coordinates, fit):
    network = read_network(SAMPLES / path, coordinates=coordinates and SAMPLES / coordinates)
    assert exactly(network) == exactly(sample())
    assert repr(network.fit) == repr(fit and replace(fit, objective="tree"))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("network-2.txt", "format 2: ", "format 4 "),
        ("network-2.graphml", '"version">2', '"version">4'),
        ("network-2-edges.csv", ",2,n", ",4,another kind of check"),
    ],
)
def test_a_newer_format_is_refused_by_name(tmp_path, name, old, new):
    text = (SAMPLES / name).read_text("utf-8").replace(old, new)
    with pytest.raises(ValueError, match=r"format version '4'.*upgrade pgr-rs"):
        read_network(saved(tmp_path, text))


@pytest.mark.parametrize(
    "name", ["network-1.txt", "network-1.graphml", "network-2.txt", "network-2.graphml"]
)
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


def test_networkx_reads_the_plain_edge_list(tmp_path):
    write_network(chain(AWKWARD), tmp_path / "n.edges", coordinates=tmp_path / "n.csv")
    assert nx.is_isomorphic(nx.read_edgelist(tmp_path / "n.edges"), nx.path_graph(len(AWKWARD)))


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
