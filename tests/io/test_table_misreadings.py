"""Tables that tempt a wrong split are read right, or refused with advice that is safe to follow."""

import ast
import re
import warnings

import networkx as nx
import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import read_edges, read_network

pytestmark = strict

PAIRS = [(0, 1), (0, 2), (0, 4), (1, 2), (2, 3), (3, 4), (1, 4)]


def rows(pattern, name="{}"):
    """A file with a row for each pair, and its true links."""
    ends = [(name.format(u), name.format(v)) for u, v in PAIRS]
    return "".join(pattern.format(u, v) + "\n" for u, v in ends), named(*ends)


def after(head, file):
    return head + file[0], file[1]


READ = {
    "commas in names": rows("{} {} 2", "Town{0},+Land{0}"),
    "commas in names, no weight": rows("{} {}", "Town{0},+Land"),
    "bars in names": rows("{},{}", "gene|{}"),
    "semicolons in names": rows("{} {} 1", "a;{}"),
    "tuples": rows("{} {} {{}}", "(0, {})"),
    "tuples between commas": rows("{},{},3", "('a b', ({}, 1))"),
    "tuples below a header": after("source target\n", rows("{} {}", "(0, {})")),
    "numbered ends": after("id,edge1_id,edge2_id,node1_id,node2_id\n", rows("7,8,9,{},{}")),
    "times after the ends": after("node1,node2,start,end\n", rows("{},{},2001,2005")),
    "times after kin": after("parent,child,start,end\n", rows("{},{},2001,2005")),
    "ports after the ends": after("start,end,port1,port2\n", rows("{},{},80,443")),
    **{
        f"first weight {mark}": (text.replace(",2\n", f",{mark}\n", 1), expected)
        for text, expected in [rows("{},{},2", "host{}")]
        for mark in ("-", "?", "NA")
    },
    "inet": after("5 7\n" + "".join(f"{i}\t{i + 50}\t9\n" for i in range(5)), rows("{}\t{}\t40")),
}
NODES = "".join(f"{i},Member{i},3\n" for i in range(5))
# With the true links, or None where there are none.
REFUSED = {
    "two words": (*rows("{} {}", "Host {}"), "two names of 2 words"),
    "three words": (*rows("{} {} 0.5", "Core Host {}"), "two names of 3 words"),
    "two words below a header": (*after("source target\n", rows("{} {}", "Host {}")), "2 words"),
    "some names of two words": ("Oslo Rome\nNew York Rome\nRome Bern\nRome Lima\n", None, "quotes"),
    "printed pairs": (*rows("({}, {})"), "inside brackets"),
    "tuples and numbers": ("(0, 1) 5\n(0, 2) 5\n7 (0, 1)\n", None, "inside brackets"),
    "joined ends": (*rows("{}:{} cost=3", "h{}"), "Mini-NDN"),
    "nodes below a comment": ("# index, label, group\n" + NODES, None, "describe nodes"),
    "nodes below a header": ("id,name,group\n" + NODES, None, "describe nodes"),
    "gephi's nodes": ("Id,Label,modularity_class\n" + NODES, None, "describe nodes"),
    "inet cut short": (READ["inet"][0][:-7], None, "promises 7 links and 6 follow"),
}


@pytest.mark.parametrize("case", READ)
def test_the_split_that_makes_a_graph_is_found(tmp_path, case):
    content, expected = READ[case]
    graph = read_edges(saved(tmp_path, content))
    assert (graph.n_nodes, links(graph)) == (5, expected)


def advice(message):
    """Each option that a message spells out."""
    found = re.findall(r"\b(\w+)=(\([^)]*\)|'[^']*'|True|False)", message.rpartition("; ")[2])
    return [{name: ast.literal_eval(value)} for name, value in found]


def test_advice_is_found_in_a_message(tmp_path):
    with pytest.raises(ValueError) as caught:
        read_edges(saved(tmp_path, "1 2 1\n2 3\n3 4 1\n"))
    assert advice(str(caught.value)) == [{"format": "adjlist"}, {"edge_columns": (0, 1)}]


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_offers_no_option_that_gives_a_wrong_graph(tmp_path, case):
    content, expected, message = REFUSED[case]
    with pytest.raises(ValueError, match=f"edges.txt.*{message}") as caught:
        read_edges(path := saved(tmp_path, content))
    for options in advice(str(caught.value)):
        assert links(read_edges(path, **options)) == expected


