"""`earnings`, and the placement that ranks by it."""

import numpy as np
import pytest
from engine_cases import networks, rewards, ring, rules_for, twin
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import reference

LINE = pgr.Network([(0, 1), (1, 2)], r=[2, 0, 2], theta=[0, 0, 3], labels=["a", "hub", "b"])
NETWORK = pgr.H2(n=300, calibrate=True).generate(seed=3)


@pytest.mark.parametrize(
    ("rules", "forwarded", "income"),
    [
        # Each of the six pairs has half a message a round. An end is in two chains of two nodes
        # and two of three, and the hub in four and two.
        ({}, [1, 2, 1], [4, 6, 4]),
        ({"messages": 2}, [2, 4, 2], [8, 12, 8]),
        ({"fee": 2, "cost": [1, 0.5, 0]}, [1, 2, 1], [4, 7, 5]),
        ({"sends": [1, 0, 0], "receives": [0, 0, 1]}, [3, 3, 0], [3, 3, 6]),
        # The ends pay to hand the hub messages for each other, unless they route round it.
        ({"refusers": {"hub"}}, [1, 0, 1], [0.5, 3, 0.5]),
        ({"refusers": {"hub"}, "detour": 1}, [0.5, 0, 0.5], [1, 3, 1]),
        ({"refusers": {"hub"}, "boycott": 0.5}, [0.75, 0, 0.75], [0, 1.5, 0]),
    ],
)
def test_a_line_worked_out_on_paper(rules, forwarded, income):
    found = pgr.earnings(LINE, b=6, rules=rules)
    assert found.label.values.tolist() == ["a", "hub", "b"]
    assert found.attrs["messages"] == "all pairs"
    np.testing.assert_allclose([found.forwarded, found.income], [forwarded, income], atol=1e-12)


@settings(max_examples=120)
@given(networks(most_nodes=10), rewards, st.data())
def test_the_engine_gives_the_reference(network, b, data):
    rules = data.draw(rules_for(network))
    found = pgr.earnings(network, b=b, rules=rules, threads=data.draw(st.integers(1, 3)))
    plain = reference.earnings(twin(network), b=b, rules=rules)
    assert (found.forwarded.values.tolist(), found.income.values.tolist()) == plain
    np.testing.assert_equal([found.revenue.values, found.gini.item()], [plain.revenue, plain.gini])


def test_revenue_is_before_costs_and_its_gini_is_the_mean_gap_between_nodes():
    line = pgr.earnings(LINE, b=6, rules={"fee": 2, "cost": [1, 0.5, 0]})
    np.testing.assert_allclose([*line.revenue, line.gini], [5, 8, 5, 1 / 9])
    found = pgr.earnings(NETWORK, b=12)
    revenue = found.revenue.values
    np.testing.assert_allclose(revenue - found.forwarded, found.income, atol=1e-9)
    gap = np.abs(revenue[:, None] - revenue).mean()
    assert found.gini.item() == pytest.approx(gap / (2 * revenue.mean()))
    assert pgr.earnings(NETWORK, b=0).gini.isnull()


@pytest.mark.parametrize(
    ("rules", "messages"),
    [
        ({"sends": "degree", "fee": 1.5}, "all pairs"),
        ({"refusers": NETWORK.degree > 20, "detour": 0.5, "boycott": 0.3}, "sample"),
    ],
)
def test_income_is_the_mean_payoff_of_played_rounds(rules, messages):
    found = pgr.earnings(NETWORK, b=12, rules=rules)
    willing = ~np.asarray(rules.get("refusers", NETWORK.degree < 0))
    game, payoffs = pgr.Game(NETWORK, b=12, cooperators=willing, rules=rules, seed=1), []
    for _ in range(1024):
        payoffs.append(game.play().payoff)
        game.update(cooperators=willing)
    error = np.std(payoffs, axis=0) / 32 * np.sqrt(2) + 0.02
    assert found.attrs["messages"] == messages
    assert np.abs((np.mean(payoffs, axis=0) - found.income.values) / error).max() < 4.5


def test_a_large_network_is_sampled_whatever_the_threads():
    large = pgr.H2(n=13_000, keep="all").generate(seed=1)
    one, two = (pgr.earnings(large, b=10, threads=threads) for threads in (1, 2))
    assert one.attrs["messages"] == "sample" and one.identical(two)
    # Every delivery hands out b, and every send costs 1.
    delivered = float((one.income + one.forwarded).mean()) / 10
    assert delivered == pytest.approx(pgr.navigability(large, pairs="all").success_rate, abs=1e-3)


def test_nodes_in_equal_positions_tie_and_go_by_index():
    star = pgr.Network([(4, leaf) for leaf in range(4)], r=[9, 9, 9, 9, 0], theta=[3, 1, 2, 0, 0])
    start = pgr.Game(star, b=7, c0=0.6, placement="earners").cooperators
    assert start.tolist() == [True, True, False, False, True]
    assert np.unique(pgr.earnings(ring(9), b=7).income).size == 1


@pytest.mark.parametrize("b", [0, 3, 30])
def test_earners_are_the_richest_at_that_reward_whatever_the_seed(b):
    income = pgr.earnings(NETWORK, b=b).income.values
    starts = [
        pgr.Game(NETWORK, b=b, c0=0.1, placement="earners", seed=seed).cooperators
        for seed in (1, 2)
    ]
    assert starts[0].tolist() == starts[1].tolist()
    assert income[starts[0]].min() >= income[~starts[0]].max()


def test_a_sweep_ranks_earners_anew_for_each_reward(small_model):
    shared = {"c0": 0.1, "placement": "earners", "rounds": 6, "realizations": 2, "seed": 1}
    grid = pgr.sweep(small_model, b=[2, 30], **shared)
    for b in (2, 30):
        run = pgr.simulate(small_model, b=b, **shared)
        cell = grid.stationary_cooperation.sel(b=b).squeeze()
        assert cell.values.tolist() == run.stationary_cooperation.values.tolist()


def test_earnings_save_and_load(tmp_path):
    found = pgr.earnings(LINE, b=6)
    pgr.save(found, tmp_path / "earnings.nc")
    assert pgr.load(tmp_path / "earnings.nc").identical(found)


def test_a_share_that_rounds_to_no_node_warns():
    with pytest.warns(UserWarning, match="c0=0.1 rounds to no node among 3"):
        pgr.simulate(LINE, b=6, c0=0.1, rounds=2)
    with pytest.warns(UserWarning, match="c0=0.1 and less round to no node"):
        pgr.sweep(LINE, b=6, c0=[0, 0.01, 0.1, 0.2], rounds=2)
