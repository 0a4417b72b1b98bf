"""Each mistake in a routing or a demand names its link, node or argument."""

import networkx as nx
import numpy as np
import pytest

import pgr_rs as pgr
from pgr_rs._support import limits

PATH = [("a", "b"), ("b", "c")]
NAN = float("nan")


def graph(**attributes):
    """The path, with the attributes on its first link and first node alone."""
    made = nx.Graph(PATH)
    made.edges["a", "b"].update(attributes)
    made.nodes["a"].update(attributes)
    return made


def play(**rules):
    return pgr.simulate(pgr.route_by_cost(PATH), b=1, c0=1, rules=rules, rounds=1)


def table():
    return pgr.route_by_table([(0, 1)], [[-1, 1], [0, -1]])


MISTAKES = {
    "from 'b' to 'c' is -1": lambda: pgr.route_by_cost(PATH, length=[1, -1]),
    "from 'a' to 'b' is missing or NaN": lambda: pgr.route_by_cost(PATH, length=[NAN, 1]),
    "from 'b' to 'c' is 1.5, but must be from 0 to 1": lambda: pgr.route_by_cost(
        PATH, quality=[1, 1.5]
    ),
    "'km' of the link from 'b' to 'c' is missing.*missing=": lambda: pgr.route_by_cost(
        graph(km=2), length="km"
    ),
    "'km' of the link from 'a' to 'b' is 'far'": lambda: pgr.route_by_cost(
        graph(km="far"), length="km"
    ),
    "'miles', but the graph has only 'km'": lambda: pgr.route_by_cost(graph(km=2), length="miles"),
    r"length must have the shape \(2,\)": lambda: pgr.route_by_cost(PATH, length=[1, 2, 3]),
    "length or quality, not both": lambda: pgr.route_by_cost(PATH, length=[1, 1], quality=[1, 1]),
    "missing must be": lambda: pgr.route_by_cost(PATH, quality=[1, NAN], missing=2),
    "amount is for Lightning": lambda: pgr.route_by_cost(PATH, amount=5),
    "no two nodes can reach each other": lambda: pgr.route_by_cost(PATH, directed=True),
    "node 'b' has no position": lambda: pgr.route_by_position(graph(x=1), "x"),
    "node 'c' has no position": lambda: pgr.route_by_position(PATH, {"a": 1, "b": 2}),
    "node 'a' has no position": lambda: pgr.route_by_position(PATH, [NAN, 1, 2]),
    "'y', but the graph has only 'x'": lambda: pgr.route_by_position(graph(x=1), "y"),
    "latitude of node 'b' is 91": lambda: pgr.route_by_position(
        PATH, [(0, 0), (91, 0), (0, 1)], space="sphere"
    ),
    r"node 'c'.*2\^256 - 1": lambda: pgr.route_by_position(PATH, [1, 2, 2**256], space="xor"),
    "period is only for": lambda: pgr.route_by_position(PATH, [1, 2, 3], period=4),
    "for 'c' from 'a' to 'c', but no link": lambda: pgr.route_by_table(
        PATH, [[-1, 1, 2], [0, -1, 2], [1, 1, -1]]
    ),
    "to 7, which is no node": lambda: pgr.route_by_table([(0, 1)], [[-1, 7], [0, -1]]),
    "detour has no meaning": lambda: pgr.simulate(table(), b=1, c0=1, rules={"detour": 0.5}),
    "'sector' needs angles": lambda: pgr.simulate(table(), b=1, c0=1, placement="sector"),
    "has no r and theta": lambda: table().r,
    r"demand.*'a', 'c'.*-2": lambda: play(demand={("a", "c"): -2}),
    r"demand.*2, 0.*-1": lambda: play(demand=[[0, 1, 1], [1, 0, 1], [-1, 1, 0]]),
    "demand is 0 for every pair": lambda: play(demand=np.eye(3)),
    "demand must have a row and a column for each of the 3": lambda: play(demand=np.ones((2, 2))),
    "label 'z' names no node": lambda: play(demand={("a", "z"): 1}),
    "demand replaces sends": lambda: play(demand=np.ones((3, 3)), sends="degree"),
    "needs gateways=": lambda: play(demand="gateways"),
    "whose file has demands": lambda: play(demand="file"),
    "nobody is served": lambda: play(demand="gateways", gateways={"a"}, refusers={"a"}),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named(message):
    with pytest.raises(ValueError, match=message):
        MISTAKES[message]()


def test_a_table_too_large_is_refused_with_its_estimate(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 10**9)
    n = 200_000
    ring = np.column_stack([np.arange(n), np.roll(np.arange(n), 1)])
    with pytest.raises(MemoryError, match=r"routing table of 200,000 nodes needs about 5\.\d GB"):
        pgr.route_by_cost(ring)
