"""The work that `turns` times. It uses only what the release has too.

For each line of input, which names a workload and the fast paths to switch off, this prints the
CPU seconds of one thread, a digest of the numbers, and the peak memory so far.
"""

import gc
import hashlib
import json
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import awkward
import numpy as np
import tree_maps
import xarray as xr
from games import GRID, SEEDS, anew, functional_run, step, variants
from timing import data_folder, peak_bytes

import pgr_rs as pgr
from pgr_rs import _core

MILLION = 1_000_000
_ALONE = {"seed": 1, "threads": 1}
_FIVE_RESPONDING = {"b": range(15, 40, 5), "c0": 0.9, "rules": pgr.Rules(update="best_response")}
_FIVE_MUTATING = _FIVE_RESPONDING | {"rules": pgr.Rules(mutation=0.001)}
_HIGH_REWARDS = {"b": range(50, 300, 50), "realizations": 200}
_EIGHTY = {"b": GRID["b"], "c0": [0.1, 0.3, 0.9, 0.99]}
_RELEASED_ADVICE = ("income", "adopters", "priority", "p_functional", "p_stressed")

#: Pieces of work. Only the calls are timed, not what the generator does between them.
Pieces = Iterator[Callable[[], object]]


def _runs() -> Pieces:
    return (partial(functional_run, seed=seed) for seed in SEEDS)


def _grids(model: pgr.H2) -> Pieces:
    return (partial(pgr.sweep, model, **GRID, realizations=1, seed=k, threads=1) for k in SEEDS[:3])


def _once(work: Callable[..., object], make: Callable[[], object], **arguments: object) -> Pieces:
    yield partial(work, make(), **arguments)


def _ruled(work: Callable[..., object], name: str) -> Pieces:
    network = pgr.H2().generate(1)
    yield partial(work, anew(network), rules=pgr.Rules(**variants(network)[name]), seed=1)


def _build_table(network: pgr.Network) -> pgr.Network:
    # Nobody cooperates and only the last round counts, so the table is all the work.
    pgr.sweep(network, b=1, c0=0, burn_in=499, realizations=1, **_ALONE)
    return network


