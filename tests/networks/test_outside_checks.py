"""The engine against other people's code and figures."""

import itertools
import math

import mpmath
import networkx
import numpy as np
import pytest
import rustworkx
from hypothesis import example, given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import reference


def test_routes_agree_with_rustworkx():
    network = pgr.H2(n=150, temperature=0.7, calibrate=True).generate(seed=1)
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(network.n_nodes))
    graph.add_edges_from_no_data([tuple(edge) for edge in network.edges.tolist()])
    direction = np.column_stack([np.cos(network.theta), np.sin(network.theta)])
    positions = (np.sinh(network.r)[:, None] * direction).tolist()
    outcomes = []
    for ends in itertools.islice(itertools.permutations(range(network.n_nodes), 2), 0, None, 3):
        ours = network.route(*ends)
        theirs = rustworkx.hyperbolic_greedy_routing(graph, positions, *ends)
        assert (theirs and list(theirs[0])) == (ours.path if ours.outcome == "delivered" else None)
        outcomes.append(ours.outcome)
    assert min(outcomes.count("delivered"), outcomes.count("loop")) > 500
    rate = rustworkx.hyperbolic_greedy_success_rate(graph, positions)
    assert pgr.navigability(network, pairs="all").success_rate == pytest.approx(rate, abs=1e-12)


def exact_distance_and_key(a, b):
    """By the paper's law of cosines, with enough digits to survive its cancellation."""
    with mpmath.workdps(400):
        r1, theta1, r2, theta2 = map(mpmath.mpf, (*a, *b))
        across = mpmath.sinh(r1) * mpmath.sinh(r2) * mpmath.cos(theta1 - theta2)
        cosh = max(1, mpmath.cosh(r1) * mpmath.cosh(r2) - across)
        return float(mpmath.acosh(cosh)), float(2 * (cosh - 1))


radii = st.one_of(st.sampled_from([0.0, 38.0, 54.0, 100.0, 300.0]), st.floats(1e-9, 100))
gaps = st.one_of(st.sampled_from([0.0, 1e-6, math.pi, math.tau - 1e-6]), st.floats(1e-6, 6.28))


@settings(max_examples=100)
@given(radii, radii, st.floats(-20, 20), gaps)
@example(1.0, 1.0, 1e-7, math.tau - 1e-6)
@example(100.0, 100.0 + 1e-9, 2.0, 0.0)
def test_distances_agree_with_mpmath(r1, r2, theta, gap):
    a, b = (r1, theta), (r2, theta + gap)
    expected, _ = exact_distance_and_key(a, b)
    network = pgr.Network([(0, 1)], r=[r1, r2], theta=[a[1], b[1]])
    assert network.distance(0, 1) == pytest.approx(expected, rel=1e-13, abs=1e-60)
    assert network.distance(1, 0) == pytest.approx(expected, rel=1e-13, abs=1e-60)
    assert reference.distance(a, b) == pytest.approx(expected, rel=1e-9, abs=1e-60)


@settings(max_examples=100)
@given(st.just(0.0) | st.floats(1e-3, 300), st.floats(1e-3, 300), st.floats(-20, 20), gaps)
@example(300.0, 300.0, 1.0, math.pi)
def test_the_key_is_as_accurate_as_documented(r1, r2, theta, gap):
    a, b = (r1, theta), (r2, theta + gap)
    _, expected = exact_distance_and_key(a, b)
    assert reference.key(a, b) == pytest.approx(expected, rel=1e-8, abs=1e-20)


KAPPA = {"columns": ("id", "kappa", "theta"), "mu": 0.0640209}
R_THETA, THETA_R = {"columns": ("id", "r", "theta")}, {"columns": ("id", "theta", "r")}
# Success and hops over all pairs, from a separate implementation of the same rules.
MAPS = [
    ("openflights", "openflights_d1.edge", "openflights_d1.inf_coord", {}, 0.674254, 4.142246),
    ("world-trade", "WTW-2013.edge", "WTW-2013.inf_coord", {}, 0.974164, 2.599468),
    ("brains", "CElegans.edge", "CElegans.coord", R_THETA, 0.986862, 3.027566),
    ("brains", "Drosophila2.edge", "Drosophila2.coord", R_THETA, 0.939065, 3.056165),
    ("karate", "karate.edge", "karate_T0.5.txt", THETA_R, 1.0, 2.488414),
    (
        "internet-kappa",
        "Internet_edgelist.txt",
        "Internet_coordinates.txt",
        KAPPA,
        0.685285,
        3.682905,
    ),
]


@pytest.mark.parametrize(("folder", "edges", "coordinates", "options", "success", "hops"), MAPS)
def test_navigability_of_published_maps(
    data_dir, folder, edges, coordinates, options, success, hops
):
    folder = data_dir / folder
    network = pgr.read_network(folder / edges, coordinates=folder / coordinates, **options)
    found = pgr.navigability(network, pairs="all")
    assert (found.success_rate, found.mean_hops) == pytest.approx((success, hops), abs=5e-5)


def test_the_papers_network_delivers_87_percent_in_4_hops():
    # The paper: 87.2 ± 3.1 % and 4.1 ± 0.3. The limits are three standard errors of 60 networks.
    found = [
        pgr.navigability(pgr.H2().generate(seed=1, realization=k), pairs=2000, seed=k)
        for k in range(60)
    ]
    success = [each.success_rate for each in found]
    assert np.mean(success) == pytest.approx(0.872, abs=0.012)
    assert np.std(success) == pytest.approx(0.031, abs=0.01)
    assert np.mean([each.mean_hops for each in found]) == pytest.approx(4.1, abs=0.18)


def test_sampled_pairs_estimate_all_pairs():
    network = pgr.H2(n=400, keep="all", calibrate=True).generate(seed=2)
    cooperators = np.arange(400) % 7 > 0
    exact = pgr.navigability(network, pairs="all", cooperators=cooperators)
    sampled = pgr.navigability(network, pairs=400_000, cooperators=cooperators, seed=1)
    assert 0.2 < exact.success_rate < 0.7
    assert sampled.success_rate == pytest.approx(exact.success_rate, abs=0.003)
    assert sampled.mean_hops == pytest.approx(exact.mean_hops, abs=0.01)


@pytest.mark.parametrize(("temperature", "gamma"), [(0.4, 2.5), (0.8, 3.5)])
def test_stretch_agrees_with_networkx(temperature, gamma):
    model = pgr.H2(n=120, gamma=gamma, temperature=temperature, mean_degree=4, calibrate=True)
    network = model.generate(seed=1)
    shortest = dict(networkx.all_pairs_shortest_path_length(network.to_networkx()))
    routes = [network.route(*ends) for ends in itertools.permutations(range(network.n_nodes), 2)]
    delivered = [route.path for route in routes if route.outcome == "delivered"]
    ratios = [(len(path) - 1) / shortest[path[0]][path[-1]] for path in delivered]
    found = pgr.stretch(network, pairs="all")
    assert found.mean == pytest.approx(np.mean(ratios), rel=1e-11)
    assert found.max == max(ratios) > 1
    sampled = pgr.stretch(network, pairs=50_000, seed=1)
    assert sampled.mean == pytest.approx(found.mean, abs=0.005)
