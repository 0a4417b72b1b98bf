"""Outside the hyperbolic plane too, the engine gives the reference's numbers, bit for bit."""

import itertools
import pickle

import numpy as np
import pytest
from engine_cases import (
    assert_run_is_reference,
    rewards,
    routed_networks,
    rules_for,
    seeds,
    strategies_of,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import reference

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

placements = st.sampled_from(["random", "clustered", "hubs", "earners"])


@settings(max_examples=300)
@given(routed_networks(), st.data())
def test_routes(twins, data):
    network, plain = twins
    assert list(network.labels) == plain.labels
    assert network.edges.tolist() == list(map(list, plain.edges))
    pairs = list(itertools.permutations(range(network.n_nodes), 2))
    # A copy has not built its table yet, and searches for each message.
    copy, table = pickle.loads(pickle.dumps(network)), network.next_hops()
    assert copy.fingerprint == network.fingerprint
    for source, target in pairs:
        path = reference.route(plain, source, target).path
        assert table[source, target] == [*path, -1][1]
        assert copy.route(source, target).path == path
    assert (table.diagonal() == -1).all()
    cooperators = data.draw(strategies_of(network))
    routes = [reference.route(plain, *ends, cooperators=cooperators) for ends in pairs]
    for ends, expected in zip(pairs, routes, strict=True):
        found = network.route(*ends, cooperators=cooperators)
        assert (found.path, found.outcome) == expected
    found = pgr.navigability(network, pairs="all", cooperators=cooperators)
    shares = [found.success_rate, found.loop, found.defector, found.dead_end]
    outcomes = [route.outcome for route in routes]
    kinds = ("delivered", "loop", "defector", "dead_end")
    assert shares == [outcomes.count(kind) / len(pairs) for kind in kinds]


@settings(max_examples=400)
@given(routed_networks(), rewards, st.floats(0.2, 1), placements, seeds, st.data())
def test_trajectories_under_any_rules(twins, b, c0, placement, seed, data):
    rules = data.draw(rules_for(twins.engine), label="rules")
    # Sampled earnings take the reference a thousand rounds.
    is_sampled = rules.refusers is not None and 0 < rules.detour < 1
    placement = "hubs" if is_sampled and placement == "earners" else placement
    assert_run_is_reference(
        twins, b=b, c0=c0, placement=placement, rules=rules, rounds=6, seed=seed
    )


@settings(max_examples=100)
@given(routed_networks(most_nodes=7), rewards, st.data())
def test_earnings(twins, b, data):
    rules = data.draw(rules_for(twins.engine).filter(lambda rules: rules.detour in (0, 1)))
    found = pgr.earnings(twins.engine, b=b, rules=rules)
    expected = reference.earnings(twins.plain, b=b, rules=rules)
    assert found["forwarded"].values.tolist() == expected.forwarded
    assert found["income"].values.tolist() == expected.income


@settings(max_examples=100)
@given(routed_networks())
def test_stretch_follows_the_links_directions(twins):
    network, plain = twins
    hops = reference.route_by_position(network._arcs(), [[0]] * network.n_nodes, directed=True)
    ratios = []
    for source, target in itertools.permutations(range(network.n_nodes), 2):
        path, outcome = reference.route(plain, source, target)
        if outcome == "delivered":
            ratios.append((len(path) - 1) / hops.costs_to(target)[source][0])
    found = pgr.stretch(network, pairs="all")
    expected = [np.mean(ratios), max(ratios)] if ratios else [np.nan] * 2
    np.testing.assert_allclose([found.mean, found.max], expected)
