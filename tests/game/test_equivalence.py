"""The engine gives the reference's numbers, bit for bit."""

import itertools
import math

import numpy as np
import pytest
from engine_cases import (
    PLACEMENTS,
    assert_run_is_reference,
    each_rule,
    networks,
    rewards,
    ring,
    rules_for,
    seeds,
    strategies_of,
    twin,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import reference

pytestmark = pytest.mark.filterwarnings("ignore:c0=.* to no node")

noises = st.one_of(st.sampled_from([0.0, 1.0]), st.floats(1e-3, 10))
shares = st.one_of(st.sampled_from([0.0, 0.5, 1.0]), st.floats(0, 1), st.floats(0.6, 0.95))


def all_pairs(network):
    return list(itertools.permutations(range(network.n_nodes), 2))


def assert_navigability_is(routes, found):
    hops = [len(path) - 1 for path, outcome in routes if outcome == "delivered"]
    assert found.success_rate == len(hops) / len(routes)
    assert found.mean_hops == sum(hops) / len(hops) if hops else math.isnan(found.mean_hops)


@settings(max_examples=70)
@given(networks(), st.data())
def test_routes(network, data):
    plain = twin(network)
    for cooperators in (None, data.draw(strategies_of(network))):
        routes = []
        for ends in all_pairs(network):
            found = network.route(*ends, cooperators=cooperators)
            routes.append(reference.route(plain, *ends, cooperators=cooperators))
            assert (found.path, found.outcome) == routes[-1]
        found = pgr.navigability(network, pairs="all", cooperators=cooperators)
        assert_navigability_is(routes, found)


@settings(max_examples=60)
@given(networks(), rewards, st.data())
def test_payoffs(network, b, data):
    messages = data.draw(st.lists(st.sampled_from(all_pairs(network)), max_size=30))
    arguments = {
        "cooperators": data.draw(strategies_of(network)),
        "sources": [source for source, _ in messages],
        "targets": [target for _, target in messages],
        "b": b,
    }
    expected = reference.payoffs(twin(network), **arguments)
    assert pgr.payoffs(network, **arguments).tolist() == expected


@settings(max_examples=100)
@given(networks(), rewards, shares, st.sampled_from(PLACEMENTS), noises, seeds, st.data())
def test_trajectories(network, b, c0, placement, noise, seed, data):
    rounds = data.draw(st.integers(1, 12))
    assert_run_is_reference(
        network,
        b=b,
        c0=c0,
        placement=placement,
        noise=noise,
        rounds=rounds,
        burn_in=data.draw(st.none() | st.integers(0, rounds - 1)),
        seed=seed,
        realization=data.draw(st.integers(0, 2)),
    )


@settings(max_examples=40)
@given(networks(), rewards, noises, seeds, st.data())
def test_trajectories_from_a_given_start(network, b, noise, seed, data):
    start = data.draw(strategies_of(network))
    assert_run_is_reference(network, b=b, cooperators=start, noise=noise, rounds=8, seed=seed)


@pytest.mark.parametrize(
    ("placement", "b", "c0", "noise"),
    [
        ("random", 30, 0.7, 1.0),
        ("clustered", 4, 0.5, 0.0),
        ("sector", 25, 0.6, 0.3),
        ("hubs", 20, 0.1, 0.0),
    ],
)
def test_trajectories_on_a_network_with_hubs(placement, b, c0, noise):
    network = pgr.H2(n=200, keep="all", calibrate=True).generate(seed=3)
    plain = assert_run_is_reference(
        network, b=b, c0=c0, placement=placement, noise=noise, rounds=16, seed=4
    )
    assert len(set(plain.cooperation)) > 5


def test_a_round_split_over_threads():
    network = pgr.H2(n=8500, gamma=4, mean_degree=3, keep="all").generate(seed=1)
    assert_run_is_reference(network, b=20, c0=0.8, rounds=2, seed=1, threads=2)


def test_without_snapshots_a_run_that_dies_out_has_the_same_figures():
    network = pgr.H2(n=100, keep="giant", calibrate=True).generate(seed=1)
    arguments = {"b": 1, "c0": 0.5, "rounds": 60, "burn_in": 1, "seed": 2}
    run, plain = pgr.simulate(network, **arguments), reference.simulate(twin(network), **arguments)
    assert plain.cooperation[40] == 0
    for name in ("cooperation", "success", "hops"):
        np.testing.assert_array_equal(run[name][0], getattr(plain, name))
        assert run[f"stationary_{name}"].item() == getattr(plain, f"stationary_{name}")


@pytest.mark.parametrize("layout", ["fitted", "random", "one angle", "one position", "lattice"])
def test_every_route_of_a_network_large_enough_for_the_tables(layout):
    fitted = pgr.H2(n=90, gamma=2.2, keep="all", calibrate=True).generate(seed=5)
    rng, n = np.random.default_rng(1), fitted.n_nodes
    r, theta = {
        "fitted": (fitted.r, fitted.theta),
        "random": (rng.uniform(0, 100, n), rng.uniform(-20, 20, n)),
        "one angle": (fitted.r, np.ones(n)),
        "one position": (np.full(n, 7.0), np.ones(n)),
        # Mirror images are equally far, so the last digit of the key decides.
        "lattice": (rng.integers(5, 8, n), math.tau * rng.integers(0, 24, n) / 24),
    }[layout]
    network = pgr.Network(fitted.edges, r=r, theta=theta)
    plain, pairs = twin(network), all_pairs(network)
    sources, targets = zip(*pairs, strict=True)
    arguments = {"cooperators": [True] * n, "sources": sources, "targets": targets, "b": 7.3}
    assert pgr.payoffs(network, **arguments).tolist() == reference.payoffs(plain, **arguments)


def test_long_chains():
    cooperators = [node != 17 for node in range(200)]
    plain = assert_run_is_reference(ring(200), b=90.5, cooperators=cooperators, rounds=3, seed=1)
    assert plain.hops[0] > 30


@settings(max_examples=600)
@given(networks(), rewards, shares, st.sampled_from(PLACEMENTS), seeds, st.data())
def test_trajectories_under_any_rules(network, b, c0, placement, seed, data):
    rules = data.draw(rules_for(network), label="rules")
    assert_run_is_reference(
        network, b=b, c0=c0, placement=placement, rules=rules, rounds=10, seed=seed
    )


@settings(max_examples=60)
@given(networks(), rewards, st.data())
def test_payoffs_under_any_fee_and_cost(network, b, data):
    drawn = data.draw(rules_for(network))
    sources, targets = zip(*all_pairs(network), strict=True)
    arguments = {"sources": sources, "targets": targets, "b": b}
    arguments |= {"cooperators": data.draw(strategies_of(network))}
    arguments |= {"rules": pgr.Rules(fee=drawn.fee, cost=drawn.cost)}
    assert pgr.payoffs(network, **arguments).tolist() == reference.payoffs(
        twin(network), **arguments
    )


def test_each_rule_on_a_network_with_hubs_changes_the_run_as_in_the_reference():
    network = pgr.H2(n=120, keep="all", calibrate=True).generate(seed=3)
    runs = [
        assert_run_is_reference(network, b=15, c0=0.6, rules=rules, rounds=8, seed=4)
        for rules in each_rule(network)
    ]
    assert len({str(run.payoff) for run in runs}) == len(runs)
