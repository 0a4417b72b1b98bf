"""Tree maps: that they deliver every message, their stretch, and what they cost."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from timing import Row, data_folder, in_new_process, peak_bytes, seconds

import pgr_rs as pgr

MILLION = 1_000_000
FILES = {
    "Cogent backbone": "infrastructure/Cogentco.gml",
    "Leipzig mesh": "infrastructure/leipzig.edges",
    "Rocketfuel 1221": "infrastructure/rocketfuel-1221.weights.intra",
    "Gnutella": "infrastructure/p2p-Gnutella08.edgelist",
    "Lightning": "infrastructure/lightning-channels.csv",
    "NDN testbed": "infrastructure/testbed.conf",
    "IPv6 2015": "internet-2015/ipv6.edges",
    "IPv4 2015": "internet-2015/Internet.edges",
    "Internet (kappa)": "internet-kappa/Internet_edgelist.txt",
    "as20000102": "edges-only/as20000102.txt",
    "as20000102 (KONECT)": "edges-only/out.as20000102.txt",
    "as-22july06": "edges-only/as-22july06.gml",
    "as-caida2007": "edges-only/tech-as-caida2007.mtx",
    "AS relationships 2015": "edges-only/20150201.as-rel.txt",
    "Ark 2018": "edges-only/cycle-aslinks.l7.t1.c006274.20180101.txt",
    "USAir97": "edges-only/USAir97.net",
    "OpenFlights": "openflights/openflights_d1.edge",
    "World trade": "world-trade/WTW-2013.edge",
    "C. elegans": "brains/CElegans.edge",
    "Drosophila": "brains/Drosophila2.edge",
    "Karate": "karate/karate.edge",
}


def _map(graph: object, objective: str = "tree") -> pgr.Network:
    with warnings.catch_warnings(action="ignore"):
        return pgr.embed(graph, objective=objective, seed=1, threads=1, progress=False)


def edges_of(shape: str, n: int) -> np.ndarray:
    if shape == "H2":
        return pgr.H2(n, keep="giant").generate(1).edges
    nodes = np.arange(1, n)
    if shape == "lattice":
        side = round(n**0.5)
        left, up = nodes[nodes % side > 0], nodes[nodes >= side]
        return np.column_stack([np.r_[left, up], np.r_[left - 1, up - side]])
    earlier = np.random.default_rng(1).integers(nodes)
    return np.column_stack(
        [nodes, {"path": nodes - 1, "star": 0 * nodes, "random tree": earlier}[shape]]
    )


def _cost(edges: np.ndarray) -> tuple[float, int, float]:
    """Seconds, further bytes, and the share of sampled messages delivered."""
    _map([(0, 1)])  # loads the modules
    before, made = peak_bytes(), []
    spent = seconds(lambda: made.append(_map(edges)))
    taken = peak_bytes() - before
    return spent, taken, pgr.navigability(made[0], pairs=1000, seed=1).success_rate


def real_rows() -> Iterator[Row]:
    for name, file in FILES.items() if (data := data_folder()) else ():
        with warnings.catch_warnings(action="ignore"):
            graph = pgr.read_edges(data / file, layer=1 if name == "IPv4 2015" else None)
        network = _map(graph)
        success = pgr.navigability(network, pairs="all").success_rate
        stretch = pgr.stretch(network, pairs=20_000, seed=1).mean
        repeats = 3 if graph.n_nodes < 1000 else 1
        tree, likelihood = (
            seconds(partial(_map, graph, each), repeats) for each in ("tree", "likelihood")
        )
        detail = f"{network.n_nodes:,} nodes, stretch {stretch:.3f}, "
        detail += f"{tree:.3f} s against the likelihood map's {likelihood:.3f} s"
        yield Row(f"all pairs, {name}", 100 * success, "% delivered", detail, at_least=100)


def large_rows() -> Iterator[Row]:
    for shape in ("path", "star", "lattice", "random tree", "H2"):
        for n in (MILLION // 100, MILLION // 10, MILLION):
            edges = edges_of(shape, n)
            spent, taken, success = in_new_process(_cost, edges)
            each = f"{1e6 * spent / len(edges):.1f} µs and {taken / len(edges):.0f} bytes a link"
            yield Row(
                f"1,000 pairs, {shape} of {n:,}",
                100 * success,
                "% delivered",
                f"{spent:.2f} s, {each}",
                at_least=100,
            )
