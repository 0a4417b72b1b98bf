"""Cases worked out on paper, which the engine and the reference must both meet."""

import math

import numpy as np
import pytest
from engine_cases import ring

import pgr_rs as pgr
from pgr_rs import reference


class Engine:
    Network, payoffs, route = (
        pgr.Network,
        staticmethod(pgr.payoffs),
        staticmethod(pgr.Network.route),
    )

    @staticmethod
    def start(network, **arguments):
        run = pgr.simulate(network, b=1, rounds=1, snapshots=[0], **arguments)
        return np.flatnonzero(run["cooperator"].values).tolist()


class Reference:
    Network = reference.Network
    payoffs, route = staticmethod(reference.payoffs), staticmethod(reference.route)

    @staticmethod
    def start(network, **arguments):
        return np.flatnonzero(reference.initial_cooperators(network, **arguments)).tolist()


@pytest.fixture(params=[Engine, Reference])
def model(request):
    return request.param


def on_a_circle(model, edges, theta):
    """At one radius, the nearest node is the one at the smallest angle."""
    return model.Network(edges, r=[5.0] * len(theta), theta=theta)


def send(model, network, source, target, defectors=(), b=10):
    cooperators = [node not in defectors for node in range(network.n_nodes)]
    route = model.route(network, source, target, cooperators=cooperators)
    paid = model.payoffs(network, cooperators=cooperators, sources=[source], targets=[target], b=b)
    return route.outcome, route.path, list(paid)


@pytest.fixture
def chain(model):
    """0 – 1 – 2 – 3 – 4 by rising angle, and node 5, just past 2, without a link."""
    return on_a_circle(model, [(0, 1), (1, 2), (2, 3), (3, 4)], [0, 0.5, 1, 1.5, 2, 1.1])


def test_first_scenario_four_cooperators_share_the_reward(model, chain):
    assert send(model, chain, 0, 3) == ("delivered", [0, 1, 2, 3], [1.5, 1.5, 1.5, 2.5, 0, 0])


def test_second_scenario_a_defecting_target_still_receives(model, chain):
    expected = ("delivered", [0, 1, 2, 3], [1.5, 1.5, 1.5, 2.5, 0, 0])
    assert send(model, chain, 0, 3, defectors=[3]) == expected


def test_third_scenario_a_defector_drops_the_message(model, chain):
    assert send(model, chain, 0, 3, defectors=[2]) == ("defector", [0, 1, 2], [-1, -1, 0, 0, 0, 0])


def test_fourth_scenario_the_message_loops(model, chain):
    # Node 2 is nearest the target but must pass on. Node 3 hands the message back, and pays too.
    assert send(model, chain, 0, 5) == ("loop", [0, 1, 2, 3, 2], [-1, -1, -1, -1, 0, 0])


def test_a_defecting_source_sends_nothing(model, chain):
    assert send(model, chain, 0, 1, defectors=[0]) == ("defector", [0], [0] * 6)


def test_a_source_without_links(model, chain):
    assert send(model, chain, 5, 0) == ("dead_end", [5], [0] * 6)
    assert send(model, chain, 5, 0, defectors=[5]) == ("defector", [5], [0] * 6)


def test_payoffs_add_over_messages(model, chain):
    # Chains of 2, 3 and 3 nodes gain 3, 2 and 2 each.
    messages = {"sources": [0, 0, 4], "targets": [1, 2, 2]}
    paid = model.payoffs(chain, cooperators=[True] * 6, b=6, **messages)
    assert list(paid) == [3 + 2 - 2, 3 + 2 - 1, 2 + 2, 2 - 1, 2 - 1, 0]


def test_the_target_beats_a_neighbour_at_its_own_position(model):
    network = on_a_circle(model, [(0, 1), (0, 2)], [0, 1, 1])
    assert model.route(network, 0, 2).path == [0, 2]


def test_a_tie_goes_to_the_lower_index(model):
    network = on_a_circle(model, [(0, 2), (0, 1), (1, 3), (2, 3)], [0, 1, 1, 2])
    assert model.route(network, 0, 3).path == [0, 1, 3]


