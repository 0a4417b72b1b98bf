"""Whether the advice of `recruit` holds: each answer is tried on fresh runs.

    python benches/calibration.py [maps] [meshes] [budget] [robust] [--threads N]

Without a name all four parts run. PGR_DATA names the folder of real networks. The fresh runs are
those of `sweep`, which plays every round and shares no seed with the advice.
"""

import argparse
import dataclasses
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from timing import data_folder

import pgr_rs as pgr

GOAL, CONFIDENCE = 0.9, 0.95
SEEDS = range(1, 9)
FRESH_RUNS, FRESH_SEED = 2000, 10**6
ROBUST: list[dict[str, Any]] = [
    {"compare": "per_link"},
    {"mutation": 0.001},
    {"update": "best_response"},
]


class Tried(NamedTuple):
    #: The number of recruits, or with a budget the reward.
    advised: float
    #: The advice's lower bound, and the functional share of the fresh runs in the worst scenario.
    low: float
    fresh: float
    #: The least with which either order reached the goal in the fresh runs, in every scenario.
    least: float


@dataclasses.dataclass(frozen=True)
class Case:
    network: pgr.Network
    rules: pgr.Rules = dataclasses.field(default_factory=pgr.Rules)
    robust: bool = False
    seeds: Sequence[int] = SEEDS
    runs: int = FRESH_RUNS
    rounds: int = 500
    threads: int | None = None

    def sizes(self, rewards: Sequence[float]) -> Iterator[Tried]:
        """Each seed's recruits for each reward, where there are any."""
        advice = [self._advice(seed, b=rewards) for seed in self.seeds]
        for b in rewards:
            given = [own for each in advice if (own := each.sel(b=b)).adopters.notnull()]
            if advised := [int(own.adopters) for own in given]:
                below = np.geomspace(max(min(advised) // 3, 1), max(*advised, 1), 50).round()
                sizes = np.unique([*below, *advised])
                shares = self._fresh([b], sizes).isel(b=0).rename(c0="step")
                yield from _compared(given, advised, shares.assign_coords(step=sizes), floor=1)

    def rewards(self, budgets: Sequence[int]) -> Iterator[Tried]:
        """Each seed's least reward for each budget, where there is one."""
        for budget in budgets:
            advice = [self._advice(seed, budget=budget).isel(b=0) for seed in self.seeds]
            given = [own for own in advice if own.adopters.notnull()]
            if advised := [float(own.b) for own in given]:
                rewards = np.unique([*np.geomspace(min(advised) / 1.6, max(advised), 20), *advised])
                shares = self._fresh(rewards, [budget]).isel(c0=0).rename(b="step")
                yield from _compared(given, advised, shares, floor=rewards[0] / 10)

    def _advice(self, seed: int, **question: Any) -> xr.Dataset:
        question |= {"rules": self.rules, "rounds": self.rounds, "threads": self.threads}
        return pgr.recruit(self.network, robust=self.robust, seed=seed, **question)

    def _fresh(self, rewards: Any, sizes: Any) -> xr.DataArray:
        shares = [
            pgr.sweep(
                self.network,
                b=rewards,
                c0=np.divide(sizes, self.network.n_nodes),
                placement=["earners", "hubs"],
                rules=dataclasses.replace(self.rules, **changes),
                rounds=self.rounds,
                realizations=self.runs,
                seed=FRESH_SEED,
                threads=self.threads,
            ).p_functional
            for changes in [{}, *ROBUST * self.robust]
        ]
        return xr.concat(shares, "scenario").min("scenario")


def _compared(
    given: Sequence[xr.Dataset], advised: Sequence[float], shares: xr.DataArray, floor: float
) -> Iterator[Tried]:
    steps, enough = shares.step.values, (shares.max("placement") >= GOAL).values
    # If even the lowest step tried is enough, assume the worst.
    least = floor if enough[0] else float(steps[enough].min(initial=steps[-1]))
    for own, step in zip(given, advised, strict=True):
        fresh = shares.sel(placement=own.placement.item(), step=step)
        yield Tried(step, float(own.low), float(fresh), least)


def radio_mesh(n: int = 150, seed: int = 1) -> tuple[pgr.Network, pgr.Rules]:
    """Routers scattered over a square, whose links worsen with distance, and three gateways."""
    places = np.random.default_rng(seed).random((n, 2))
    ends = np.column_stack(np.triu_indices(n, 1))
    gaps = np.sqrt(((places[ends[:, 0]] - places[ends[:, 1]]) ** 2).sum(axis=1))
    reach = np.sqrt(2.2 / n)
    mesh = pgr.route_by_cost(ends[gaps < reach], quality=1 - 0.7 * gaps[gaps < reach] / reach)
    return mesh, _to_hubs(mesh)


def _to_hubs(mesh: pgr.Network) -> pgr.Rules:
    hubs = np.argsort(-mesh.degree, kind="stable")[:3]
    return pgr.Rules(demand="gateways", gateways={mesh.labels[node] for node in hubs})


#: A name, the case, and its rewards or budgets.
Row = tuple[str, Case, Callable[[Case, Any], Iterator[Tried]], Sequence[float]]


def _maps() -> Iterator[Row]:
    model = pgr.H2(n=1000, calibrate=True, keep="giant").generate(seed=3)
    yield "H2, 1,000 nodes", Case(model), Case.sizes, [10, 15, 25]
    small = pgr.H2(n=500, calibrate=True, keep="giant").generate(seed=1)
    tree_map = pgr.embed(small, objective="tree", seed=1)
    yield "H2, 500 nodes, tree map", Case(tree_map), Case.sizes, [14, 20, 36]
    if data := data_folder():
        for name, file, rewards in [
            ("Leipzig mesh", "infrastructure/leipzig.edges", [19, 25, 50]),
            ("Cogent backbone", "infrastructure/Cogentco.gml", [46, 70, 92]),
            ("Rocketfuel 1221", "infrastructure/rocketfuel-1221.weights.intra", [15, 20, 40]),
            ("World trade", "world-trade/WTW-2013.edge", [8, 12, 20]),
        ]:
            network = pgr.embed(data / file, objective="tree", seed=1)
            yield f"{name}, tree map", Case(network), Case.sizes, rewards


def _leipzig() -> Iterator[Case]:
    if data := data_folder():
        file = data / "routed/leipzig-quality.csv"
        mesh = pgr.route_by_cost(file, quality=("source_tq", "target_tq"), missing=1)
        yield Case(mesh, _to_hubs(mesh))


def _meshes() -> Iterator[Row]:
    yield "generated mesh", Case(*radio_mesh()), Case.sizes, [11, 14, 20]
    for case in _leipzig():
        yield "Leipzig mesh", case, Case.sizes, [12, 15, 25]
    if data := data_folder():
        mesh = pgr.route_by_cost(data / "routed/bremen-meshviewer.json")
        yield "Bremen mesh", Case(mesh, pgr.Rules(demand="gateways")), Case.sizes, [2.5, 3, 4]


def _budgets() -> Iterator[Row]:
    model = pgr.H2(n=200, calibrate=True, keep="giant").generate(seed=3)
    yield "H2, 200 nodes", Case(model), Case.rewards, [15, 25, 50]
    yield "generated mesh", Case(*radio_mesh()), Case.rewards, [30, 45, 70]
    for case in _leipzig():
        yield "Leipzig mesh", case, Case.rewards, [15, 25, 50]


def _robust() -> Iterator[Row]:
    for name, case, ladder, budgets in _budgets():
        yield name, dataclasses.replace(case, robust=True, runs=FRESH_RUNS // 2), ladder, budgets


#: Each part, and the most that its median answer may be above the least.
PARTS = {
    "maps": (_maps, 1.5),
    "meshes": (_meshes, 1.5),
    "budget": (_budgets, 1.15),
    "robust": (_robust, 1.15),
}


def _line(name: str, found: Sequence[Tried]) -> str:
    ratios = [own.advised / own.least for own in found]
    short = sum(own.fresh < GOAL for own in found), sum(own.fresh < own.low for own in found)
    worst = min(own.fresh for own in found)
    cells = [
        name,
        len(found),
        *short,
        f"{worst:.3f}",
        f"{median(ratios):.2f}",
        f"{max(ratios):.2f}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def _faults(part: str, threads: int | None) -> Iterator[str]:
    (rows, most), began = PARTS[part], time.process_time()
    print(f"| {part} | answers | below the goal | below `low` | worst share | median | worst |")
    print("|---" * 7 + "|")
    everything: list[Tried] = []
    for name, case, ladder, values in rows():
        everything += (found := list(ladder(dataclasses.replace(case, threads=threads), values)))
        print(_line(name, found) if found else f"| {name} | 0 |", flush=True)
    print(_line("all", everything), f"\n\n{time.process_time() - began:.0f} CPU seconds\n")
    if sum(own.fresh < GOAL for own in everything) > (1 - CONFIDENCE) * len(everything):
        yield f"{part}: more answers fell short than the confidence allows"
    if median(own.advised / own.least for own in everything) > most:
        yield f"{part}: the median answer is over {most} times the least"


def main() -> None:
    parser = argparse.ArgumentParser(description="Try the advice of recruit on fresh runs.")
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--threads", type=int)
    given = parser.parse_args()
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"there is no part {min(unknown)!r}; the parts are {', '.join(PARTS)}")
    warnings.simplefilter("ignore", UserWarning)  # of nodes left out, and of runs that still drift
    if faults := [fault for part in given.parts or PARTS for fault in _faults(part, given.threads)]:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
