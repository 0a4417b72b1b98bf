"""Format 3 keeps a network of any routing whole, and a bare edge list is one that igraph reads."""

import functools
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from file_helpers import links, saved, strict

import pgr_rs as pgr

pytestmark = strict

SAMPLES = Path(__file__).parents[1] / "formats"
KINDS = ("cost", "euclidean", "sphere", "ring", "xor", "table", "map")
SOURCE = """{"directed": true, "multigraph": false,
"graph": {"demands": {"a/b": {"New York": 2.5, "=c": 1e20}, "d": {"a/b": 1}}},
"nodes": [
 {"id": "a/b", "name": "<Köln> & \\"co\\"", "lat": -33.5, "lon": 151.25, "gateway": true},
 {"id": "New York", "name": "=1+1", "lat": 0.1, "lon": -74},
 {"id": "lost one", "name": "100% off"}, {"id": "=c", "name": "=1+1"}, {"id": "d"}],
"links": [
 {"source": "a/b", "target": "New York", "km": 0.1},
 {"source": "New York", "target": "=c", "km": 0},
 {"source": "a/b", "target": "d", "km": 0.1}, {"source": "d", "target": "=c", "km": 0},
 {"source": "=c", "target": "a/b", "km": 7}]}"""


@pytest.fixture(scope="module")
def networks(tmp_path_factory):
    file = saved(tmp_path_factory.mktemp("routed"), SOURCE)
    with warnings.catch_warnings(action="ignore"):
        by_cost = pgr.route_by_cost(file, length="km", seed=2**63 + 5)
        mapped = pgr.embed(file, objective="tree", seed=1)
    by_position = functools.partial(pgr.route_by_position, file)
    return {
        "cost": by_cost,
        "euclidean": by_position(np.arange(15).reshape(5, 3) / -7),
        "sphere": by_position([[0, 0], [90, 200], [-1, 2], [3, 4], [5, 6]], space="sphere"),
        "ring": by_position([0.1, 2, 3, 4, 9], space="ring", period=2.5),
        "xor": by_position([0, 2**256 - 1, 10, 2**64, 3], space="xor"),
        "table": pgr.route_by_table(by_cost, by_cost.next_hops()),
        "map": mapped,
    }


def whole(network):
    known = network._annotations
    rules = pgr.Rules(demand="file")
    with warnings.catch_warnings(action="ignore"):
        runs = pgr.simulate(network, b=9, c0=0.7, rules=rules, rounds=6, realizations=5, seed=1)
    return (
        (network.fingerprint, network.routing, repr(network.fit), runs.success.values.tolist()),
        (network.labels, network.names, network.places.tobytes(), network.gateways),
        (known.demands, known.left_out, known.ignored),
    )


@pytest.mark.parametrize("name", ["n.txt", "n.graphml.gz"])
@pytest.mark.parametrize("kind", KINDS)
def test_one_file(tmp_path, networks, kind, name):
    pgr.write_network(networks[kind], tmp_path / name)
    assert whole(pgr.read_network(tmp_path / name)) == whole(networks[kind])


@pytest.mark.parametrize(("links", "nodes"), [("l.csv", "n.csv"), ("l.ncol", "n.txt")])
def test_a_map_in_two_files(tmp_path, networks, links, nodes):
    pgr.write_network(networks["map"], tmp_path / links, coordinates=tmp_path / nodes)
    again = pgr.read_network(tmp_path / links, coordinates=tmp_path / nodes)
    assert whole(again) == whole(networks["map"])


@pytest.mark.parametrize(
    "name", ["cost.txt", "cost.graphml", "xor.txt", "sphere.txt", "table.txt", "map.txt"]
)
def test_stored_files(networks, name):
    stored = pgr.read_network(SAMPLES / f"network-3-{name}")
    assert whole(stored) == whole(networks[name.partition(".")[0]])


def test_a_stored_pair(networks):
    edges, nodes = (SAMPLES / f"network-3-{kind}.csv" for kind in ("edges", "coordinates"))
    assert whole(pgr.read_network(edges, coordinates=nodes)) == whole(networks["map"])


def test_a_trip_through_networkx(tmp_path, networks):
    graph = nx.read_graphml(SAMPLES / "network-3-cost.graphml")
    assert graph.edges["=c", "a/b"] == {"length": 7} and graph.nodes["a/b"]["gateway"] is True
    nx.write_graphml(graph, tmp_path / "again.graphml")
    assert whole(pgr.read_network(tmp_path / "again.graphml")) == whole(networks["cost"])


