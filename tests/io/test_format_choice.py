"""Which reader a file gets: by its marks, by `format`, or none if its format is not read."""

import gzip
import io
import pickle
import tarfile

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from container_helpers import zipped
from file_helpers import links, named, saved, strict

from pgr_rs import read_edges, read_network
from pgr_rs._io.text.catalogue import READ

MARKED_FORMATS = [key for key, each in READ.items() if each.mark]

pytestmark = strict

GRAPH = nx.path_graph(["1", "2", "3"])
MATRIX = nx.to_scipy_sparse_array(GRAPH)
MARKED = {
    "graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "gml": "\n".join(nx.generate_gml(GRAPH)),
    "json": "[[1, 2], [2, 3]]",
    "pajek": "\n".join(nx.generate_pajek(GRAPH)),
    "mtx": "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n",
    "minindn": "[links]\n1:2 delay=1ms\n2:3 delay=1ms\n",
}


@pytest.mark.parametrize("format", MARKED_FORMATS)
def test_a_stated_format_must_agree_with_the_content(tmp_path, format):
    path = saved(tmp_path, MARKED[format])
    assert links(read_edges(path, format=format.upper())) == named("1-2", "2-3")
    for other in {"edgelist", "adjlist", *MARKED_FORMATS} - {format}:
        with pytest.raises(ValueError, match=f"this file is .*; leave out format='{other}'"):
            read_network(path, format=other)
    with pytest.raises(ValueError, match=f"edges.txt.*does not look like format='{format}'"):
        read_edges(saved(tmp_path, "1 2\n2 3\n"), format=format)


@pytest.mark.parametrize(
    ("content", "format", "expected"),
    [
        ("a:b\nb:c\n", "minindn", ["a-b", "b-c"]),
        ("3 3 2\n1 2\n2 3\n", "mtx", ["1-2", "2-3"]),
    ],
)
def test_a_stated_format_stands_in_for_a_missing_mark(tmp_path, content, format, expected):
    assert links(read_edges(saved(tmp_path, content), format=format)) == named(*expected)


@pytest.mark.parametrize(("first", "like"), [("*vertices", "Pajek"), ("nodedef>", "GUESS GDF")])
def test_a_table_format_overrules_a_false_mark_with_a_warning(tmp_path, first, like):
    with pytest.warns(UserWarning, match=f"starts like {like}"):
        graph = read_edges(saved(tmp_path, f"{first} a\na b\n"), format="EdgeList")
    assert links(graph) == named((first, "a"), "a-b")


def test_an_unknown_format_lists_the_known_ones(tmp_path):
    with pytest.raises(ValueError, match=r"format must be one of 'edgelist', .*'gexf'"):
        read_edges(tmp_path / "absent", format="dot")


@pytest.mark.parametrize(
    "names",
    [
        ("[1]", "[2]"),
        ("[::1]:80", "[::2]:80"),
        ("[[Rome]]", "[[Oslo]]"),
        ("[0, 1]", "[0, 2]"),
        ("{3F25}", "{04E0}"),
        ("<a>", "<b>"),
        ("<http://a.example>", "<http://b.example>"),
        ("aa:bb", "cc:dd"),
        ("graph", "theory"),
        ("graph", "[x]"),
        ("dl", "n"),
        ("router", "link"),
    ],
)
def test_names_that_resemble_a_mark_are_names(tmp_path, names):
    u, v = names
    path = saved(tmp_path, f"{u}\t{v}\n{v}\tz\nz\t{u}\n")
    assert links(read_edges(path)) == named((u, v), (v, "z"), ("z", u))


@pytest.mark.parametrize(
    "text", ["# links\n#\n1 2\n1 3\n2 3\n", "1 2\n1 3\n#\n2 3\n", "1 2\n2 3\n#\n3 1\n"]
)
def test_an_empty_comment_does_not_make_a_trivial_graph(tmp_path, text):
    assert links(read_edges(saved(tmp_path, text))) == named(("1", "2"), ("1", "3"), ("2", "3"))


