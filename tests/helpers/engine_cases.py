"""Networks and helpers that the engine's tests share."""

import math
import os
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs import reference

PLACEMENTS = ("random", "clustered", "sector", "hubs", "earners")

# The few fixed values make equal radii, equal angles and exact ties common.
radii = st.one_of(
    st.sampled_from([0.0, 1.0, 5.0, 38.0, 100.0]), st.floats(0, 15), st.floats(0, 100)
)
angles = st.one_of(
    st.sampled_from([0.0, -0.0, 1.0, 2.0, 3.0, math.pi, math.tau, -math.pi, -1e-20, 1 + math.tau]),
    st.floats(0, math.tau),
    st.floats(-50, 50),
)
seeds = st.one_of(st.integers(0, 2**64 - 1), st.just(2**64 - 1))
rewards = st.one_of(st.sampled_from([0.0, 2.0, 3.0, 6.0, 12.0]), st.floats(0.01, 60))
LENGTHS = [st.just(1), st.just(math.inf), st.floats(0, 10), st.floats(0, 1e100)]
_coordinates = st.integers(0, 3) | st.floats(-50, 50)
SPACES = {
    "euclidean": st.tuples(_coordinates, _coordinates, _coordinates),
    "sphere": st.tuples(
        st.sampled_from([0, 45, 90]) | st.floats(-90, 90),
        st.sampled_from([0, 90, 180, -90]) | st.floats(-400, 400),
    ),
    "ring": _coordinates,
    "xor": st.integers(0, 15) | st.integers(0, 2**256 - 1),
}


@st.composite
def networks(draw, most_nodes=14):
    """Stars, paths, cliques and arbitrary graphs, often disconnected or with shared positions."""
    n = draw(st.integers(2, most_nodes))
    node = st.integers(0, n - 1)
    shapes = [
        [(0, 1)],
        [(0, leaf) for leaf in range(1, n)],
        [(i, i + 1) for i in range(n - 1)],
        [(i, j) for i in range(min(n, 5)) for j in range(i)],
    ]
    edges = draw(st.sampled_from(shapes)) + draw(st.lists(st.tuples(node, node), max_size=2 * n))
    positions = draw(st.lists(st.tuples(radii, angles), min_size=n, max_size=n))
    for copy, original in draw(st.lists(st.tuples(node, node), max_size=4)):
        positions[copy] = positions[original]
    r, theta = zip(*positions, strict=True)
    return pgr.Network(edges, r=r, theta=theta)


class Twins(NamedTuple):
    engine: pgr.Network
    plain: reference.Network


@st.composite
def routed_networks(draw, most_nodes=10):
    """A network outside the hyperbolic plane and its twin, made from the same arbitrary input."""
    n, directed = draw(st.integers(2, most_nodes)), draw(st.booleans())
    node, cycle = st.integers(0, n - 1), [(i, (i + 1) % n) for i in range(n)]
    edges = draw(st.sampled_from([cycle, [(0, 1), (1, 0)]]))
    extra = draw(st.lists(st.tuples(node, node), max_size=3 * n))
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(range(n))
    kind = draw(st.sampled_from(["cost", "cost", "cost", "table", *SPACES]))
    if kind == "cost":
        length = st.sampled_from([0, 0.1, 0.2, 0.3, 1]) | draw(st.sampled_from(LENGTHS))
        lengths = [
            draw(length.filter(math.isfinite) if k < len(edges) else length)
            for k in range(len(edges + extra))
        ]
        graph.add_weighted_edges_from(
            (*ends, own) for ends, own in zip(edges + extra, lengths, strict=True)
        )
        by_hops, seed = draw(st.booleans()), draw(seeds)
        with warnings.catch_warnings(action="ignore"):
            engine = pgr.route_by_cost(graph, length=None if by_hops else "weight", seed=seed)
        arguments = {"directed": directed, "seed": seed, "labels": range(n)}
        return Twins(
            engine,
            reference.route_by_cost(
                edges + extra, length=None if by_hops else lengths, **arguments
            ),
        )
    graph.add_edges_from(edges := edges + extra)
    if kind == "table":
        choices = [st.sampled_from([*sorted(set(graph[i]) - {i}) * 4, -1]) for i in range(n)]
        table = [draw(st.lists(own, min_size=n, max_size=n)) for own in choices]
        return Twins(
            pgr.route_by_table(graph, table),
            reference.route_by_table(edges, table, directed=directed),
        )
    positions = draw(st.lists(SPACES[kind], min_size=n, max_size=n))
    space = {"space": kind, "period": draw(st.sampled_from([1.0, 6.0])) if kind == "ring" else 1}
    return Twins(
        pgr.route_by_position(graph, positions, **space),
        reference.route_by_position(edges, positions, directed=directed, **space),
    )


def strategies_of(network):
    mostly_true = st.sampled_from([True, True, True, False])
    return st.lists(mostly_true, min_size=network.n_nodes, max_size=network.n_nodes)


