"""The table of all cheapest paths, against other tools' distances between all pairs."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import igraph
import networkit
import numpy as np
import pandas as pd
import rustworkx
from scipy.sparse import csgraph, csr_array
from timing import Row, data_folder, in_new_process, peak_bytes, seconds

import pgr_rs as pgr

#: One-way links, each once, and their lengths.
Links = tuple[np.ndarray, np.ndarray]


def _ipv6(data: Path) -> Links:
    """It has no lengths of its own, so they are drawn."""
    edges = pgr.route_by_cost(data / "internet-2015/ipv6.edges").edges.astype(int)
    lengths = np.random.default_rng(1).uniform(1, 10, len(edges))
    return np.r_[edges, edges[:, ::-1]], np.r_[lengths, lengths]


def _lightning(data: Path) -> Links:
    table = pd.read_csv(data / "routed/lightning-fees.csv")
    fees = table.groupby(list(table.columns[:2]))["fee_base"].min()
    _, ends = np.unique(fees.index.to_frame().to_numpy(), return_inverse=True)
    return ends.reshape(-1, 2), fees.to_numpy(dtype=float)


def _peers(arcs: np.ndarray, lengths: np.ndarray | None) -> dict[str, Callable[[], object]]:
    """Their graphs are made beforehand, while our time includes that."""
    n, by_hops = int(arcs.max()) + 1, lengths is None
    weights = np.ones(len(arcs)) if by_hops else lengths
    triples = list(zip(*arcs.T.tolist(), weights.tolist(), strict=True))
    for_rustworkx = rustworkx.PyDiGraph()
    for_rustworkx.extend_from_weighted_edge_list(triples)
    networkit.setNumberOfThreads(1)
    for_networkit = networkit.Graph(n, weighted=not by_hops, directed=True)
    for triple in triples:
        for_networkit.addEdge(*triple)
    for_igraph = igraph.Graph(n, arcs.tolist(), directed=True)
    matrix = csr_array((weights, tuple(arcs.T.astype(np.int32))), (n, n))
    return {
        "rustworkx": partial(rustworkx.distance_matrix, for_rustworkx, parallel_threshold=n + 1)
        if by_hops
        else partial(rustworkx.all_pairs_dijkstra_path_lengths, for_rustworkx, float),
        "NetworKit": lambda: networkit.distance.APSP(for_networkit).run(),
        "igraph": partial(for_igraph.distances, weights=None if by_hops else weights.tolist()),
        "SciPy": partial(csgraph.shortest_path, matrix, method="D", unweighted=by_hops),
    }


def _against_peers(name: str, arcs: np.ndarray, lengths: np.ndarray | None) -> Row:
    build = partial(pgr.route_by_cost, arcs, length=lengths, directed=True, threads=1)
    ours, as_array = seconds(build, 3), seconds(lambda: build().next_hops())
    theirs = {peer: seconds(work) for peer, work in _peers(arcs, lengths).items()}
    best = min(theirs, key=theirs.get)
    detail = f"{ours:.3f} s, or {as_array:.2f} s as an array; "
    detail += ", ".join(f"{peer} {spent:.2f} s" for peer, spent in theirs.items())
    work = f"all next hops, {name}, {'by hops' if lengths is None else 'with lengths'}"
    return Row(work, theirs[best] / ours, f"× {best}", detail, at_least=5)


def _set_up(file: Path, threads: int) -> tuple[float, int, int]:
    start = time.perf_counter()
    network = pgr.route_by_cost(file, length=None, threads=threads, progress=False)
    return time.perf_counter() - start, peak_bytes(), network.n_nodes


def rows() -> Iterator[Row]:
    if not (data := data_folder()):
        return
    for name, (arcs, lengths) in {"IPv6": _ipv6(data), "Lightning": _lightning(data)}.items():
        yield _against_peers(name, arcs, None)
        yield _against_peers(name, arcs, lengths)
    file = data / "edges-only/20150201.as-rel.txt"
    (one, _, _), (two, peak, n) = (in_new_process(_set_up, file, threads) for threads in (1, 2))
    yield Row(f"routing by hops, {n:,} nodes, from the file", peak / 1e9, "GB", at_most=2)
    detail = f"{two:.1f} s against {one:.1f} s"
    yield Row("the same on two threads", one / two, "× one thread", detail, at_least=1.7)
