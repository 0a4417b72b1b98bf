"""On a tree map every message arrives."""

import warnings

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import _core, reference


def tree_map(graph, seed=1, **arguments):
    return pgr.embed(graph, objective="tree", seed=seed, **arguments)


@st.composite
def connected_graphs(draw):
    """A tree from bushy to deep with its nodes shuffled, and further links."""
    n, reach = draw(st.integers(2, 70)), draw(st.sampled_from([1, 2, 4, 70]))
    edges = [(node, draw(st.integers(max(0, node - reach), node - 1))) for node in range(1, n)]
    edges += draw(st.lists(st.tuples(st.integers(0, n - 1), st.integers(0, n - 1)), max_size=3 * n))
    return np.array(draw(st.permutations(range(n))))[np.array(edges)]


@settings(max_examples=150)
@given(connected_graphs(), st.integers(0, 2**64 - 1))
def test_every_pair_arrives_also_in_the_reference(edges, seed):
    with warnings.catch_warnings(action="error"):
        network = tree_map(edges, seed)
    assert network.n_nodes == edges.max() + 1
    assert pgr.navigability(network, pairs="all").success_rate == 1
    plain = reference.Network(network.edges, r=network.r, theta=network.theta)
    assert all(reference.route(plain, v, 0).outcome == "delivered" for v in range(1, plain.n_nodes))


def lattice(side):
    nodes = np.arange(side * side).reshape(side, side)
    ends = [(nodes[:, :-1], nodes[:, 1:]), (nodes[:-1], nodes[1:])]
    return np.vstack([np.column_stack([one.ravel(), other.ravel()]) for one, other in ends])


NODES = np.arange(1, 30_000)
SHAPES = {
    "path": NODES - 1,
    "star": 0 * NODES,
    "binary tree": (NODES - 1) // 2,
    "caterpillar": (NODES - 1) // 3 * 3,
    "comb": np.where(NODES % 170, NODES - 1, NODES - 170),
    "broom": np.minimum(NODES - 1, 15_000),
    "binomial tree": NODES & (NODES - 1),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_deep_and_wide_trees_keep_their_digits(shape):
    network = tree_map(np.column_stack([NODES, SHAPES[shape]]))
    assert pgr.navigability(network, pairs=2000, seed=1).success_rate == 1
    assert network.r.max() < 60


def test_the_short_cuts_of_a_lattice_are_used():
    network = tree_map(lattice(60))
    assert pgr.navigability(network, pairs="all").success_rate == 1
    assert pgr.stretch(network, pairs=2000, seed=1).mean < 1.5


def test_a_seed_gives_one_map_with_a_fit():
    graph = nx.les_miserables_graph()
    one, two = (tree_map(graph, threads=threads) for threads in (1, 2))
    assert one.fingerprint == two.fingerprint
    assert one.fingerprint[:16] == "41ac0ef85ca2fe10"
    assert (one.fit.objective, one.labels) == ("tree", tuple(graph))
    assert one.fit.log_likelihood == pytest.approx(_core.score(one._native, 1)[0], rel=0.01)


def test_the_rough_likelihood_of_a_large_map_is_near_the_full_one():
    network = tree_map(pgr.H2(n=30_000, keep="giant").generate(seed=1))
    assert network.fit.log_likelihood == pytest.approx(_core.score(network._native, 2)[0], rel=0.02)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("file", "stretch"),
    [
        ("infrastructure/Cogentco.gml", 1.13),
        ("infrastructure/leipzig.edges", 1.05),
        ("infrastructure/rocketfuel-1221.weights.intra", 1.06),
        ("infrastructure/p2p-Gnutella08.edgelist", 1.46),
        ("infrastructure/lightning-channels.csv", 1.09),
        ("internet-2015/ipv6.edges", 1.03),
        ("edges-only/as20000102.txt", 1.05),
        ("openflights/openflights_d1.edge", 1.09),
    ],
)
def test_real_graphs_deliver_all_within_the_stretch_of_a_separate_trial(data_dir, file, stretch):
    network = tree_map(data_dir / file)
    assert pgr.navigability(network, pairs="all").success_rate == 1
    assert pgr.stretch(network, pairs=20_000, seed=1).mean <= stretch + 0.02
