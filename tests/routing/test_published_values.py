"""Values that separate plain implementations found on real networks."""

import json

import numpy as np
import pytest

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def mean_length(network):
    """Over all ordered pairs. Each pass adds a hop to the routes that have arrived."""
    n, table = network.n_nodes, network.next_hops()
    graph = network.to_networkx()
    lengths = np.zeros((n, n), np.float32 if n > 1000 else float)
    for source, target, length in graph.edges(data="length"):
        lengths[network.index(source), network.index(target)] = length
    total = 0.0
    for target in range(n):
        holders, toward = np.delete(np.arange(n), target), table[:, target]
        while len(holders):
            total += lengths[holders, toward[holders]].sum(dtype=float)
            holders = toward[holders][toward[holders] != target]
    return total / (n * (n - 1))


def mean_hops(network):
    return pgr.navigability(network, pairs="all").mean_hops


@pytest.fixture(scope="module")
def backbone(data_dir):
    file = data_dir / "routed/germany50.json"
    content = json.loads(file.read_text())
    there = np.array([link["dist"] for link in content.get("edges") or content["links"]])
    return {
        "hops": pgr.route_by_cost(file, length=None),
        "dist": pgr.route_by_cost(file),
        "uphill": pgr.route_by_cost(file, length=np.column_stack([there, 3 * there])),
        "sphere": pgr.route_by_position(file, "pos", space="sphere", order="lon,lat"),
    }


def test_the_routes_of_a_backbone(backbone):
    assert {(each.n_nodes, each.n_edges) for each in backbone.values()} == {(50, 88)}
    hops = [mean_hops(each) for each in backbone.values()]
    assert hops == pytest.approx([4.048163, 4.462857, 4.718367, 4.418220], abs=1e-6)
    assert mean_length(backbone["dist"]) == pytest.approx(376.483453, abs=1e-6)
    assert pgr.navigability(backbone["sphere"], pairs="all").success_rate == 2360 / 2450


@pytest.mark.parametrize(
    ("file", "arguments", "size", "length"),
    [
        (
            "leipzig-quality.csv",
            {"quality": ("source_tq", "target_tq"), "missing": 1},
            (210, 413),
            8.518177,
        ),
        ("bremen-meshviewer.json", {}, (827, 1148), 4.298483),
    ],
)
def test_meshes_by_quality(data_dir, file, arguments, size, length):
    mesh = pgr.route_by_cost(data_dir / "routed" / file, **arguments)
    assert (mesh.n_nodes, mesh.n_edges) == size
    assert mean_length(mesh) == pytest.approx(length, abs=1e-6)


def test_lightning_by_its_base_fees(data_dir):
    file = data_dir / "routed/lightning-fees.csv"
    network = pgr.route_by_cost(file, length="fee_base", directed=True)
    assert (network.n_nodes, network.to_networkx().number_of_edges()) == (5992, 54186)
    assert mean_length(network) == pytest.approx(1978.813250, abs=1e-4)
    assert mean_hops(network) == pytest.approx(3.669823, abs=1e-6)


@pytest.mark.parametrize(
    ("routing", "rules", "success", "cooperation"),
    [
        ("dist", {}, 0.117, 0.287),
        ("dist", {"demand": "file"}, 0.713, 0.835),
        ("dist", {"detour": 1}, 0.957, 0.964),
        ("uphill", {}, 0.071, 0.213),
        ("uphill", {"demand": "file", "detour": 1}, 0.980, 0.973),
        ("sphere", {}, 0.095, 0.258),
    ],
)
def test_the_game_on_a_backbone(backbone, routing, rules, success, cooperation):
    network = backbone[routing]
    start = {label for label in network.labels if int(label) % 3}
    runs = pgr.sweep(
        network, b=8, cooperators=start, rules=rules, rounds=20, realizations=20_000, seed=1
    )
    found = [runs[f"stationary_{name}"].mean().item() for name in ("success", "cooperation")]
    assert found == pytest.approx([success, cooperation], abs=0.01)
