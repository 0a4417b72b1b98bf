"""Every bad argument gets an error that names it."""

import itertools
import math
import re

import numpy as np
import pytest
import xarray as xr
from engine_cases import twin

import pgr_rs as pgr
from pgr_rs import reference

pytestmark = pytest.mark.filterwarnings("error")

PARTS = {"edges": [(0, 1), (1, 2)], "r": [1, 2, 3], "theta": [0, 1, 2]}
NETWORK = pgr.Network(**PARTS)
MESSAGES = {"cooperators": [True] * 3, "sources": [0], "targets": [2], "b": 1}
GAME = {"b": 1, "c0": 0.5, "rounds": 4, "seed": 1}
PLAIN = {"network": twin(NETWORK)}

# Each entry point with good arguments.
CALLS = {
    "Network": (pgr.Network, PARTS),
    "H2": (pgr.H2, {"n": 50, "calibrate": True}),
    "generate": (pgr.H2(n=50, calibrate=True).generate, {}),
    "distance": (NETWORK.distance, {"i": 0, "j": 1}),
    "index": (NETWORK.index, {"label": 0}),
    "route": (NETWORK.route, {"source": 0, "target": 2}),
    "navigability": (pgr.navigability, {"network": NETWORK, "pairs": 5}),
    "stretch": (pgr.stretch, {"network": NETWORK, "pairs": 5}),
    "payoffs": (pgr.payoffs, {"network": NETWORK, **MESSAGES}),
    "simulate": (pgr.simulate, {"network": NETWORK, **GAME}),
    "given": (pgr.simulate, {"network": NETWORK, "b": 1, "cooperators": [True] * 3}),
    "plain Network": (reference.Network, PARTS),
    "plain generate": (reference.generate, {"n": 30, "seed": 1}),
    "plain route": (reference.route, {**PLAIN, "source": 0, "target": 2}),
    "plain payoffs": (reference.payoffs, {**PLAIN, **MESSAGES}),
    "plain simulate": (reference.simulate, {**PLAIN, **GAME}),
}

NOT_FINITE = [math.nan, math.inf, -math.inf]
NOT_NUMBERS = ["1", [1], True, 1j, np.array([1]), np.ma.masked, int]
NOT_INTEGERS = [*NOT_NUMBERS, 1.0, math.nan]
NOT_ARRAYS = [None, "abc", ["0", "1", "2"], [1j, 0, 0], {0, 1, 2}, xr.Dataset()]
SHAPES = [[1, 1], [1] * 4, [[1, 1, 1]], [[1], [1, 1], 1], 1, np.ma.array([1] * 3, mask=[0, 1, 0])]

