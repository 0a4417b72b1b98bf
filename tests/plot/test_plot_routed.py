"""Figures of networks that route by cost, by position or by a table."""

import networkx as nx
import numpy as np
import pytest
from PIL import Image

import pgr_rs as pgr
from pgr_rs._drawing.layout import layout_of

NAMES = ["$x$", r"$\broken{$", "twin", "twin", "mast", "far", "lost"]


@pytest.fixture(scope="module")
def graph():
    graph = nx.relabel_nodes(nx.wheel_graph(7), "id{}".format)
    places = [(53, 9), (53.1, 9), (53, 9.1), (52.9, 9), (53, 8.9), (28, 87), (None, None)]
    for node, name, (lat, lon) in zip(graph, NAMES, places, strict=True):
        graph.nodes[node].update(name=name, lat=lat, lon=lon)
    return graph


@pytest.fixture(scope="module", params=["cost", "position", "table"])
def network(request, graph):
    by_cost = pgr.route_by_cost(graph)
    if request.param == "position":
        return pgr.route_by_position(graph, range(7), space="xor")
    return by_cost if request.param == "cost" else pgr.route_by_table(graph, by_cost.next_hops())


def played(network):
    return pgr.simulate(network, b=30, cooperators={"mast"}, rounds=3, snapshots=[0, 2], seed=1)


def test_a_run_is_drawn_at_its_places_with_names_as_text(network, svg_texts):
    ax = pgr.plot.disc(played(network), network=network, snapshot=0)
    marks, points = ax.collections[-1], layout_of(network).points
    assert sorted(marks.get_offsets().tolist()) == sorted(points.tolist())
    is_blue = marks.get_facecolors()[:, 0] == 0
    assert marks.get_offsets()[is_blue].tolist() == [points[4].tolist()]
    expected = {"$x$", r"$\broken{$", "twin (id2)", "twin (id3)", "mast", "5 km"}
    assert set(svg_texts(ax)) >= expected | {"Place unknown (1)", "Farther out (1)"}
    corners = [len(path.vertices) for path in marks.get_paths()]
    assert sorted(corners)[:2] == [4, 5]  # a triangle and a diamond, each closed


def test_a_route_and_an_animation_are_drawn(network, tmp_path):
    route = network.route(1, 4)
    ax = pgr.plot.disc(network, route=route)
    (line,) = (line for line in ax.lines if line.get_label().startswith("Route"))
    np.testing.assert_array_equal(line.get_xydata(), layout_of(network).points[route.path])
    pgr.plot.animate(played(network), tmp_path / "run.gif", network=network, dpi=30)
    with Image.open(tmp_path / "run.gif") as gif:
        assert gif.n_frames == 2


def test_advice_names_its_recruits(graph, svg_texts):
    network = pgr.route_by_cost(graph)
    advice = pgr.recruit(network, b=50, placement="hubs", rounds=20, seed=1)
    assert "$x$ (#1)" in svg_texts(pgr.plot.disc(advice, network=network, values="income"))


def test_values_may_be_given_by_name(graph):
    network = pgr.route_by_cost(graph)
    by_name, by_label = (
        pgr.plot.disc(network, values={key: 1, "id0": 2}).collections[-1].get_facecolors()
        for key in ("mast", "id4")
    )
    np.testing.assert_array_equal(by_name, by_label)
    with pytest.raises(ValueError, match="gives a node twice"):
        pgr.plot.disc(network, values={"mast": 1, "id4": 2})


def test_what_needs_angles_or_the_network_says_so(graph):
    network = pgr.route_by_cost(graph)
    run = played(network)
    backwards = run.isel(node=slice(None, None, -1))
    for message, draw in [
        ("needs network=", lambda: pgr.plot.disc(run)),
        ("needs network=", lambda: pgr.plot.animate(run)),
        ("routing differ", lambda: pgr.plot.disc(run, network=pgr.route_by_cost(graph, seed=1))),
        ("is not the one", lambda: pgr.plot.disc(backwards, network=network)),
        ("even_angles needs angles", lambda: pgr.plot.disc(network, even_angles=True)),
        ("histogram needs angles", lambda: pgr.plot.angular_histogram(run)),
    ]:
        with pytest.raises(ValueError, match=message):
            draw()
