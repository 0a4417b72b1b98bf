"""Every source hands on its links' attributes and directions, and what it says of its nodes."""

import json
import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from container_helpers import workbook
from file_helpers import both_ways, lengths, saved, strict

import pgr_rs as pgr

pytestmark = strict

ARCS = {"ab": 1.5, "bc": 2, "ca": 4, "ac": 0.25}


def directed():
    graph = nx.DiGraph()
    for k, node in enumerate("abc"):
        graph.add_node(node, hostname=f"host {k}", town="Vale", lat=50.0 + k, lon=-k / 2)
        graph.nodes[node]["gateway"] = k == 1
    graph.add_weighted_edges_from((*pair, float(length)) for pair, length in ARCS.items())
    return graph


def written(write):
    def source(folder):
        write(directed(), folder / "graph")
        return folder / "graph"

    return source


WITH_NODES = {
    "graphml": written(nx.write_graphml),
    "gexf": written(nx.write_gexf),
    "gml": written(nx.write_gml),
    "json": lambda folder: saved(folder, json.dumps(nx.node_link_data(directed()))),
    "adjacency": lambda folder: saved(folder, json.dumps(nx.adjacency_data(directed()))),
    "networkx": lambda _: directed(),
    "igraph": lambda _: igraph.Graph.from_networkx(directed(), vertex_attr_hashable="name"),
}
ROWS = "a{0}b{0}1.5{1}\nb{0}c{0}2{1}\nc{0}a{0}4{1}\na{0}c{0}0.25{1}\n"
DECLARING = {
    "gephi": "Source,Target,Weight,Type\n" + ROWS.format(",", ",Directed"),
    "konect": "% asym posweighted\n" + ROWS.format(" ", ""),
    "matrix": ",a,b,c\na,0,1.5,0.25\nb,0,0,2\nc,4,0,0\n",
    "pajek": "*Vertices 3\n1 a\n2 b\n3 c\n*Arcs\n1 2 1.5\n2 3 2 c Red\n3 1 4\n1 3 0.25\n",
    "pajek matrix": "*Vertices 3\n1 a\n2 b\n3 c\n*Matrix\n0 1.5 0.25\n0 0 2\n4 0 0\n",
}
SILENT = {
    "semicolons": ("from;to;km\n" + ROWS.format(";", "").replace(".", ","), "KM"),
    "no header": (ROWS.format(" ", ""), 2),
    "comment": ("# source target delay\n" + ROWS.format(" ", ""), "delay"),
    "networkx": ("\n".join(nx.generate_edgelist(directed())), "weight"),
    "mini-ndn": ("".join(f"{u}:{v} delay={x}ms\n" for (u, v), x in ARCS.items()), "delay"),
    "workbook": (workbook(s=[["from", "to", "km"], *([*p, x] for p, x in ARCS.items())]), "km"),
    "json rows": (json.dumps([[*pair, x] for pair, x in ARCS.items()]), "2"),
}


@pytest.mark.parametrize("source", WITH_NODES)
def test_sources_that_declare_their_nodes(tmp_path, source):
    graph = WITH_NODES[source](tmp_path)
    network = pgr.route_by_cost(graph, length="weight")
    assert lengths(network) == ARCS
    assert (network.names, network.gateways) == (("host 0", "host 1", "host 2"), {"b"})
    assert network.places.tolist() == [[50, 0], [51, -0.5], [52, -1]]
    assert pgr.route_by_position(graph, ("lat", "lon"), names="Town").names == ("Vale",) * 3
    mapped = pgr.embed(graph, objective="tree", seed=1)
    assert mapped._annotations.ignored == ("link values in 'weight'", "directions")
    with pytest.raises(ValueError, match=r"names names the node attribute 'nom'.*'town'"):
        pgr.embed(graph, names="nom")


@pytest.mark.parametrize("form", DECLARING)
def test_tables_that_declare_directions(tmp_path, form):
    assert lengths(pgr.route_by_cost(saved(tmp_path, DECLARING[form]), length="weight")) == ARCS


@pytest.mark.parametrize("form", SILENT)
def test_tables_that_declare_none(tmp_path, form):
    content, name = SILENT[form]
    graph = pickle.loads(pickle.dumps(pgr.read_edges(saved(tmp_path, content))))
    assert lengths(pgr.route_by_cost(graph, length=name, directed=True)) == ARCS
    with pytest.warns(UserWarning, match="listed both ways"):
        assert lengths(pgr.route_by_cost(graph, length=name)) == both_ways(ab=1.5, bc=2, ac=0.25)


