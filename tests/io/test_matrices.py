"""Adjacency matrices, as their usual writers and spreadsheets leave them."""

import networkx as nx
import numpy as np
import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import read_edges

pytestmark = strict

NAMES = ["Rome", "New York", "Oslo", "Bern", "La Paz", "Lima", "Köln"]
ROWS = "0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n"
NAMED = ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n"
GRAPH = named("a-b", "a-c", "b-c", "c-d")


def drawn(directed, weighted, n=7):
    """A random graph whose last node has no links."""
    graph = nx.gnm_random_graph(n - 1, n + 2, seed=n, directed=directed)
    graph.add_node(n - 1)
    if weighted:
        nx.set_edge_attributes(graph, {(u, v): u + v / 8 + 2 for u, v in graph.edges}, "weight")
    return graph


def assert_same(read, graph):
    assert read.labels == tuple(map(str, graph))
    assert links(read) == named(*((str(u), str(v)) for u, v in graph.edges))


every_kind = pytest.mark.parametrize("kind", [(0, 0), (0, 1), (1, 0), (1, 1)], ids=str)


@every_kind
@pytest.mark.parametrize("with_names", [False, True])
@pytest.mark.parametrize(
    "options",
    [{}, {"sep": "\t"}, {"sep": " "}, {"sep": ";", "decimal": ","}, {"index_label": "id"}],
    ids=str,
)
def test_what_pandas_writes(tmp_path, kind, with_names, options):
    graph = nx.relabel_nodes(drawn(*kind), dict(enumerate(NAMES * with_names)))
    nx.to_pandas_adjacency(graph).to_csv(tmp_path / "m", **options)
    assert_same(read_edges(tmp_path / "m"), graph)


@every_kind
@pytest.mark.parametrize("left_out", ["index", "header"])
def test_names_on_one_side_only(tmp_path, kind, left_out):
    graph = nx.relabel_nodes(drawn(*kind), dict(enumerate(NAMES)))
    nx.to_pandas_adjacency(graph).to_csv(tmp_path / "m", **{left_out: False})
    assert_same(read_edges(tmp_path / "m"), graph)


@every_kind
@pytest.mark.parametrize("n", [7, 600])
@pytest.mark.parametrize("options", [{"fmt": "%.6e"}, {"fmt": "%g", "delimiter": ","}], ids=str)
def test_what_numpy_writes(tmp_path, kind, n, options):
    graph = drawn(*kind, n)
    np.savetxt(tmp_path / "m", nx.to_numpy_array(graph), header="links", **options)
    assert_same(read_edges(tmp_path / "m"), graph)


@every_kind
def test_what_igraph_writes(tmp_path, kind):
    igraph, graph = pytest.importorskip("igraph"), drawn(*kind)
    weights = "weight" if kind[1] else None
    igraph.Graph.from_networkx(graph).write_adjacency(str(tmp_path / "m"), attribute=weights)
    assert_same(read_edges(tmp_path / "m"), graph)


@pytest.mark.parametrize(
    "content",
    [
        NAMED,
        NAMED.replace("0", ""),
        NAMED.replace("0", "NA"),
        NAMED.replace("0", "False").replace("1", "True"),
        NAMED.replace("\n", ",,\n"),
        "Who knows whom\n\n" + NAMED,
        "Who knows whom,,,,\n" + NAMED,
        NAMED[1:],
        NAMED.replace(",a,b,c,d", ",0,1,2,3"),
        "a,b,c,d\n" + ROWS,
        ",d,c,b,a\na,0,1,1,0\nb,0,1,0,1\nc,1,0,1,1\nd,0,1,0,0\n",
        ",a,b,c,d\na,9,1,2,0\nb,0,9,3,0\nc,0,0,9,-4\nd,0,0,0,9\n",
    ],
)
def test_other_ways_of_writing_give_the_same_graph(tmp_path, content):
    graph = read_edges(saved(tmp_path, content))
    assert (graph.labels, links(graph)) == (tuple("abcd"), GRAPH)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (NAMED.rpartition("d,")[0], "is square, and this one has 4 rows of 5 fields"),
        (NAMED.replace("d,0,0,1,0", "d,0,0"), "is square.* 3 to 5 fields"),
        (NAMED + "Total,2,2,3,1\n", "is square, and this one has 6 rows"),
        (",a,b,All\na,0,2,2\nb,1,0,1\nAll,1,2,3\n", "line 4: the row 'All' holds totals"),
        (NAMED.replace("d,0", "e,0"), "line 5: no column is named 'e'"),
        (NAMED.replace("d", "a"), "'a' is empty or repeated"),
        (NAMED.replace("c,1,1", "c,1,x"), "line 4: the matrix has the entry 'x'"),
        (NAMED.replace("1", "0"), "no links"),
    ],
)
@pytest.mark.parametrize("format", [None, "matrix"])
def test_a_damaged_matrix_is_refused(tmp_path, content, message, format):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read_edges(saved(tmp_path, content), format=format)


def test_a_table_that_may_be_either_names_both_formats(tmp_path):
    path = saved(tmp_path, "0 1 0.5\n2 0 0.7\n0 9 0\n")
    with pytest.raises(ValueError, match="format='matrix' or format='edgelist'"):
        read_edges(path)
    assert links(read_edges(path, format="matrix")) == named("0-1", "0-2", "1-2")
    assert links(read_edges(path, format="edgelist")) == named("0-1", "0-2", "0-9")


def test_numbers_that_may_be_names_or_entries_need_the_header_settled(tmp_path):
    path = saved(tmp_path, "0 1 2 3\n1 0 5 0\n2 5 0 7\n3 0 7 0\n")
    with pytest.raises(ValueError, match="header=True or header=False"):
        read_edges(path)
    assert links(read_edges(path, format="matrix", header=True)) == named("1-2", "2-3")
    assert read_edges(path, format="matrix", header=False).n_edges == 5


def test_distances_link_every_pair_with_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="every pair of nodes is linked"):
        assert read_edges(saved(tmp_path, "0 7 2 3\n7 0 5 4\n2 5 0 6\n3 4 6 0\n")).n_edges == 6


@pytest.mark.parametrize(
    "content",
    [
        "1 2 7\n2 3 8\n3 1 9\n",
        "1 2 0 55\n2 3 0 56\n3 1 1 57\n1 2 1 58\n",
        "1,2,,\n2,3,,\n3,1,,\n1,2,,\n",
    ],
)
def test_a_square_edge_list_stays_one(tmp_path, content):
    assert links(read_edges(saved(tmp_path, content))) == named("1-2", "2-3", "1-3")
