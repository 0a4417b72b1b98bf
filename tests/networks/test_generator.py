"""Generated networks follow the model's law."""

import dataclasses
import math
import warnings

import networkx
import numpy as np
import pytest
from scipy import integrate, stats

import pgr_rs as pgr
from pgr_rs import reference

pytestmark = pytest.mark.filterwarnings("ignore:at n=")


def disc_radius(model):
    """R = 2 ln(N/c), by the paper's formula."""
    gamma, temperature = model.gamma, model.temperature
    c = model.mean_degree * math.pi / 2 * np.sinc(temperature) * ((gamma - 2) / (gamma - 1)) ** 2
    return 2 * math.log(model.n / c)


def by_engine(model, seed):
    return model.generate(seed=seed)


def by_reference(model, seed):
    return reference.generate(**dataclasses.asdict(model), seed=seed)


def pairs_of(network, rim):
    """Each pair's x = NΔθ / (2πμκκ′), from the radii, and whether it is linked.

    A radius cut off at 0 has lost its κ, so such a hub's pairs are left out.
    """
    r, theta = np.array(network.r), np.array(network.theta)
    linked = np.zeros((len(r), len(r)), dtype=bool)
    linked[tuple(np.array(network.edges).T)] = True
    gap = math.pi - np.abs(math.pi - np.abs(theta[:, None] - theta))
    scale = np.exp((r - rim / 2) / 2)
    pairs = np.triu(np.outer(r > 0, r > 0), 1)
    return (gap / 2 * np.outer(scale, scale))[pairs], linked[pairs]


def law_by_bin(networks, model, bins):
    """The links found, their expected number and its variance, by bin of link probability."""
    totals = np.zeros((3, len(bins) + 1))
    for network in networks:
        x, linked = pairs_of(network, disc_radius(model))
        p = 1 / (1 + x ** (1 / model.temperature))
        which = np.searchsorted(bins, p)
        totals += [np.bincount(which, w, len(bins) + 1) for w in (linked, p, p * (1 - p))]
    return totals


@pytest.mark.parametrize(
    ("generate", "count", "parameters"),
    [
        (by_engine, 20, {"n": 700}),
        (by_engine, 10, {"n": 700, "gamma": 2.1, "temperature": 0.9, "mean_degree": 40}),
        (by_engine, 20, {"n": 700, "gamma": 3.5, "temperature": 0.1}),
        (by_engine, 300, {"n": 16, "temperature": 0.6, "mean_degree": 5}),
        (by_reference, 6, {"n": 250, "mean_degree": 12}),
    ],
)
def test_links_follow_the_probability_over_its_whole_range(generate, count, parameters):
    model = pgr.H2(keep="all", **parameters)
    networks = (generate(model, seed) for seed in range(count))
    bins = [1e-3, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99]
    found, expected, variance = law_by_bin(networks, model, bins)
    assert (variance > 5).sum() >= 9
    assert (np.abs(found - expected) <= 4 * np.sqrt(variance) + 1).all(), (found, expected)


def test_the_far_tail_has_its_links():
    """Among 10¹⁰ pairs, counted by decade of probability from 10⁻³ down to 10⁻⁷.

    Given the radii, angles are uniform. So the expected count is an integral over a sample of
    pairs, and no pair needs to be listed.
    """
    model = pgr.H2(n=150_000, gamma=3.5, temperature=0.8, mean_degree=10, keep="all")
    network = model.generate(seed=1)
    scale = np.exp((network.r - disc_radius(model) / 2) / 2)
    i, j = network.edges.T
    gap = math.pi - np.abs(math.pi - np.abs(network.theta[i] - network.theta[j]))
    limits = 10 ** (model.temperature * np.arange(3, 8))
    found, _ = np.histogram(gap / 2 * scale[i] * scale[j], limits)

    opposite = math.pi / 2 * scale * np.roll(scale, 1)  # x at Δθ = π
    power = 1 - 1 / model.temperature  # out here p is x^(−1/T) within 0.1%
    integrals = np.minimum(limits[:, None], opposite) ** power / power / opposite
    expected = np.diff(integrals.mean(axis=1)) * math.comb(model.n, 2)
    assert expected[-1] > 2000
    assert (np.abs(found - expected) < 4 * np.sqrt(expected) + 0.005 * expected).all()


@pytest.mark.parametrize(
    "parameters",
    [{"n": 1500}, {"n": 900, "gamma": 2.1, "mean_degree": 60}, {"n": 9, "mean_degree": 8}],
)
def test_at_temperature_zero_the_links_are_the_all_pairs_rule(parameters):
    model = pgr.H2(temperature=0, keep="all", **parameters)
    for seed in range(3):
        x, linked = pairs_of(model.generate(seed=seed), disc_radius(model))
        assert linked.any()
        np.testing.assert_array_equal(linked, x < 1)


