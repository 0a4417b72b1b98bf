"""Whether the advice of `recruit` holds: each recommendation is tried on fresh runs.

    python benches/calibration.py

PGR_DATA names the folder of real networks. The fresh runs are those of `sweep`, which plays every
round and shares no seed with the advice.
"""

import sys
import warnings
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
from timing import data_folder

import pgr_rs as pgr

GOAL, CONFIDENCE = 0.9, 0.95
SEEDS = range(1, 9)
FRESH_RUNS, FRESH_SEED = 2000, 10**6


class Tried(NamedTuple):
    size: int
    #: The advice's lower bound, and the share of the fresh runs that were functional.
    low: float
    fresh: float
    #: The fewest first nodes of either order that reached the goal in the fresh runs.
    least: int


def tried(
    network: pgr.Network,
    rewards: Sequence[float],
    seeds: Sequence[int],
    runs: int,
    rounds: int = 500,
) -> Iterator[Tried]:
    """Each seed's recommendation for each reward, where there is one."""
    advice = [pgr.recruit(network, b=rewards, rounds=rounds, seed=seed) for seed in seeds]
    for b in rewards:
        given = [own for each in advice if (own := each.sel(b=b)).adopters.notnull()]
        if not (advised := [int(own.adopters) for own in given]):
            continue
        below = np.geomspace(max(min(advised) // 3, 1), max(*advised, 1), 50).round().astype(int)
        sizes = np.unique([*below, *advised])
        shares = pgr.sweep(
            network,
            b=b,
            c0=sizes / network.n_nodes,
            placement=["earners", "hubs"],
            rounds=rounds,
            realizations=runs,
            seed=FRESH_SEED,
        ).p_functional.isel(b=0)
        enough = (shares.max("placement") >= GOAL).values
        # If even the smallest size tried is enough, assume the worst.
        least = 1 if enough[0] else int(sizes[enough].min(initial=sizes[-1]))
        for own, size in zip(given, advised, strict=True):
            fresh = shares.sel(placement=own.placement.item(), c0=size / network.n_nodes)
            yield Tried(size, float(own.low), float(fresh), least)


def _cases() -> Iterator[tuple[str, pgr.Network, list[float]]]:
    model = pgr.H2(n=1000, calibrate=True, keep="giant").generate(seed=3)
    yield "H2, 1,000 nodes", model, [10, 15, 25]
    small = pgr.H2(n=500, calibrate=True, keep="giant").generate(seed=1)
    yield "H2, 500 nodes, tree map", pgr.embed(small, objective="tree", seed=1), [14, 20, 36]
    if data := data_folder():
        for name, file, rewards in [
            ("Leipzig mesh", "infrastructure/leipzig.edges", [19, 25, 50]),
            ("Cogent backbone", "infrastructure/Cogentco.gml", [46, 70, 92]),
            ("Rocketfuel 1221", "infrastructure/rocketfuel-1221.weights.intra", [15, 20, 40]),
            ("World trade", "world-trade/WTW-2013.edge", [8, 12, 20]),
        ]:
            with warnings.catch_warnings(action="ignore"):
                network = pgr.embed(data / file, objective="tree", seed=1)
            yield f"{name}, tree map", network, rewards


def _row(name: str, found: Sequence[Tried]) -> str:
    ratios = [own.size / own.least for own in found]
    cells = [
        name,
        len(found),
        sum(own.fresh < GOAL for own in found),
        sum(own.fresh < own.low for own in found),
        f"{min(own.fresh for own in found):.3f}",
        f"{median(ratios):.2f}",
        f"{max(ratios):.2f}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    print(
        "| network | advised | below the goal | below `low` | worst share | size / least | worst |"
    )
    print("|---" * 7 + "|")
    everything: list[Tried] = []
    for name, network, rewards in _cases():
        everything += (found := list(tried(network, rewards, SEEDS, FRESH_RUNS)))
        print(_row(name, found), flush=True)
    print(_row("all", everything))
    if sum(own.fresh < GOAL for own in everything) > (1 - CONFIDENCE) * len(everything):
        sys.exit("more recommendations fell short than the confidence allows")
    if median(own.size / own.least for own in everything) > 1.5:
        sys.exit("the recommendations are over 1.5 times the least")


if __name__ == "__main__":
    main()
