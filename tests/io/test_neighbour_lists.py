"""Layouts with a node's neighbours on one line: adjacency lists, METIS and Rocketfuel's maps."""

import networkx as nx
import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import read_edges

pytestmark = strict

GRAPHS = {
    "karate": nx.karate_club_graph(),
    "named": nx.florentine_families_graph(),
    "complete": nx.complete_graph(5),
    "letters": nx.relabel_nodes(nx.wheel_graph(5), dict(enumerate("abcde"))),
    "lollipop": nx.relabel_nodes(nx.lollipop_graph(4, 3), dict(enumerate("abcdefg"))),
    "star": nx.star_graph(9),
    "ring": nx.cycle_graph(7),
    "cubic": nx.petersen_graph(),
    "grid": nx.grid_2d_graph(3, 3),
    "directed": nx.gnm_random_graph(9, 20, seed=1, directed=True),
    "linkless nodes": nx.gnm_random_graph(12, 5, seed=2),
}


def assert_same(read, graph):
    assert sorted(read.labels) == sorted(map(str, graph))
    assert links(read) == named(*((str(u), str(v)) for u, v in graph.edges))


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("delimiter", " ,\t")
def test_what_networkx_writes(tmp_path, name, delimiter):
    nx.write_adjlist(GRAPHS[name], tmp_path / "g", delimiter=delimiter)
    assert_same(read_edges(tmp_path / "g"), GRAPHS[name])


@pytest.mark.parametrize("name", sorted(GRAPHS.keys() - {"grid", "directed"}))
@pytest.mark.parametrize("row", ["{} {}", "{}: {}"])
def test_links_listed_from_both_ends_need_no_hint(tmp_path, name, row):
    graph = GRAPHS[name]
    text = "".join(row.format(u, " ".join(map(str, graph[u]))) + "\n" for u in graph)
    assert_same(read_edges(saved(tmp_path, text)), graph)


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("format", [None, "adjlist"])
def test_the_multiline_form_is_refused_by_name(tmp_path, name, format):
    nx.write_multiline_adjlist(GRAPHS[name], tmp_path / "g")
    for path in (
        tmp_path / "g",
        saved(tmp_path, "\n".join(nx.generate_multiline_adjlist(GRAPHS[name]))),
    ):
        with pytest.raises(ValueError, match="multiline_adjlist"):
            read_edges(path, format=format)


def test_networkx_names_with_spaces_need_another_delimiter(tmp_path):
    graph = nx.Graph([("New York", "Rome"), ("Rome", "La Paz"), ("New York", "La Paz")])
    nx.write_adjlist(graph, tmp_path / "g")
    with pytest.raises(ValueError, match="names hold the delimiter"):
        read_edges(tmp_path / "g")
    nx.write_adjlist(graph, tmp_path / "g", delimiter=",")
    assert_same(read_edges(tmp_path / "g"), graph)


def test_a_list_from_one_end_is_read_by_its_suffix_or_its_format(tmp_path):
    text, expected = "1 2 3 4\n2 3\n3 4 5\n", named("1-2", "1-3", "1-4", "2-3", "3-4", "3-5")
    with pytest.raises(ValueError, match=r"pass format='adjlist' if [^,]*$"):
        read_edges(saved(tmp_path, text))
    assert links(read_edges(saved(tmp_path, text), format="adjlist")) == expected
    assert links(read_edges(saved(tmp_path, text, "g.adjlist"))) == expected
    assert links(read_edges(saved(tmp_path, "node neighbours\n" + text, "g.adjlist"))) == expected


def test_rows_of_equal_length_that_may_be_either_name_both_formats(tmp_path):
    path = saved(tmp_path, "".join(f"{u} {(u + 1) % 9} {(u + 3) % 9}\n" for u in range(9)))
    with pytest.raises(ValueError, match="format='adjlist' or format='edgelist'"):
        read_edges(path)
    assert read_edges(path, format="adjlist").n_edges == 18


def test_two_columns_of_a_list_are_read_on_request_with_a_warning(tmp_path):
    path = saved(tmp_path, "0 1 2 3\n1 0 2\n2 0 1\n3 0\n")
    with pytest.warns(UserWarning, match="look like an adjacency list"):
        assert read_edges(path, edge_columns=(0, 1)).n_edges == 3
    assert read_edges(path, edge_columns=(0, 1), format="edgelist").n_edges == 3
    with pytest.raises(ValueError, match=r"leave out layer=\.\.\. and edge_columns="):
        read_edges(path, edge_columns=(0, 1), format="adjlist")


