"""Routes and traffic on networks small enough to work out by hand."""

import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import pgr_rs as pgr

SQUARE = [(0, 1), (1, 3), (0, 2), (2, 3)]


def fan(width, **arguments):
    """Node 0 reaches node 1 over each of `width` relays, and 200 leaves hang on node 1."""
    relays, leaves = range(202, 202 + width), range(2, 202)
    links = [(end, relay) for relay in relays for end in (0, 1)] + [(1, leaf) for leaf in leaves]
    return pgr.route_by_cost(links, **arguments).next_hops()[0, 2:202]


def test_decimal_lengths_tie_exactly():
    assert 0.1 + 0.2 != 0.15 + 0.15
    lengths = [0.1, 0.2, 0.15, 0.15]
    ways = {pgr.route_by_cost(SQUARE, length=lengths, seed=k).route(0, 3).path[1] for k in range(9)}
    assert ways == {1, 2}


def test_of_equal_lengths_the_fewest_hops_win():
    triangle = pgr.route_by_cost([(0, 1), (1, 2), (0, 2)], length=[0.1, 0.2, 0.3])
    assert triangle.route(0, 2).path == [0, 2]
    free = pgr.route_by_cost(nx.cycle_graph(7), length=np.zeros(7))
    assert free.route(0, 5).path == [0, 6, 5]


def test_ties_are_spread_by_the_seed_and_stay_when_a_neighbour_goes():
    four = fan(4)
    assert sorted(Counter(four)) == [202, 203, 204, 205]
    assert min(Counter(four).values()) > 30
    assert 0.6 < np.mean(fan(4, seed=1) != four) < 0.9
    assert (fan(3) == four)[four != 205].all()


def test_qualities_give_etx_and_zero_is_dead():
    path = [(0, 1), (1, 2)]
    assert pgr.route_by_cost(path, quality=[0.5, 0.25]).distance(2, 0) == 6
    both = pgr.route_by_cost(path, quality=[(0.5, 0.8), (1, 0.1)])
    assert both.distance(0, 2) == both.distance(2, 0) == 12.5
    with pytest.warns(UserWarning, match="has 2 nodes, which leaves out 1 node and 1 link"):
        part = pgr.route_by_cost(path, quality=[(0.5, 0), (1, 1)])
    assert list(part.labels) == [1, 2]


def test_a_one_way_link_makes_neighbours_of_both_ends():
    ring = pgr.route_by_cost([(0, 1), (1, 2), (2, 0)], directed=True)
    assert (ring.route(1, 0).path, ring.degree.tolist(), ring.n_edges) == ([1, 2, 0], [2, 2, 2], 3)


def test_a_pair_listed_both_ways_with_two_lengths_is_pointed_out():
    with pytest.warns(UserWarning, match="listed both ways with different lengths"):
        assert pgr.route_by_cost([(0, 1), (1, 0)], length=[5, 2]).distance(0, 1) == 2
    assert pgr.route_by_cost([(0, 1), (1, 0)], length=[5, 2], directed=True).distance(0, 1) == 5


@pytest.mark.parametrize(
    ("space", "positions", "distance"),
    [
        ("euclidean", [(0, 0, 0), (2, 3, 6)], 7),
        ("sphere", [(0, 179), (0, -179)], math.radians(2)),
        ("sphere", [(90, 10), (-30, 77)], math.radians(120)),
        ("ring", [0.125, 2.875], 0.25),
        ("xor", ["0x" + "f" * 64, 1], 2**256 - 2),
    ],
)
def test_distances_in_each_space(space, positions, distance):
    found = pgr.route_by_position([(0, 1)], positions, space=space).distance(0, 1)
    assert found == (distance if space == "xor" else pytest.approx(distance, rel=1e-12))


def test_one_way_links_make_long_loops():
    links = [(0, 1), (1, 2), (2, 0), (3, 0)]
    route = pgr.route_by_position(links, range(4), space="xor", directed=True).route(0, 3)
    assert (route.path, route.outcome) == ([0, 1, 2, 0], "loop")


def test_a_detour_takes_the_cheapest_way_round_or_is_not_sent():
    # The way over 1 costs 2, that over 2 costs 4, and that over 4 costs 6.
    links, lengths = [*SQUARE, (0, 4), (4, 3)], [1, 1, 2, 2, 3, 3]
    network = pgr.route_by_cost(links, length=lengths)
    rules = pgr.Rules(detour=1, demand={(0, 3): 1}, messages=0.2)

    def payoffs(cooperators):
        return pgr.Game(network, b=9, cooperators=cooperators, rules=rules, seed=1).play().payoff

    assert payoffs({0, 2, 4}).tolist() == [2, 0, 2, 3, 0]
    assert payoffs({0, 4}).tolist() == [2, 0, 0, 3, 2]
    assert not payoffs({0}).any()


def forwarded(network, **rules):
    return pgr.earnings(network, b=6, rules=pgr.Rules(**rules))["forwarded"].values


def test_a_demand_is_the_same_in_each_form_and_drawn_in_proportion():
    path = pgr.route_by_cost([(0, 1), (1, 2)])
    dense = np.array([[9, 0, 3], [0, 0, 0], [0, 1, 0]])
    forms = [dense, scipy.sparse.csr_array(dense), {(0, 2): 3, (2, 1): 1}]
    rules = [pgr.Rules(demand=form, messages=10_000) for form in forms]
    played = [pgr.Game(path, b=0, c0=1, rules=each, seed=1).play().payoff for each in rules]
    assert played[0].tolist() == played[1].tolist() == played[2].tolist()
    assert -played[0] / 30_000 == pytest.approx([0.75, 0.75, 0.25], abs=0.01)


def test_earnings_and_the_break_even_reward_follow_the_demand():
    path = pgr.route_by_cost([(0, 1), (1, 2), (2, 3)])
    rules = pgr.Rules(demand={(0, 3): 1})
    assert pgr.earnings(path, b=8, rules=rules)["income"].values.tolist() == [4, 4, 4, 8]
    assert pgr.recruit(path, b=8, rules=rules, rounds=4, seed=1)["break_even"] == 3


def test_clients_take_the_nearest_gateway_share_ties_and_pass_over_a_refuser():
    path = pgr.route_by_cost(nx.path_graph(5), length=[1, 1, 1, 1])
    by_pair = {(1, 0): 1, (3, 4): 1, (2, 0): 0.5, (2, 4): 0.5}
    by_pair |= {(b, a): amount for (a, b), amount in by_pair.items()}
    found = forwarded(path, demand="gateways", gateways={0, 4})
    assert found == pytest.approx(forwarded(path, demand=by_pair))
    to_one = {pair: 1 for node in (1, 2, 3) for pair in [(node, 0), (0, node)]}
    found = forwarded(path, demand="gateways", gateways={0, 4}, refusers={4})
    assert found == pytest.approx(forwarded(path, demand=to_one, refusers={4}))
