"""The engine's random choices have the model's probabilities."""

import math

import numpy as np
import pytest
from scipy import stats

import pgr_rs as pgr
from pgr_rs import reference


def copies_of(edges, count, size):
    """Many copies of one small graph, spread round the circle."""
    n = count * size
    shifted = np.array(edges) + size * np.arange(count)[:, None, None]
    return pgr.Network(shifted.reshape(-1, 2), r=np.full(n, 9.0), theta=np.linspace(0, 6, n))


def assert_share(outcomes, chance):
    assert stats.binomtest(int(outcomes.sum()), outcomes.size, chance).pvalue > 1e-4


@pytest.mark.parametrize("noise", [0, 0.5, 1, 4])
def test_nodes_copy_with_the_fermi_probability(noise):
    # In pairs of a cooperator and a defector, the partner is certain and every copy shows.
    n = 40_000
    start = np.arange(n) % 2 == 0
    arguments = {"b": 0, "noise": noise, "rounds": 2, "snapshots": [0, 1], "seed": 1}
    run = pgr.simulate(copies_of([(0, 1)], n // 2, 2), cooperators=start, **arguments)
    payoff = run["payoff"].values[0, 0]
    lead = payoff[np.arange(n) ^ 1] - payoff
    copied = run["cooperator"].values[0, 1] != start
    for value in range(-3, 4):
        chance = 1 / (1 + math.exp(-value / noise)) if noise else (np.sign(value) + 1) / 2
        assert (lead == value).sum() > 1000
        assert_share(copied[lead == value], chance)
        assert reference.copy_probability(value, noise) == chance
    # Only an update from the old strategies lets both of a pair copy, and so swap.
    assert_share(copied.reshape(-1, 2).all(axis=1)[lead[::2] == 0], 0.25)


@pytest.mark.parametrize("leaf", [1, 2, 3])
def test_the_partner_is_a_uniform_neighbour(leaf):
    # Under overwhelming noise a centre copies half the time, from one of its three leaves.
    stars = copies_of([(0, 1), (0, 2), (0, 3)], 5000, 4)
    start = np.arange(stars.n_nodes) % 4 == leaf
    run = pgr.simulate(stars, b=0, cooperators=start, noise=1e12, rounds=2, snapshots=[1], seed=2)
    assert_share(run["cooperator"].values[0, 0, ::4], 1 / 6)


def test_a_random_start_is_any_subset_of_its_size_equally_often():
    network = copies_of([(0, 1)], 1, 5)
    run = pgr.simulate(network, b=1, c0=0.4, rounds=1, snapshots=[0], realizations=2000, seed=3)
    starts, counts = np.unique(run["cooperator"].values[:, 0], axis=0, return_counts=True)
    assert starts.sum(axis=1).tolist() == [2] * 10
    assert stats.chisquare(counts).pvalue > 1e-3


def test_rounds_sample_all_pairs_of_nodes():
    network = pgr.H2(n=300, keep="all", calibrate=True).generate(seed=1)
    run = pgr.simulate(network, b=10, c0=1, rounds=1000, burn_in=0, seed=4)
    rate = pgr.navigability(network, pairs="all").success_rate
    spread = math.sqrt(rate * (1 - rate) / 300)
    assert run["stationary_success"].item() == pytest.approx(rate, abs=4 * spread / math.sqrt(1000))
    assert run["success"].std().item() == pytest.approx(spread, rel=0.1)
