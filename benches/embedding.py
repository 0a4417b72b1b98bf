"""Speed, scaling and quality of `embed`. Real graphs are read from the folder in PGR_DATA.

python benches/embedding.py [speed] [scaling] [quality]
"""

import json
import sys
import time
import warnings
from itertools import pairwise
from pathlib import Path

import numpy as np
from baseline import plain_loop_seconds
from timing import data_folder, in_new_process

import pgr_rs as pgr
from pgr_rs import _core

SIZES = (5_000, 50_000, 500_000)
GRAPHS = {
    "IPv6 2015": "internet-2015/ipv6.edges",
    "as20000102": "edges-only/as20000102.txt",
    "OpenFlights": "openflights/openflights_d1.edge",
    "World trade": "world-trade/WTW-2013.edge",
    "USAir97": "edges-only/USAir97.net",
    "C. elegans": "brains/CElegans.edge",
    "Drosophila": "brains/Drosophila2.edge",
    "as-22july06": "edges-only/as-22july06.gml",
    "as-caida2007": "edges-only/tech-as-caida2007.mtx",
    "AS relationships 2015": "edges-only/20150201.as-rel.txt",
}


def _seconds(graph: object) -> float:
    start = time.process_time()
    pgr.embed(graph, seed=1, threads=1, progress=False)
    return time.process_time() - start


def _memory(field: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * int(dict(line.split(":", 1) for line in lines)[field].split()[0])


def _seconds_and_bytes(edges: np.ndarray) -> tuple[float, int]:
    with warnings.catch_warnings(action="ignore"):
        _seconds([(0, 1)])  # loads the modules
    before = _memory("VmRSS")
    return _seconds(edges), _memory("VmHWM") - before


def speed() -> dict[str, float]:
    """The IPv6 likelihood map against one run of the plain loop. The target is 0.2 at most."""
    if (data := data_folder()) is None:
        return {}
    graph = pgr.read_edges(data / GRAPHS["IPv6 2015"])
    seconds = min(_seconds(graph) for _ in range(3))
    plain = plain_loop_seconds(pgr.H2().generate(seed=1))
    return {"ipv6_seconds": seconds, "plain_seconds": plain, "ipv6_over_plain": seconds / plain}


def scaling() -> dict[str, float]:
    """Ten times the nodes should cost at most 15 times the time and 11 times the memory (Linux)."""
    figures = {}
    for n in SIZES:
        edges = pgr.H2(n=n, keep="giant").generate(seed=1).edges
        # A fresh process, so that its peak memory is this map's.
        cost = in_new_process(_seconds_and_bytes, edges)
        figures[f"seconds_{n}"], figures[f"bytes_{n}"] = cost
    for small, large in pairwise(SIZES):
        for cost in ("seconds", "bytes"):
            growth = figures[f"{cost}_{large}"] / figures[f"{cost}_{small}"]
            figures[f"{cost}_growth_to_{large}"] = growth
    return figures


def _row(name: str, kind: str, network: pgr.Network) -> str:
    routes = pgr.navigability(network, pairs="all" if network.n_nodes < 10_000 else 10**6, seed=1)
    stretch = pgr.stretch(network, pairs=10_000, seed=1).mean
    log_likelihood = _core.score(network._native, 1)[0]
    return (
        f"| {name} | {network.n_nodes:,} | {kind} | {routes.success_rate:.4f} "
        f"| {routes.mean_hops:.2f} | {stretch:.3f} | {log_likelihood:,.0f} |"
    )


def _agreement(seed: int) -> float:
    model = pgr.H2(n=5000, gamma=2.1, temperature=0.5, mean_degree=5, keep="giant", calibrate=True)
    planted = model.generate(seed=seed)
    names = np.random.default_rng(seed).permutation(planted.n_nodes)
    found = pgr.embed(names[planted.edges], seed=1, progress=False).theta[names]
    return max(abs(np.exp(1j * (found + sign * planted.theta)).mean()) for sign in (1, -1))


def quality() -> None:
    """Prints the figures of docs/embedding.md."""
    print("planted angles:", *(f"{_agreement(seed):.3f}" for seed in range(1, 6)), flush=True)
    if (data := data_folder()) is None:
        sys.exit("set PGR_DATA to the folder of real networks")
    for name, file in GRAPHS.items():
        path, graph = data / file, pgr.read_edges(data / file)
        for objective in ("likelihood", "routing"):
            network = pgr.embed(graph, objective=objective, seed=1, progress=False)
            print(_row(name, objective, network), flush=True)
        if (coordinates := path.with_suffix(".inf_coord")).exists():
            print(_row(name, "Mercator", pgr.read_network(path, coordinates=coordinates)))


if __name__ == "__main__":
    for part in sys.argv[1:] or ["speed", "scaling"]:
        if figures := {"speed": speed, "scaling": scaling, "quality": quality}[part]():
            print(json.dumps(figures, indent=2), flush=True)
