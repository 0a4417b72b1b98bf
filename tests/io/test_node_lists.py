"""Lists of nodes and tables of values by node, as people save them or copy them from a map."""

import gzip

import pytest
from file_helpers import nodes_called, saved, strict

from pgr_rs import Network, write_network
from pgr_rs._io.node_lists import read_names
from pgr_rs._io.node_tables import read_values

pytestmark = strict

NODES = dict.fromkeys(["Rome", "New York", "Köln", "Paris, TX", "=1+1", "#ai", " x", '"q"', "Уфа"])
LIST = "Rome\nNew York\nKöln\n"
LISTS = {
    "plain": LIST,
    "crlf, a mark, blanks": "\ufeffRome \r\n\r\n New York\r\nKöln",
    "utf-16": LIST.encode("utf-16"),
    "windows-1252": LIST.encode("cp1252"),
    "gzip": gzip.compress(LIST.encode(), mtime=0),
    "quotes": '"Rome"\n\'New York\'\n"Köln"\n',
    "comments": "# hubs\nRome # the first\n% more\nNew York\nKöln\n",
    "header": "Label\n" + LIST,
    "quoted header": '"node_id"\n' + LIST,
    "empty cells": "sep=;\nname;;\n" + LIST.replace("\n", ";;\n") + ";;\n",
    "accents apart": LIST.replace("ö", "o\u0308"),
    "escapes": LIST.replace(" ", r"\x20"),
    "columns": "degree,name\n3,Rome\n2,New York\n1,Köln\n",
    "pandas index": ",label\n0,Rome\n1,New York\n2,Köln\n",
    "id and label": "Id\tLabel\n0\tRome\n1\tNew York\n2\tKöln\n",
    "header in a comment": "# id r theta\nRome 1 2\nNew\\x20York 1 2\nKöln 1 2\n",
}


def names(folder, content, nodes=NODES, encoding=None):
    return set(read_names(str(saved(folder, content, "list.txt")), nodes_called(nodes), encoding))


def values(folder, content, nodes=NODES, encoding=None):
    return read_values(
        str(saved(folder, content, "list.txt")), "cost", nodes_called(nodes), encoding
    )


@pytest.mark.parametrize("form", LISTS)
def test_the_usual_ways_of_saving_give_the_same_list(tmp_path, form):
    assert names(tmp_path, LISTS[form]) == {"Rome", "New York", "Köln"}


def test_a_line_that_is_a_name_is_that_name(tmp_path):
    awkward = [*NODES, "name", "a;", "a", r"a\x20b", "'=1+1", "% 5"]
    for name in awkward:
        assert names(tmp_path, f"{name}\nRome\n", awkward) == {name, "Rome"}


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv"])
def test_a_saved_map_is_a_list_of_its_nodes(tmp_path, suffix):
    n, path = len(NODES), tmp_path / f"nodes{suffix}"
    ring = [(node, (node + 1) % n) for node in range(n)]
    network = Network(ring, r=[1] * n, theta=[0] * n, labels=list(NODES))
    write_network(network, tmp_path / f"links{suffix}", coordinates=path)
    assert set(read_names(str(path), nodes_called(NODES), None)) == set(NODES)


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv"])
def test_a_saved_map_tells_a_label_from_its_own_spelling(tmp_path, suffix):
    twins, path = ["=1", "'=1", "a\0", r"a\x00", r"\x3d1"], tmp_path / f"nodes{suffix}"
    network = Network([(0, k) for k in range(1, 5)], r=[1] * 5, theta=[0] * 5, labels=twins)
    write_network(network, tmp_path / f"links{suffix}", coordinates=path)
    assert read_names(str(path), nodes_called(twins), None) == twins


def test_a_name_copied_from_a_csv_loses_its_apostrophe(tmp_path):
    assert names(tmp_path, "'=1+1\n") == names(tmp_path, '"\'=1+1"\n') == {"=1+1"}
    assert values(tmp_path, "'=1+1,2\nNew\\x20York,3\n") == {"=1+1": 2, "New York": 3}


@pytest.mark.parametrize("saved_as", ["cp1251", "utf-8"])
def test_the_encoding_of_the_links_applies_unless_the_list_is_utf8(tmp_path, saved_as):
    assert names(tmp_path, "Уфа\n".encode(saved_as), encoding="cp1251") == {"Уфа"}
    assert values(tmp_path, "Уфа 2\n".encode(saved_as), encoding="cp1251") == {"Уфа": 2}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Romee\nKöln\n", r"line 1: no node is named 'Romee' \(one name to .*mean 'Rome'"),
        ("Paris, TZ\nKöln\n", "line 1: no node is named 'Paris, TZ'"),
        ("Node 7x\nKöln\n", "line 1: no node is named 'Node 7x'"),
        ("Rome\nname\n", "line 2: no node is named 'name'"),
        ("name\nRomee\nNew York\n", "line 2: no node is named 'Romee'"),
        ("#aj\nRome\n", "line 1: no node is named '#aj'"),
        ("city,size\nRome,3\n", "line 1: .*a column label, name, hostname, id or node"),
        ("name,size\nRome,3\nRomee,4\n", "line 3: no node is named 'Romee'"),
        ("name,size\nRome,3\n#ai,4\n", "line 3: .*would be a comment"),
        ("name,size\nRome,3\nParis, TX,4\n", "line 3: .*put quotes"),
    ],
)
def test_a_name_that_is_no_node_is_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=f"list.txt, {message}"):
        names(tmp_path, content)


