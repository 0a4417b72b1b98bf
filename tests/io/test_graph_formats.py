"""GraphML, GML and Pajek, against what networkx and igraph write, and networkx graphs."""

import bz2
import gzip

import igraph
import networkx as nx
import numpy as np
import pytest
from file_helpers import exactly, links, named, saved, strict

from pgr_rs import MissingCoordinates, Network, read_edges, read_network

pytestmark = strict


def graphml(body):
    return (
        '<graphml>\n<key id="a" for="node" attr.name="r"><default>2</default></key>\n'
        f'<key id="b" for="node" attr.name="theta"/>\n<graph>\n{body}</graph></graphml>'
    )


def node(name, theta=1):
    return f'<node id="{name}"><data key="b">{theta}</data></node>\n'


LINK = '<edge source="a" target="b"/>\n'
GML_LINK = "node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]"


@pytest.fixture
def graph():
    graph = nx.MultiDiGraph(nx.gnm_random_graph(30, 120, seed=1, directed=True))
    graph.add_edges_from([(0, 1), (0, 1), (2, 2)], weight=2.5)
    for i in graph:
        graph.nodes[i].update(r=i / 8, theta=(i + 1) * 1e-5)
    return nx.relabel_nodes(graph, {i: f"Ville é {i}" for i in graph})


def assert_same(read, graph):
    assert read.labels == tuple(graph)
    assert links(read) == {frozenset(link) for link in graph.edges() if link[0] != link[1]}


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_networkx_files_are_known_by_their_content(tmp_path, graph, write, pack):
    path = tmp_path / "graph"
    write(nx.MultiDiGraph(graph.edges()) if write is nx.write_pajek else graph, path)
    read = read_edges(saved(tmp_path, pack(path.read_bytes())))
    assert links(read) == {frozenset(link) for link in graph.edges() if link[0] != link[1]}


@pytest.mark.parametrize("tool", ["networkx", "igraph"])
@pytest.mark.parametrize("form", ["graphml", "gml"])
def test_graphml_and_gml_carry_coordinates(tmp_path, graph, tool, form):
    path = str(tmp_path / "graph")
    if tool == "networkx":
        getattr(nx, f"write_{form}")(graph, path)
    else:
        other = igraph.Graph.from_networkx(nx.DiGraph(graph), vertex_attr_hashable="name")
        for key in other.es.attributes():
            del other.es[key]
        other.write(path, form)
    network = read_network(path)
    assert_same(network, graph)
    assert network.r.tolist() == [i / 8 for i in range(30)]
    np.testing.assert_allclose(network.theta, np.arange(1, 31) * 1e-5, rtol=1e-14)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (graphml(f'<node id="g"><graph>{node("a")}{node("b")}{LINK}</graph></node>'), ["a-b"]),
        (graphml(f'<node id="a"><data key="y"><y:node/></data></node>{LINK}'), ["a-b"]),
        (
            b'<?xml version="1.0" encoding="windows-1251"?>'
            + graphml(LINK.replace('"a"', '"Омск"')).encode("cp1251"),
            ["Омск-b"],
        ),
        (('<?xml version="1.0" encoding="UTF-16"?>' + graphml(LINK)).encode("utf-16"), ["a-b"]),
        (
            'Creator "x"\ngraph\n[ node [ id 1 label 007 ] node [ id 2 label "7" ] node [ id 3 ]\n'
            "edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 3 target 1 ] ]",
            ["007-7", "3-007"],
        ),
        (
            'graph [ # a " b\nnode [id 1 label "x\ny"] node [ id 2 ] edge [ source 1 target 2 ] ]',
            [("x\ny", "2")],
        ),
        (f"Creator Gephi\ngraph\n[\n Creator Gephi\n directed 0 {GML_LINK} ]", ["1-2"]),
        (
            'graph [ node [ id 1 _pos "1, 2" x.y NaN ] node [ id 2 label "&amp;&#233;&x;" ]\n'
            "edge [ source 1 target 2 weight -Inf key 0 ] edge [ source 1 target 2 key 0 ] ]",
            ["1-&é&x;"],
        ),
        (
            'graph [ edge [ source a target "b" graphics [ source 3 ] ] node [ id a ]\n'
            'node [ id b LabelGraphics [ label "x" ] ] ]',
            ["a-b"],
        ),
        ("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n", ["1-3", "1-5", "2-4"]),
        ("*Vertices 3 1\n*Matrix\n0 1 1\n0 0 0\n0 0 0\n", ["1-2", "1-3"]),
        ("*Vector v\n*Vertices 2\n.5\n1\n*Network n\n*Vertices 3\n*Arcs\n1 3\n", ["1-3"]),
        ("*Vertices 3\n*Arcs\n1 3\n*Partition p\n*Vertices 1\n1\n*Edges\n1 2\n", ["1-3", "1-2"]),
        ("*Vertices 4\n*Edgeslist\n1 2 3 4\n*Arcslist\n2 3\n", ["1-2", "1-3", "1-4", "2-3"]),
        (
            '% c\n*Network n\n*vertices 3\n2 "b c" 0.1 0.2\n*Arcs :1 "x"\n1 2 1\n*Edges\n2 3\n',
            ["1-b c", "b c-3"],
        ),
        (
            "*Vertices 3\n*Matrix\n0 1 0\n0 0 0.5\n0 0 0\n*Partition p\n*Vertices 3\n1\n1\n2\n",
            ["1-2", "2-3"],
        ),
    ],
)
def test_the_corners_of_each_format(tmp_path, content, expected):
    assert links(read_edges(saved(tmp_path, content))) == named(*expected)


