"""Networks, models and results as Python objects."""

import dataclasses
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from engine_cases import networks, run_python, twin
from hypothesis import given, settings

import pgr_rs as pgr

FORMATS = Path(__file__).parents[1] / "formats"
MODEL = pgr.H2(n=300, gamma=2.7, temperature=0.2, mean_degree=5, keep="giant", calibrate=True)


def sample(**changes):
    """Two components, and a node without links."""
    positions = {"r": [1, 2, 0, 300, 4.5, 5], "theta": [0.1, -7, 3, 20, 0.5, 6]}
    arguments = {**positions, "labels": ["a", 7, ("b", 1), "é", "7", "lone"], **changes}
    edges = arguments.pop("edges", [(4, 1), (0, 2), (1, 4), (3, 3), (3, 1)])
    return pgr.Network(edges, **arguments)


def test_a_network_keeps_the_callers_nodes_and_each_link_once():
    network = sample()
    assert (network.n_nodes, network.n_edges) == (6, 3)
    assert network.edges.tolist() == [[0, 2], [1, 3], [1, 4]]
    assert network.degree.tolist() == [1, 2, 1, 1, 1, 0]
    assert network.theta.tolist() == [0.1, -7, 3, 20, 0.5, 6]
    assert (network.index(7), network.index("7")) == (1, 4)
    part = network.largest_component()
    assert (part.labels, part.r.tolist()) == ((7, "é", "7"), [2, 300, 4.5])
    assert part.edges.tolist() == [[0, 1], [0, 2]]


@settings(max_examples=30)
@given(networks())
def test_links_and_degrees_are_the_references(network):
    plain = twin(network)
    assert list(map(tuple, network.edges.tolist())) == plain.edges
    assert network.degree.tolist() == [len(own) for own in plain.neighbours]


def test_a_network_cannot_be_changed():
    r = np.array([1.0, 2.0])
    network = pgr.Network([(0, 1)], r=r, theta=[0, 1])
    r[0] = 9
    assert network.r.tolist() == [1, 2]
    for name in ("edges", "degree", "r", "theta"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(network, name)[0] = 1
        with pytest.raises(AttributeError):
            setattr(network, name, r)
    with pytest.raises(dataclasses.FrozenInstanceError):
        MODEL.n = 5


def test_arrays_of_any_layout_are_read_alike():
    expected = sample()
    odd = sample(
        edges=np.asfortranarray(expected.edges.astype(">i2"))[::-1, ::-1],
        r=np.repeat(expected.r, 2).astype(np.float32)[::2],
        theta=np.frombuffer(b"x" + expected.theta.tobytes(), offset=1),
    )
    assert odd.fingerprint == expected.fingerprint
    any_bytes = np.array([0, 255, 0, 2, 7, 0], dtype=np.uint8).view(bool)
    assert odd.route(3, 4, cooperators=any_bytes).outcome == "delivered"


def test_the_fingerprint_follows_links_and_positions_but_not_labels():
    changes = [{}, {"edges": [(0, 2), (1, 3)]}, {"r": [1] * 6}, {"theta": [1] * 6}]
    assert len({sample(**change).fingerprint for change in changes}) == 4
    assert sample(labels=None).fingerprint == sample().fingerprint


def test_snapshots_keep_their_order_and_pad_smaller_networks():
    run = pgr.simulate(MODEL, b=20, c0=0.5, rounds=9, snapshots=[8, 0, 3], realizations=4, seed=1)
    assert run["snapshot"].values.tolist() == [8, 0, 3]
    assert run["cooperator"].dims == run["payoff"].dims == ("realization", "snapshot", "node")
    assert run["cooperator"].dtype == np.int8
    padding = run["node"] >= run["n_nodes"]
    assert padding.any()
    assert ((run["cooperator"] == -1) == padding).all()
    for name in ("payoff", "r", "theta"):
        assert (run[name].isnull() == padding).all()
    shares = (run["cooperator"] == 1).sum("node") / run["n_nodes"]
    np.testing.assert_array_equal(shares, run["cooperation"].values[:, [8, 0, 3]])


def test_a_fixed_network_adds_its_labels():
    run = pgr.simulate(sample(labels=list("uvwxyz")), b=1, c0=1, rounds=1, snapshots=[0], seed=1)
    assert run["label"].values.tolist() == list("uvwxyz")


def assert_same_network(found, expected):
    assert (found.fingerprint, found.labels) == (expected.fingerprint, expected.labels)
    assert found.route(3, 4) == expected.route(3, 4)


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_networks_and_models_pickle(protocol):
    for network in (sample(), MODEL.generate(seed=1)):
        assert_same_network(pickle.loads(pickle.dumps(network, protocol)), network)
    assert pickle.loads(pickle.dumps(MODEL, protocol)) == MODEL


def test_pickles_of_format_version_1_still_open():
    assert_same_network(pickle.loads((FORMATS / "network-1.pickle").read_bytes()), sample())
    model = pickle.loads((FORMATS / "h2-1.pickle").read_bytes())
    assert model == MODEL
    assert model.generate(seed=1).fingerprint == MODEL.generate(seed=1).fingerprint


def test_every_other_released_class_opens_from_the_path_that_its_pickle_names():
    stored = (FORMATS / "objects-1.pickle").read_bytes()
    code = "import pickle, sys; print(len(pickle.loads(bytes.fromhex(sys.argv[1]))))"
    assert run_python(code, stored.hex()) == "6\n"  # also before pgr_rs is imported
    mapped, route, routed, stretched, graph, error = pickle.loads(stored)
    assert mapped.fit == pgr.embed(graph, seed=1).fit
    assert route == mapped.route(0, 33)
    assert routed == pgr.navigability(mapped, pairs="all")
    assert stretched == pgr.stretch(mapped, pairs="all")
    assert isinstance(error, pgr.MissingCoordinates)
    assert (error.edges.n_nodes, error.edges.n_edges) == (graph.n_nodes, graph.n_edges) == (34, 78)


@pytest.mark.parametrize("value", [sample(), MODEL])
def test_a_newer_pickle_is_refused_by_name(value):
    with pytest.raises(ValueError, match=r"format version 99.*upgrade"):
        object.__new__(type(value)).__setstate__(value.__getstate__() | {"version": 99})


def test_a_fit_without_a_tail_equals_its_copy():
    fit = pgr.embed([(0, 1), (1, 2)], objective="tree", seed=1).fit
    copy = dataclasses.replace(fit, gamma=float("nan"))
    assert np.isnan(fit.gamma) and len({fit, copy}) == 1
    assert fit != dataclasses.replace(fit, seed=2)


@pytest.mark.parametrize("colour", [{}, {"r": 153, "g": 0, "b": 9}])
def test_our_graphml_comes_back_through_networkx(tmp_path, colour):
    network = MODEL.generate(seed=1)
    pgr.write_network(network, tmp_path / "map.graphml")
    graph = nx.read_graphml(tmp_path / "map.graphml")
    nx.set_node_attributes(graph, dict.fromkeys(graph, colour))
    assert pgr.Network.from_networkx(graph).fingerprint == network.fingerprint