def test_matrix_market_and_metis(tmp_path):
    scipy.io.mmwrite(tmp_path / "m.mtx", nx.to_scipy_sparse_array(directed()))
    numbered = {pair.translate(str.maketrans("abc", "123")): x for pair, x in ARCS.items()}
    assert lengths(pgr.route_by_cost(tmp_path / "m.mtx", length="weight")) == numbered
    half = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 7\n"
    for content in (half, "3 2 1\n2 5\n1 5 3 7\n2 7\n"):
        network = pgr.route_by_cost(saved(tmp_path, content), length="weight")
        assert lengths(network) == both_ways(**{"12": 5, "23": 7})


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n*Arcs\n2 3 2\n3 1 2\n",
        '<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>'
        '<graph edgedefault="directed"><edge source="a" target="b" directed="false">'
        '<data key="w">1</data></edge><edge source="b" target="c"/><edge source="c" target="a"/>'
        "</graph></graphml>",
        '<gexf><graph defaultedgetype="directed"><node id="a"/><node id="b"/><node id="c"/>'
        '<edge source="a" target="b" type="undirected"/><edge source="b" target="c" weight="2"/>'
        '<edge source="c" target="a" weight="2"/></graph></gexf>',
    ],
)
def test_mixed_directions_and_default_weights(tmp_path, content):
    network = pgr.route_by_cost(saved(tmp_path, content), length="weight")
    assert lengths(network) == {"ab": 1, "ba": 1, "bc": 2, "ca": 2}


def test_a_gml_list_is_a_position(tmp_path):
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": [0, 0], "b": [3, 4], "c": [3, 3]}, "pos")
    nx.write_gml(graph, tmp_path / "g.gml")
    assert pgr.route_by_position(tmp_path / "g.gml", "pos").distance(0, 1) == 5


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
def test_an_id_is_hex_only_if_it_is_text(tmp_path, write):
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": {"n": 10, "s": "10"}, "b": {"n": 0, "s": "0"}})
    write(graph, tmp_path / "g")
    found = [pgr.route_by_position(tmp_path / "g", key, space="xor").distance(0, 1) for key in "ns"]
    assert found == [10, 16]


def test_a_map_from_two_files_keeps_the_names_in_its_own_order(tmp_path):
    places = saved(tmp_path, "id,r,theta\nz,1,0\nc,1,1\nb,1,2\na,1,3\n", "map.csv")
    with pytest.warns(UserWarning, match="dropped 1 positioned node"):
        network = pgr.read_network(WITH_NODES["gml"](tmp_path), coordinates=places)
    assert (network.names, network.gateways) == (("host 2", "host 1", "host 0"), {"b"})
    assert network._annotations.left_out == (("z", "z"),)


@pytest.mark.parametrize(
    ("content", "ignored"),
    [
        ("1 2\n2 3\n", ()),
        ("1|2|-1\n2|3|0\n", ()),
        ("a b 1700000000\nb c 1700000005\n", ()),
        ("source,target,weight,year\na,b,1,1990\nb,c,1,1991\n", ()),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ()),
        ("a b 1.5\nb c 2\n", ("link values in 'column 2'",)),
        ("source,target,source_tq\na,b,1\nb,c,0.5\n", ("link values in 'source_tq'",)),
    ],
)
def test_a_map_ignores_only_what_could_be_lengths(tmp_path, content, ignored):
    network = pgr.embed(saved(tmp_path, content), objective="tree", seed=1)
    assert network._annotations.ignored == ignored


HOLDERS = {
    "line 3": "source,target,x\na,b,1\nb,c,{}\n",
    "line 2": '<graphml><graph><edge source="a" target="b"><data key="x">1</data></edge>\n'
    '<edge source="b" target="c"><data key="x">{}</data></edge></graph></graphml>',
    "line 4": 'graph [ node [ id "a" ] node [ id "b" ] node [ id "c" ]\n\n'
    'edge [ source "a" target "b" x 1 ]\nedge [ source "b" target "c" x "{}" ] ]',
    "": '[{{"source": "a", "target": "b", "x": 1}}, {{"source": "b", "target": "c", "x": "{}"}}]',
}


