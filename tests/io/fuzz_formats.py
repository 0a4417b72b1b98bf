"""Coverage-guided fuzzing of one marked format or container. Needs atheris; pytest does not run it.

Run as `python tests/io/fuzz_formats.py json -max_total_time=300`, or with another key of SEEDS,
and keep what it finds as a test. For a container, the first byte of an input chooses the member
that the rest replaces, so that the checksums hold; 0 stands for the container's own bytes.
"""

import json
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import atheris
import networkx as nx
import numpy as np

with atheris.instrument_imports(include=["pgr_rs"]):
    from pgr_rs import read_edges, read_network

from container_helpers import unzipped, workbook, zipped
from file_helpers import links, saved

GRAPH = nx.path_graph(["a", "b", "c"])
for place, node in enumerate(GRAPH):
    GRAPH.nodes[node].update(r=place + 0.5, theta=place / 2)
FRAME = nx.to_pandas_edgelist(GRAPH)
TOPOLOGY = "[nodes]\na: _ radius=1 angle=2\nb: radius=2 angle=0\n[links]\na:b delay=1ms\n"

SEEDS = {
    "json": [
        *(
            json.dumps(to(GRAPH))
            for to in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data)
        ),
        *(json.dumps(to(GRAPH)) for to in (nx.to_dict_of_lists, nx.to_dict_of_dicts)),
        *(FRAME.to_json(orient=orient) for orient in ("columns", "index", "split", "records")),
        "[[0, 1, 2], [1, 2, 2], [2, 3, 1], [3, 0, 1]]",
        '[["from", "to"], [[0, 1], [0, 2]]]',
        '{"g": {"nodes": [{"name": "a"}, {"name": "a"}], "links": [{"src": 0, "dst": 1}]}}',
        '[{"data": {"id": 1}}, {"data": {"id": 2}}, {"data": {"source": 1, "target": 2}}]',
    ],
    "gexf": [
        "\n".join(nx.generate_gexf(GRAPH)),
        '<gexf><graph><attributes><attribute id="r"><default>1</default></attribute></attributes>'
        '<node id="a"><attvalues><attvalue for="theta" value="1"/></attvalues><node id="b"/></node>'
        '<edge source="a" target="b"/></graph></gexf>',
    ],
    "gml": ["\n".join(nx.generate_gml(GRAPH)), 'graph [ node [ id a label "&#233;&amp;" ] ]'],
    "minindn": [TOPOLOGY, TOPOLOGY + "[switches]\ns:\n[faces]\na:b cost=1\n", "a:b delay=1ms\n"],
    "zip": [
        zipped(
            {
                "edges.csv": "# source, target\na,b\nb,c\n",
                "nodes.csv": "id,r,theta\na,1,2\nb,2,3\nc,3,4\n",
                "more.txt": "This is the text of a note on the data set.\n",
                "__MACOSX/._edges.csv": "x",
            }
        ),
        zipped({"a.conf": TOPOLOGY}, zipfile.ZIP_STORED),
        zipped({"a.zip": zipped({"a.txt": "a b\n"})}),
    ],
    "xlsx": [
        workbook(
            links=[["# made up"], ["source", "target", "w"], ["a", "b", 1.5], ["b", 1, True]],
            map=[["id", "r", "theta"], ["a", 1, 2], ["b", 2, 3], [1, 3, 0.5]],
        )
    ],
}


def check(path):
    """Read a file as links, as a whole network, and as both files of a network."""
    for read in (read_edges, read_network, lambda path: read_network(path, coordinates=path)):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                warnings.simplefilter("ignore", UserWarning)
                graph = read(path)
        except (ValueError, OSError, MemoryError) as error:
            assert path.name in str(error)
            continue
        assert len(links(graph)) == graph.n_edges > 0
        assert len(set(graph.labels)) == graph.n_nodes
        assert all(isinstance(label, str) for label in graph.labels)
        u, v = graph.edges.T
        assert ((u >= 0) & (u < v) & (v < graph.n_nodes)).all()
        if read is not read_edges:
            assert (graph.r >= 0).all() and np.isfinite([graph.r, graph.theta]).all()


def main(folder, reader, arguments):
    seeds = [seed if isinstance(seed, bytes) else seed.encode() for seed in SEEDS[reader]]
    members = unzipped(seeds[0]) if reader in ("zip", "xlsx") else {}
    names = [None, *members]
    if members:
        seeds = [b"\0" + seed for seed in seeds]
        seeds += [bytes([names.index(name)]) + content for name, content in members.items()]

    def read(data):
        if members and data:
            name = names[data[0] % len(names)]
            data = zipped(members | {name: data[1:]}) if name else data[1:]
        check(saved(folder, data, "fuzzed.bin"))

    (corpus := folder / "corpus").mkdir()
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    atheris.Setup([sys.argv[0], *arguments, str(corpus)], read)
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in SEEDS:
        sys.exit(f"usage: fuzz_formats.py {{{','.join(SEEDS)}}} [libFuzzer's options]")
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), sys.argv[1], sys.argv[2:])
