"""The games that several benchmarks play."""

from functools import partial
from typing import Any

import numpy as np

import pgr_rs as pgr

# The cost follows the largest hub, which varies a lot between networks.
SEEDS = range(1, 6)
ROUNDS = 500
GRID = {"b": range(2, 41, 2), "c0": np.linspace(0.025, 0.975, 20)}
functional_run = partial(pgr.simulate, b=30, c0=0.9, threads=1)


def variants(network: pgr.Network) -> dict[str, dict[str, Any]]:
    """The fields of each rule. Those by node follow the network."""
    simple: list[dict[str, Any]] = [
        {"noise": 20},
        {"update": "imitate_best"},
        {"update": "best_response"},
        {"update": "best_response", "noise": 0},
        {"compare": "per_link"},
        {"mutation": 0.001},
        {"mutation": 0.05},
        {"revision": 0.3},
        {"commitment": 20},
        {"commitment": ROUNDS},
        {"fee": 2},
        {"boycott": 1},
        {"detour": 0.5},
        {"detour": 1},
        {"messages": 4},
    ]
    nodes, hub = np.arange(network.n_nodes), int(network.degree.argmax())
    return {", ".join(f"{k}={v}" for k, v in fields.items()): fields for fields in simple} | {
        "sends and receives by degree": {"sends": "degree", "receives": np.sqrt(network.degree)},
        "cost by node": {"cost": 0.5 + 2 * (nodes % 3)},
        "the largest hub refuses": {"refusers": {hub}},
        "the largest hub refuses, detour=0.5": {"refusers": {hub}, "detour": 0.5},
        "the largest hub refuses, detour=1": {"refusers": {hub}, "detour": 1},
    }


def anew(network: pgr.Network) -> pgr.Network:
    """A new object, because a network keeps its routing table."""
    return pgr.Network(network.edges, r=network.r, theta=network.theta)


def step(network: pgr.Network, seed: int) -> np.ndarray:
    game = pgr.Game(network, b=30, c0=0.9, seed=seed, threads=1)
    for _ in range(ROUNDS):
        game.play()
        game.update()
    return game.cooperators
