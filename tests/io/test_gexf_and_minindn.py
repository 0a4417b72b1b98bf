"""GEXF against what networkx and Gephi write, and Mini-NDN's topologies."""

import networkx as nx
import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import MissingCoordinates, read_edges, read_network

pytestmark = strict

EDGE = '<edge source="0" target="1"/>'
TOPOLOGY = """\
; a testbed
[nodes]
Rome: _ radius=2.5 angle=0.25
oslo: cpu=0.1 angle=1.5 radius=4
# bern: _ radius=1 angle=1
bern: radius=3.5 angle=5
[links]
rome:Oslo delay=10ms bw=100
oslo:bern
"""


def gexf(nodes, edges=EDGE, attributes=""):
    return (
        f"<gexf>\n<graph>{attributes}<nodes>{nodes}</nodes>\n<edges>{edges}</edges></graph></gexf>"
    )


def node(id_, label="", **values):
    inner = "".join(f'<attvalue for="{key}" value="{value}"/>' for key, value in values.items())
    return f'<node id="{id_}" label="{label}"><attvalues>{inner}</attvalues></node>'


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft"])
@pytest.mark.parametrize("radius", ["r", "Radius"])
def test_gexf_from_networkx(tmp_path, version, radius):
    graph = nx.MultiDiGraph(nx.gnm_random_graph(20, 60, seed=1))
    nx.set_edge_attributes(graph, 9.0, "theta")
    for i in graph:
        colour = {"color": {"r": 200, "g": 0, "b": 0, "a": 1.0}}
        graph.nodes[i].update({radius: i / 3, "theta": i / 7, "viz": colour, "label": f"<é> {i}"})
    nx.write_gexf(graph, tmp_path / "graph", version=version)
    network = read_network(tmp_path / "graph")
    assert network.labels == tuple(f"<é> {i}" for i in graph)
    assert links(network) == {frozenset(f"<é> {i}" for i in link) for link in graph.edges()}
    assert network.r.tolist() == [i / 3 for i in graph]
    assert network.theta.tolist() == [i / 7 for i in graph]


@pytest.mark.parametrize(
    ("nodes", "labels"),
    [
        (node(0, "a") + node(1, "a"), ("0", "1")),
        (node(0, "1") + node(1), ("0", "1")),
        (node(1, "a") + node(0), ("a", "0")),
        (f'<node id="0" label="a"><nodes>{node(1, "b")}</nodes></node>', ("a", "b")),
    ],
)
def test_gexf_labels_are_names_only_if_they_all_differ(tmp_path, nodes, labels):
    assert read_edges(saved(tmp_path, gexf(nodes))).labels == labels


def test_gexf_applies_the_defaults_of_nodes_only(tmp_path):
    attributes = "".join(
        f'<attributes class="{kind}"><attribute id="k" title="r"><default>{value}</default>'
        "</attribute></attributes>"
        for kind, value in (("node", 2), ("edge", 9))
    )
    text = gexf(node(0, theta=1) + node(1, theta=2, k=3), attributes=attributes)
    assert read_network(saved(tmp_path, text)).r.tolist() == [2, 3]


def test_a_colour_in_gexf_is_no_radius(tmp_path):
    text = gexf("".join(node(i, r=153, g=0, b=0, theta=i) for i in (0, 1)))
    with pytest.raises(MissingCoordinates):
        read_network(saved(tmp_path, text))


def test_minindn_has_coordinates_and_names_without_case(tmp_path):
    network = read_network(saved(tmp_path, TOPOLOGY))
    assert links(network) == named("Rome-oslo", "oslo-bern")
    assert (network.r.tolist(), network.theta.tolist()) == ([2.5, 4, 3.5], [0.25, 1.5, 5])


@pytest.mark.parametrize(
    "content",
    [
        "a:b delay=10ms\nb:c delay=5ms loss=1\n",
        "[links]\na:b\nb:c bw=10 ; slow\n",
        "[links]\na:b delay=1ms\nb:c\n[nodes]\na:\nc: _\n[switches]\nb\n",
    ],
)
def test_minindn_without_coordinates(tmp_path, content):
    with pytest.raises(MissingCoordinates) as error:
        read_network(saved(tmp_path, content))
    assert links(error.value.edges) == named("a-b", "b-c")


def test_minindn_says_that_an_overlay_is_left_out(tmp_path):
    with pytest.warns(UserWarning, match=r"\[faces\]"):
        assert read_edges(saved(tmp_path, TOPOLOGY + "[faces]\nrome:bern cost=1\n")).n_edges == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gexf(node(0)), "line 3: no node has the id '1'"),
        (gexf(node(0) + node(0)), "node '0' was already declared"),
        (gexf(node(0), '<edge source="0"/>'), "needs the attribute 'target'"),
        (gexf(node(0, r=1, R=2, theta=1) + node(1)), "two values of r"),
        (gexf(node(0, r="x", theta=1) + node(1)), "line 2: r of node '0' is 'x'"),
        (gexf(node(0) + node(1))[:-3], "line 3: this is not valid XML"),
        ("<gexf><graph/><graph/></gexf>", "second graph"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]>' + gexf(node(0) + node(1)), "entity 'a'"),
        (TOPOLOGY + "oslo:paris delay=1ms\n", "line 10: node 'paris' is not declared"),
        (TOPOLOGY + "oslo:rome:bern delay=1ms\n", "line 10: expected 'a:b"),
        (TOPOLOGY.replace("# bern", "BERN"), "line 6: node 'bern' was already declared on line 5"),
        (TOPOLOGY.replace("[links]\n", ""), "line 7: expected 'name:"),
        (TOPOLOGY.replace("angle=5", "angle=356"), "line 6: .*degrees"),
    ],
)
def test_faults_are_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read_network(saved(tmp_path, content))
