"""The interval of a sampled success, the causes of failure, and the greedy-routing score."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from engine_cases import networks, strategies_of
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binomtest

import pgr_rs as pgr

NETWORK = pgr.H2(n=150, gamma=2.9, keep="all", calibrate=True).generate(seed=1)


@settings(max_examples=60)
@given(networks(), st.data())
def test_the_causes_are_the_outcomes_of_single_routes(network, data):
    cooperators = data.draw(strategies_of(network))
    pairs = list(itertools.permutations(range(network.n_nodes), 2))
    outcomes = Counter(network.route(*ends, cooperators=cooperators).outcome for ends in pairs)
    found = pgr.navigability(network, pairs="all", cooperators=cooperators)
    for cause in ("loop", "defector", "dead_end"):
        assert getattr(found, cause) == outcomes[cause] / len(pairs)
    assert found.low == found.success_rate == found.high


def test_sampled_causes_estimate_those_of_all_pairs():
    cooperators = np.arange(150) % 9 != 0
    exact, sampled = (
        pgr.navigability(NETWORK, pairs=pairs, cooperators=cooperators, seed=1)
        for pairs in ("all", 200_000)
    )
    for cause in ("loop", "defector", "dead_end"):
        assert getattr(exact, cause) > 0.01
        assert getattr(sampled, cause) == pytest.approx(getattr(exact, cause), abs=0.004)


@pytest.mark.parametrize("pairs", [1, 7, 400])
def test_the_interval_is_wilsons(pairs):
    found = pgr.navigability(NETWORK, pairs=pairs, seed=1)
    expected = binomtest(round(found.success_rate * pairs), pairs).proportion_ci(method="wilson")
    assert (found.low, found.high) == pytest.approx(tuple(expected))


def test_the_score_counts_a_failure_as_0():
    shortest = dict(nx.all_pairs_shortest_path_length(NETWORK.to_networkx()))
    routes = {ends: NETWORK.route(*ends) for ends in itertools.permutations(range(150), 2)}
    ratios = [
        shortest[s][t] / (len(route.path) - 1) if route.outcome == "delivered" else 0
        for (s, t), route in routes.items()
    ]
    assert pgr.stretch(NETWORK, pairs="all").score == pytest.approx(np.mean(ratios), abs=1e-9)


def test_the_score_of_the_worms_map(data_dir):
    folder = data_dir / "brains"
    worm = pgr.read_network(
        folder / "CElegans.edge",
        coordinates=folder / "CElegans.coord",
        columns=("id", "r", "theta"),
    )
    assert round(pgr.stretch(worm, pairs="all").score, 4) == 0.8440
