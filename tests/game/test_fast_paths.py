"""Each fast path is taken where it should be, and changes no number."""

from functools import partial

import numpy as np
import pytest
import xarray as xr

import pgr_rs as pgr
from pgr_rs import _core

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def network(n=600):
    """A new object each time, because a network keeps its routing table."""
    return pgr.H2(n, calibrate=True, keep="all").generate(2)


def run(**rules):
    return pgr.simulate(network(), b=40, c0=0.9, rules=pgr.Rules(**rules), rounds=120, seed=1)


def grid(**rules):
    cells = {"b": range(4, 44, 4), "c0": np.linspace(0.05, 0.95, 8)}
    rules = pgr.Rules(**rules)
    return pgr.sweep(network(), **cells, rules=rules, rounds=60, realizations=1, seed=1)


def with_a_refusing_hub(detour):
    return run(refusers={int(network().degree.argmax())}, detour=detour)


def all_pairs():
    found = pgr.navigability(network(), pairs="all")
    return xr.Dataset({"success": found.success_rate, "hops": found.mean_hops})


def advice():
    return pgr.recruit(pgr.H2(150, calibrate=True, keep="giant").generate(1), b=30, seed=1)


def stressed_advice():
    tree_map = pgr.embed(pgr.H2(300, keep="giant").generate(1), objective="tree", seed=1)
    return pgr.recruit(tree_map, b=30, stress={"per link": "per_link"}, seed=1)


def by_cost(lengths, **rules):
    edges = network().edges
    lengths = np.arange(len(edges)) % 7 / 10 if lengths else None
    mesh = pgr.route_by_cost(edges, length=lengths)
    return pgr.simulate(mesh, b=12, c0=0.6, rules=pgr.Rules(**rules), rounds=20, seed=1)


def by_position():
    edges, grid_points = network().edges, np.random.default_rng(1).integers(0, 9, (600, 2))
    found = pgr.navigability(pgr.route_by_position(edges, grid_points), pairs="all")
    run = pgr.simulate(pgr.route_by_position(edges, grid_points), b=30, c0=0.9, seed=1)
    return run.assign(arriving=found.success_rate, all_hops=found.mean_hops)


def few_responding():
    rules = pgr.Rules(update="best_response")
    return pgr.sweep(
        network(), b=[8, 12, 20], c0=0.7, rules=rules, rounds=40, realizations=1, seed=1
    )


TAKEN_BY = {
    "AVX2": grid,
    "AVX512": grid,
    "TABLE": run,
    "ENVELOPE": run,
    "ALL_PAIRS": all_pairs,
    "LANES": grid,
    "CONTESTED": grid,
    "FLAT": run,
    "JOURNAL": grid,
    "ESTIMATES": grid,
    "THRIVING": partial(grid, detour=0.5),
    "KEPT_ROUTES": partial(grid, detour=0.5),
    "BYPASS": partial(with_a_refusing_hub, 1),
    "HUB_BYPASS": partial(with_a_refusing_hub, 0.5),
    "QUIET": run,
    "FROZEN": grid,
    "WRITE_OFF": grid,
    "TWINS": grid,
    "VERDICTS": advice,
    "FORESTS": lambda: pgr.earnings(network(), b=10),
    "SWEEPS": partial(by_cost, lengths=True),
    "SQUARE": partial(run, messages=8),
    "RUNNERS_UP": partial(grid, detour=1),
    "BY_SOURCE": lambda: pgr.simulate(network(70_000), b=40, c0=0.9, rounds=3, seed=1),
    "FLAT_FEW": few_responding,
    "BOTH_ENDS": partial(by_cost, lengths=True, detour=1),
    "TILES": lambda: pgr.simulate(network(1500), b=12, c0=0.5, realizations=2, seed=1),
    "ATLAS": advice,
    "DISTANCES": by_position,
    "ALL_ARRIVE": stressed_advice,
}
LACKING = {"scalar": ("AVX2", "AVX512"), "avx2": ("AVX512",)}.get(_core.KERNELS, ())


def counted(work, off=()):
    _core.switch_off(off)
    _core.take_fast_path_counts()
    try:
        return work(), _core.take_fast_path_counts()
    finally:
        _core.switch_off([])


@pytest.mark.parametrize("path", _core.take_fast_path_counts())
def test_a_path_is_taken_and_changes_nothing(path):
    if path in LACKING:
        pytest.skip("this processor lacks it")
    (fast, with_it), (slow, without_it) = (counted(TAKEN_BY[path], off) for off in ([], [path]))
    assert with_it[path] > 0
    assert without_it[path] == 0
    xr.testing.assert_equal(fast, slow)


@pytest.mark.parametrize("lengths", [False, True])
def test_cheapest_paths_round_defectors_are_those_of_a_search_for_each_message(lengths):
    work = partial(by_cost, lengths, detour=1, refusers={3, 5})
    (fast, counts), (plain, _) = counted(work), counted(work, off=list(TAKEN_BY))
    assert all(counts[path] > 0 for path in ["SWEEPS", "TABLE", "LANES", "BYPASS"])
    xr.testing.assert_equal(fast, plain)


def test_a_few_cells_book_their_payoffs_flat_too():
    (fast, counts), (slow, _) = counted(advice), counted(advice, off=["FLAT_FEW"])
    assert counts["FLAT_FEW"] > 0
    xr.testing.assert_equal(fast, slow)


def test_the_plain_game_takes_no_path():
    plain, counts = counted(grid, off=list(TAKEN_BY))
    assert not any(counts.values())
    xr.testing.assert_equal(plain, grid())


@pytest.mark.parametrize(
    ("rules", "barred"),
    [
        ({"mutation": 0.001}, ["FROZEN", "WRITE_OFF"]),
        ({"update": "imitate_best"}, ["QUIET"]),
        ({"detour": 1}, ["FLAT", "JOURNAL"]),
    ],
)
def test_a_rule_bars_the_paths_whose_assumption_it_breaks(rules, barred):
    def both(**rules):
        return counted(lambda: (run(**rules), grid(**rules)))[1]

    usual, ruled = both(), both(**rules)
    assert all(usual[path] > 0 and ruled[path] == 0 for path in barred)


def test_an_unknown_path_is_refused():
    with pytest.raises(ValueError, match="fast path"):
        _core.switch_off(["WARP"])
