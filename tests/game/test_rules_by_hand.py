"""The rules beyond the paper, worked out by hand and against a separate implementation."""

import itertools
import math

import numpy as np
import pytest
from engine_cases import networks, rewards, strategies_of
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr


def on_a_circle(edges, theta):
    """At one radius, the nearest node is the one at the smallest angle."""
    return pgr.Network(edges, r=[5.0] * len(theta), theta=theta)


CHAIN = on_a_circle([(0, 1), (1, 2), (2, 3)], [0, 0.5, 1, 1.5])
# From 0 to 3 the greedy way is through 1. The other leads through 2 and 4.
FORK = on_a_circle([(0, 1), (1, 3), (0, 2), (2, 4), (4, 3)], [0, 1.2, 0.4, 1.5, 0.9])


def game_of(network, defectors=(), b=12, seed=1, **fields):
    cooperators = set(range(network.n_nodes)) - set(defectors)
    return pgr.Game(network, b=b, cooperators=cooperators, rules=pgr.Rules(**fields), seed=seed)


def send(network, source, target, defectors=(), **fields):
    return game_of(network, defectors, **fields).play(sources=[source], targets=[target])


def test_with_a_fee_the_source_pays_the_relays_and_keeps_the_rest():
    assert send(CHAIN, 0, 3, fee=2.5).payoff.tolist() == [12 - 5 - 1, 2.5 - 1, 2.5 - 1, 0]
    assert send(CHAIN, 0, 1, fee=2.5).payoff.tolist() == [11, 0, 0, 0]
    assert send(CHAIN, 0, 3, fee=7).payoff.tolist() == [12 - 14 - 1, 6, 6, 0]
    assert send(CHAIN, 0, 3, fee=0).payoff.tolist() == [11, -1, -1, 0]


def test_no_fee_is_paid_for_a_message_that_is_dropped():
    played = send(CHAIN, 0, 3, defectors=[2], fee=2.5)
    assert played.payoff.tolist() == [-1, -1, 0, 0]
    assert (played.sent.tolist(), played.dropped.tolist()) == ([1, 1, 0, 0], [0, 0, 1, 0])


def test_each_sender_pays_its_own_cost():
    assert send(CHAIN, 0, 3, cost=[0.5, 2, 7, 100]).payoff.tolist() == [2.5, 1, -4, 3]


def test_a_detour_leads_round_a_known_defector():
    assert send(FORK, 0, 3).payoff.tolist() == [3, 3, 0, 4, 0]
    assert send(FORK, 0, 3, defectors=[1]).payoff.tolist() == [-1, 0, 0, 0, 0]
    played = send(FORK, 0, 3, defectors=[1], detour=1)
    assert played.payoff.tolist() == [2, 0, 2, 3, 2]
    assert (played.success, played.hops, played.dropped.sum()) == (1, 3, 0)


def test_an_avoided_target_still_receives():
    assert send(FORK, 0, 3, defectors=[3], detour=1).payoff.tolist() == [3, 3, 0, 4, 0]


def test_a_holder_with_only_avoided_neighbours_keeps_the_message_and_pays_nothing():
    played = send(FORK, 0, 3, defectors=[1, 2], detour=1)
    assert (played.success, played.payoff.tolist(), played.dropped.sum()) == (0, [0] * 5, 0)


def test_a_detour_can_end_in_a_loop():
    assert send(FORK, 0, 3, defectors=[1, 4], detour=1).payoff.tolist() == [-1, 0, -1, 0, 0]


def test_a_message_to_a_shunned_target_is_not_sent_and_fails():
    game = game_of(CHAIN, defectors=[3], boycott=1)
    played = game.play(sources=[0, 0], targets=[3, 2])
    assert (played.success, played.hops) == (0.5, 2)
    assert played.payoff.tolist() == [3, 3, 4, 0]


def test_one_draw_decides_both_so_the_shunned_are_among_the_avoided():
    outcomes = []
    for seed in range(2000):
        game = game_of(FORK, defectors=[1], seed=seed, detour=0.6, boycott=0.2)
        avoided = game.play(sources=[0], targets=[3]).success == 1
        outcomes.append((avoided, game.play(sources=[0], targets=[1]).success == 0))
    avoided, shunned = np.array(outcomes).T
    assert not (shunned & ~avoided).any()
    assert (avoided.mean(), shunned.mean()) == pytest.approx((0.6, 0.2), abs=0.035)


