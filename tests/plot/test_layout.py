"""Where the nodes of a network outside the hyperbolic plane are drawn."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist
from scipy.stats import spearmanr

import pgr_rs as pgr
from pgr_rs._drawing.layout import layout_of

EVEREST = (27.988, 86.925)


def placed(graph, places):
    for node, (lat, lon) in places.items():
        graph.nodes[node].update(lat=lat, lon=lon)
    return pgr.route_by_cost(graph)


def town(n):
    spread = np.random.default_rng(1).uniform(-0.05, 0.05, (n, 2))
    return dict(enumerate((spread + np.array([53.08, 8.8])).tolist()))


@pytest.mark.parametrize("middle", [(53, 9), (-17, 179.9), (-17, -179.9), (89.9, 0)])
def test_places_keep_their_distances_anywhere_on_earth(middle):
    spread = np.random.default_rng(2).uniform(-0.09, 0.09, (12, 2)) * [1, 3] + middle
    spread[:, 1] = (spread[:, 1] + 180) % 360 - 180
    network = pgr.route_by_position(nx.cycle_graph(12), spread, space="sphere")
    layout = layout_of(network)
    km = [6371 * network.distance(i, j) for i in range(12) for j in range(i + 1, 12)]
    assert layout.kind == "places" and not layout.distant.any()
    np.testing.assert_allclose(pdist(layout.points), km, rtol=1e-3)
    assert layout.scale_bar.text == f"{layout.scale_bar.length:g} km"


def test_north_is_up_and_east_is_right():
    network = placed(nx.path_graph(3), {0: (50, 10), 1: (50.001, 10), 2: (50, 10.001)})
    layout = layout_of(network)
    expected = [[0, 0.1112], [0.0715, 0]]
    np.testing.assert_allclose(layout.points[1:] - layout.points[0], expected, atol=1e-4)
    assert layout.scale_bar == (0.02, "20 m")


def test_a_map_of_the_world_has_no_scale_bar():
    cities = {0: (51, 0), 1: (36, 140), 2: (-34, 151), 3: (-12, -77), 4: (41, -74)}
    layout = layout_of(placed(nx.cycle_graph(5), cities))
    assert layout.scale_bar is None
    assert layout.points.tolist() == [[lon, lat] for lat, lon in cities.values()]


@pytest.mark.parametrize("n", [5, 60])
def test_an_outlier_is_drawn_at_the_edge_on_its_side(n):
    layout = layout_of(placed(nx.cycle_graph(n), town(n) | {0: EVEREST}))
    assert np.flatnonzero(layout.distant).tolist() == [0]
    assert np.ptp(layout.points, axis=0).max() < 13
    assert layout.points[:, 0].argmax() == 0


def test_a_crowd_at_one_address_makes_nobody_distant():
    crowd = dict.fromkeys(range(10, 200), (53.08, 8.8))
    assert not layout_of(placed(nx.cycle_graph(200), town(10) | crowd)).distant.any()


def test_nodes_without_a_place_stand_apart_near_their_neighbours():
    graph = nx.cycle_graph(20)
    graph.add_edges_from([(3, 20), (3, 21), (21, 22), (5, 23), (9, 23)])
    layout = layout_of(placed(graph, town(20)))
    points, width = layout.points, np.ptp(layout.points, axis=0).max()
    assert np.flatnonzero(layout.guessed).tolist() == [20, 21, 22, 23]
    expected = [points[3]] * 3 + [(points[5] + points[9]) / 2]
    np.testing.assert_allclose(points[20:], expected, atol=0.03 * width)
    assert pdist(points[[3, 20, 21, 22]]).min() > 0.002 * width


@pytest.mark.parametrize("places", [town(5), dict.fromkeys(range(10), (53, 9))])
def test_too_few_places_are_not_used(places):
    assert layout_of(placed(nx.cycle_graph(10), places)).kind == "links"


def test_positions_are_used_where_they_can_be_drawn():
    square, corners = nx.cycle_graph(4), [[0, 0], [8, 0], [8, 4], [0, 4]]
    plane = layout_of(pgr.route_by_position(square, corners))
    assert (plane.points.tolist(), plane.scale_bar) == (corners, (2, "2"))
    ring = layout_of(pgr.route_by_position(square, [0, 2, 4, -2], space="ring", period=8))
    np.testing.assert_allclose(ring.points, [[1, 0], [0, 1], [-1, 0], [0, -1]], atol=1e-12)
    assert layout_of(pgr.route_by_position(square, np.eye(4))).kind == "links"


def test_links_unfold_a_grid_the_same_way_each_time():
    grid = nx.grid_2d_graph(12, 12)
    first, again = (layout_of(pgr.route_by_cost(grid)).points for _ in range(2))
    np.testing.assert_array_equal(first, again)
    assert spearmanr(pdist(first), pdist(list(grid))).statistic > 0.97


def test_links_part_twins_and_keep_loose_parts_in_the_picture():
    graph = nx.disjoint_union_all([nx.star_graph(20), nx.path_graph(2), nx.empty_graph(3)])
    gaps = pdist(layout_of(pgr.route_by_position(graph, range(26), space="xor")).points)
    assert gaps.min() > 0.03 * gaps.max()


def test_a_layout_needs_no_matplotlib():
    code = "import sys, pgr_rs._drawing.layout; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
