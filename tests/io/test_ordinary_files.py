"""Files as other tools and people leave them: read right, doubted, or refused by their name."""

import json
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from container_helpers import unzipped, with_sheet, workbook, zipped
from file_helpers import links, named, saved, strict

import pgr_rs as pgr
from pgr_rs._io.formats.choice import _READERS
from pgr_rs._io.text.catalogue import FORMATS, READ

pytestmark = strict

SQUARE = [("10", "20"), ("10", "30"), ("20", "30"), ("30", "40")]


@pytest.mark.parametrize("delimiter", ["\t", " ", ",", "|"])
@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "stray",
    [
        "    -1 (<From> buys its transit from <To>)",
        "\t\t\t0 (<FromNodeId> and <ToNodeId> are peers)",
        "2 siblings, of one owner, or so",
    ],
)
def test_a_comment_that_lost_its_mark(tmp_path, delimiter, place, stray):
    comments = ["# Kinds:\t-1 (a customer)", "# From\tTo\tKind"]
    comments.insert(place, stray)
    rows = [delimiter.join([*link, "-1"]) for link in SQUARE]
    file = saved(tmp_path, "\n".join(comments + rows))
    with pytest.warns(UserWarning, match="skipped 1 line of words"):
        assert links(pgr.read_edges(file)) == named(*SQUARE)


def test_prose_between_comments_is_no_header(tmp_path):
    rows = "".join(f"{u}\t{v}\n" for u, v in SQUARE)
    file = saved(tmp_path, "# Links\n that lead from one to another\n# of 2007\n" + rows)
    assert links(pgr.read_edges(file)) == named(*SQUARE)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("types", "prefix"),
    [("int int km", ""), ("node node m", ""), ("<chr> <chr> <dbl>", "n"), ("  km", "n")],
)
def test_a_row_of_types_or_units_is_no_link(tmp_path, delimiter, types, prefix):
    rows = ["origin dest length", types, *(f"{prefix}{u} {prefix}{v} 2" for u, v in SQUARE)]
    with pytest.warns(UserWarning, match="types or units"):
        graph = pgr.read_edges(saved(tmp_path, "\n".join(rows).replace(" ", delimiter)))
    assert (graph.n_nodes, graph.n_edges) == (4, 4)


def test_nodes_named_like_types_are_nodes(tmp_path):
    file = saved(tmp_path, "from,to\nint,float\nfloat,str\nstr,list\n")
    assert pgr.read_edges(file).n_edges == 3


@pytest.mark.parametrize(
    "content",
    [
        "from,to\nAlder,Cedar\nCEDAR,Elm\nElm,Alder\n",
        "fe:0a aa:01\naa:01 bb:02\nbb:02 FE:0A\n",
        "# x\n# GMT Mon Jan 1\nÄhre b c\nb ähre\nc\nähre\n",
    ],
)
def test_names_that_differ_in_case_alone_are_doubted(tmp_path, content):
    with pytest.warns(UserWarning, match="1 pair of like names"):
        assert pgr.read_edges(saved(tmp_path, content)).n_nodes == 4


def test_coefficients_are_not_taken_for_ends_in_silence(tmp_path):
    with pytest.raises(ValueError, match="columns 'k1' and 'k2' give only self-loops"):
        pgr.read_edges(saved(tmp_path, "A,B,k1,k2\n1,2,0,0\n2,3,0,0\n"))
    rows = "".join(f"0.{k}1,0.{k}2,{k},{k + 1}\n" for k in range(5))
    with pytest.warns(UserWarning, match="columns 'k1' and 'k2' .* separate pairs"):
        pgr.read_edges(saved(tmp_path, "k1,k2,A,B\n" + rows))


def test_columns_are_advised_only_if_their_graph_is_sound(tmp_path):
    sound = "1 2 7\n2 3\n3 1 8 old\n3 4\n1 4\n"
    with pytest.raises(ValueError, match=r"edge_columns=\(0, 1\)"):
        pgr.read_edges(saved(tmp_path, sound))
    sections = "sites 3\nx 0.5\ny 0.5\nz 0.5\n" + "".join(f"e{k} {k} {k + 1} 9\n" for k in range(7))
    with pytest.raises(ValueError, match="remove the rows that are no links") as error:
        pgr.read_edges(saved(tmp_path, sections))
    assert "edge_columns" not in str(error.value)


