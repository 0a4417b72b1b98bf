"""Edge lists as people save them read right, and doubtful ones are refused with a way out."""

import bz2
import gzip
import os
import re
import threading

import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import read_edges

pytestmark = strict

PLAIN = "1 2\n2 3\n3 1\n3 4\n"
GRAPH = named("1-2", "2-3", "1-3", "3-4")
CSV = PLAIN.replace(" ", ",")

SAME_GRAPH = {
    "plain": PLAIN,
    "no last newline": PLAIN.strip(),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "dos end mark": PLAIN + "\x1a",
    "bom": PLAIN.encode("utf-8-sig"),
    "joined files with marks": "\ufeff1 2\n2 3\n\ufeff3 1\n3 4\n",
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16-be, no mark": PLAIN.encode("utf-16-be"),
    "utf-16-le, no mark": PLAIN.encode("utf-16-le"),
    "utf-32": PLAIN.encode("utf-32"),
    "gzip": gzip.compress(PLAIN.encode(), mtime=0),
    "gzip in two members": gzip.compress(PLAIN[:5].encode(), mtime=0)
    + gzip.compress(PLAIN[5:].encode(), mtime=0),
    "bzip2 of utf-16": bz2.compress(PLAIN.encode("utf-16")),
    "tabs": PLAIN.replace(" ", "\t"),
    "tabs and spaces": "1\t2\n2 3\n  3\t\t1 \n3   4\n",
    "tab before the weight": PLAIN.replace("\n", "\t0.5\n"),
    "no-break spaces": PLAIN.replace(" ", "\xa0"),
    "commas": CSV,
    "padded commas": PLAIN.replace(" ", ", "),
    "trailing commas": CSV.replace("\n", ",,\n"),
    "all quoted": re.sub(r"(\d)", r'"\1"', CSV),
    "semicolons, decimal commas": PLAIN.replace(" ", ";").replace("\n", ";0,5\n"),
    "spaces, decimal commas": PLAIN.replace("\n", " 0,5\n"),
    "excel hint": "sep=;\n" + PLAIN.replace(" ", ";"),
    "as-rel": "# source:topology|BGP\n1|2|0\n2|3|-1\n3|1|-1\n3|4|0\n",
    "empty rows": "\n\n1 2\n\n2 3\n \n3 1\n\n3 4\n\n",
    "empty spreadsheet rows": ",\n1,2\n,\n2,3\n3,1\n3,4\n,\n",
    "comments": "# a, b; c\n% d\n1 2 # first\n2 3\n# more\n3 1 #third\n3 4\n",
    "both ways, repeats and loops": "1 1\n" + PLAIN + "2 1\n4 3\n1 2\n",
    "weights": "1 2 7\n2 3 1\n3 1 12\n3 4 1\n",
    "networkx attributes": "1 2 {'weight': 1, 'k': 2}\n2 3 {}\n3 1 {}\n3 4 {'a': 'b'}\n",
    "header": "source,target\n" + CSV,
    "header in other words": "FromNodeId\tToNodeId\n" + PLAIN.replace(" ", "\t"),
    "header in another language": "Quelle Ziel\n" + PLAIN,
    "header in any order": "Weight,TARGET,Id,Source\n9,2,0,1\n9,3,1,2\n9,1,2,3\n,4,3,3\n",
    "header in a comment": "# weight source target\n9 1 2\n9 2 3\n9 3 1\n9 3 4\n",
    "pandas index": ",a,b\n0,1,2\n1,2,3\n2,3,1\n3,3,4\n",
    "R row names": '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n"4" 3 4\n',
    "title": "My little network\n" + PLAIN,
    "title and header": "Links, as of 2020\n\nsource;target\n" + PLAIN.replace(" ", ";"),
    "spreadsheet title": "Links,\n,\nsource,target\n" + CSV,
    "one layer": "layer,u,v\nx,1,2\nx,2,3\nx,3,1\nx,3,4\n",
    "hypergirgs": "5 4\n\n" + PLAIN,
    "konect": "% sym weighted\n% 4 4 4\n1 2 3\n2 3 3\n3 1 2\n3 4 4\n",
    "matrix market": "%%MatrixMarket matrix coordinate pattern general\n% c\n4 4 4\n" + PLAIN,
    "pasted matrix market": ("%MatrixMarket matrix coordinate\n4 4 4\n" + PLAIN).replace(
        " ", "\xa0"
    ),
    "ark": "T\t1\t2\nM\t10.0.0.1\t8\t0\nD\t1\t2\t0\nD\t2\t3\t0\t1\nD\t3\t1\t0\nD\t3\t4\t1\n",
}