def responses(network, source, target, defectors, **fields):
    game = game_of(network, defectors, update="best_response", noise=0, **fields)
    game.play(sources=[source], targets=[target])
    game.update()
    return game.cooperators.astype(int).tolist()


def test_a_best_response_weighs_the_reward_that_its_help_would_bring():
    # Node 1 would gain b/4 − 1. Node 0 paid for nothing, and node 2 never held the message.
    assert responses(CHAIN, 0, 3, [1], b=4.5) == [0, 1, 1, 1]
    assert responses(CHAIN, 0, 3, [1], b=3.5) == [0, 0, 1, 1]
    # Its help is no use if the next node drops the message, and that one keeps its strategy.
    assert responses(CHAIN, 0, 3, [1, 2], b=100) == [0, 0, 0, 1]
    # A relay is paid the fee whatever the reward, and the source loses by it.
    assert responses(CHAIN, 0, 3, [], b=4, fee=1.75) == [0, 1, 1, 1]


def test_a_best_response_has_the_fermi_probability_of_its_gain_per_link():
    joined = 0
    for seed in range(3000):
        game = game_of(CHAIN, [1], seed=seed, update="best_response", compare="per_link", noise=2)
        game.play(sources=[0], targets=[3])
        game.update()
        joined += game.cooperators[1]
    gain = (12 / 4 - 1) / 2
    assert joined / 3000 == pytest.approx(1 / (1 + math.exp(-gain / 2)), abs=0.025)


@settings(max_examples=40)
@given(networks(most_nodes=8), rewards, st.none() | st.floats(0, 4), st.data())
def test_the_gain_of_a_best_response_is_the_difference_of_two_payoffs_calls(network, b, fee, data):
    n, start = network.n_nodes, data.draw(strategies_of(network))
    pairs = data.draw(
        st.lists(st.sampled_from(list(itertools.permutations(range(n), 2))), min_size=1)
    )
    messages = dict(zip(("sources", "targets"), zip(*pairs, strict=True), strict=True))

    def payoff(node, strategy, cost):
        strategies = [strategy if other == node else own for other, own in enumerate(start)]
        rules = pgr.Rules(fee=fee, cost=cost)
        return pgr.payoffs(network, cooperators=strategies, **messages, b=b, rules=rules)[node]

    def response(node, cost):
        rules = pgr.Rules(update="best_response", noise=0, fee=fee, cost=cost)
        game = pgr.Game(network, b=b, cooperators=start, rules=rules, seed=1)
        game.play(**messages)
        game.update()
        return game.cooperators[node]

    # The gain falls with the cost, so the cost at which the node changes its mind measures it.
    for node in range(n):
        free, at_one = (payoff(node, True, cost) - payoff(node, False, cost) for cost in (0, 1))
        if not (held := round(free - at_one)):
            assert response(node, 0) == response(node, 1000) == start[node]
        else:
            assert not response(node, max(free / held, 0) + 1e-6)
            assert free / held <= 1e-6 or response(node, free / held - 1e-6)


def test_the_richest_neighbour_is_a_uniform_one_among_equals():
    # Leaves 1 to 3 each receive one message, and only leaf 1 defects. Leaf 4 defects and is poor.
    star = on_a_circle([(0, leaf) for leaf in range(1, 5)], range(5))
    copied = 0
    for seed in range(3000):
        game = game_of(star, [1, 4], seed=seed, update="imitate_best", noise=0, cost=100)
        game.play(sources=[0, 0, 0], targets=[1, 2, 3])
        game.update()
        copied += not game.cooperators[0]
    assert copied / 3000 == pytest.approx(1 / 3, abs=0.025)


def test_pairs_are_drawn_in_proportion_to_the_product_of_their_weights():
    clique = on_a_circle(list(itertools.combinations(range(4), 2)), range(4))
    sends, receives = np.array([5, 1, 0, 2]), np.array([6, 0, 1, 3])
    law = np.outer(sends, receives) * (1 - np.eye(4))
    played = game_of(clique, b=2, cost=0, sends=sends, receives=receives, messages=50_000).play()
    assert played.sent.sum() == 200_000
    np.testing.assert_allclose(played.sent / 200_000, law.sum(axis=1) / law.sum(), atol=0.003)
    received = played.payoff - played.sent
    np.testing.assert_allclose(received / 200_000, law.sum(axis=0) / law.sum(), atol=0.003)