@pytest.mark.parametrize(
    ("vertices", "section", "labels"),
    [
        ("1 'New York'\n2 'Rome' 0.1 0.2\n3 's-Bosch", "*Arcs\n1 2\n1 3", "New York|Rome|'s-Bosch"),
        (
            '1 "say "hi" now" 0.0 0.0 ellipse\n2 "a ""b"" c"',
            "*Edgeslist\n1 -2 3",
            'say "hi" now|a "b" c|3',
        ),
        (
            '1 "5" disk" 0.0 0.0 ellipse',
            "*Description it's \"odd\n*Arcslist\n-1 2 -3",
            '5" disk|2|3',
        ),
    ],
)
def test_pajek_as_other_tools_have_it(tmp_path, vertices, section, labels):
    graph = pgr.read_edges(saved(tmp_path, f"*Vertices 3\n{vertices}\n{section}\n"))
    assert (graph.labels, graph.edges.tolist()) == (tuple(labels.split("|")), [[0, 1], [0, 2]])


@pytest.mark.parametrize("key", ["b", "r", "name"])
@pytest.mark.parametrize("write", [nx.write_gml, nx.write_gexf])
def test_an_attribute_with_several_values_is_no_coordinate(tmp_path, write, key):
    graph = nx.path_graph("abc")
    graph.nodes["a"][key] = [1, 2] if write is nx.write_gml else [(0.1, 0, 1), (0.2, 1, 2)]
    write(graph, tmp_path / "graph")
    with pytest.raises(pgr.MissingCoordinates) as error:
        pgr.read_network(tmp_path / "graph")
    assert links(error.value.edges) == named("a-b", "b-c")


def test_rustworkx_links_by_id(tmp_path):
    document = {"directed": False, "multigraph": True, "attrs": None}
    document["nodes"] = [{"id": node, "data": None} for node in (1, 2, 3, 4)]
    document["links"] = [{"source": u, "target": v, "data": None} for u, v in ((3, 2), (2, 1))]
    assert links(pgr.read_edges(saved(tmp_path, json.dumps(document)))) == named("3-2", "2-1")


def test_stored_zeros_are_links_with_a_warning(tmp_path):
    content = "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 0\n1 2 1\n2 3 0.0\n"
    with pytest.warns(UserWarning, match="1 stored zero for links, from line 5"):
        assert pgr.read_edges(saved(tmp_path, content)).n_edges == 2


def test_members_with_the_separator_of_windows(tmp_path):
    members = {"a\\links.txt": "1 2\n", "a\\README.txt": "Hello", "a\\Thumbs.db": "x", "a\\": ""}
    assert links(pgr.read_edges(saved(tmp_path, zipped(members)))) == named("1-2")


def test_merged_cells_give_their_value_to_each_row(tmp_path):
    frame = pd.DataFrame(map(list, ["ab", "ac", "ad", "bc", "cd", "ce"]), columns=["from", "to"])
    frame.groupby(["from", "to"]).size().to_excel(tmp_path / "sizes.xlsx", engine="openpyxl")
    assert links(pgr.read_edges(tmp_path / "sizes.xlsx")) == named(*frame.values.tolist())


def test_excels_escapes_are_undone(tmp_path):
    rows = [["from", "to"], ["d_x000D_\ne", "a_x005F_x0041_b"], ["tab_x0009_bed", "x005F_"]]
    labels = pgr.read_edges(saved(tmp_path, workbook(links=rows))).labels
    assert labels == ("d e", "a_x0041_b", "tab bed", "x005F_")


