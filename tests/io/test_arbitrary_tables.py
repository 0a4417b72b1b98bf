"""Whatever unmarked text holds, its readers give a sound result or an error that names the file."""

import math
import warnings

import pytest
from file_helpers import links, nodes_called, saved
from hypothesis import given, settings
from hypothesis import strategies as st
from test_edge_tables import SAME_GRAPH
from test_matrices import NAMED, ROWS
from test_neighbour_lists import METIS_FORMS
from test_node_lists import LISTS, NODES
from test_table_misreadings import READ, REFUSED

from pgr_rs import read_edges
from pgr_rs._io.node_lists import read_names
from pgr_rs._io.node_tables import read_values
from pgr_rs._support.mistakes import is_deliberate

_TEXTS = {
    "matrix": [NAMED, ROWS, NAMED[1:], "a,b,c,d\n" + ROWS, "0 1 2 3\n1 0 5 0\n2 5 0 7\n3 0 7 0\n"],
    "adjlist": [
        "0 1 2 3\n1 0 2\n2 0 1\n3 0\n",
        "#g.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na,b,c\nb,c\nc\n",
        "node neighbours\na: b c\nb: c\n",
        "(0, 0) (0, 1) (1, 0)\n(0, 1)\n(1, 0)\n",
    ],
    "metis": METIS_FORMS.values(),
    "edgelist": [
        *SAME_GRAPH.values(),
        *(case[0] for case in [*READ.values(), *REFUSED.values()]),
        "1 @a (1) -> <2> {-3} =b r0\n-3 =c r1\n",
        "# a\n1 is a kind\n# b\n1 2\n2 3\n",
    ],
    "nodes": [*LISTS.values(), "Rome 1\nKöln 2\n", "id;label;cost\n0;Rome;1,5\n1;'=1+1;2\n"],
}
SEEDS = {
    reader: [text if isinstance(text, bytes) else text.encode() for text in texts]
    for reader, texts in _TEXTS.items()
}
OPTIONS = [
    {},
    {},
    {"header": True},
    {"header": False},
    {"delimiter": ","},
    {"edge_columns": (0, 1)},
]


def check(folder, reader, choice, data):
    """Read the bytes. An even `choice` states the format, and its other bits pick the options."""
    path = str(saved(folder, data, "any.txt"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", UserWarning)
        try:
            if reader == "nodes":
                _check_nodes(path, choice)
            else:
                options = OPTIONS[choice // 2 % len(OPTIONS)]
                _check_graph(read_edges(path, format=None if choice % 2 else reader, **options))
        except (ValueError, OSError, MemoryError) as error:
            assert "any.txt" in str(error)
            assert is_deliberate(error) or not isinstance(error, ValueError)


def _check_nodes(path, choice):
    encoding = "cp1251" if choice & 2 else None
    if choice % 2:
        values = read_values(path, "cost", nodes_called(NODES), encoding)
        assert values.keys() <= NODES.keys()
        assert all(map(math.isfinite, values.values()))
    else:
        assert set(read_names(path, nodes_called(NODES), encoding)) <= NODES.keys()


def _check_graph(graph):
    assert len(links(graph)) == graph.n_edges > 0
    assert len(set(graph.labels)) == graph.n_nodes
    assert (graph.edges[:, 0] >= 0).all()
    assert (graph.edges[:, 0] < graph.edges[:, 1]).all()


@pytest.mark.parametrize("reader", SEEDS)
@settings(max_examples=300)
@given(data=st.data(), choice=st.integers(0, 11))
def test_damaged_tables(tmp_path_factory, reader, data, choice):
    content = data.draw(st.sampled_from(SEEDS[reader]))
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        patch = data.draw(st.text('\n\t ,;:("#-.019e', max_size=3)).encode()
        content = content[:start] + patch + content[start + data.draw(st.integers(0, 8)) :]
    check(tmp_path_factory.getbasetemp(), reader, choice, content)
