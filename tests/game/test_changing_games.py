"""A `Game` whose reward, rules or nodes change between rounds goes on as the reference does."""

import dataclasses

import numpy as np
import pytest
from engine_cases import networks, rewards, rules_for, seeds, strategies_of, twin
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import reference
from pgr_rs.reference import _draws, _payment, _routing, _rules, _traffic


def plain_round(network, b, rules, strategies, first_adopters, seed, t):
    """The reference's payoffs of round `t`, and its strategies for the next."""
    network = twin(network)
    rules, draws = _rules.fitted(rules, network), _draws.Draws(seed, 0, t)
    avoided, shunned = _traffic.reputations(network, rules, strategies, draws)
    sent = [ends for ends in _traffic.messages(network, rules, draws) if ends[1] not in shunned]
    routes = [_routing.follow(network, *ends, strategies, avoided) for ends in sent]
    payoffs = _payment.settle(routes, b, rules)
    return payoffs, reference.update(
        network,
        cooperators=strategies,
        payoffs=payoffs,
        rules=rules,
        gains=_payment.gains(network, sent, strategies, avoided, b, rules),
        first_adopters=first_adopters,
        seed=seed,
        round=t,
    )


@settings(max_examples=150)
@given(networks(), rewards, seeds, st.data())
def test_any_changes_of_reward_and_rules_equal_the_reference(network, b, seed, data):
    strategies, rules = data.draw(strategies_of(network)), pgr.Rules()
    game = pgr.Game(network, b=b, cooperators=strategies, seed=seed)
    for t in range(8):
        if data.draw(st.booleans()):
            game.play()  # a round that is played and then changed leaves no trace
        if data.draw(st.booleans()):
            game.b = b = data.draw(rewards)
        if data.draw(st.integers(0, 2)) == 0:
            game.rules = rules = data.draw(rules_for(network))
            strategies = [c and i not in (rules.refusers or ()) for i, c in enumerate(strategies)]
        if t == 0:
            first = strategies
        assert (game.b, game.rules, game.cooperators.tolist()) == (b, rules, strategies)
        payoffs, strategies = plain_round(network, b, rules, strategies, first, seed, t)
        assert game.play().payoff.tolist() == payoffs
        game.update()
    assert game.cooperators.tolist() == strategies


def test_a_tapering_reward_on_a_network_with_hubs_equals_the_reference():
    network = pgr.H2(n=150, calibrate=True).generate(seed=3)
    game = pgr.Game(network, b=12, c0=0.6, seed=2)
    strategies, counts = game.cooperators.tolist(), set()
    for t in range(40):
        game.b = b = 12 * 0.7**t
        payoffs, strategies = plain_round(network, b, None, strategies, None, 2, t)
        assert game.play().payoff.tolist() == payoffs
        game.update()
        counts.add(sum(strategies))
    assert len(counts) > 10


WHOLE = pgr.H2(n=80, keep="all", calibrate=True).generate(seed=3)


def part(nodes):
    """The network of these nodes of WHOLE, in this order, with their indices there as labels."""
    index = np.full(WHOLE.n_nodes, -1)
    index[nodes] = np.arange(len(nodes))
    links = index[WHOLE.edges]
    links = links[(links >= 0).all(axis=1)]
    return pgr.Network(links, r=WHOLE.r[nodes], theta=WHOLE.theta[nodes], labels=nodes)


@pytest.mark.parametrize("by_label", [False, True])
def test_nodes_that_leave_and_join_equal_the_reference(by_label):
    rng = np.random.default_rng(1)
    network = part(rng.permutation(80)[:60])
    cost = {label: rng.uniform(0.2, 2) for label in network.labels}
    sends = {label: rng.uniform(0, 3) for label in network.labels}
    refusers = set(network.labels[:9])
    cooperators = first = set(network.labels[9:50])

    def rules_now(by_label):
        fields = {"cost": cost, "sends": sends, "refusers": refusers}
        if not by_label:
            fields = {name: list(fields[name].values()) for name in ("cost", "sends")}
            fields["refusers"] = [label in refusers for label in network.labels]
        return pgr.Rules(commitment=4, receives="degree", **fields)

    game = pgr.Game(network, b=15, cooperators=cooperators, rules=rules_now(by_label), seed=7)
    for t in range(8):
        network = part(rng.permutation(80)[: 60 + t])
        game.replace_network(network)
        labels = network.labels
        cost, sends = ({label: old.get(label, 1) for label in labels} for old in (cost, sends))
        refusers, cooperators, first = (old & set(labels) for old in (refusers, cooperators, first))
        assert (game.network, game.rules, game.round) == (network, rules_now(by_label), t)
        now, bound = ([label in group for label in labels] for group in (cooperators, first))
        assert game.cooperators.tolist() == now
        payoffs, after = plain_round(network, 15, rules_now(True), now, bound, 7, t)
        assert game.play().payoff.tolist() == payoffs
        game.update()
        assert game.cooperators.tolist() == after
        cooperators = {label for label, c in zip(labels, after, strict=True) if c}
    assert cooperators


