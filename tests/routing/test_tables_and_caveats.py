"""Positions and next hops from files, and warnings of values that no route uses."""

import warnings

import networkx as nx
import pandas as pd
import pytest

import pgr_rs as pgr

PLACES = {"a": (50, 8), "b": (51, 20), "c": (60, 9)}


@pytest.fixture
def links(tmp_path):
    (tmp_path / "links.csv").write_text("from,to,km\na,b,5\nb,c,7\n")
    return pgr.read_edges(tmp_path / "links.csv")


@pytest.mark.parametrize("names", [("lat", "lon"), ("lon", "lat")])
def test_the_names_of_two_columns_tell_their_order(names, links, tmp_path):
    table = pd.DataFrame(PLACES, index=["lat", "lon"]).T[list(names)]
    table.to_csv(tmp_path / "nodes.csv", index_label="id")
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, table.to_dict("index"))
    read = pgr.read_positions(tmp_path / "nodes.csv", links, names, space="sphere")
    made = [
        pgr.route_by_position(given, positions, space="sphere")
        for given, positions in [(links, PLACES), (links, table), (links, read), (graph, names)]
    ]
    assert len({network.fingerprint for network in made}) == 1


@pytest.mark.parametrize(
    ("names", "order"),
    [(("lat", "lon"), "lat,lon"), (("lon", "lat"), "lon,lat"), ("places", "lat,lon")],
)
def test_an_order_may_repeat_the_names_but_not_contradict_them(names, order):
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {n: {"lat": p[0], "lon": p[1]} for n, p in PLACES.items()})
    network = pgr.route_by_position(graph, names, space="sphere", order=order)
    assert network.fingerprint == pgr.route_by_position(graph, PLACES, space="sphere").fingerprint
    with pytest.raises(ValueError, match="contradicts the positions' names"):
        pgr.route_by_position(graph, names, space="sphere", order=f"{order[4:]},{order[:3]}")


def test_next_hops_are_read_by_label(links, tmp_path):
    (tmp_path / "hops.csv").write_text("via,holder,target\nb,a,c\nc,b,c\n-,c,a\n")
    table = pgr.read_next_hops(tmp_path / "hops.csv", links)
    assert table.tolist() == [[-1, -1, 1], [-1, -1, 2], [-1, -1, -1]]
    with pytest.raises(TypeError, match="read_edges"):
        pgr.read_next_hops(tmp_path / "hops.csv", [(0, 1)])


def test_python_warns_of_link_values_that_no_route_uses(links, tmp_path):
    with pytest.warns(pgr.CaveatWarning, match="'km'.*route_by_cost"):
        pgr.embed(links, objective="tree")
    (tmp_path / "nodes.txt").write_text("id r theta\na 1 0\nb 0 1\nc 1 2\n")
    with pytest.warns(pgr.CaveatWarning, match="'km'.*route_by_cost"):
        pgr.read_network(tmp_path / "links.csv", coordinates=tmp_path / "nodes.txt")
    with pytest.warns(pgr.CaveatWarning, match="'km'.*one hop"):
        pgr.route_by_cost(links)
    with warnings.catch_warnings(action="error"):
        assert [pgr.route_by_cost(links, length=k).distance(0, 2) for k in ("km", None)] == [12, 2]


def test_a_measure_of_angles_says_that_it_needs_them(links):
    run = pgr.simulate(pgr.route_by_cost(links, length="km"), b=9, c0=1, rounds=2, snapshots=[1])
    with pytest.raises(ValueError, match="needs angles"):
        pgr.angular_concentration(run)
