"""The CSV pair in pandas, and after a spreadsheet has saved it again."""

import csv
import io
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from file_helpers import exactly, links, named, strict
from saved_maps import FIT, chain, fitted, places

from pgr_rs import Network, read_edges, read_network, write_network

pytestmark = strict

NAMES = ["O'Hare", "#tag", "New York", "a,b;c", 'say "hi"', "Zürich", "two\nlines", "-1", "C:\\x20"]


class Pair:
    def __init__(self, folder, network):
        self.edges, self.nodes = folder / "links.csv", folder / "nodes.csv"
        write_network(network, self.edges, coordinates=self.nodes)

    def read(self):
        return read_network(self.edges, coordinates=self.nodes)


def save_again(path, change=list, encoding="utf-8-sig", **dialect):
    """As a spreadsheet does: with CRLF, and quotes only where they are needed."""
    rows = list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(change(rows))


def in_cells(pattern, new):
    return lambda rows: [[re.sub(pattern, new, cell) for cell in row] for row in rows]


def without_check(rows):
    return [row[:-1] for row in rows]


def test_pandas_reads_the_tables_without_options(tmp_path):
    network = fitted(chain(NAMES))
    pair = Pair(tmp_path, network)
    nodes = pd.read_csv(pair.nodes)
    assert nodes["id"].tolist() == NAMES
    np.testing.assert_allclose(nodes[["r", "theta"]].T, [network.r, network.theta], rtol=1e-14)
    assert set(nodes["pgr_format_version"]) == {2}
    edges = pd.read_csv(pair.edges)
    assert named(*nx.from_pandas_edgelist(edges).edges) == links(network)
    assert set(edges["type"]) == {"Undirected"}

    nodes.to_csv(pair.nodes)
    edges.to_csv(pair.edges)
    assert links(pair.read()) == links(network)
    assert repr(pair.read().fit) == repr(FIT)


def test_no_name_is_a_formula(tmp_path):
    pair = Pair(tmp_path, chain(["=1+1", "+x", "-x", "@x", " =x", "\tx", "'x", "-1+1", "-12"]))
    cells = ["'=1+1", "'+x", "'-x", "'@x", "' =x", "'\tx", "''x", "'-1+1", "-12"]
    assert pd.read_csv(pair.nodes)["id"].tolist() == cells
    assert pd.read_csv(pair.edges)["source"].tolist() == cells[:-1]


@pytest.mark.parametrize(("name", "start"), [("é", b"\xef\xbb\xbfid,"), ("e", b"id,")])
def test_names_beyond_ascii_get_the_mark_that_excel_needs(tmp_path, name, start):
    assert Pair(tmp_path, chain([name, "a"])).nodes.read_bytes().startswith(start)


SAVED_AGAIN = {
    "plain": {},
    "quoted": {"quoting": csv.QUOTE_ALL, "encoding": "cp1252"},
    "unicode": {"delimiter": "\t", "encoding": "utf-16"},
    "german": {"delimiter": ";", "change": in_cells(r"^(\d+)\.(\d+)$", r"\1,\2")},
    "rounded": {"change": in_cells(r"^\d+\.\d+$", lambda number: f"{float(number[0]):.6f}")},
    "unguarded": {"change": in_cells("^'", "")},
    "sorted": {"change": lambda rows: [rows[0], *sorted(rows[1:])]},
    "header sorted too": {"change": sorted},
    "header retyped": {
        "change": lambda rows: [[name.replace("_", " ").title() for name in rows[0]], *rows[1:]]
    },
    "title": {"change": lambda rows: [["My map"], [], *rows, [""] * 5]},
    "columns moved": {"change": lambda rows: [["note", *reversed(row)] for row in rows]},
}


@pytest.mark.parametrize("how", SAVED_AGAIN.values(), ids=SAVED_AGAIN)
def test_a_pair_that_was_saved_again_is_the_same_map(tmp_path, how):
    network = fitted(
        chain([*NAMES, "=1+1", "'s-Hertogenbosch", *map("city {}".format, range(300))])
    )
    pair = Pair(tmp_path, network)
    save_again(pair.edges, **how)
    save_again(pair.nodes, **how)
    again = pair.read()
    assert links(again) == links(network)
    order = [again.index(label) for label in network.labels]
    np.testing.assert_allclose(
        [again.r[order], again.theta[order]], [network.r, network.theta], atol=1e-6
    )
    assert repr(again.fit) == repr(FIT)


def test_an_accent_may_come_apart_from_its_letter(tmp_path):
    pair = Pair(tmp_path, chain(["Zürich", "Oslo"]))
    save_again(pair.edges, in_cells("ü", "u\u0308"))
    assert links(pair.read()) == named("Zürich-Oslo")


def one_column_sorted(column):
    def change(rows):
        cells = sorted((row[column] for row in rows[1:]), reverse=True)
        for row, cell in zip(rows[1:], cells, strict=True):
            row[column] = cell
        return rows

    return change


@pytest.mark.parametrize(
    ("file", "change", "message"),
    [
        ("edges", in_cells("^007$", "7"), "links or names are not those that were saved"),
        ("edges", one_column_sorted(1), "links or names are not"),
        ("edges", lambda rows: rows[:-1], "saved with 4 rows and now has 3"),
        ("edges", lambda rows: [*rows, ["a", "7"]], "line 6: .* added"),
        ("nodes", in_cells("^SEPT2$", "2-Sep"), "the names are not"),
        ("nodes", in_cells(r"^2\.4$", "24"), "the coordinates are not"),
        ("nodes", one_column_sorted(2), "the coordinates are not"),
        ("nodes", in_cells("^r$", "size"), "must name one column 'r'"),
    ],
)
def test_what_a_spreadsheet_spoils_is_refused(tmp_path, file, change, message):
    pair = Pair(tmp_path, chain(["007", "a", "SEPT2", "7", "b"]))
    save_again(getattr(pair, file), change)
    with pytest.raises(ValueError, match=f"{message}.*pgr_check"):
        pair.read()


def test_an_edit_is_read_once_the_check_is_deleted(tmp_path):
    network = fitted(chain(["=a", "b", "#c"]))
    pair = Pair(tmp_path, network)
    save_again(pair.edges, lambda rows: [*without_check(rows), ["#c", "=a"]])
    again = pair.read()
    assert links(again) == named("=a-b", "b-#c", "#c-=a")
    assert (places(again), again.fit) == (places(network), None)
    save_again(pair.edges, lambda rows: [*rows, ["", "b"]])
    with pytest.raises(ValueError, match="name is empty"):
        read_edges(pair.edges)


@pytest.mark.parametrize("file", ["edges", "nodes"])
def test_a_table_cut_anywhere_is_refused(tmp_path, file):
    network = Network(
        [(0, 1), (1, 2)], r=[1, 2, 3, 4.25], theta=[0, 1, 2, 90.5], labels=list("abcd")
    )
    pair = Pair(tmp_path, fitted(network))
    path = getattr(pair, file)
    data = path.read_bytes().rstrip()
    for length in range(len(data)):
        path.write_bytes(data[:length])
        with pytest.raises(ValueError, match=path.name):
            pair.read()
    path.write_bytes(data)
    assert exactly(pair.read()) == exactly(network)
