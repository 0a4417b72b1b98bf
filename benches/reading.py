"""Reading a million edges, beside networkx's `read_edgelist` on the plainest of the files.

Run as `python benches/reading.py`. Times are seconds of CPU.
"""

import gzip
import json
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import timing

import pgr_rs as pgr

cpu_time = partial(timing.seconds, repeats=3)


def measure(n_edges=1_000_000):
    """Seconds for each kind of file, and how many times faster than networkx that is."""
    # Links in random order, at mean degree 6: the worst case for looking names up.
    rng = np.random.default_rng(1)
    pairs = rng.integers(0, n_edges // 3, (n_edges, 2))
    nodes = np.unique(pairs).tolist()

    def rows(pattern):
        return "".join(pattern.format(u, v) for u, v in pairs.tolist()).encode()

    files = {
        "numbers": rows("{} {}\n"),
        "names": rows("node_{} node_{}\n"),
        "quoted_csv": b"source,target,weight\r\n" + rows('"Nœud {}","Nœud {}",0.5\r\n'),
    }
    files["gzip"] = gzip.compress(files["numbers"], 6)
    positions = zip(nodes, *rng.uniform(0, 6, (2, len(nodes))).tolist(), strict=True)
    coordinates = "id r theta\n" + "".join(f"{i} {r} {theta}\n" for i, r, theta in positions)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, content in {**files, "coordinates": coordinates.encode()}.items():
            (folder / kind).write_bytes(content)
        seconds = {kind: cpu_time(partial(pgr.read_edges, folder / kind)) for kind in files}
        seconds["with_coordinates"] = cpu_time(
            partial(pgr.read_network, folder / "numbers", coordinates=folder / "coordinates")
        )
        baseline = cpu_time(partial(nx.read_edgelist, folder / "numbers"), repeats=1)
    return {
        "n_edges": n_edges,
        "networkx_seconds": baseline,
        "seconds": seconds,
        "times_networkx": {kind: baseline / value for kind, value in seconds.items()},
    }


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
