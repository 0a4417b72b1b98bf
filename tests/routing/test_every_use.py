"""A network of any routing serves wherever a hyperbolic one does."""

import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import xarray as xr
from study_cases import LOOPBACK

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SAMPLE = Path(__file__).parents[1] / "formats/routed-2.pickle"
GRID = {"b": [6, 30], "c0": [0.3, 0.9], "rounds": 12, "realizations": 4, "seed": 1}


def networks():
    graph = nx.relabel_nodes(nx.grid_2d_graph(5, 6), "{0[0]}-{0[1]}".format)
    for k, (*_, link) in enumerate(graph.edges(data=True)):
        link.update(there=1 + k % 3, back=k % 4)
    for k, node in enumerate(graph.nodes.values()):
        node.update(name=f"router {k}", lat=50 + k // 6, lon=8 + k % 6, gateway=k in (0, 29))
    by_cost = pgr.route_by_cost(graph, length=("there", "back"), seed=3)
    return {
        "cost": by_cost,
        "sphere": pgr.route_by_position(graph, "places", space="sphere"),
        "xor": pgr.route_by_position(graph, [k**40 for k in range(30)], space="xor"),
        "table": pgr.route_by_table(graph, by_cost.next_hops()),
    }


def demand():
    return pgr.Rules(demand=np.arange(900).reshape(30, 30) % 7)


@pytest.fixture(params=["cost", "sphere", "xor", "table"])
def network(request):
    return networks()[request.param]


@pytest.mark.parametrize("rules", [None, demand(), pgr.Rules(demand="gateways")])
def test_a_cell_and_a_game_equal_simulate(network, rules):
    grid = pgr.sweep(network, rules=rules, **GRID)
    run = pgr.simulate(network, rules=rules, **GRID | {"b": 30, "c0": 0.9}, threads=1)
    cell = grid.sel(b=30, c0=0.9).squeeze()
    assert cell.stationary_success.values.tolist() == run.stationary_success.values.tolist()
    game, shares = pgr.Game(network, b=30, c0=0.9, rules=rules, seed=1), []
    for _ in range(12):
        shares.append(game.play().success)
        game.update()
    assert shares == run.success[0].values.tolist() and max(shares) > 0


def test_a_checkpoint_resumes_only_its_own_routing_and_demand(network, tmp_path):
    arguments = {**GRID, "rules": demand(), "checkpoint": tmp_path}
    pgr.sweep(network, **arguments | {"realizations": 2})
    resumed = pgr.sweep(network, **arguments)
    xr.testing.assert_identical(resumed, pgr.sweep(network, **arguments | {"checkpoint": None}))
    with pytest.raises(ValueError, match="network"):
        pgr.sweep(pgr.route_by_cost(network, length=None), **arguments)
    with pytest.raises(ValueError, match="demand"):
        pgr.sweep(network, **arguments | {"rules": pgr.Rules(demand=np.ones((30, 30)))})


def test_a_cluster_gives_the_same_numbers():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(n_workers=1, **LOOPBACK) as cluster,
        distributed.Client(cluster) as client,
    ):
        for network in networks().values():
            there, here = (
                pgr.sweep(network, rules=demand(), client=where, **GRID) for where in (client, None)
            )
            xr.testing.assert_identical(there, here)


def test_advice_is_given_saved_and_loaded(network, tmp_path):
    advice = pgr.recruit(network, b=40, rules=pgr.Rules(demand="gateways"), rounds=20, seed=1)
    assert advice["name"].values.tolist() == list(network.names)
    pgr.save(advice, tmp_path / "advice.nc")
    xr.testing.assert_identical(pgr.load(tmp_path / "advice.nc"), advice)


@pytest.mark.parametrize("suffix", ["txt", "graphml"])
def test_a_saved_network_plays_the_same_game(network, suffix, tmp_path):
    pgr.write_network(network, tmp_path / f"mesh.{suffix}")
    copy = pgr.read_network(tmp_path / f"mesh.{suffix}")
    assert (copy.fingerprint, copy.names) == (network.fingerprint, network.names)
    rules = pgr.Rules(demand="gateways")
    xr.testing.assert_equal(*(pgr.sweep(each, rules=rules, **GRID) for each in (copy, network)))


@pytest.mark.parametrize("stored", [False, True])
def test_pickles_keep_the_routing_and_what_is_known_of_the_nodes(stored):
    made = networks()
    data = SAMPLE.read_bytes() if stored else pickle.dumps((made, demand()))
    copies, rules = pickle.loads(data)
    assert rules == demand()
    for kind, network in made.items():
        copy = copies[kind]
        assert (copy.fingerprint, copy.routing) == (network.fingerprint, network.routing)
        assert (copy.labels, copy.names[1]) == (network.labels, "router 1")
        assert copy.gateways == {"0-0", "4-5"} and copy.places[7].tolist() == [51, 9]
        assert (copy.next_hops() == network.next_hops()).all()
