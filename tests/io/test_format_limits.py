"""JSON, GEXF, GML, Mini-NDN, archives and workbooks made to fill the memory or the stack."""

import gzip
import random
import struct
import zipfile

import pytest
from container_helpers import SHEET, unzipped, with_sheet, workbook, xml_row, zipped
from file_helpers import saved
from test_reader_limits import linux_only, under_a_memory_cap

pytestmark = linux_only

MB = 2**20
LINKS = xml_row(1, 2) + xml_row(2, 3)


def assert_outcomes(folder, cases):
    paths = [saved(folder, content, f"case{i}") for i, (content, _) in enumerate(cases)]
    for path, (_, message), outcome in zip(paths, cases, under_a_memory_cap(*paths), strict=True):
        assert message in outcome
        assert str(path) in outcome or outcome.startswith("EdgeList")


def stating(data, size):
    """An archive whose last member states a false size."""
    at = data.rindex(b"PK\1\2") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


@pytest.fixture(scope="module")
def endless():
    """More than the cap allows."""
    return b"1 2\n" * (100 * MB)


def test_marked_text(tmp_path):
    one_line = "[" + ",".join(f"[{i},{i + 1}]" for i in range(200_000)) + "]"
    assert_outcomes(
        tmp_path,
        [
            (one_line, "n_edges=200000"),
            ("[" * 100_000, "nested too deeply"),
            ('{"a":' * 100_000, "nested too deeply"),
            ("[" + "[]," * (5 * MB) + "[]]", "MemoryError reading"),
            ('["ab"' + ',"ab"' * (5 * MB) + "]", "MemoryError reading"),
            (f"[[1, {'9' * MB}]]", "thousands of digits"),
            (f"[[1, {'9' * 400}], [1, 1e999]]", "inf cannot name a node"),
            (gzip.compress(b"[[1,2]," + b" " * (4 * MB)) * 1000, "times its size"),
            ("<gexf>" + "<a>" * (5 * MB), "nested too deeply"),
            ("<gexf>" + "".join(f'<node id="{i}"/>' for i in range(MB)), "MemoryError reading"),
            ("graph [ " + "node [ id 1 ] " * MB, "MemoryError reading"),
            (f"graph [ node [ id {'9' * MB} ] node [ id 1 ] ]", "no links"),
            ("[links]\n" + "a:b\n" * (4 * MB), "MemoryError reading"),
            ("[links]\na:b " + "x=1 " * MB, "the line is longer"),
        ],
    )


def test_archives(tmp_path, endless):
    bomb = zipped({"a.txt": endless})
    noise = random.Random(1).randbytes(MB).hex()
    assert_outcomes(
        tmp_path,
        [
            (bomb, "times its size"),
            (stating(bomb, 100), "damaged"),
            (stating(zipped({"a.txt": "1 2\n"}), 2**32 - 2), "times its size"),
            (zipped({"a.zip": bomb}), "times its size"),
            (zipped({"a.gz": gzip.compress(b"1 2\n" * MB) * 1000}), "times its size"),
            (zipped({"a.txt": b"1 2\n" * MB}, zipfile.ZIP_BZIP2), "not packed with deflate"),
            (zipped({"a.txt": noise + "1 2\n" * (20 * MB)}), "MemoryError reading"),
            (zipped({f"{i}.txt": "1 2\n" for i in range(5000)}), "'11.txt', ...;"),
        ],
    )


def test_workbooks(tmp_path, endless):
    parts = unzipped(workbook(links=[[1, 2]]))
    styles = parts.pop("xl/styles.xml")
    bomb = zipped(parts | {"xl/styles.xml": endless})
    many_styles = styles.replace(b"</cellXfs>", b"<xf/>" * MB + b"</cellXfs>")
    entity = '<!DOCTYPE a [<!ENTITY b "c">]><a/>'
    shared = {
        "[Content_Types].xml": parts["[Content_Types].xml"]
        .replace(
            b"</Types>",
            b'<Override PartName="/xl/long.xml" ContentType="application/vnd.openxmlformats-'
            b'officedocument.spreadsheetml.sharedStrings+xml"/></Types>',
        )
        .replace(b"/xl/sharedStrings.xml", b"/xl/long.xml"),
        "xl/long.xml": '<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f"<si><t>{'x' * MB}</t></si></sst>",
    }
    cell = '<c t="s"><v>0</v></c>'
    assert_outcomes(
        tmp_path,
        [
            (bomb, "times its size"),
            (stating(bomb, 100), "damaged"),
            (with_sheet(LINKS, '<dimension ref="A1:XFD1048576"/>'), "n_edges=2"),
            (with_sheet(LINKS + '<row r="99999999999"><c><v>1</v></c></row>'), "beyond row"),
            (with_sheet('<row><c r="XFD1"><v>1</v></c></row>' * 10_000), "times its size"),
            (with_sheet(f"<row>{cell}</row>" * 10_000, parts=shared), "times its size"),
            (with_sheet(f"<row>{cell * 10_000}</row>", parts=shared), "times its size"),
            (with_sheet("<a>" * (4 * MB)), "MemoryError reading"),
            (with_sheet(LINKS, parts={"xl/styles.xml": many_styles}), "MemoryError reading"),
            (with_sheet(LINKS + xml_row(3, "9" * MB)), "damaged"),
            (with_sheet(LINKS, parts={SHEET: entity.encode("utf-16")}), "XML entity"),
        ],
    )