# The entry points, the argument, its values that are out of range, and those of a wrong type.
CASES = [
    ("Network", "edges", [[(0, 1, 2)], [0, 1], [(0, 1), (2,)], [(0, 2**32 + 1)]], NOT_ARRAYS),
    ("Network, plain Network", "edges", [[], [(1, 1)], [(0, 3)], [(0, -1)]], [[(0, 1.5)]]),
    ("Network, plain Network", "r", [[1, bad, 1] for bad in [*NOT_FINITE, -1e-9, 301]], []),
    ("Network, plain Network", "theta", [[1, 1], *([1, bad, 1] for bad in NOT_FINITE)], []),
    ("Network", "edges", [np.zeros(0, complex), np.zeros(0, "i4, f8")], []),
    ("Network", "r", SHAPES, [*NOT_ARRAYS, [True] * 3]),
    ("Network", "theta", SHAPES, NOT_ARRAYS),
    ("Network", "labels", [["a"], list("aba"), list("abcd"), itertools.count(), range(10**30)], []),
    ("Network", "labels", [], ["abc", 3, {*"abc"}, dict(enumerate("abc")), np.array(1), [[]] * 3]),
    ("H2, plain generate", "n", [1, 0, -5, 10**30], [*NOT_INTEGERS, None]),
    ("H2, plain generate", "gamma", [2, 1.5, 10**400, *NOT_FINITE], NOT_NUMBERS),
    ("H2, plain generate", "temperature", [1, 1.5, -0.1, *NOT_FINITE], NOT_NUMBERS),
    ("H2, plain generate", "mean_degree", [0, -1, *NOT_FINITE], NOT_NUMBERS),
    ("H2, plain generate", "keep", ["largest", ""], []),
    ("H2", "keep", [], [None, 1]),
    ("simulate", "rounds", [], [np.timedelta64(1), np.datetime64(1, "ns")]),
    ("H2", "gamma", [1e9], [None]),
    ("H2", "mean_degree", [49, 1e-300], [None]),
    ("H2", "calibrate", [], ["no", 1, None]),
    ("generate, plain generate, plain simulate", "realization", [-1, 2**64], NOT_INTEGERS),
    (
        "generate, navigability, stretch, simulate, plain simulate",
        "seed",
        [-1, 2**64],
        NOT_INTEGERS,
    ),
    ("generate, navigability, stretch, simulate", "threads", [0, -1, 10**6], NOT_INTEGERS),
    ("distance", "i", [-1, 3], NOT_INTEGERS),
    ("distance", "j", [-1, 2**32], NOT_INTEGERS),
    ("index", "label", ["zero", 3], [[0], ([],)]),
    ("route, plain route", "source", [-1, 3, 2], NOT_INTEGERS),
    ("route, plain route", "target", [-1, 2**32 + 2, 0], NOT_INTEGERS),
    ("route, navigability, payoffs, given", "cooperators", SHAPES, [[0.5] * 3, "abc", {0: True}]),
    ("route, payoffs, given, plain route, plain payoffs", "cooperators", [[0, 1, 2], [True]], []),
    ("navigability, stretch", "pairs", [0, -1, "every", 10**30], [1e5, None, True]),
    ("navigability, stretch, payoffs", "network", [], [pgr.H2(), None, PLAIN["network"]]),
    ("simulate", "network", [], ["edges.txt", None, pgr.H2]),
    ("plain route, plain payoffs, plain simulate", "network", [], [NETWORK]),
    ("payoffs", "sources", [[3], [-1], [2], [0, 1], [[0]], 0], [[0.0], [True], None]),
    ("payoffs", "targets", [[3], [-1], [0], []], [[2.0], "2"]),
    (
        "payoffs, simulate, plain payoffs, plain simulate",
        "b",
        [-1, 1e101, *NOT_FINITE],
        NOT_NUMBERS,
    ),
    ("simulate, plain simulate", "c0", [-0.01, 1.01, None, *NOT_FINITE], NOT_NUMBERS),
    ("simulate, plain simulate", "placement", ["local", "Random"], []),
    ("simulate", "placement", [], [None, ["random"]]),
    ("simulate, plain simulate", "noise", [-1, *NOT_FINITE], NOT_NUMBERS),
    ("simulate, plain simulate", "rounds", [0, -1, 10**30], [*NOT_INTEGERS, None]),
    ("simulate, plain simulate", "burn_in", [4, 5, -1], NOT_INTEGERS),
    ("simulate, plain simulate", "cooperators", [[True] * 3], []),  # beside c0
    ("given", "placement", ["hubs"], []),
    ("given", "network", [pgr.H2()], []),
    ("simulate", "realizations", [0, -1, 10**12], [*NOT_INTEGERS, None]),
    ("simulate", "snapshots", [[4], [-1], [1, 1], itertools.repeat(0), range(10**30)], []),
    ("simulate", "snapshots", [], [1, "1", None, [0.5], [True], np.array(1), {0: 1}]),
    ("simulate", "progress", [], ["yes", 1]),
]


@pytest.mark.parametrize(
    ("call", "name", "out_of_range", "wrong_type"),
    [
        pytest.param(call, name, *values, id=f"{call}-{name}")
        for calls, name, *values in CASES
        for call in calls.split(", ")
    ],
)
def test_the_error_names_the_argument(call, name, out_of_range, wrong_type):
    function, good = CALLS[call]
    function(**good)
    for error, values in [(ValueError, out_of_range), (TypeError, wrong_type)]:
        for value in values:
            with pytest.raises(error, match=rf"(?i)\b{name}\b"):
                function(**good | {name: value})


@pytest.mark.parametrize(
    ("call", "change", "message"),
    [
        ("simulate", {"c0": 1.5}, "c0 must be at least 0 and at most 1, got 1.5"),
        ("simulate", {"burn_in": 4}, "burn_in must be below rounds = 4, got 4"),
        (
            "simulate",
            {"placement": "x"},
            "'random', 'clustered', 'sector', 'hubs', 'earners', got 'x'",
        ),
        ("Network", {"r": [1, -2, 1]}, "r must be from 0 to 300, but r[1] is -2.0"),
        ("Network", {"edges": [(0, 7)]}, "edges holds the index 7, but the 3 nodes are 0 to 2"),
    ],
)
def test_the_error_gives_the_value_and_what_would_be_right(call, change, message):
    function, good = CALLS[call]
    with pytest.raises(ValueError, match=re.escape(message)):
        function(**good | change)


def test_a_model_that_draws_no_link_says_what_to_raise():
    model = pgr.H2(n=3, mean_degree=1e-9, calibrate=True)
    with pytest.raises(ValueError, match="no links: raise n or mean_degree"):
        model.generate(seed=1)
    with pytest.raises(ValueError, match="no links: raise n or mean_degree"):
        pgr.simulate(model, **GAME, realizations=5)


def test_numbers_picked_from_arrays_are_good_arguments():
    run = pgr.simulate(NETWORK, **GAME, snapshots=[1])
    picked = {
        "b": np.float32(1),
        "c0": np.array(0.5),
        "rounds": np.uint8(4),
        "seed": run["node"][1],
    }
    assert pgr.simulate(NETWORK, **picked, snapshots=run["snapshot"]).identical(run)