@pytest.mark.parametrize("keep", ["linked", "giant", "all"])
@pytest.mark.parametrize("calibrate", [False, True])
def test_at_temperature_zero_the_reference_makes_the_same_network(keep, calibrate):
    model = pgr.H2(n=100, temperature=0, mean_degree=3, keep=keep, calibrate=calibrate)
    network = model.generate(seed=7, realization=2)
    plain = reference.generate(**dataclasses.asdict(model), seed=7, realization=2)
    assert list(map(tuple, network.edges.tolist())) == plain.edges
    assert network.theta.tolist() == plain.theta
    np.testing.assert_allclose(network.r, plain.r, atol=1e-9)


@pytest.mark.parametrize(("gamma", "temperature"), [(2.05, 0.95), (2.5, 0.4), (4, 0.1)])
def test_both_calibrations_give_the_same_radii(gamma, temperature):
    model = pgr.H2(n=60, gamma=gamma, temperature=temperature, keep="all", calibrate=True)
    np.testing.assert_allclose(by_engine(model, 1).r, by_reference(model, 1).r, atol=1e-6)


@pytest.mark.parametrize("gamma", [2.1, 2.5, 3.5])
def test_angles_are_uniform_and_hidden_degrees_a_power_law(gamma):
    model = pgr.H2(n=20_000, gamma=gamma, keep="all")
    network = model.generate(seed=1)
    kappa = np.exp((disc_radius(model) - network.r) / 2)
    assert stats.kstest(network.theta, stats.uniform(0, math.tau).cdf).pvalue > 0.001
    assert stats.kstest(kappa, stats.pareto(gamma - 1).cdf).pvalue > 0.001
    assert abs(stats.spearmanr(kappa, network.theta).statistic) < 0.025


def test_a_hub_past_the_centre_is_put_at_it():
    model = pgr.H2(n=30, mean_degree=20, keep="all")
    networks = [model.generate(seed=seed) for seed in range(20)]
    chance = math.exp(-(model.gamma - 1) * disc_radius(model) / 2)
    at_centre = sum((network.r == 0).sum() for network in networks)
    assert stats.binomtest(int(at_centre), 600, chance).pvalue > 0.001
    assert at_centre > 5


def test_keep_picks_nodes_of_one_graph():
    whole, linked, giant = (
        pgr.H2(n=1000, mean_degree=3, keep=keep).generate(seed=1)
        for keep in ("all", "linked", "giant")
    )
    graph = whole.to_networkx()
    assert whole.n_nodes == 1000 > linked.n_nodes > giant.n_nodes
    largest = sorted(max(networkx.connected_components(graph), key=len))
    for network, kept in [(linked, np.flatnonzero(whole.degree)), (giant, np.array(largest))]:
        np.testing.assert_array_equal(network.r, whole.r[kept])
        np.testing.assert_array_equal(network.theta, whole.theta[kept])
        among_kept = whole.edges[np.isin(whole.edges[:, 0], kept)]
        np.testing.assert_array_equal(kept[network.edges], among_kept)
    assert whole.largest_component().fingerprint == giant.fingerprint


@pytest.mark.parametrize(
    ("gamma", "temperature", "n"), [(2.5, 0.4, 10_000), (2.1, 0.4, 10_000), (3.5, 0.9, 100)]
)
def test_the_expected_degree_is_the_integral_of_the_link_probability(gamma, temperature, n):
    model = pgr.H2(n=n, gamma=gamma, temperature=temperature)
    opposite = math.pi / 2 * math.exp(disc_radius(model) / 2)

    def integrand(angle, g):  # angle = −ln(Δθ/π) and g = ln(κκ′/κ₀²)
        density = (gamma - 1) ** 2 * g * math.exp(-(gamma - 1) * g - angle)
        return density / (1 + (opposite * math.exp(-angle - g)) ** (1 / temperature))

    chance, _ = integrate.dblquad(integrand, 0, 50, 0, 50, epsabs=1e-11)
    assert model.expected_degree == pytest.approx((n - 1) * chance, rel=1e-5)


@pytest.mark.parametrize("calibrate", [False, True])
@pytest.mark.parametrize(("gamma", "temperature"), [(2.1, 0.4), (2.5, 0), (3.5, 0.95)])
def test_networks_have_the_expected_degree(gamma, temperature, calibrate):
    model = pgr.H2(n=400, gamma=gamma, temperature=temperature, keep="all", calibrate=calibrate)
    degrees = [model.generate(seed=seed, threads=1).n_edges / 200 for seed in range(150)]
    assert np.mean(degrees) == pytest.approx(model.expected_degree, abs=3.5 * stats.sem(degrees))
    assert (model.expected_degree == pytest.approx(6, rel=1e-9)) == calibrate


def test_a_degree_over_ten_percent_off_warns_at_the_callers_line():
    with pytest.warns(UserWarning, match=r"is 2\.\d+, not mean_degree=6.*calibrate=True") as caught:
        pgr.H2(gamma=2.1)
    assert [warning.filename for warning in caught] == [__file__]
    warned = []
    for gamma in np.linspace(2.3, 2.45, 16):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            pgr.H2(gamma=gamma, calibrate=True)
            degree = pgr.H2(gamma=gamma).expected_degree
        assert len(caught) == (degree < 5.4)
        warned.append(bool(caught))
    assert 0 < sum(warned) < 16