def test_a_node_that_dwarfs_all_others_in_both_weights_does_not_hang_the_draw():
    weights = [1e100, 1e-100, 1e-100, 0]
    played = game_of(CHAIN, b=0, sends=weights, receives=weights, messages=10_000).play()
    # Half the messages leave node 0 and half go to it, so node 1 is an end or a relay of all.
    assert played.sent[0] / 40_000 == pytest.approx(0.5, abs=0.01)
    assert (played.hops, played.sent[3]) == (pytest.approx(1.5, abs=0.01), 0)


@pytest.mark.parametrize(("messages", "count"), [(1e-9, 1), (0.62, 2), (0.625, 3), (4, 16)])
def test_the_number_of_messages_is_rounded_and_at_least_one(messages, count):
    assert game_of(CHAIN, range(4), messages=messages).play().dropped.sum() == count


@pytest.mark.parametrize(
    ("placement", "c0", "expected"),
    [("hubs", 0.5, [0, 2]), ("hubs", 1, [0, 2, 3]), ("sector", 0.1, [0])],
)
def test_placements_pass_over_refusers(placement, c0, expected):
    game = pgr.Game(CHAIN, b=1, c0=c0, placement=placement, rules=pgr.Rules(refusers={1}))
    assert np.flatnonzero(game.cooperators).tolist() == expected


def test_committed_adopters_and_refusers_never_toss_a_coin():
    rules = pgr.Rules(mutation=1, commitment=3, refusers={3})
    run = pgr.simulate(
        CHAIN,
        b=1,
        cooperators={0},
        rules=rules,
        rounds=5,
        snapshots=range(5),
        realizations=400,
        seed=1,
    )
    shares = run["cooperator"].mean("realization").values
    assert shares[:4, 0].tolist() == [1] * 4 and shares[:, 3].tolist() == [0] * 5
    np.testing.assert_allclose([shares[4, 0], *shares[1:, 1]], 0.5, atol=0.08)


@pytest.fixture(scope="module")
def trade(data_dir):
    folder = data_dir / "world-trade"
    return pgr.read_network(folder / "WTW-2013.edge", coordinates=folder / "WTW-2013.inf_coord")


MIXED = dict(update="best_response", fee=1.5, detour=0.5, boycott=0.25, mutation=0.02, revision=0.5)


@pytest.mark.parametrize(
    ("fields", "success", "cooperation"),
    [
        ({}, 0.517, 0.559),
        ({"noise": 20}, 0.442, 0.547),
        ({"update": "imitate_best"}, 0.776, 0.797),
        ({"update": "best_response"}, 0.847, 0.888),
        ({"update": "best_response", "noise": 0}, 0.953, 0.981),
        ({"compare": "per_link"}, 0.119, 0.233),
        ({"mutation": 0.05}, 0.543, 0.667),
        ({"revision": 0.3}, 0.225, 0.346),
        ({"commitment": 5}, 0.768, 0.827),
        ({"fee": 2}, 0.481, 0.508),
        ({"detour": 1}, 0.567, 0.588),
        ({"detour": 0.5}, 0.542, 0.569),
        ({"boycott": 1}, 0.667, 0.736),
        ({"messages": 4}, 0.431, 0.466),
        (lambda net: {"sends": "degree", "receives": np.sqrt(net.degree)}, 0.472, 0.552),
        (lambda net: {"cost": 0.5 + 2 * (np.arange(net.n_nodes) % 3)}, 0.234, 0.325),
        ({"refusers": {"710"}}, 0.073, 0.191),
        ({"refusers": {"710"}, "detour": 1}, 0.211, 0.246),
        (MIXED, 0.782, 0.877),
    ],
)
def test_the_means_of_a_separate_implementation(trade, fields, success, cooperation):
    """Both sides are means of 20,000 runs, with standard errors of 0.0034 or less."""
    rules = pgr.Rules(**(fields(trade) if callable(fields) else fields))
    grid = pgr.sweep(trade, b=10, c0=0.25, rules=rules, rounds=20, realizations=20_000, seed=1)
    found = [float(grid[f"stationary_{name}"].mean()) for name in ("success", "cooperation")]
    assert found == pytest.approx([success, cooperation], abs=0.015)