@pytest.mark.parametrize("variant", SAME_GRAPH)
def test_the_usual_ways_of_saving_give_the_same_graph(tmp_path, variant):
    graph = read_edges(saved(tmp_path, SAME_GRAPH[variant]))
    assert links(graph) == GRAPH
    assert (graph.n_nodes, graph.n_edges) == (4, 4)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("007 7\n7 7.5\n", ["007-7", "7-7.5"]),
        ("NA 4202010733\nNA nan\n", ["NA-4202010733", "NA-nan"]),
        ("0 0\n0 1\n", ["0-1"]),
        ("a#1 b#2\n", ["a#1-b#2"]),
        ("a#1 b#2\nc b#2\nd e\n", ["a#1-b#2", "c-b#2", "d-e"]),
        ("a b\nc d\nd e\n", ["a-b", "c-d", "d-e"]),
        ("u v\nv w\n", ["u-v", "v-w"]),
        ("node1 node2\nnode2 node3\n", ["node1-node2", "node2-node3"]),
        ("u v\nann bob\n", ["ann-bob"]),
        ("from,to\nann,bob\n", ["ann-bob"]),
        ("person,friend,weight\nann,bob,2\n", ["ann-bob"]),
        ('"New York" Boston\nBoston "San José"\n', ["New York-Boston", "Boston-San José"]),
        ("'New York' 'Rome'\n'Rome' 'La Paz'\n", ["New York-Rome", "Rome-La Paz"]),
        ("'s Rome\nRome d'Or\n", ["'s-Rome", "Rome-d'Or"]),
        ("New York,Rome\nRome,La Paz\nRome,Oslo\n", ["New York-Rome", "Rome-La Paz", "Rome-Oslo"]),
        ("New York\tRome\nRome\tLa Paz\n", ["New York-Rome", "Rome-La Paz"]),
        ("Node 1,Node 2\nNode 2,Node 3\n", ["Node 1-Node 2", "Node 2-Node 3"]),
        ('"a,b","say ""hi"""\n"a,b","x\ny"\n', [("a,b", 'say "hi"'), ("a,b", "x\ny")]),
        ('"#a" b\nb "%c"\n', ["#a-b", "b-%c"]),
        ("32,54 7\n7 8\n8 9\n", ["32,54-7", "7-8", "8-9"]),
        ("0704.1 0704.2\n0704.2 0704.3\n", ["0704.1-0704.2", "0704.2-0704.3"]),
        ("a b friend\nb c foe\n", ["a-b", "b-c"]),
        ("Zürich Köln\nKöln Š€\n".encode("cp1252"), ["Zürich-Köln", "Köln-Š€"]),
        ("Köln a\n".encode("latin-1") + "Köln b\n".encode(), ["Köln-a", "Köln-b"]),
        ("北京 上海\n上海 東京\n".encode("utf-16"), ["北京-上海", "上海-東京"]),
    ],
)
def test_names_are_kept_as_written(tmp_path, content, expected):
    assert links(read_edges(saved(tmp_path, content))) == named(*expected)


def test_an_edge_list_is_ordered_and_read_only(tmp_path):
    graph = read_edges(saved(tmp_path, "c a\nb c\na c\nd d\n"))
    assert graph.labels == ("c", "a", "b", "d")
    assert graph.edges.tolist() == [[0, 1], [0, 2]]
    assert not graph.edges.flags.writeable


LAYERS = "1 10 11\n1 11 12\n1 12 10\n2 10 11\n2 11 13\n"


