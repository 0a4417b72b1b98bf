"""Inputs that could make time or memory fall off a cliff, beside the paper's model."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from timing import Row, in_new_process, peak_bytes, seconds

import pgr_rs as pgr

N = 100_000
ROUNDS = 20


def _model(**parameters: float) -> pgr.Network:
    return pgr.H2(N, calibrate=True, **parameters).generate(1)


def _moved(r: str, theta: str) -> pgr.Network:
    """The paper's links, with each coordinate its "own", "random" or "equal"."""
    network, rng = _model(), np.random.default_rng(1)

    def choose(kind: str, own: np.ndarray) -> np.ndarray:
        random = rng.uniform(0, own.max(), len(own))
        return {"own": own, "random": random, "equal": np.full_like(own, own[0])}[kind]

    return pgr.Network(network.edges, r=choose(r, network.r), theta=choose(theta, network.theta))


def _star(leaves: int = 1_000_000) -> pgr.Network:
    rng = np.random.default_rng(1)
    edges = np.column_stack([np.zeros(leaves, int), np.arange(1, leaves + 1)])
    r, theta = rng.uniform(0, 25, leaves + 1), rng.uniform(0, 2 * np.pi, leaves + 1)
    return pgr.Network(edges, r=r, theta=theta)


def _ring(n: int = 10_000) -> pgr.Network:
    nodes = np.arange(n)
    edges = np.column_stack([nodes, (nodes + 1) % n])
    return pgr.Network(edges, r=np.full(n, 10), theta=2 * np.pi * nodes / n)


CASES = {
    "the paper's model": _model,
    "γ = 2.05": partial(_model, gamma=2.05),
    "γ = 3.5": partial(_model, gamma=3.5),
    "T = 0.95": partial(_model, temperature=0.95),
    "mean degree 100": partial(_model, mean_degree=100),
    "star of a million leaves": _star,
    "all at one position": partial(_moved, "equal", "equal"),
    "all at one angle": partial(_moved, "own", "equal"),
    "random coordinates": partial(_moved, "random", "random"),
    "ring of 10,000, 2,500 hops a route": _ring,
}


def run(name: str) -> tuple[float, int]:
    """Nanoseconds a message with the table's construction, and the process's peak bytes."""
    pgr.simulate(b=30, c0=0.9, rounds=1, seed=1)  # loads xarray
    network = CASES[name]()
    # With one defector in 10,000, nearly every message goes its whole way.
    play = partial(pgr.simulate, network, b=30, c0=0.9999, rounds=ROUNDS, seed=1, threads=1)
    return 1e9 * seconds(play) / (ROUNDS * network.n_nodes), peak_bytes()


def rows() -> Iterator[Row]:
    usual = None
    for name in CASES:
        cost, peak = in_new_process(run, name)
        usual = usual or cost
        yield Row(name, cost / usual, "× usual", f"{cost:,.0f} ns a message, {peak / 1e9:.2f} GB")