def test_a_message_may_move_away_from_its_target(model):
    network = on_a_circle(model, [(0, 1), (1, 2)], [0, 3, 0.1])
    assert model.route(network, 0, 2).path == [0, 1, 2]


@pytest.mark.parametrize("length", [*range(2, 17), 17, 97, 1009])
def test_shares_are_exact_up_to_16_nodes_and_close_beyond(model, length):
    path = on_a_circle(model, [(i, i + 1) for i in range(length - 1)], np.linspace(0, 3, length))
    _, _, paid = send(model, path, 0, length - 1, b=length)
    tolerance = 0 if length <= 16 else length * 6e-12
    assert paid == pytest.approx([0] * (length - 1) + [1], abs=tolerance, rel=0)


@pytest.fixture
def star(model):
    """By angle the order is 3, 1, 4, 0, 2. By degree it is 2, then 0 and 4, then 1 and 3."""
    edges = [(2, 0), (2, 1), (2, 3), (2, 4), (0, 4)]
    return on_a_circle(model, edges, [math.pi, 1 + math.tau, -0.5, 0, 2])


@pytest.mark.parametrize(
    ("placement", "c0", "expected"),
    [
        ("hubs", 0.09, []),
        ("hubs", 0.1, [2]),
        ("hubs", 0.4, [0, 2]),
        ("hubs", 0.5, [0, 2, 4]),
        ("hubs", 0.8, [0, 1, 2, 4]),
        ("sector", 0, []),
        ("sector", 0.2, [1, 3]),
        ("sector", 0.5, [1, 3, 4]),
        ("sector", 0.51, [0, 1, 3, 4]),
        ("sector", 1, [0, 1, 2, 3, 4]),
    ],
)
def test_placements_without_chance(model, star, placement, c0, expected):
    assert model.start(star, placement=placement, c0=c0, seed=1) == expected


def test_a_cluster_is_any_run_of_angles_and_wraps_round(model, star):
    starts = [model.start(star, placement="clustered", c0=0.4, seed=seed) for seed in range(30)]
    assert set(map(tuple, starts)) == {(1, 3), (1, 4), (0, 4), (0, 2), (2, 3)}


@pytest.mark.parametrize("placement", ["random", "clustered"])
def test_a_larger_share_extends_a_smaller_one(model, star, placement):
    starts = [set(model.start(star, placement=placement, c0=k / 5, seed=2)) for k in range(6)]
    assert [len(start) for start in starts] == list(range(6))
    assert all(starts[k] < starts[k + 1] for k in range(5))


def test_routes_have_no_length_cap():
    n = 150_001  # routes pass 2¹⁶ hops
    network = ring(n)
    assert network.route(0, n // 2).path == list(range(n // 2 + 1))
    paid = pgr.payoffs(network, cooperators=np.ones(n, bool), sources=[0], targets=[n // 2], b=1e6)
    assert paid[n // 2] == pytest.approx(1e6 / (n // 2 + 1), rel=1e-6)
    np.testing.assert_allclose(paid[: n // 2], paid[n // 2] - 1, rtol=1e-12)
    assert not paid[n // 2 + 1 :].any()


def test_a_ring_delivers_everything_by_the_shortest_way():
    n = 401
    found = pgr.navigability(ring(n), pairs="all")
    assert (found.success_rate, found.mean_hops) == (1, (n + 1) / 4)
    found = pgr.stretch(ring(n), pairs=2000, seed=1)
    assert (found.mean, found.max) == (1, 1)


def test_a_game_whose_routes_are_thousands_of_hops_long():
    n = 5001
    run = pgr.simulate(ring(n), b=3, c0=1, rounds=1, snapshots=[0], seed=1)
    hops = run["hops"].item()
    assert run["success"].item() == 1
    assert hops == pytest.approx(n / 4, rel=0.04)
    assert run["payoff"].values.sum() == pytest.approx(n * (3 - hops), rel=1e-9)