@pytest.mark.parametrize("row", ["{}\tpp\t{}\n", "{} -> {}\n", "n{} -- n{}\n"])
def test_a_relation_between_the_ends_is_not_taken_for_a_node(tmp_path, row):
    club = nx.karate_club_graph()
    path = saved(tmp_path, "".join(row.format(*link) for link in club.edges))
    with pytest.raises(ValueError, match=r"u relation v.*edge_columns=\(0, 2\)"):
        read_edges(path)
    graph = read_edges(path, edge_columns=(0, 2))
    assert (graph.n_nodes, graph.n_edges) == (34, 78)


def test_ratings_of_a_few_items_are_weights(tmp_path):
    rows = "".join(f"{user} {'ABC'[user % 3]} {user % 5 + 1}\n" for user in range(1, 31))
    assert read_edges(saved(tmp_path, rows)).n_nodes == 33


def written(write):
    data = io.BytesIO()
    write(data)
    return data.getvalue()


def write_tar(data):
    with tarfile.open(fileobj=data, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("out.links"))


NOT_READ = [
    ("Graphviz", "graph G {\n  0 -- 1;\n  1 -- 2;\n}\n"),
    ("Graphviz", '/* made */\n// by hand\nstrict digraph "a b"\n{ a -> b }'),
    ("graph6", nx.to_graph6_bytes(GRAPH)),
    ("sparse6", nx.to_sparse6_bytes(GRAPH)),
    ("UCINET", "DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n"),
    ("XGMML", '<?xml version="1.0"?>\n<graph label="g" xmlns="http://www.cs.rpi.edu/XGMML"/>'),
    ("not GraphML", '<network>\n<link from="a" to="b"/>\n<link from="b" to="c"/>\n</network>'),
    ("DIMACS", "c a path\nc\np edge 3 2\ne 1 2\ne 2 3\n"),
    ("DIMACS", "p sp 3 2\na 1 2 7\na 2 3 7\n"),
    ("Trivial Graph", "1 Rome\n2 Oslo\n3 Bern\n#\n1 2\n2 3\n"),
    ("Trivial Graph", "1 7\r\n2 8\r\n#\r\n1 2 knows\r\n"),
    ("GDF", "nodedef>name VARCHAR\na\nb\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\n"),
    ("ndnSIM", "# a topology\nrouter\na NA 1 1\nb NA 2 2\n\nlink\na b 1Mbps 1 1ms 10\n"),
    ("YAML", "directed: false\nlinks:\n- source: a\n  target: b\n"),
    ("JSON below a comment", "// links\n[[1, 2], [2, 3]]"),
    ("JSON below a comment", "# links\n[[1, 2], [2, 3]]"),
    ("JavaScript", "var graph = [[1, 2], [2, 3]];"),
    ("Python value", str(list(GRAPH.edges))),
    ("Python value", str(nx.to_dict_of_lists(nx.path_graph(3)))),
    ("pickle", pickle.dumps(GRAPH)),
    ("pickle", pickle.dumps([(1, 2)], protocol=0)),
    (".npy", written(lambda data: np.save(data, np.eye(2)))),
    (".npz", written(lambda data: scipy.sparse.save_npz(data, MATRIX))),
    (".mat", written(lambda data: scipy.io.savemat(data, {"A": MATRIX}))),
    ("tar archive", gzip.compress(written(write_tar))),
    (".ods", zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}, method=0)),
    (".xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
    ("Parquet", b"PAR1\x15\x04"),
    (".gt", "⛾ gt\1\0".encode()),
]


@pytest.mark.parametrize(("name", "content"), NOT_READ, ids=[name for name, _ in NOT_READ])
def test_other_formats_are_refused_by_name(tmp_path, name, content):
    path = saved(tmp_path, content, "other")
    with pytest.raises(ValueError, match=f"other.*{name}"):
        read_edges(path)
    with pytest.raises(ValueError, match=f"other.*{name}"):
        read_network(saved(tmp_path, "1 2\n"), coordinates=path)


@pytest.mark.parametrize(("format", "name"), [("dot", "Graphviz"), ("leda", "LEDA")])
@pytest.mark.filterwarnings("ignore:The .* attribute:RuntimeWarning")
def test_igraphs_other_formats_are_refused_by_name(tmp_path, format, name):
    getattr(igraph.Graph.Ring(4), f"write_{format}")(str(tmp_path / "ring"))
    with pytest.raises(ValueError, match=name):
        read_edges(tmp_path / "ring")
