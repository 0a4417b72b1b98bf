"""Whatever a file holds, the readers give a network or an error that names the file."""

import warnings

from file_helpers import links, saved
from hypothesis import given, settings
from hypothesis import strategies as st
from test_coordinate_files import SAME_NETWORK
from test_edge_tables import SAME_GRAPH
from test_writing import SAMPLES

from pgr_rs import read_edges, read_network
from pgr_rs._support.mistakes import is_deliberate

SOUND_FILES = [
    content if isinstance(content, bytes) else content.encode()
    for content in [
        *SAME_GRAPH.values(),
        *(content for content, _ in SAME_NETWORK.values()),
        *(path.read_bytes() for path in sorted(SAMPLES.glob("network-*"))),
        '*Vertices 3\n1 "a"\n*Edges\n1 2\n*Arcslist\n1 2 3\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n',
        'graph [ node [ id 1 label "a" r 1 theta 2e-1 ] node [ id 2 r 1.5 theta 0 ]\n'
        "edge [ source 1 target 2 ] ]",
    ]
]
EDGE_OPTIONS = [{}, {}, {"layer": 1}, {"header": True}, {"header": False}, {"edge_columns": (2, 0)}]
COORDINATE_OPTIONS = [
    {},
    {"columns": ("id", "r", "theta")},
    {"columns": ("kappa", "theta"), "mu": 0.1, "angles": "degrees"},
]


def check(folder, data, edge_options, coordinate_options):
    """Read the bytes as links, as a whole network and as coordinates."""
    path, edges = saved(folder, data, "any.txt"), saved(folder, "a b\nb c\n0 1\n", "known.txt")
    for read in (
        lambda: read_edges(path, **edge_options),
        lambda: read_network(path),
        lambda: read_network(edges, coordinates=path, **coordinate_options),
    ):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                warnings.simplefilter("ignore", UserWarning)
                graph = read()
        except (ValueError, MemoryError) as error:
            assert "any.txt" in str(error)
            assert is_deliberate(error) or isinstance(error, MemoryError)
        else:
            assert len(links(graph)) == graph.n_edges > 0
            assert len(set(graph.labels)) == graph.n_nodes


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(SOUND_FILES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        patch = st.binary(max_size=3) | st.text('\n\t ,;"#-.019e', max_size=3).map(str.encode)
        data = data[:start] + draw(patch) + data[start + draw(st.integers(0, 8)) :]
    return data


@settings(max_examples=500)
@given(
    data=st.binary() | damaged_files() | damaged_files(),
    edge_options=st.sampled_from(EDGE_OPTIONS),
    coordinate_options=st.sampled_from(COORDINATE_OPTIONS),
)
def test_arbitrary_bytes(tmp_path_factory, data, edge_options, coordinate_options):
    check(tmp_path_factory.getbasetemp(), data, edge_options, coordinate_options)