def test_a_saved_network_can_be_routed_anew(networks):
    again = pgr.route_by_cost(SAMPLES / "network-3-cost.txt", seed=networks["cost"].routing.seed)
    assert (again.fingerprint, again.names) == (
        networks["cost"].fingerprint,
        networks["cost"].names,
    )


def test_a_map_that_needs_nothing_new_stays_in_format_2(tmp_path):
    with pytest.warns(UserWarning, match="not connected"):
        network = pgr.embed([(0, 1), (1, 2), (3, 4)], objective="tree")
    pgr.write_network(network, tmp_path / "map.txt")
    assert (tmp_path / "map.txt").read_text().startswith("# pgr-rs network, format 2:")


def test_only_a_map_has_coordinates_to_write_apart(tmp_path, networks):
    with pytest.raises(ValueError, match=r"cheapest paths by km is saved in one file"):
        pgr.write_network(networks["cost"], tmp_path / "l.csv", coordinates=tmp_path / "n.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("cost.txt", " 7.0", " -7", r"line \d+: a link needs a length"),
        ("cost.graphml", ">7.0<", ">nan<", r"line \d+: a link needs a length"),
        ("cost.txt", "seed=", "seed=-", "the routing .* is damaged"),
        ("cost.txt", "-33.5", "-93.5", "line 4: latitude of node 'a/b'"),
        ("cost.txt", "=2.5", "=-2.5", "line 4: demands of node 'a/b'"),
        ("xor.txt", " 0xa\n", " -0xa\n", "position of node 'lost one'"),
        ("sphere.txt", "90.0/", "91.0/", "position of node 'New York'"),
        ("table.txt", "0/0/-1/0", "0/1/-1/0", "next_hops of node '=c'"),
        ("table.txt", "York", "Yolk", "renamed or sorted"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, name, old, new, message):
    text = (SAMPLES / f"network-3-{name}").read_text("utf-8")
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        pgr.read_network(saved(tmp_path, text.replace(old, new)))


def test_igraph_reads_a_bare_edge_list(tmp_path):
    network = pgr.H2(n=200, keep="all", calibrate=True).generate(seed=1)
    pgr.write_network(network, tmp_path / "l.ncol", coordinates=tmp_path / "n.txt")
    by_number = igraph.Graph.Read_Edgelist(str(tmp_path / "l.ncol"), directed=False)
    assert sorted(by_number.get_edgelist()) == list(map(tuple, network.edges.tolist()))
    by_name = igraph.Graph.Read_Ncol(str(tmp_path / "l.ncol"), directed=False)
    found = {frozenset(map(int, by_name.vs[link]["name"])) for link in by_name.get_edgelist()}
    assert found == links(network)


def rounded(folder, network):
    pgr.write_network(network, folder / "map.txt")
    lines = (folder / "map.txt").read_text().splitlines()
    for row in range(3, 3 + network.n_nodes):
        label, r, theta = lines[row].split()
        lines[row] = f"{label} {float(r):.6f} {float(theta):.6f}"
    return saved(folder, "\n".join(lines) + "\n")


@pytest.mark.parametrize("as_released", [False, True])
def test_a_rounded_tree_map_is_tried_again(tmp_path, as_released):
    deep = pgr.embed(nx.random_labeled_tree(20_000, seed=1), objective="tree", seed=1)
    file = rounded(tmp_path, deep)
    if as_released:
        for each in (file, tmp_path / "map.txt"):
            each.write_text(each.read_text().replace(" bits=", " other="))
    assert pgr.read_network(tmp_path / "map.txt").fit.objective == "tree"
    with pytest.warns(UserWarning, match=r"was a tree map.*delivers about \d\d"):
        again = pgr.read_network(file)
    assert again.fit is None and pgr.navigability(again, pairs=999, seed=1).success_rate < 0.9


def test_a_rounded_tree_map_that_still_delivers_all_keeps_its_fit(tmp_path):
    shallow = pgr.embed(nx.balanced_tree(2, 3), objective="tree", seed=1)
    assert pgr.read_network(rounded(tmp_path, shallow)).fit.objective == "tree"