@pytest.mark.parametrize("line", HOLDERS)
@pytest.mark.parametrize(
    ("argument", "value", "problem"),
    [
        ("length", "-1", "is -1, but must be from 0"),
        ("length", "NaN", "is missing or NaN"),
        ("length", "", "is missing"),
        ("length", "far", "is 'far', which is not a number"),
        ("quality", "1.5", "is 1.5, but must be from 0 to 1"),
    ],
)
def test_a_wrong_value_is_named_with_its_link_and_line(tmp_path, line, argument, value, problem):
    file = saved(tmp_path, HOLDERS[line].format(value))
    where = rf"from 'b' to 'c' \(.*edges.txt{', ' * bool(line)}{line}\)"
    with pytest.raises(ValueError, match=f"{where} {problem}"):
        pgr.route_by_cost(file, **{argument: "x"})
    with pytest.raises(ValueError, match=r"attribute 'y', but the graph has only .*'x'"):
        pgr.route_by_cost(file, **{argument: "y"})


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ('from,to,weight\na,b,30\nb,c,"1,200"\n', "line 3.*could be 1200 or 1.2"),
        (";a;b;c\na;0;30;0\nb;30;0;1.200\nc;0;1.200;0\n", "line 3.*could be 1200 or 1.2"),
        (',a,b,c\na,0,2.5,0\nb,2.5,0,"1,200"\nc,0,9,0\n', "line 3.*another decimal mark"),
        ("from;to;weight\na;b;1,5\nb;c;2,5\nc;a;2.5\n", "line 4.*another decimal mark"),
    ],
)
def test_a_doubtful_number_is_refused_only_when_it_is_used(tmp_path, content, problem):
    graph = pgr.read_edges(saved(tmp_path, content))
    with pytest.raises(ValueError, match=problem):
        pgr.route_by_cost(graph, length="weight")


@pytest.mark.parametrize(
    ("latitude", "problem"), [(91, "latitude of node .*b.* is 91"), (None, "b.* has no position")]
)
def test_a_wrong_place_is_unknown_until_it_is_routed_by(tmp_path, latitude, problem):
    graph = directed()
    graph.nodes["b"]["lat"] = latitude
    file = saved(tmp_path, json.dumps(nx.node_link_data(graph)))
    warnings.filterwarnings("ignore", ".* no map can show the place of 1 node")
    assert np.isnan(pgr.route_by_cost(file).places).tolist() == [[0, 0], [1, 1], [0, 0]]
    with pytest.raises(ValueError, match=problem):
        pgr.route_by_position(file, "places", space="sphere")


def test_nan_and_infinity_in_a_sparse_matrix_are_no_links():
    path = nx.to_numpy_array(nx.path_graph(5), nonedge=np.inf)
    assert pgr.embed(scipy.sparse.csr_array(path), objective="tree").n_edges == 4
    with pytest.warns(UserWarning, match=r"NaN in 12 places, such as \[0, 2\]"):
        holes = scipy.sparse.csr_array(np.where(path > 1, np.nan, path))
        assert pgr.route_by_cost(holes, length="weight").n_edges == 4


@pytest.mark.parametrize(
    ("heading", "one_way", "both_ways"),
    [("One way", "yes", "no"), ("oneway", "x", ""), ("Directed", "TRUE", "FALSE"),
     ("bidirectional", "0", "1"), ("Two-way", "No", "")],
)  # fmt: skip
def test_a_column_says_which_links_lead_one_way(tmp_path, heading, one_way, both_ways):
    rows = f"From,To,{heading}\na,b,{one_way}\nb,c,{both_ways}\nc,a,{both_ways}\n"
    network = pgr.route_by_cost(saved(tmp_path, rows))
    assert [network.distance(*pair) for pair in [(0, 1), (1, 0), (2, 1)]] == [1, 2, 1]
    with pytest.warns(UserWarning, match=f"'{heading}' has 'mostly', so it was not read"):
        network = pgr.route_by_cost(saved(tmp_path, rows + "c,d,mostly\n"))
    assert network.distance(1, 0) == 1


def test_a_quality_is_not_taken_for_a_length_or_a_percentage_in_silence(tmp_path):
    rows = "from,to,Link quality\na,b,{}\nb,c,1\n"
    with pytest.warns(UserWarning, match="routes prefer the links with its lowest values"):
        pgr.route_by_cost(saved(tmp_path, rows.format(0.5)), length="link quality")
    for value, hint in [("80", "divide them by 100"), ("80%", "write 90% as 0.9")]:
        with pytest.raises(ValueError, match=f"line 2.*{hint}"):
            pgr.route_by_cost(saved(tmp_path, rows.format(value)), quality="link quality")