@pytest.mark.parametrize(
    ("case", "edited"),
    [
        ("two words", rows('"{}" "{}"', "Host {}")),
        ("two words", rows("{}\t{}", "Host {}")),
        ("three words", rows("{}\t{}\t0.5", "Core Host {}")),
        ("printed pairs", rows("{}, {}")),
        ("joined ends", after("[links]\n", rows("{}:{} cost=3", "h{}"))),
    ],
)
def test_the_edit_that_a_refusal_asks_for_gives_the_graph(tmp_path, case, edited):
    assert links(read_edges(saved(tmp_path, edited[0]))) == REFUSED[case][1]


@pytest.mark.parametrize("stray", ["   -1 (the first pays the second)", "1 (for peers)"])
@pytest.mark.parametrize("row", ["{}\t{}\t-1", "{},{},-1"])
def test_a_comment_that_lost_its_mark_is_skipped_with_a_warning(tmp_path, stray, row):
    content, expected = after(f"# Kinds:\n{stray}\n# From To Kind\n", rows(row))
    with pytest.warns(UserWarning, match="1 line of words amid the opening comments"):
        assert links(read_edges(saved(tmp_path, content))) == expected


@pytest.mark.parametrize(
    ("content", "message", "n_edges"),
    [
        ("1 2\n3 4\n5 6\n", "separate pairs", 3),
        (NODES, "separate pairs", 5),
        ("".join(f"n{i} 1\n" for i in range(6)), "a star around '1'", 6),
        ("".join(f"n{i} -> m{i}\n" for i in range(6)), "a star around '->'", 6),
        (rows("h{}-h{} up")[0].replace("up\n", "down\n", 3), "look like whole links", 7),
        ("id,name\nn1,n2\nn3,n4\nn5,n2\nn6,n7\nn7,n8\n", "looks like a header", 6),
    ],
)
def test_an_odd_graph_is_read_with_a_warning_that_naming_the_ends_stops(
    tmp_path, content, message, n_edges
):
    path = saved(tmp_path, content)
    with pytest.warns(UserWarning, match=message):
        assert read_edges(path).n_edges == n_edges
    assert read_edges(path, edge_columns=(0, 1), header=False).n_edges == n_edges


def test_a_split_that_nothing_decides_gives_a_warning(tmp_path):
    path = saved(tmp_path, "Hub,+X A,+Y 1\nHub,+X B,+Y 2\n")
    with pytest.warns(UserWarning, match="pass delimiter=' '"):
        read_edges(path)
    assert read_edges(path, delimiter=" ").labels == ("Hub,+X", "A,+Y", "B,+Y")


@pytest.mark.parametrize(
    ("content", "n_edges"),
    [
        ("".join(f"0 {i}\n" for i in range(1, 9)), 8),
        ("source,target\n1,2\n3,4\n5,6\n", 3),
        ("id,name,friend,weight\n1,ann,bob,1\n2,bob,cy,1\n3,cy,ann,1\n", 3),
        (rows("{},{}", "Smith (no. {})")[0], 7),
        ("Ann Lee,Red Club\nBo Chan,Red Club\nBo Chan,Blue Club\n", 3),
    ],
)
def test_plain_graphs_of_like_looks_are_read_in_silence(tmp_path, content, n_edges):
    assert read_edges(saved(tmp_path, content)).n_edges == n_edges


def test_a_grid_from_networkx_keeps_its_names(tmp_path):
    grid = nx.grid_graph((2, 3, 2))
    nx.write_edgelist(grid, tmp_path / "g")
    assert links(read_edges(tmp_path / "g")) == named(*(map(str, ends) for ends in grid.edges))


def test_coordinates_may_have_commas_in_names_too(tmp_path):
    content, expected = READ["commas in names"]
    places = saved(tmp_path, "".join(f"Town{i},+Land{i} 7.5 {i}.5\n" for i in range(5)), "map")
    columns = ("id", "r", "theta")
    network = read_network(saved(tmp_path, content), coordinates=places, columns=columns)
    assert links(network) == expected


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", "Омск Уфа"),
        ("koi8-r", "Омск Уфа"),
        ("cp1253", "Αθήνα Πάτρα"),
        ("cp1255", "חיפה אילת"),
        ("shift_jis", "東京 大阪"),
        ("shift_jis", "アキタ ナラ"),
        ("gbk", "北京 上海"),
        ("big5", "台北 台中"),
        ("cp1250", "Łódź Wrocław"),
        ("cp850", "Zürich Köln"),
    ],
)
def test_text_that_is_not_western_warns_until_its_encoding_is_named(tmp_path, encoding, names):
    path = saved(tmp_path, names.encode(encoding))
    with pytest.warns(UserWarning, match="edges.txt: .*Windows-1252.*encoding="):
        read_edges(path)
    assert read_edges(path, encoding=encoding).labels == tuple(names.split())


