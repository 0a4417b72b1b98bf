"""Python warns of a network wherever the command opens with a caveat, and not elsewhere."""

import warnings

import numpy as np
import pytest

import pgr_rs as pgr
from pgr_rs._networks import caveats

pytestmark = pytest.mark.filterwarnings("error::pgr_rs.CaveatWarning")
GOOD = pgr.H2(n=300, calibrate=True, keep="giant").generate(seed=3)
SCRAMBLED = pgr.Network(
    GOOD.edges, r=GOOD.r, theta=np.random.default_rng(1).permutation(GOOD.theta)
)
GAMES = {
    "simulate": lambda network: pgr.simulate(network, b=1, c0=0.1, rounds=20, seed=1),
    "sweep": lambda network: pgr.sweep(network, b=1, c0=0.1, rounds=20, realizations=2, seed=1),
    "recruit": lambda network: pgr.recruit(network, b=1, goal=0.6, rounds=20, seed=1),
}


@pytest.mark.parametrize("play", GAMES.values(), ids=GAMES)
def test_a_failure_is_blamed_on_the_map_only_if_it_delivers_too_little(play):
    play(GOOD)
    share = pgr.navigability(SCRAMBLED, pairs="all").success_rate
    with pytest.warns(pgr.CaveatWarning, match=f"delivers only {share:.0%}") as caught:
        play(SCRAMBLED)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_model_is_judged_by_the_networks_of_its_runs():
    model = pgr.H2(gamma=3, temperature=0, calibrate=True)
    seed = next(s for s in range(9) if pgr.navigability(model.generate(s), seed=0).high < 0.45)
    with pytest.warns(pgr.CaveatWarning, match="The network of this run delivers only"):
        pgr.simulate(model, b=1, c0=0.1, rounds=2, seed=seed)


def test_a_single_run_whose_network_is_kept_for_the_warning_is_the_first_of_several():
    model = pgr.H2(400, gamma=3, calibrate=True)
    game = {"b": 20, "c0": 0.8, "rounds": 20, "seed": 1}
    with warnings.catch_warnings(action="ignore"):
        one, two = (pgr.simulate(model, realizations=count, **game) for count in (1, 2))
    assert one.equals(two.isel(realization=[0]))


@pytest.mark.parametrize("temperature", [0.3, 0.6])
@pytest.mark.parametrize("gamma", [2.05, 2.5])
def test_the_models_that_are_not_measured_deliver(gamma, temperature):
    model = pgr.H2(1000, gamma, temperature, mean_degree=5.51, calibrate=True)
    assert caveats.is_known_to_deliver(model) and caveats.is_known_to_deliver(pgr.H2())
    for seed in range(30):
        assert pgr.navigability(model.generate(seed), pairs=1000, seed=0).low > 0.5


def test_a_file_that_falls_apart_warns(tmp_path):
    halves = pgr.Network([(0, 1), (2, 3)], r=[1, 1, 1, 1], theta=[0, 1, 2, 3])
    pgr.write_network(halves, tmp_path / "map.txt")
    with pytest.warns(pgr.CaveatWarning, match="has only 2 of the 4 nodes"):
        pgr.read_network(tmp_path / "map.txt")


def test_the_likelihood_map_is_a_scenario_by_name():
    tree = pgr.embed(GOOD, objective="tree", seed=4)
    stress = {"by name": "likelihood_map", "given": pgr.embed(GOOD, seed=4)}
    advice = pgr.recruit(tree, b=30, goal=0.6, rounds=50, stress=stress, seed=1)
    by_name, given = advice.p_stressed.values[0]
    assert by_name == given
