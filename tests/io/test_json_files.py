"""JSON in the layouts of networkx, pandas, igraph, D3, Cytoscape, mesh maps and Lightning."""

import json

import igraph
import networkx as nx
import pandas as pd
import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import MissingCoordinates, read_edges, read_network

pytestmark = strict

PATH = named("a-b", "b-c")
GRAPHS = {
    "names": nx.relabel_nodes(nx.gnm_random_graph(20, 60, seed=1), lambda i: f'Ville "é", {i}'),
    "numbers out of order": nx.relabel_nodes(nx.petersen_graph(), lambda i: 7 * i % 10),
    "numbers from 1": nx.relabel_nodes(nx.wheel_graph(7), lambda i: i + 1),
    "tuples": nx.grid_2d_graph(3, 3),
}


def read(folder, value):
    return read_edges(saved(folder, value if isinstance(value, str) else json.dumps(value)))


def links_of(graph):
    return {frozenset(map(str, link)) for link in graph.edges()}


def objects(*pairs, keys=("source", "target")):
    return [dict(zip(keys, pair, strict=True)) for pair in pairs]


def nodes(ids, key="id"):
    return [{key: id_} for id_ in ids]


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("write", [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data])
def test_networkx_documents_keep_nodes_links_and_coordinates(tmp_path, write, name, kind):
    graph = kind(GRAPHS[name])
    for place, node in enumerate(graph):
        graph.nodes[node].update(r=place / 3, theta=place / 7)
    network = read_network(saved(tmp_path, json.dumps(write(graph), indent=1)))
    assert network.labels == tuple(map(str, graph))
    assert links(network) == links_of(graph)
    assert network.r.tolist() == [place / 3 for place in range(len(graph))]


@pytest.mark.parametrize("name", ["names", "numbers out of order", "numbers from 1"])
@pytest.mark.parametrize(
    "write",
    [
        lambda graph: list(graph.edges),
        lambda graph: list(graph.edges(data=True)),
        lambda graph: list(graph.edges(data="weight", default=1)),
        lambda graph: list(nx.MultiGraph(graph).edges(keys=True, data=True)),
        lambda graph: {"nodes": list(graph), "edges": [list(map(str, e)) for e in graph.edges]},
        nx.to_dict_of_lists,
        nx.to_dict_of_dicts,
    ],
)
def test_networkx_lists_and_dicts(tmp_path, write, name):
    assert links(read(tmp_path, write(GRAPHS[name]))) == links_of(GRAPHS[name])


@pytest.mark.parametrize("name", ["names", "numbers from 1"])
@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table", "values"])
def test_data_frames(tmp_path, orient, name):
    frame = nx.to_pandas_edgelist(GRAPHS[name]).assign(weight=0.5)
    if orient != "values":
        frame = frame[["weight", "target", "source"]]
    assert links(read(tmp_path, frame.to_json(orient=orient))) == links_of(GRAPHS[name])


def test_igraph_lists(tmp_path):
    graph = igraph.Graph.Famous("Zachary")
    expected = links_of(graph.to_networkx())
    assert links(read(tmp_path, graph.get_edgelist())) == expected
    assert links(read(tmp_path, graph.get_edge_dataframe().to_dict("list"))) == expected


@pytest.mark.parametrize(
    "document",
    [
        objects("ab", "bc", keys=("from", "to")),
        {"Edges": objects("ab", "bc", keys=("Src", "Dst"))},
        [["weight", "source", "target"], [1, "a", "b"], [2, "b", "c"]],
        {"nodes": nodes("abc", "name"), "links": objects((0, 1), (1, 2))},
        {"nodes": nodes("abc"), "links": objects(nodes("ab"), nodes("bc"))},
        {"batadv": {"nodes": nodes("cab"), "links": objects((1, 2), (2, 0))}, "version": 1},
        {"nodes": nodes("abc", "node_id"), "links": objects("ab", "bc")},
        {"collection": [{"type": "NetworkGraph", "links": objects("ab", "bc")}]},
        {"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": objects("ab", "bc")}},
        {
            "nodes": nodes("abc", "pub_key"),
            "edges": objects("ab", "bc", keys=("node1_pub", "node2_pub")),
        },
        {"channels": objects("ab", "ba", "bc", keys=("source", "destination"))},
        {"elements": [{"data": item} for item in nodes("abc") + objects("ab", "bc")]},
    ],
)
def test_the_usual_spellings(tmp_path, document):
    assert links(read(tmp_path, document)) == PATH