@st.composite
def rules_for(draw, network):
    """Any combination of fields. Each is left out about half the time."""
    n, labels = network.n_nodes, list(network.labels)
    chance = st.sampled_from([1.0, 0.5, 0.0]) | st.floats(0, 1)
    amount = st.sampled_from([0.0, 0.5, 1.0, 2.0]) | st.floats(1e-3, 10)
    by_node = st.lists(amount, min_size=n, max_size=n)
    extreme = st.lists(st.sampled_from([0, 1e-90, 1, 1e90]), min_size=n, max_size=n)
    weights = st.just("degree") | (by_node | extreme).filter(lambda w: np.count_nonzero(w) > 1)
    fields = {
        "noise": amount,
        "update": st.sampled_from(["best_response", "imitate_best"]),
        "compare": st.just("per_link"),
        "mutation": st.sampled_from([0.05, 0.3, 1.0]),
        "revision": chance,
        "commitment": st.integers(1, 12),
        "fee": amount,
        "detour": chance,
        "boycott": chance,
        "messages": st.floats(0.001, 4),
        "sends": weights,
        "receives": weights,
        "cost": amount | by_node | by_node.map(lambda costs: dict(zip(labels, costs, strict=True))),
        "refusers": st.sets(st.sampled_from(labels), min_size=1, max_size=3),
    }
    if network.routing.kind == "table":
        del fields["detour"]
    chosen = {name: draw(values) for name, values in fields.items() if draw(st.booleans())}
    if not {"sends", "receives"} & chosen.keys() and draw(st.booleans()):
        chosen |= draw(demands_for(network, chosen.get("refusers", set())))
    return pgr.Rules(**chosen)


@st.composite
def demands_for(draw, network, refusers):
    """The fields of a matrix, a mapping or gateways, in which some pair sends."""
    n, labels = network.n_nodes, list(network.labels)
    client, gateway = draw(st.sampled_from(network._arcs().tolist()))
    if labels[gateway] not in refusers and draw(st.booleans()):
        others = draw(st.sets(st.sampled_from(labels), max_size=3))
        return {"demand": "gateways", "gateways": {labels[gateway]} | others - {labels[client]}}
    amount = st.sampled_from([0, 0, 1, 1e-90, 1e90]) | st.floats(0, 10)
    matrix = np.reshape(draw(st.lists(amount, min_size=n * n, max_size=n * n)), (n, n)) * 1.0
    matrix[client, gateway] = 1
    by_pair = {(labels[i], labels[j]): matrix[i, j] for i, j in np.argwhere(matrix)}
    return {"demand": draw(st.sampled_from([matrix, by_pair]))}


def each_rule(network):
    """Each field on its own, and then many at once."""
    nodes, hub = np.arange(network.n_nodes), network.labels[network.degree.argmax()]
    fields = [
        {},
        {"noise": 0},
        {"update": "imitate_best"},
        {"update": "best_response"},
        {"compare": "per_link"},
        {"mutation": 0.05},
        {"revision": 0.3},
        {"commitment": 5},
        {"fee": 2},
        {"detour": 0.5},
        {"boycott": 1},
        {"messages": 2.5},
        {"sends": "degree"},
        {"receives": np.sqrt(network.degree)},
        {"cost": 0.5 + nodes % 3},
        {"refusers": {hub}},
    ]
    together = {name: value for each in fields[2:] for name, value in each.items()}
    return [pgr.Rules(**each) for each in (*fields, together)]


def twin(network):
    return reference.Network(network.edges, r=network.r, theta=network.theta, labels=network.labels)


def ring(n):
    nodes = np.arange(n)
    edges = np.column_stack([nodes, (nodes + 1) % n])
    return pgr.Network(edges, r=np.full(n, 10.0), theta=math.tau * nodes / n)


def assert_run_is_reference(network, *, realization=0, rounds, threads=None, **arguments):
    network, its_twin = network if isinstance(network, Twins) else (network, twin(network))
    run = pgr.simulate(
        network,
        realizations=realization + 1,
        rounds=rounds,
        snapshots=range(rounds),
        threads=threads,
        **arguments,
    )
    plain = reference.simulate(its_twin, realization=realization, rounds=rounds, **arguments)
    assert run["n_nodes"].values[realization] == network.n_nodes
    for name in set(run.data_vars) - {"n_nodes", "r", "theta"}:
        found, expected = run[name].values[realization], getattr(plain, name)
        assert np.array_equal(found, expected, equal_nan=True), (name, found, expected)
    return plain


def run_python(code, *arguments, **environment):
    """The output of a new interpreter, which must exit cleanly. It can import the tests."""
    tests = Path(__file__).parents[1]
    path = os.pathsep.join(entry for entry in sys.path if tests in Path(entry).parents)
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code), *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1", **environment},
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