@pytest.mark.parametrize(
    ("content", "message", "options", "expected"),
    [
        (LAYERS, r"line 1: .*layer=.*edge_columns=", {"layer": 2}, ["10-11", "11-13"]),
        (LAYERS, "'1', '2'", {"edge_columns": (1, 2)}, ["10-11", "11-12", "10-12", "11-13"]),
        ("1 1 2 1\n1 2 3 1\n2 1 3 1\n", "layer=", {"layer": "1"}, ["1-2", "2-3"]),
        ("to,Layer,from\na,x,b\nb,y,c\n", "several layers", {"layer": "y"}, ["b-c"]),
        ("20 a b\n40 b c\n60 c a\n", "edge_col", {"edge_columns": (1, 2)}, ["a-b", "b-c", "a-c"]),
        ("a pp b\nb pd c\n", "line 1: .*edge_columns=", {"edge_columns": (0, 2)}, ["a-b", "b-c"]),
        (
            "left right\nann bob\nbob cy\n",
            "line 1: .*header=",
            {"header": True},
            ["ann-bob", "bob-cy"],
        ),
        ("dan eve\nann bob\nbob ann\n", "header=False", {"header": False}, ["ann-bob", "dan-eve"]),
        ("from to\nto via\n", "line 1: .*header=", {"header": False}, ["from-to", "to-via"]),
        ("3 2\n1 2\n1 3\n", "line 1: .*counts.*header=", {"header": True}, ["1-2", "1-3"]),
        ("9 5\n\n0 1\n1 2\n", "2 rows follow", {"header": True}, ["0-1", "1-2"]),
        ("1 2 5\n2 3\n3 4 1\n", "line 2: .*short", {"edge_columns": (0, 1)}, ["1-2", "2-3", "3-4"]),
        ("p,q,z\n1,2,3\n", "line 1: .*edge_columns=", {"edge_columns": ("Z", "p")}, ["1-3"]),
        ("a,1 b,2\nc,2 d,3\n", "delimiter=", {"delimiter": " "}, ["a,1-b,2", "c,2-d,3"]),
        ("% bip unweighted\n1 1\n1 2\n", "bipartite", {"edge_columns": (0, 1)}, ["1-2"]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_reads_it(
    tmp_path, content, message, options, expected
):
    path = saved(tmp_path, content)
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read_edges(path)
    assert links(read_edges(path, **options)) == named(*expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("\ufeff\n \n", "is empty"),
        ("# nothing\n", "empty but for comments"),
        ("source,target\n", "header but no links"),
        ("0 0\n", "only self-loops"),
        (bytes(range(256)), "line 1: this is a binary file"),
        (b"1 2\n2 3\n\0\0\0\0", "binary"),
        (b"PK\x03\x04abc", "save the sheet as CSV"),
        (PLAIN.encode("utf-16")[:-1], "cut short.*encoding="),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-5], "damaged or cut short"),
        (bz2.compress(PLAIN.encode())[:-5], "damaged or cut short"),
        ("1 2\n\n3\n4 5\n", "line 3: the row '3' is short"),
        ("1\n1 2\n2 3\n", "line 1: the row '1' is short"),
        ("a\na b\nb c\n", "line 1: the row 'a' is short"),
        ("1,2\n3,\n4,5\n", "line 2: the row '3,' is short"),
        ("1,2\n,3\n4,5\n", "line 2: a node's name is empty"),
        ("Rome Oslo\nNew York Rome\nOslo Bern\n", "line 2: .*put quotes"),
        ("New York Rome\nRome Oslo\nOslo Bern\n", "line 1: .*put quotes"),
        ("New York Rome\nRome La Paz\n", "line 1: "),
        ("source,target\na,b\nb,Washington, DC\n", "line 3: .*put quotes"),
        ("source,target\na,b\nsource,target\nb,c\n", "repeated header"),
        ('a b\n"b c\nc d\n', "line 2: a quote"),
        ("1,2\n2,3 # why\n", "line 2: .*a name and a comment"),
        ("#x ann\nann #y\n", "line 1: .*a comment or a link"),
        ("source,weight\na,1.5\nb,2\n", "which two columns"),
        ("0,1,1,0\n1,0,0,1\n1,0,0,1\n0,1,1,0\n1,1,0,0\n1,0,1,0\n", "adjacency matrix is square"),
        ("a 1.5 0.25\nb 2.5 3.1\n", "swapped"),
        ("id,r,theta\na,1,0\nb,2,3\n", "swapped"),
        ("<!DOCTYPE html>\n<html></html>", "not GraphML"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "line 2: .*promises 2"),
        ("%%MatrixMarket matrix coordinate real general\n3 4 1\n1 2 1\n", "square"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 4 1\n", "line 3: .*no node '4'"),
        ("%%MatrixMarket matrix array real general\n1 1\n1\n", "dense"),
    ],
)
def test_a_faulty_file_is_refused_with_its_name_and_line(tmp_path, content, message):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read_edges(saved(tmp_path, content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("D 1 2 0\nI 2 3 1 0\nI 1 3 1 0\n", "2 indirect links"),
        ("1 2\n#2 3\n", "1 row starting with #"),
        ("#DIV/0!,2\n1,2\n", "1 row starting with #"),
        ("7 7.0\n", "like names, such as '7.0' and '7'"),
        ("10 1.0E+01\n", "like names"),
        ("Köln Ko\u0308ln\n", "like names"),
        ("Friends in my class\nann bob\nbob ann\n", "1 title row"),
    ],
)
def test_a_reading_that_might_not_be_meant_gives_one_warning(tmp_path, content, message):
    with pytest.warns(UserWarning, match=message) as caught:
        assert read_edges(saved(tmp_path, content)).n_edges == 1
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"layer": 3}, ValueError, "no link has layer=3.*'1', '2'"),
        ({"layer": 1.5}, TypeError, "layer"),
        ({"edge_columns": (0, 3)}, ValueError, "no column 3"),
        ({"edge_columns": (1, 1)}, ValueError, "edge_columns"),
        ({"edge_columns": (-1, 1)}, ValueError, "edge_columns"),
        ({"edge_columns": "01"}, TypeError, "edge_columns"),
        ({"edge_columns": ("a", "b")}, ValueError, "no header names the column 'a'"),
        ({"header": "yes"}, TypeError, "header"),
        ({"delimiter": ":"}, ValueError, "delimiter"),
        ({"encoding": "rot13"}, ValueError, "encoding"),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, error, message):
    with pytest.raises(error, match=message):
        read_edges(saved(tmp_path, LAYERS), **options)


def test_a_bad_path_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        read_edges(tmp_path / "absent")
    with pytest.raises(TypeError, match="path must be a file path"):
        read_edges(0)


def test_another_code_page_can_be_named(tmp_path):
    path = saved(tmp_path, "Омск Тула\n".encode("cp1251"))
    assert read_edges(path, encoding="cp1251").labels == ("Омск", "Тула")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[SAME_GRAPH["gzip"]], daemon=True).start()
    assert links(read_edges(pipe)) == GRAPH