@pytest.mark.parametrize("node", ["Nome", "NAME", "Name2", "Nmae", "Nam"])
def test_a_header_that_could_be_a_mistyped_name_warns(tmp_path, node):
    with pytest.warns(UserWarning, match=f"skipped 'Name' as a header.*'{node}'"):
        assert names(tmp_path, "Name\nRome\n", ["Rome", node]) == {"Rome"}


@pytest.mark.parametrize("content", ["", " \r\n", "# nobody\n", "name\n", "id,size\n"])
def test_an_empty_list_warns(tmp_path, content):
    with pytest.warns(UserWarning, match="list.txt: the list names no nodes"):
        assert names(tmp_path, content) == set()


def test_a_title_above_a_header_is_skipped_with_a_warning(tmp_path):
    content = "Our hubs,\n,\nname,cost\nRome,2\n"
    for read in names, values:
        with pytest.warns(UserWarning, match="1 title row, from 'Our hubs,'"):
            assert list(read(tmp_path, content)) == ["Rome"]


@pytest.mark.parametrize(
    ("top", "skipped"),
    [
        ("Our hubs\n\nname\n", "1 title row, from 'Our hubs'"),
        ("Our hubs, 2024,,\n,,\nAs of May,,\nHostname,,\n", "2 title rows"),
        ("Volunteers\n\nName\n", "1 title row"),
        ("Volunteers\n\nName,Phone\n", "1 title row"),
    ],
)
def test_a_title_above_one_column_is_skipped_too(tmp_path, top, skipped):
    with pytest.warns(UserWarning, match=skipped):
        content = top + LIST.replace("\n", ",1\n" if "Phone" in top else "\n")
        assert names(tmp_path, content) == {"Rome", "New York", "Köln"}


def test_a_table_of_values_without_rows_warns(tmp_path):
    with pytest.warns(UserWarning, match="a header but no rows"):
        assert values(tmp_path, "name,cost\n") == {}


def test_of_two_columns_of_names(tmp_path):
    numbers = ["0", "1", "2", "3"]
    assert names(tmp_path, "node,label\n0,2\n1,3\n", numbers) == {"2", "3"}
    with pytest.raises(ValueError, match="line 3: no node is named '33'"):
        names(tmp_path, "node,label\n0,2\n1,33\n", numbers)
    with pytest.warns(UserWarning, match="column 'id', though 'name'"):
        assert names(tmp_path, "id,name\n0,2\n1,3\n", numbers) == {"0", "1"}


def test_a_snapshot_is_not_taken_for_its_cooperators_in_silence(tmp_path):
    with pytest.warns(UserWarning, match="every row counts, whatever its 'cooperator'"):
        names(tmp_path, "node,label,cooperator\n0,Rome,1\n1,Köln,0\n")


@pytest.mark.parametrize(
    "content",
    [
        'Rome 1.5\n"Paris, TX" 2\n',
        "Rome\t1.5\r\nParis, TX\t2\r\n".encode("utf-16"),
        gzip.compress(b"# costs\nname;cost\nRome;1,5\nParis, TX;2\n", mtime=0),
        ',0\nRome,1.5\n"Paris, TX",2\n',
        'node,label,cost\n0,Rome,1.5\n1,"Paris, TX",2\n',
        'cost,city\n1.5,Rome\n2,"Paris, TX"\n',
        "# id r cost\nRome 9 1.5\nParis\\x2c\\x20TX 9 2\n",
    ],
)
def test_the_usual_ways_of_saving_give_the_same_values(tmp_path, content):
    assert values(tmp_path, content) == {"Rome": 1.5, "Paris, TX": 2}


def test_values_are_split_where_the_names_stay_whole(tmp_path):
    assert values(tmp_path, "a,+X 1\nb,+Y 2\n", ["a,+X", "b,+Y"]) == {"a,+X": 1, "b,+Y": 2}
    assert values(tmp_path, "cost 1\nb 2\n", ["cost", "b"]) == {"cost": 1, "b": 2}


def test_a_mistyped_first_row_of_values_is_no_silent_header(tmp_path):
    with pytest.raises(ValueError, match="no node is named 'Romee'"):
        values(tmp_path, "Romee 1\nKöln 2\n")
    with pytest.warns(UserWarning, match="skipped 'Romee l' as a header"):
        assert values(tmp_path, "Romee l\nKöln 2\n") == {"Köln": 2}


def test_a_comment_names_two_columns_unless_it_is_prose(tmp_path):
    nodes, rows = dict.fromkeys("123"), "3 1\n1 2\n2 3\n"
    assert values(tmp_path, "# cost node\n" + rows, nodes) == {"1": 3, "2": 1, "3": 2}
    assert values(tmp_path, "# cost table\n" + rows, nodes) == {"3": 1, "1": 2, "2": 3}