@pytest.mark.parametrize(
    "name",
    ["São", "Conceição", "Hämeenkyrö", "Þórðarhöfði", "Å", "L’Haÿ", "m³", "£5", "«été»", "Œuf"],
)
def test_western_text_stays_silent(tmp_path, name):
    with warnings.catch_warnings(action="error"):
        assert read_edges(saved(tmp_path, f"{name} x".encode("cp1252"))).labels[0] == name


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("rocketfuel-1221.weights.intra", (108, 153)),
        ("lightning-channels.csv", (6006, 27100)),
        ("p2p-Gnutella08.edgelist", (6301, 20777)),
        ("leipzig.edges", (210, 413)),
    ],
)
def test_real_infrastructure_needs_no_options(data_dir, name, counts):
    graph = read_edges(data_dir / "infrastructure" / name)
    assert (graph.n_nodes, graph.n_edges) == counts


@pytest.mark.parametrize("header", ["caller,callee,port1,port2", "node1,node2,from,to"])
def test_ends_that_may_be_attributes_of_earlier_columns_warn(tmp_path, header):
    content, expected = after(f"{header}\n", rows("{},{},80,443"))
    with pytest.warns(UserWarning, match="although others come first"):
        read_edges(saved(tmp_path, content))
    assert links(read_edges(saved(tmp_path, content), edge_columns=(0, 1))) == expected


@pytest.mark.parametrize(
    ("title", "body"),
    [("first node second node", rows("{} {}")), ("My links", rows("{},{}", "host{}"))],
)
def test_a_stated_header_that_looks_like_a_title_costs_no_link(tmp_path, title, body):
    with pytest.warns(UserWarning, match="for the header"):
        graph = read_edges(saved(tmp_path, f"{title}\n{body[0]}"), header=True)
    assert links(graph) == body[1]


def test_rows_like_links_above_a_header_are_not_skipped_in_silence(tmp_path):
    with pytest.warns(UserWarning, match="skipped 2 title row"):
        read_edges(saved(tmp_path, "a,b\nc,d\nsource,target\ne,f\nf,g\n"))


def test_a_first_link_with_a_broken_weight_is_not_dropped_as_a_header(tmp_path):
    content, expected = rows("{},{},2", "host{}")
    path = saved(tmp_path, content.replace(",2\n", ",#DIV/0!\n", 1))
    for options in ({}, {"edge_columns": (0, 1)}):
        with pytest.raises(ValueError, match="could be a header, or a link"):
            read_edges(path, **options)
    assert links(read_edges(path, header=False)) == expected


def test_weights_are_no_layers(tmp_path):
    path = saved(tmp_path, "source,target,weight,network\na,b,1,2\nb,c,2,1\n")
    with pytest.raises(ValueError, match="no column of the header is named layer"):
        read_edges(path, layer=1)


def test_a_stated_edge_list_is_not_taken_for_arks(tmp_path):
    path = saved(tmp_path, "D 1 2\nM 3 4\nT 4 1\nD 3 9\nM 1 8\n")
    with pytest.raises(ValueError, match="look like 'layer u v'"):
        read_edges(path, format="edgelist")


def test_names_in_braces_are_neighbours(tmp_path):
    graph = nx.relabel_nodes(nx.complete_graph(4), "{{3F25-0{}}}".format)
    nx.write_adjlist(graph, tmp_path / "graph.adjlist")
    assert links(read_edges(tmp_path / "graph.adjlist")) == named(*graph.edges)


@pytest.mark.parametrize("suffix", ["gml", "gexf"])
def test_red_is_no_radius_and_two_radii_warn(tmp_path, suffix):
    graph, path = nx.path_graph(3), tmp_path / f"graph.{suffix}"
    for node, data in graph.nodes.items():
        data.update(radius=node + 0.5, theta=1.0, r=153.0, g=153.0, b=153.0)
    getattr(nx, f"write_{suffix}")(graph, path)
    assert read_network(path).r.tolist() == [0.5, 1.5, 2.5]
    nx.set_node_attributes(graph, 7.5, "r")
    getattr(nx, f"write_{suffix}")(graph, path)
    with pytest.warns(UserWarning, match="r was taken"):
        assert read_network(path).r.tolist() == [7.5] * 3
