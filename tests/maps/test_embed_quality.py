"""How good the maps are, on planted and on real networks."""

import functools

import networkx as nx
import numpy as np
import pytest

import pgr_rs as pgr
from pgr_rs import _core

pytestmark = pytest.mark.filterwarnings("ignore:the graph is not connected")

IPV6 = "internet-2015/ipv6.edges"
AS_2000 = "edges-only/as20000102.txt"
FLIGHTS = "openflights/openflights_d1.edge"


@functools.cache
def mapped(path, objective):
    return pgr.embed(path, objective=objective, seed=1)


def plain_log_likelihood(network, radius, temperature):
    r, theta = network.r, network.theta
    i, j = np.triu_indices(network.n_nodes, 1)
    across = np.sinh(r)[i] * np.sinh(r)[j] * np.sin((theta[i] - theta[j]) / 2) ** 2
    distance = 2 * np.arcsinh(np.sqrt(np.sinh((r[i] - r[j]) / 2) ** 2 + across))
    sign = np.ones((network.n_nodes, network.n_nodes), np.int8)
    sign[tuple(network.edges.T)] = -1
    return -np.logaddexp(0, sign[i, j] * (radius - distance) / (2 * temperature)).sum()


def test_planted_angles_are_found():
    model = pgr.H2(n=5000, gamma=2.1, temperature=0.5, mean_degree=5, keep="giant", calibrate=True)
    agreements = []
    for seed in range(1, 6):
        planted = model.generate(seed=seed)
        names = np.random.default_rng(seed).permutation(planted.n_nodes)
        found = pgr.embed(names[planted.edges], seed=1).theta[names]
        turns = (np.exp(1j * (found + sign * planted.theta)) for sign in (1, -1))
        agreements.append(max(abs(turn.mean()) for turn in turns))
    assert np.median(agreements) >= 0.95


@pytest.mark.parametrize(("gamma", "temperature"), [(2.3, 0.7), (2.8, 0.3)])
def test_planted_parameters_are_found(gamma, temperature):
    model = pgr.H2(3000, gamma, temperature, mean_degree=10, keep="giant", calibrate=True)
    planted = model.generate(seed=1)
    fit = pgr.embed(planted, seed=1).fit
    assert fit.gamma == pytest.approx(gamma, abs=0.2)
    assert fit.temperature == pytest.approx(temperature, abs=0.07)
    assert fit.mean_degree == pytest.approx(planted.degree.mean())
    local = nx.clustering(planted.to_networkx(), np.flatnonzero(planted.degree > 1).tolist())
    assert fit.clustering == pytest.approx(np.mean(list(local.values())), abs=0.02)


@pytest.mark.parametrize(("n", "error"), [(100, 0.003), (2000, 0.01)])
def test_the_log_likelihood_is_the_sum_over_all_pairs_at_its_best_law(n, error):
    network = pgr.embed(pgr.H2(n=n, keep="giant", calibrate=True).generate(seed=2), seed=1)
    radius, temperature = network.fit.link_radius, network.fit.link_temperature
    best = plain_log_likelihood(network, radius, temperature)
    assert network.fit.log_likelihood == pytest.approx(best, rel=error)
    for further, hotter in [(0.2, 0), (-0.2, 0), (0, 0.04), (0, -0.04)]:
        assert plain_log_likelihood(network, radius + further, temperature + hotter) < best


@pytest.mark.parametrize(
    ("file", "objective", "success"),
    [
        (IPV6, "likelihood", 0.95),
        (AS_2000, "likelihood", 0.88),
        (FLIGHTS, "likelihood", 0.88),
        (IPV6, "routing", 0.995),
        (AS_2000, "routing", 0.99),
        (FLIGHTS, "routing", 0.99),
    ],
)
def test_greedy_success_on_real_graphs(data_dir, file, objective, success):
    routes = pgr.navigability(mapped(data_dir / file, objective), pairs=500_000, seed=1)
    assert routes.success_rate >= success
    assert file != IPV6 or routes.mean_hops <= 3.7


def test_the_flights_map_is_likelier_than_mercators(data_dir):
    path = data_dir / FLIGHTS
    mercator = pgr.read_network(path, coordinates=path.with_suffix(".inf_coord"))
    assert mapped(path, "likelihood").fit.log_likelihood > _core.score(mercator._native, 1)[0]


def test_the_game_on_ipv6_is_bistable_and_clustered_starts_need_fewer_adopters(data_dir):
    grid = pgr.sweep(
        mapped(data_dir / IPV6, "likelihood"),
        b=10,
        c0=np.linspace(0.15, 0.57, 8),
        placement=["random", "clustered"],
        rounds=200,
        realizations=24,
        seed=1,
    )
    success = grid.stationary_success.values
    assert np.mean(success < 0.2) > 0.2
    assert np.mean(success > 0.6) > 0.2
    assert np.mean((success > 0.2) & (success < 0.6)) < 0.02
    mass = pgr.critical_mass(grid).threshold.squeeze()
    random, clustered = (float(mass.sel(placement=name)) for name in ("random", "clustered"))
    assert random == pytest.approx(0.39, abs=0.08)
    assert clustered < random - 0.03