@pytest.mark.parametrize(
    "content",
    [
        'graph [ node [ id 1 label "x" ] node [ id 2 label "x_1" ] node [ id 3 label "x" ]\n'
        "edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]",
        '*Vertices 3\n1 "x"\n2 "x_1"\n3 "x"\n*Edges\n1 2\n2 3\n',
    ],
)
def test_nodes_that_share_a_label_stay_apart(tmp_path, content):
    with pytest.warns(UserWarning, match="2 nodes share their labels"):
        graph = read_edges(saved(tmp_path, content))
    assert graph.labels == ("x_1_", "x_1", "x_3")
    assert graph.edges.tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize("colour", ["", "r 153 g 0 b 0"])
def test_gml_takes_radius_for_r_and_never_a_colour(tmp_path, colour):
    nodes = "".join(f"node [ id {i} {colour} radius {i}.5 theta {i} ] " for i in (1, 2))
    network = read_network(saved(tmp_path, f"graph [ {nodes} edge [ source 1 target 2 ] ]"))
    assert network.r.tolist() == [1.5, 2.5]


def test_graphml_keeps_the_declared_order_and_applies_defaults(tmp_path):
    network = read_network(saved(tmp_path, graphml(LINK + node("b", 0.5) + node("a", 1.5))))
    assert network.labels == ("b", "a")
    assert (network.r.tolist(), network.theta.tolist()) == ([2, 2], [0.5, 1.5])


def test_a_coordinate_file_replaces_the_graphs_own(tmp_path):
    path = saved(tmp_path, graphml(node("a", "unknown") + node("b") + LINK))
    network = read_network(path, coordinates=saved(tmp_path, "id r theta\na 5 1\nb 6 2\n", "map"))
    assert network.r.tolist() == [5, 6]


@pytest.mark.parametrize(
    "content",
    [
        graphml(f'<node id="a"/><node id="b"/>{LINK}'),
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
        '*Vertices 2\n1 "a" 0.1 0.2 0.5\n2 "b" 0.3 0.4 0.5\n*Edges\n1 2\n',
    ],
)
def test_a_graph_without_r_and_theta_has_no_coordinates(tmp_path, content):
    with pytest.raises(MissingCoordinates):
        read_network(saved(tmp_path, content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            graphml(node("a") + node("a", 2) + LINK),
            "line 6: node 'a' was already declared on line 5",
        ),
        (graphml(node("a") + LINK), "no position for 1 node"),
        (graphml(node("a") + node("b", "x") + LINK), "line 6: theta of node 'b' is 'x'"),
        (graphml(node("a") + node("b", 270) + LINK), "line 6: .*degrees"),
        (graphml(LINK + "</graph><graph>"), "second graph"),
        (graphml('<edge source="a"/>'), "line 5: <edge> needs the attribute 'target'"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (graphml(LINK)[:-5], "line 6: this is not valid XML"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]>' + graphml(LINK), "entity 'a'"),
        ("graph [ node [ id 1 ]\nnode [ id 01 ] ]", "line 2: .*a second node has the id '1'"),
        ("graph [ node [ id 1 label New York City ] ]", "needs quotes"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "this edge has no target"),
        ("graph [ edge [ source 1 target 2 target 3 ] ]", "target is given twice"),
        (f"graph [ {GML_LINK} ]\ngraph [ {GML_LINK} ]", "line 2: a second graph"),
        (f"graph [ {GML_LINK}", "ends within a list"),
        ("graph [\nnode [ id 1 ]\n? ]", "line 3: this is not valid GML"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not valid GML"),
        ("graph [" + " a [" * 5000, "nested too deeply"),
        ("*Partition p\n*Vertices 2\n1\n2\n", "has no network"),
        ("*Vertices 5 2\n*Matrix\n1 0 1\n", "1 rows; it needs 2"),
        (
            "*Vertices 2\n*Edges\n1 2\n*Vector v\n*Vertices 2\n1\n2\n*Network y\n*Vertices 2\n",
            "line 8: .*second network",
        ),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: there is no node '3'"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "line 4: unexpected"),
    ],
)
def test_faults_are_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read_network(saved(tmp_path, content))


def test_a_layer_cannot_be_asked_of_graphml(tmp_path):
    with pytest.raises(ValueError, match="leave out layer="):
        read_edges(saved(tmp_path, graphml(LINK)), layer=1)


def test_networkx_round_trip():
    labels = ["b", (0, 1), 7, "alone"]
    network = Network([[2, 0], [0, 1]], r=[0.1, 2, 3, 4], theta=[-1, 9, 0.3, 0], labels=labels)
    graph = network.to_networkx()
    assert list(graph) == labels
    assert graph.nodes[0, 1] == {"r": 2, "theta": 9}
    assert set(map(frozenset, graph.edges)) == named(("b", 7), ("b", (0, 1)))
    back = Network.from_networkx(graph)
    assert list(back.labels) == labels
    assert exactly(back) == exactly(network)


def test_from_networkx_ignores_directions_repeats_and_loops(graph):
    assert_same(Network.from_networkx(graph), graph)


def test_from_networkx_names_what_is_wrong(graph):
    with pytest.raises(ValueError, match=r"no attribute 'phi'.*theta="):
        Network.from_networkx(graph, theta="phi")
    graph.nodes["Ville é 3"]["r"] = "1.5"
    with pytest.raises(TypeError, match="'r' of node 'Ville é 3' must be a number"):
        Network.from_networkx(graph)
    with pytest.raises(TypeError, match="graph must be a networkx graph"):
        Network.from_networkx([(0, 1)])