@pytest.mark.parametrize(("results", "is_calculated"), [((0, 0), False), ((0, 3), True)])
def test_formulas_that_are_all_stored_as_0(tmp_path, results, is_calculated):
    rows = "".join(
        f"<row><c><v>{u}</v></c><c><f>A1</f><v>{v}</v></c></row>"
        for u, v in zip((1, 2), results, strict=True)
    )
    file = saved(tmp_path, with_sheet(rows))
    assert b'fullCalcOnLoad="1"' in unzipped(file.read_bytes())["xl/workbook.xml"]
    if is_calculated:
        assert links(pgr.read_edges(file)) == named("1-0", "2-3")
    else:
        with pytest.raises(ValueError, match="not calculated"):
            pgr.read_edges(file)


def test_zeros_that_were_saved_again_without_a_calculation_are_doubted(tmp_path):
    rows = "".join(f"<row><c><v>{u}</v></c><c><f>A{u}+1</f><v>0</v></c></row>" for u in (1, 2))
    about = unzipped(with_sheet(rows))["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    file = saved(tmp_path, with_sheet(rows, parts={"xl/workbook.xml": about}))
    with pytest.warns(UserWarning, match="every formula .* result 0.*Recalculate Hard"):
        assert links(pgr.read_edges(file)) == named("1-0", "2-0")


def test_formulas_matter_only_where_the_links_could_be(tmp_path):
    rows = [["from", "to"], ["a", "b"]]
    for other in ({"Count": [["=COUNTA(A:A)"]]}, {"Notes": [["rows", "=1+1"]] * 9}):
        assert pgr.read_edges(saved(tmp_path, workbook(Sheet=rows, **other))).n_edges == 1
    with pytest.raises(ValueError, match="sheet 'New' has formulas"):
        pgr.read_edges(saved(tmp_path, workbook(Old=rows, New=[["=1", "=2"]] * 3)))


LINKED = [{"name": "b", "rxRate": 90}]
FEATURE = {"type": "Feature", "properties": {}, "geometry": {"coordinates": [[1, 2]]}}
OTHERS = [
    ("txtinfo", "Table: Topology\nDest. IP\tLast hop IP\n192.0.2.2\t192.0.2.1\n"),
    ("txtinfo", "HTTP/1.0 200 OK\r\nContent-type: text/plain\r\n\r\nTable: Links\r\na\tb\r\n"),
    ("BMX6", json.dumps([{"name": "a", "links": LINKED}], indent=1)),
    ("BMX6", json.dumps([{"name": "c", "links": []}, {"name": "a", "links": LINKED}])),
    ("CNML", '<cnml version="0.1"><network/></cnml>'),
    ("Freifunk Berlin", json.dumps({"rows": [{"value": {"links": [], "latlng": [1, 2]}}]})),
    ("GeoJSON", json.dumps({"type": "FeatureCollection", "features": []})),
    ("GeoJSON", json.dumps({"crs": {"type": "name"}, "features": [FEATURE]})),
    ("SNDlib", '<?xml version="1.0"?>\n<network><meta/><networkStructure/></network>'),
    ("TNTP", "~ a town\n<NUMBER OF NODES> 2\n<END OF METADATA>\n1\t2\t900\t;\n"),
    ("Repetita", "NODES 2\nlabel x y\na 0 0\nb 0 0\n\nEDGES 1\nlabel src dest\ne0 0 1\n"),
]


@pytest.mark.parametrize(("name", "content"), OTHERS, ids=[name for name, _ in OTHERS])
@pytest.mark.parametrize("options", [{}, {"edge_columns": (0, 1)}])
def test_formats_without_a_reader_are_refused_by_name(tmp_path, name, content, options):
    with pytest.raises(ValueError, match=f"this is .*{name}.* not read"):
        pgr.read_edges(saved(tmp_path, content), **options)


def test_the_readers_and_the_manual_follow_the_catalogue():
    assert set(_READERS) == {key for key, each in READ.items() if each.mark}
    page = (Path(__file__).parents[2] / "docs/network-files.md").read_text("utf-8")
    assert re.findall(r'`"(\w+)"`', page.partition("\n## ")[0]) == list(READ)
    listed = page.partition("with a way to convert them:")[2].partition("\n## ")[0]
    names = dict.fromkeys(each.name for each in FORMATS if each.way_out)
    assert " ".join(listed.split()) == "; ".join(names) + "."