def _reading() -> Pieces:
    pairs = np.random.default_rng(1).integers(0, MILLION // 3, (MILLION, 2))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "links.txt")
        file.write_text("".join(f"node_{u} node_{v}\n" for u, v in pairs.tolist()))
        yield lambda: pgr.read_edges(file).edges


def _drawn(n: int = 10_000, **fields: object) -> Callable[[], pgr.Network]:
    return partial(pgr.H2(n, **fields).generate, 1)


def _tree_map(shape: str, n: int) -> Callable[[], pgr.Network]:
    return lambda: pgr.embed(tree_maps.edges_of(shape, n), objective="tree", **_ALONE)


def all_work() -> dict[str, Callable[[], Pieces]]:
    run = partial(_once, functional_run, seed=1)
    large = partial(pgr.H2, 100_000, calibrate=True)
    grid = partial(pgr.sweep, **GRID, realizations=1, threads=1)
    work = {
        "one functional run": _runs,
        "a short run": partial(run, _drawn(), rounds=50),
        "50 runs on one network": partial(run, _drawn(5000, keep="all"), realizations=50),
        "the grid": lambda: _grids(pgr.H2()),
        "the grid at γ = 2.9": lambda: _grids(pgr.H2(gamma=2.9, calibrate=True)),
        "500 rounds of Game": partial(_once, step, _drawn(), seed=1),
        "generating N = 1,000,000": partial(
            _once, pgr.H2.generate, partial(pgr.H2, MILLION), **_ALONE
        ),
        "the routing table, N = 1,000,000": partial(_once, _build_table, _drawn(MILLION)),
        "20 rounds at N = 1,000,000": partial(run, _drawn(MILLION), rounds=20),
        "20 rounds at N = 100,000, γ = 3.5": partial(run, partial(large, gamma=3.5), rounds=20),
        "100 rounds at N = 200,000": partial(run, _drawn(200_000), rounds=100),
        "the grid on a lattice, 20 rounds": partial(
            _once, grid, _tree_map("lattice", 10_000), rounds=20, burn_in=10, seed=1
        ),
        "five cells, update=best_response": partial(
            _once, pgr.sweep, _drawn(2000), **_FIVE_RESPONDING, realizations=2, **_ALONE
        ),
        "five cells, mutation=0.001": partial(
            _once, pgr.sweep, _drawn(5000), **_FIVE_MUTATING, realizations=3, **_ALONE
        ),
        "80 cells at N = 600,000, 3 rounds": partial(
            _once, pgr.sweep, _drawn(600_000), **_EIGHTY, rounds=3, realizations=1, **_ALONE
        ),
        "navigability of all pairs": partial(
            _once, pgr.navigability, _drawn(), pairs="all", threads=1
        ),
        "earnings": partial(_once, pgr.earnings, _drawn(2000), b=10, threads=1),
        "recruit, 500 nodes": partial(_once, pgr.recruit, _drawn(500, keep="giant"), **_ALONE),
        "recruit, a tree map": partial(_once, pgr.recruit, _tree_map("random tree", 200), **_ALONE),
        "five cells on a path of 80": partial(
            _once, pgr.sweep, _tree_map("path", 80), **_FIVE_MUTATING | _HIGH_REWARDS, **_ALONE
        ),
        "reading 1,000,000 edges": _reading,
    }
    links = partial(tree_maps.edges_of, "H2", 10_000)
    for objective in ("likelihood", "tree"):
        work[f"a {objective} map"] = partial(_once, pgr.embed, links, objective=objective, **_ALONE)
    for name in variants(pgr.H2(100).generate(1)):
        work[f"one run, {name}"] = partial(_ruled, functional_run, name)
        work[f"the grid, {name}"] = partial(_ruled, grid, name)
    for name, make in awkward.CASES.items():
        work[name] = partial(run, make, c0=0.9999, rounds=awkward.ROUNDS)
    return work


def cost_work() -> dict[str, Callable[[], Pieces]]:
    """What the release cannot do."""
    links = partial(tree_maps.edges_of, "H2", 3000)
    detours = {"b": 12, "c0": 0.5, "rules": pgr.Rules(detour=1), "rounds": 20, **_ALONE}
    other_noise = {"less": pgr.Rules(noise=0.5), "more": pgr.Rules(noise=2)}
    return {
        "a table by hops": lambda: _once(_next_hops, links),
        "recruit by hops, 500 nodes": lambda: _once(
            pgr.recruit, lambda: pgr.route_by_cost(tree_maps.edges_of("H2", 500)), **_ALONE
        ),
        "recruit, a tree map of 2,000 nodes, with other noise": partial(
            _once, pgr.recruit, _tree_map("H2", 2000), b=60, stress=other_noise, **_ALONE
        ),
        "all pairs by position": partial(
            _once, pgr.navigability, _in_a_cube, pairs="all", threads=1
        ),
        "detours by cost": lambda: _once(
            pgr.simulate, lambda: pgr.route_by_cost(links()), **detours
        ),
    }


def _in_a_cube() -> pgr.Network:
    points = np.random.default_rng(1).random((1000, 3))
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    return pgr.route_by_position(np.argwhere(np.triu(apart < 0.18, 1)), points)


def _next_hops(links: np.ndarray) -> np.ndarray:
    return np.array(pgr.route_by_cost(links, threads=1).route(0, 1).path)


def _real_map(file: str) -> pgr.Network:
    return pgr.embed(data_folder() / file, objective="tree", **_ALONE)


def _as_the_command() -> xr.Dataset:
    """What `pgr recruit` of the release does with an edge list."""
    network = _real_map("internet-2015/ipv6.edges")
    names = ["per_link", "mutation", "best_response", "traffic_by_degree", "first_refuses"]
    stress = {name: name for name in names} | {"other map": pgr.embed(network, **_ALONE)}
    return pgr.recruit(network, stress=stress, **_ALONE)


def long_work() -> dict[str, Callable[[], Pieces]]:
    """What people wait for, which takes too long for nine pairs."""
    networks = {
        "Leipzig": partial(_real_map, "infrastructure/leipzig.edges"),
        "Cogent": partial(_real_map, "infrastructure/Cogentco.gml"),
        "H2 with 2,000 nodes": _drawn(2000, calibrate=True, keep="giant"),
    }
    advice = partial(_once, pgr.recruit, **_ALONE)
    work = {f"recruit, {name}": partial(advice, make) for name, make in networks.items()}
    work |= {f"{name}, stress=True": partial(own, stress=True) for name, own in work.items()}
    return work | {
        "recruit, IPv6, with the command's stress table": lambda: iter([_as_the_command]),
        "100 rounds at N = 1,000,000": partial(
            _once, functional_run, _drawn(MILLION), rounds=100, seed=1
        ),
    }


def _numbers(result: object) -> list[object]:
    # Advice and earnings have variables that the release lacks.
    if isinstance(result, xr.Dataset) and "income" in result:
        released = _RELEASED_ADVICE if "adopters" in result else ("income", "forwarded")
        result = result[[name for name in released if name in result]]
    if isinstance(result, xr.Dataset):
        return [np.nan_to_num(each.values) for each in result.values() if each.dtype.kind in "bif"]
    if isinstance(result, pgr.Network):
        routed = pgr.navigability(result, pairs=10_000, seed=1)
        return [result.r, result.theta, result.edges, *_numbers(routed)]
    return [result] if isinstance(result, np.ndarray) else [result.success_rate, result.mean_hops]


def measure(pieces: Pieces) -> tuple[float, str, int]:
    digest, times = hashlib.sha256(), []
    for piece in pieces:
        gc.collect()  # or the first full collection after the imports falls into some piece
        start = time.process_time()
        result = piece()
        times.append(time.process_time() - start)
        for values in _numbers(result):
            digest.update(np.asarray(values).tobytes())
    return np.mean(times), digest.hexdigest(), peak_bytes()


def main() -> None:
    warnings.simplefilter("ignore")
    functional_run(rounds=1, seed=1)  # loads the modules
    work = all_work() | long_work() | cost_work()
    for name, off in map(json.loads, sys.stdin):
        if off:
            _core.switch_off(off)
        print(json.dumps(measure(work[name]())), flush=True)


if __name__ == "__main__":
    main()
