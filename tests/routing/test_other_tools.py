"""Routes against those of SciPy and the Brain Connectivity Toolbox."""

import itertools

import bct
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

nodes = st.integers(0, 11)
lengths = st.one_of(
    st.sampled_from([0, 0.1, 0.2, 0.3, 1, np.inf]), st.floats(0, 10), st.floats(0, 1e12)
)


@settings(max_examples=300)
@given(st.lists(st.tuples(nodes, nodes, lengths), min_size=12, max_size=60))
def test_distances_are_scipys(links):
    matrix = np.full((12, 12), np.inf)
    for source, target, length in links:
        matrix[source, target] = min(matrix[source, target], length)
    graph = csgraph.csgraph_from_dense(matrix, null_value=np.inf)
    parts = csgraph.connected_components(graph, connection="strong")[1]
    assume(np.bincount(parts).max() > 1)
    ends, given_lengths = [link[:2] for link in links], [link[2] for link in links]
    network = pgr.route_by_cost(ends, length=given_lengths, directed=True)

    kept = list(network.labels)
    assert (parts[kept] == parts[kept[0]]).all() and len(kept) == np.bincount(parts).max()
    longest = max(length for *_, length in network.to_networkx().edges(data="length"))
    expected = csgraph.dijkstra(graph)[np.ix_(kept, kept)]
    for i, j in itertools.product(range(len(kept)), repeat=2):
        # Each link of either route is good to half of 10⁻⁹ of the longest.
        assert abs(network.distance(i, j) - expected[i, j]) <= len(kept) * 1e-9 * longest


def compared_with_bctpy(points, edges):
    """Counts the pairs by what each tool delivers. It asserts that common routes are equal."""
    network = pgr.route_by_position(edges, points)
    linked = np.zeros((len(points),) * 2)
    linked[tuple(network.edges.T)] = 1
    _, hops, _, _, paths = bct.navigation_wu(linked + linked.T, cdist(points, points))
    counts = np.zeros((2, 2), int)
    for pair, path in paths.items():
        ours = network.route(*pair)
        we, they = ours.outcome == "delivered", bool(np.isfinite(hops[pair]))
        counts[int(we), int(they)] += 1
        if we and they:
            assert ours.path == path
    return counts


@settings(max_examples=60)
@given(st.integers(1, 4), st.integers(0, 2**32), st.lists(st.tuples(nodes, nodes), min_size=8))
def test_euclidean_routes_are_bctpys(dimensions, seed, edges):
    assume(any(i != j for i, j in edges))
    counts = compared_with_bctpy(np.random.default_rng(seed).random((12, dimensions)), edges)
    assert counts[1, 1] > 0 and counts[0, 1] == counts[1, 0] == 0


def test_only_we_prefer_the_target_to_a_node_at_its_position():
    """Node 0 lies on node 1. For target 1, bctpy sends the message from 2 to 0, and loses it."""
    counts = compared_with_bctpy(np.array([[0.0], [0.0], [1.0]]), [(0, 2), (1, 2)])
    assert counts.tolist() == [[0, 0], [2, 4]]