def line(labels):
    n = len(labels)
    return pgr.Network([(i, i + 1) for i in range(n - 1)], r=[3] * n, theta=range(n), labels=labels)


def test_a_demand_keeps_the_pairs_that_stay():
    by_pair = {("a", "b"): 1, ("c", "b"): 2, ("b", "c"): 3}
    matrix = [[0, 1, 0], [0, 0, 3], [0, 2, 0]]
    after = [[0, 2, 0, 0], [3, 0, 0, 0], [0] * 4, [0] * 4]
    for demand, kept in [(by_pair, {("c", "b"): 2, ("b", "c"): 3}), (matrix, after)]:
        game = pgr.Game(line(list("abc")), b=9, c0=1, rules=pgr.Rules(demand=demand), seed=1)
        game.replace_network(line(list("cbxy")))
        assert game.rules == pgr.Rules(demand=kept)
        assert game.play().success == 1


def test_labels_that_became_text_still_match_and_strangers_get_a_warning():
    game = pgr.Game(line([1, 2, 3]), b=9, cooperators={1, 3}, seed=1)
    game.replace_network(line(["3", "4", "2", "1"]))
    assert game.cooperators.tolist() == [True, False, False, True]
    with pytest.warns(UserWarning, match="none of the game's labels"):
        game.replace_network(line(list("xy")))
    assert not game.cooperators.any()


def test_refused_changes_leave_the_game_as_it_was():
    network = line(list("abcd"))
    for rules, message in [
        (pgr.Rules(demand="gateways", gateways={"a"}), "none of the rules' gateways"),
        (pgr.Rules(demand={("a", "c"): 1}), "no pair of nodes of the rules' demand"),
        (pgr.Rules(sends=[1, 0, 0, 0]), "sends is 0 for every node"),
    ]:
        game = pgr.Game(network, b=9, c0=1, rules=rules, seed=1)
        before = game.play()
        with pytest.raises(ValueError, match=message):
            game.replace_network(line(list("bcd")))
        with pytest.raises(TypeError, match="must be a Network"):
            game.replace_network(pgr.H2())
        with pytest.raises(ValueError, match="b must be"):
            game.b = -1
        with pytest.raises(TypeError, match="rules must be a Rules"):
            game.rules = "imitate"
        with pytest.raises(ValueError, match="'z' names no node"):
            game.rules = dataclasses.replace(rules, refusers={"a", "z"})
        assert (game.network, game.b, game.rules) == (network, 9, rules)
        np.testing.assert_array_equal(game.play().payoff, before.payoff)


def test_after_any_change_the_round_must_be_played_again():
    game = pgr.Game(WHOLE, b=9, c0=0.5, seed=1)
    for change in (
        lambda: setattr(game, "b", 3),
        lambda: setattr(game, "rules", pgr.Rules(fee=1)),
        lambda: game.replace_network(WHOLE),
    ):
        game.play()
        change()
        with pytest.raises(ValueError, match="again after changing"):
            game.update()


@pytest.mark.parametrize(("name", "instead"), [("noise", "rules"), ("reward", "b")])
def test_an_assignment_that_changes_nothing_warns(name, instead):
    game = pgr.Game(WHOLE, b=9, c0=0.5, seed=1)
    with pytest.warns(UserWarning, match=f"changes nothing in it; assign its {instead} instead"):
        setattr(game, name, 3)
    assert (game.b, game.rules) == (9, pgr.Rules())
