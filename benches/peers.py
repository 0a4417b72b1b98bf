"""Generation and greedy routing against other tools, and the game against the reference."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import bct
import networkit
import numpy as np
import rustworkx
from timing import Row, seconds

import pgr_rs as pgr


def _generation() -> Row:
    networkit.setNumberOfThreads(1)
    networkit.setSeed(1, False)
    model, n = pgr.H2(1_000_000), 1_000_000
    ours, theirs, links = [], [], []
    # Taking turns spreads any drift in the machine's speed over both.
    for seed in range(5):
        generator = networkit.generators.HyperbolicGenerator(n, 6, 2.5, 0)
        spent = seconds(lambda made=generator: links.append(made.generate().numberOfEdges()))
        theirs.append(1e9 * spent / links[-1])
        spent = seconds(lambda seed=seed: links.append(model.generate(seed, threads=1).n_edges))
        ours.append(1e9 * spent / links[-1])
    ratio = median(one / other for one, other in zip(theirs, ours, strict=True))
    detail = f"{median(ours):.0f} ns an edge against {median(theirs):.0f} ns"
    return Row("generating N = 1,000,000", ratio, "× NetworKit", detail, 2)


def _all_pairs() -> Row:
    ours = theirs = 0.0
    for seed in range(1, 4):
        made = pgr.H2(500, keep="all", calibrate=True).generate(seed)
        graph = rustworkx.PyGraph()
        graph.add_nodes_from(range(made.n_nodes))
        graph.add_edges_from_no_data([(i, j) for i, j in made.edges.tolist()])
        positions = (np.sinh(made.r) * [np.cos(made.theta), np.sin(made.theta)]).T.tolist()
        theirs += seconds(partial(rustworkx.hyperbolic_greedy_success_rate, graph, positions), 2)
        # A new object each time, because a network keeps its routing table.
        fresh = [pgr.Network(made.edges, r=made.r, theta=made.theta) for _ in range(5)]
        ours += min(
            seconds(partial(pgr.navigability, new, pairs="all", threads=1)) for new in fresh
        )
    detail = f"{1e3 * ours / 3:.1f} ms against {1e3 * theirs / 3:,.0f} ms"
    return Row("all-pairs navigability, N = 500", theirs / ours, "× rustworkx", detail, 200)


def _euclidean() -> Row:
    points = np.random.default_rng(1).random((400, 3))
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    linked = (apart < 0.25) & (apart > 0)
    edges, found = np.argwhere(np.triu(linked)), {}

    def ours() -> None:
        network = pgr.route_by_position(edges, points)
        found["ours"] = pgr.navigability(network, pairs="all", threads=1).success_rate

    theirs = seconds(lambda: found.update(theirs=bct.navigation_wu(linked * apart, apart, 400)[0]))
    own = seconds(ours, 5)
    detail = f"{1e3 * own:.1f} ms against {theirs:.1f} s; {found['ours']:.4f} and "
    detail += f"{found['theirs']:.4f} arrive"
    return Row("all pairs, Euclidean, N = 400", theirs / own, "× bctpy", detail, 500)


def _reference() -> Row:
    network = pgr.H2().generate(1)
    plain = pgr.reference.Network(network.edges, r=network.r, theta=network.theta)
    cell = {"b": 30, "c0": 0.9, "seed": 1}
    pgr.simulate(**cell, rounds=1)  # loads xarray
    theirs = seconds(partial(pgr.reference.simulate, plain, **cell, rounds=2)) / 2
    ours = seconds(partial(pgr.simulate, **cell, threads=1), 2) / 500
    detail = f"{1e3 * ours:.1f} ms a round against {theirs:.1f} s"
    return Row("a round, N = 10,000", theirs / ours, "× pure Python", detail)


def rows() -> Iterator[Row]:
    yield _generation()
    yield _all_pairs()
    yield _euclidean()
    yield _reference()
