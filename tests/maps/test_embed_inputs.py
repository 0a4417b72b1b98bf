"""What `embed` takes, what it refuses, and what it says about awkward graphs."""

import dataclasses
import pickle
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import pgr_rs as pgr
from pgr_rs._support import limits

KARATE = nx.Graph()
KARATE.add_nodes_from(range(34))
KARATE.add_edges_from(nx.karate_club_graph().edges)
EDGES = np.array(KARATE.edges)


def named_links(network):
    return {frozenset((network.labels[u], network.labels[v])) for u, v in network.edges}


def igraph_graph():
    return pytest.importorskip("igraph").Graph(EDGES.tolist(), directed=True)


@pytest.mark.filterwarnings("ignore:The directions of the graph are ignored")
@pytest.mark.parametrize(
    "make",
    [
        lambda: EDGES.tolist(),
        lambda: EDGES.astype(np.uint8)[::-1, ::-1],
        lambda: np.vstack([EDGES, EDGES[:, ::-1], [[3, 3]]]),
        lambda: KARATE,
        lambda: nx.MultiDiGraph(KARATE),
        lambda: nx.to_scipy_sparse_array(KARATE),
        lambda: scipy.sparse.coo_matrix(np.triu(nx.to_numpy_array(KARATE))),
        lambda: pgr.Network(EDGES, r=np.ones(34), theta=np.arange(34)),
        igraph_graph,
    ],
)
def test_every_kind_of_graph_gives_the_same_map(make):
    network = pgr.embed(make(), seed=1)
    assert network.fingerprint == pgr.embed(EDGES, seed=1).fingerprint
    assert list(network.labels) == list(range(34))


def test_a_path_and_its_layer(tmp_path):
    path = tmp_path / "layers.txt"
    path.write_text("1 n0 n1\n" + "".join(f"2 n{u} n{v}\n" for u, v in EDGES))
    network = pgr.embed(path, layer=2, seed=1)
    assert named_links(network) == {frozenset((f"n{u}", f"n{v}")) for u, v in EDGES}
    assert pgr.embed(pgr.read_edges(path, layer=2), seed=1).fingerprint == network.fingerprint


@pytest.mark.parametrize("name", [lambda i: 7 * i - 20, lambda i: 2**70 + i, lambda i: f"n{i}"])
def test_the_values_of_an_edge_array_become_labels(name):
    pairs = [(name(u), name(v)) for u, v in EDGES.tolist()]
    assert named_links(pgr.embed(pairs, seed=1)) == set(map(frozenset, pairs))


def test_igraph_names_become_labels():
    graph = igraph_graph()
    graph.vs["name"] = [f"n{i}" for i in range(34)]
    assert list(pgr.embed(graph.as_undirected(), seed=1).labels) == graph.vs["name"]


def test_a_stored_zero_is_no_link():
    matrix = nx.to_scipy_sparse_array(KARATE)
    matrix[0, 1] = matrix[1, 0] = 0
    assert pgr.embed(matrix, seed=1).n_edges == len(EDGES) - 1


def test_a_disconnected_graph_gives_its_largest_component_with_one_warning():
    club = nx.relabel_nodes(KARATE, lambda i: ("member", i))
    graph = nx.union_all([nx.path_graph("abc"), club, nx.empty_graph(["alone"])])
    with pytest.warns(UserWarning, match=r"\(34 nodes\).* 4 other nodes were dropped") as caught:
        network = pgr.embed(graph, seed=1)
    assert [warning.filename for warning in caught] == [__file__]
    assert list(network.labels) == list(club)
    assert named_links(network) == set(map(frozenset, club.edges))


@pytest.mark.parametrize("objective", ["likelihood", "routing"])
@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (nx.path_graph(2), "no triangles"),
        (nx.complete_graph(3), "no hubs"),
        (nx.complete_graph(40), "no hubs"),
        (nx.star_graph(300), "no triangles"),
        (nx.balanced_tree(3, 4), "no triangles"),
        (nx.cycle_graph(100), "no triangles .* and has no hubs"),
        (nx.grid_2d_graph(10, 10), "no triangles"),
        (nx.triangular_lattice_graph(10, 10), "no hubs"),
    ],
)
def test_graphs_unlike_the_model_get_a_valid_map_and_a_warning(graph, reason, objective):
    with pytest.warns(UserWarning, match=reason) as caught:
        network = pgr.embed(graph, objective=objective, seed=1)
    assert len(caught) == 1
    assert named_links(network) == set(map(frozenset, graph.edges))
    assert len(set(zip(network.r, network.theta, strict=True))) == len(graph)
    assert -np.inf < network.fit.log_likelihood <= 0


def test_the_fit_is_frozen_pickles_and_gives_the_map_again():
    with warnings.catch_warnings(action="error"):
        network = pgr.embed(EDGES, objective="routing")
    fit = pickle.loads(pickle.dumps(network)).fit
    assert fit == network.fit
    assert (
        pgr.embed(EDGES, objective=fit.objective, seed=fit.seed).fingerprint == network.fingerprint
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.gamma = 3


@pytest.mark.parametrize(
    ("graph", "options", "error", "message"),
    [
        (None, {}, TypeError, "graph must be a path"),
        (pgr.H2(), {}, TypeError, "graph must be a path"),
        ([], {}, ValueError, "graph has no link"),
        ([[4, 4]], {}, ValueError, "graph has no link"),
        (nx.empty_graph(3), {}, ValueError, "graph has no link"),
        ([[0, 1], [2]], {}, ValueError, r"shape \(m, 2\)"),
        (np.ones((3, 3), int), {}, ValueError, "adjacency matrix as scipy"),
        (np.array([[0.5, 1.0]]), {}, TypeError, "got float64"),
        ([[1, "1"]], {}, TypeError, "got int and str"),
        ([[True, False]], {}, TypeError, "got bool"),
        (np.ma.masked_equal(EDGES, 3), {}, ValueError, "masked"),
        (scipy.sparse.csr_array((2, 3)), {}, ValueError, "square"),
        (scipy.sparse.coo_array((10**10, 10**10)), {}, ValueError, "above the limit"),
        ("no-such-file.txt", {}, OSError, "no-such-file"),
        (EDGES, {"layer": 2}, ValueError, "layer=2"),
        (EDGES, {"objective": "speed"}, ValueError, "objective"),
        (EDGES, {"seed": -1}, ValueError, "seed"),
        (EDGES, {"threads": 0}, ValueError, "threads"),
        (EDGES, {"progress": "yes"}, TypeError, "progress"),
    ],
)
def test_bad_arguments_are_named(graph, options, error, message):
    with pytest.raises(error, match=message):
        pgr.embed(graph, **options)


def test_a_map_that_would_not_fit_in_memory_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 50_000_000)
    leaves = np.arange(1, 500_000)
    with pytest.raises(MemoryError, match="mapping 500,000 nodes and 499,999 edges needs about"):
        pgr.embed(np.column_stack([0 * leaves, leaves]))