def test_places_serve_where_names_repeat_or_are_missing(tmp_path):
    document = {"nodes": [{"value": 2}, {"value": 1}, {"value": 0}], "links": objects((0, 1))}
    assert links(read(tmp_path, document)) == named("0-1")
    with pytest.warns(UserWarning, match="share their labels"):
        graph = read(tmp_path, document | {"nodes": nodes("aab", "name")})
    assert graph.labels == ("a_0", "a_1", "b")


def test_the_advice_on_ids_or_places_leads_to_each_reading(tmp_path):
    document = {"nodes": nodes([2, 0, 1]), "links": objects((0, 1))}
    with pytest.raises(ValueError, match='could be the nodes\' "id" or their places'):
        read(tmp_path, document)
    assert read(tmp_path, document | {"links": objects("01")}).edges.tolist() == [[1, 2]]
    assert read(tmp_path, document | {"nodes": [{}] * 3}).edges.tolist() == [[0, 1]]


def test_a_node_that_only_links_name_is_added_with_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="added 1 node that only links name, such as 'c'"):
        assert links(read(tmp_path, {"nodes": nodes("ab"), "links": objects("ab", "bc")})) == PATH


def test_a_radius_is_a_coordinate_only_beside_theta(tmp_path):
    def document(**more):
        placed = [{"id": id_, "properties": {"radius": 2.5, **more}} for id_ in "ab"]
        return saved(tmp_path, json.dumps({"nodes": placed, "links": objects("ab")}))

    assert read_network(document(theta=1)).r.tolist() == [2.5, 2.5]
    with pytest.raises(MissingCoordinates):
        read_network(document())


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (igraph.Graph.Famous("Zachary").get_adjlist(), "not a pair of nodes"),
        (igraph.Graph.Ring(6).get_adjlist(), "each node's neighbours"),
        (igraph.Graph.Famous("Petersen").get_adjlist(), "each node's neighbours"),
        ([[0, 1, 1], [1, 0, 0], [1, 0, 0]], "rows of a matrix"),
        ([[0, 1, 2], [1, 2, 3]], "the sources and the targets"),
        ([[1, 5, 6], [1, 6, 7], [2, 7, 8], [2, 8, 5]], r"\[layer, u, v\]"),
        ([[i, *link] for i, link in enumerate(nx.karate_club_graph().edges)], "time or an id"),
        ([{"id": "a", "links": [["a", "b"]]}, {"id": "b"}], "does not name the two ends"),
        ([["a", "knows", "b"], ["b", "knows", "c"]], "not a pair of nodes"),
        ([[1.5, 0.3], [2.5, 0.4]], "1.5 cannot name a node"),
        ([["a", None]], "None cannot name"),
        ([[True, False]], "True cannot name"),
        ([[1e17, 1]], "cannot name"),
        ([1, 2, 3], "not a list of links"),
        (nodes("ab"), "does not name the two ends"),
        ({"u": ["v", "x"], "v": ["u", "y"]}, "no list named"),
        (pd.DataFrame({"a": {"a": 0, "b": 1}, "b": {"a": 1, "b": 0}}).to_json(), "no list named"),
        ({"nodes": nodes("abc"), "links": objects((1, 2), (2, 3))}, "neither the id"),
        ({"nodes": nodes("aba"), "links": objects("ab")}, "two nodes have the id 'a'"),
        ({"nodes": nodes([0, 1, 3]), "links": objects((0, 1), (1, 2))}, "or their places"),
        (
            {
                "multigraph": False,
                "nodes": nodes([2, 0, 1]),
                "links": objects((0, 1), (0, 2), (1, 2), (2, 1)),
            },
            "or their places",
        ),
        ({"links": objects("ab"), "edges": objects("bc")}, "several lists"),
        ({"graphs": [{"edges": objects("ab")}, {"edges": objects("bc")}]}, "holds 2 graphs"),
        ('{"a": ["b"], "b": [], "a": []}', "the key 'a' twice"),
        ('{"links": [\n["a", "b"],\n]}', "line 3: this is not valid JSON"),
        ('{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n', "JSON Lines"),
        ("[0, 1]\n[1, 2]\n", "JSON Lines"),
        ("[]", "no links"),
    ],
)
def test_what_is_not_surely_one_graph_is_refused(tmp_path, document, message):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read(tmp_path, document)
