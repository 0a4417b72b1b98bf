"""Zip archives and Excel workbooks: which member or sheet is read, and as what."""

import gzip
import io
import zipfile

import pandas as pd
import pytest
from container_helpers import SHEET, unzipped, with_sheet, workbook, xml_row, zipped
from file_helpers import links, named, saved, strict

from pgr_rs import read_edges, read_network
from pgr_rs._io.text.source import load

pytestmark = strict

PATH = named("0-1", "1-2")
TEXT = "0 1\n1 2\n"
ROWS = [["source", "target"], [0, 1], [1, 2]]
MAP = [["id", "r", "theta"], [0, 1.5, 0.1], [1, 2, 1e-7], [2, 1 / 3, 3]]
ABOUT = "The file holds the network of friendships between the members of a club, as drawn.\n"


@pytest.mark.parametrize(
    "members",
    [
        {
            "edges.csv": "# source, target, meetings\n0,1,2\n1,2,1\n1,0,0\n0,1,1\n",
            "nodes.csv": '# index, name, _pos\n0,a,"array([1., 2.])"\n1,b,x\n2,c,y\n',
            "gprops.csv": "# prop_name, value\nname,club\n",
        },
        {"d/": "", "d/g.txt": TEXT, "__MACOSX/d/._g.txt": b"\0\5", "d/.DS_Store": b"\0"},
        {"g.json": "[[0, 1], [1, 2]]", "README": "3 4\n", "g.png": b"\x89PNG"},
        {"club.txt": ABOUT, "club.dat": "[links]\n0:1\n1:2\n"},
        {"a.csv": "Id,Label\n0,x\n1,y\n", "b.csv": "Source,Target\n0,1\n1,2\n".encode("utf-16")},
        {"g.txt.gz": gzip.compress(TEXT.encode(), mtime=0)},
        {"g.xlsx": workbook(Sheet1=ROWS)},
    ],
    ids=lambda members: "+".join(members),
)
def test_the_one_member_with_links_is_read(tmp_path, members):
    assert links(read_edges(saved(tmp_path, zipped(members)))) == PATH


def test_a_zip_from_pandas(tmp_path):
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_csv(tmp_path / "g.csv.zip", index=False)
    assert links(read_edges(tmp_path / "g.csv.zip")) == PATH


def test_one_container_may_hold_both_links_and_coordinates(tmp_path):
    table = "".join(",".join(map(str, row)) + "\n" for row in MAP)
    for content in (zipped({"a.csv": table, "b.txt": TEXT}), workbook(a=MAP, b=ROWS, c=[])):
        path = saved(tmp_path, content)
        network = read_network(path, coordinates=path)
        assert links(network) == PATH
        assert network.theta.tolist() == [0.1, 1e-7, 3]
        assert network.r.tolist() == pytest.approx([1.5, 2, 1 / 3], rel=1e-15)


def test_a_table_of_nodes_is_found_beside_the_links(tmp_path):
    path = saved(tmp_path, workbook(links=ROWS, costs=[["node", "cost"], ["a", 0.5]]))
    assert load(str(path), None).data == b'"node","cost"\n"a",0.5\n'


@pytest.mark.parametrize("index", [False, True])
def test_a_workbook_from_pandas_keeps_whole_numbers_whole(tmp_path, index):
    ends = {"source": [1.0, 2.0, 123456789012345.0], "target": ["007", 'a, "b"', "é;\tc"]}
    pd.DataFrame(ends).to_excel(tmp_path / "g.xlsx", index=index, startrow=2, startcol=1)
    expected = named("1-007", '2-a, "b"', "123456789012345-é;\tc")
    assert links(read_edges(tmp_path / "g.xlsx", encoding="utf-16")) == expected


@pytest.mark.parametrize(
    "content",
    [
        workbook(a=ROWS[1:]),
        workbook(a=[["Links of 2024"], [], *ROWS, [None, " "]]),
        workbook(a=[["# Nodes: 3"], ["# from", "to"], *ROWS[1:]]),
        workbook(a=[["source", "target", "weight"], [0, 1, "#N/A"], ["1 ", 2, 3]]),
        workbook(Nodes=[["Id", "Label", "Town"], [0, "x", "y"]], Edges=ROWS, Notes=[["a", "b"]]),
        workbook(**{"Read me": [["Made in May"]], "Sheet1": ROWS}),
        gzip.compress(workbook(a=ROWS)),
        with_sheet(xml_row("0.0", "1E0") + xml_row(1, 2), '<dimension ref="A1"/>'),
    ],
    ids=["bare", "title", "comments", "error", "sheets", "read me", "gzip", "false size"],
)
def test_sheets_as_people_keep_them(tmp_path, content):
    assert links(read_edges(saved(tmp_path, content))) == PATH


def with_password():
    data = bytearray(zipped({"a.txt": TEXT}))
    data[data.index(b"PK\1\2") + 8] |= 1
    return bytes(data)


def without(data, name):
    return zipped({key: part for key, part in unzipped(data).items() if key != name})


def twice():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("a.txt", TEXT)
        archive.writestr("b.txt", "5 6\n")
    return data.getvalue().replace(b"b.txt", b"a.txt")


REFUSED = {
    "several members could hold the links: 'edges.csv', 'b.txt'": zipped(
        {"edges.csv": TEXT, "b.txt": TEXT, "README.md": "x"}
    ),
    "several members .*'100_nodes.txt', 'stats.txt'": zipped(
        {"100_nodes.txt": TEXT, "stats.txt": "5 6\n"}
    ),
    "no member seems to hold the links: 'nodes.csv'": zipped({"nodes.csv": TEXT, "README": "x"}),
    "no member with anything": zipped({}),
    "/a.txt, line 3: the row": zipped({"a.txt": TEXT + "3\n"}),
    "zip archive or spreadsheet is damaged": zipped({"a.txt": TEXT})[:-9],
    "Bad CRC": zipped({"a.txt": TEXT}, zipfile.ZIP_STORED).replace(b"1 2", b"1 3"),
    "password": with_password(),
    "two members of one name": twice(),
    "within archives": zipped({"a": zipped({"b": zipped({"c": TEXT})})}),
    "several sheets could hold the links: 'May', 'June'": workbook(May=ROWS, June=ROWS),
    "no sheet with anything": workbook(a=[]),
    "/a, line 5: .*short": workbook(a=[*ROWS, [], [2, "#REF!"]]),
    "row 4 of the sheet 'a' holds only errors": workbook(a=[*ROWS, ["#N/A", "#N/A"]]),
    "formulas without their results": workbook(a=[*ROWS, ["=A3+1", "=B3+1"]]),
    "a sheet is missing": without(workbook(a=ROWS, b=ROWS), SHEET),
    "workbook is damaged": with_sheet(xml_row(0, 1) + "<row>"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_doubts_and_damage_are_refused(tmp_path, message):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        read_edges(saved(tmp_path, REFUSED[message]))