def test_weights_and_punctuation_do_not_pass_for_nodes(tmp_path):
    with pytest.warns(UserWarning, match="read '0.5' as a node"):
        read_edges(saved(tmp_path, "1 2 0.5 3 0.5\n2 3 1\n"), format="adjlist")
    with pytest.raises(ValueError, match="'->' looks like punctuation"):
        read_edges(saved(tmp_path, "1 -> 2 3\n2 -> 3\n"), format="adjlist")


METIS = "6 4\n2 3\n1 3\n1 2 5\n\n3\n\n"
METIS_FORMS = {
    "plain": METIS,
    "no last line end": METIS[:-1],
    "empty lines after the last node": METIS + "\n\n",
    "comments": "% a graph\n" + METIS.replace("1 3\n", "% more\n1 3\n"),
    "tabs": METIS.replace(" ", "\t"),
    "link weights": "6 4 1\n2 1.5\t3 9\t\n1 1.5\t3 6\t\n1 9\t2 6\t5 1\t\n\n3 1\t\n\n",
    "node weights": "6 4 10\n9 2 3\n9 1 3\n0 1 2 5\n4\n4 3\n1\n",
    "all weights": "6 4 111 2\n1 7 7 2 4 3 4\n1 7 7 1 4 3 4\n"
    "1 7 7 1 4 2 4 5 4\n1 7 7\n1 7 7 3 4\n1 7 7\n",
    "a self-loop": "6 5 0\n1 2 3\n1 3\n1 2 5\n\n3\n\n",
}


@pytest.mark.parametrize("form", METIS_FORMS)
@pytest.mark.parametrize("format", [None, "metis"])
def test_metis_with_its_weights_and_linkless_nodes(tmp_path, form, format):
    graph = read_edges(saved(tmp_path, METIS_FORMS[form]), format=format)
    assert (graph.labels, links(graph)) == (tuple("123456"), named("1-2", "1-3", "2-3", "3-5"))


@pytest.mark.parametrize("name", ["karate", "star", "ring", "cubic", "linkless nodes"])
@pytest.mark.parametrize("weighted", [False, True])
def test_what_networkit_writes(tmp_path, name, weighted):
    networkit, graph = pytest.importorskip("networkit"), GRAPHS[name]
    theirs = networkit.Graph(len(graph), weighted=weighted)
    for u, v in graph.edges:
        theirs.addEdge(u, v, 2.5)
    networkit.writeGraph(theirs, str(tmp_path / "g"), networkit.Format.METIS)
    assert_same(read_edges(tmp_path / "g"), nx.relabel_nodes(graph, lambda node: node + 1))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (METIS.replace("6 4", "6 5"), "line 1: the line promises 5 links and 4 follow"),
        (METIS.replace("6 4", "9 4"), "line 1: the line promises 9 nodes"),
        (METIS.replace("6 4", "4 4"), "line 6: the first line promises only 4 nodes"),
        (METIS.replace("2 5", "2 7"), "line 4: there is no node '7'"),
        (METIS.replace("\n\n3", "\n3\n"), "line 4: node 3 lists 5, but 5 does not list 3"),
        (METIS.replace("6 4", "6 4 1"), "line 4: .* lacks a weight"),
        (METIS.replace("6 4", "6 4 2"), "line 1: a METIS graph starts with"),
    ],
)
def test_a_damaged_metis_graph_is_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read_edges(saved(tmp_path, content), format="metis")
    with pytest.raises(ValueError, match="format='metis'") as caught:
        read_edges(saved(tmp_path, content))
    assert "edge_columns" not in str(caught.value)


def test_a_short_ring_may_be_metis_or_links(tmp_path):
    text = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    with pytest.raises(ValueError, match="format='metis' or format='edgelist'"):
        read_edges(saved(tmp_path, text))
    assert read_edges(saved(tmp_path, text, "ring.graph")).n_edges == 4


def test_a_router_map_leaves_out_external_routers(tmp_path):
    text = (
        "7 @Perth,+AU + bb\t(2) &1 -> <8> <9> {-5} =a.example r0\n"
        "8 @?  (1) -> <7> =b.example! r1\n-5 =c.example r1\n9 @T (1) -> <7>  =d.example r0\n"
    )
    with pytest.warns(UserWarning, match="left out 1 link to external routers"):
        assert links(read_edges(saved(tmp_path, text))) == named("7-8", "7-9")
    with pytest.raises(ValueError, match="line 5: '10 @T' is no router"):
        read_edges(saved(tmp_path, text + "10 @T"))
