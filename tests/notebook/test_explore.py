"""The widget's Python side. Its script is stood in for by the requests that it sends."""

import json
import sys

import networkx as nx
import numpy as np
import pytest
from engine_cases import run_python
from numpy.testing import assert_array_equal
from towns import ODD_NAMES, RULES, town

import pgr_rs as pgr

MODEL = pgr.H2(n=1000, calibrate=True)


def ask(widget, action, **more):
    """Returns the frame with which the widget answers."""
    before = widget._frame_data
    widget._handle_custom_msg({"do": action, **more}, [])
    assert widget._frame_data != before
    return widget._frame_data


@pytest.fixture(scope="module")
def network():
    return MODEL.generate(seed=1)


@pytest.fixture(scope="module")
def mesh(tmp_path_factory):
    return town(tmp_path_factory.mktemp("town"))


@pytest.mark.parametrize("rules", [None, pgr.Rules(commitment=4, mutation=0.05)])
def test_clicks_and_steps_give_the_run_of_simulate(network, rules):
    widget = pgr.explore(MODEL, b=5, rules=rules, seed=1)
    hubs = np.argsort(-network.degree)[:8].tolist()
    for node in [*hubs, 0, 0]:
        ask(widget, "toggle", node=node)
    assert widget.recruits == set(hubs)
    ask(widget, "reward", b=30)
    run = pgr.simulate(
        network, b=30, cooperators=set(hubs), rules=rules, rounds=12, snapshots=[11], seed=1
    ).isel(realization=0)
    assert run.cooperation[-1] > 3 * run.cooperation[0]
    for _ in range(2):
        widget.step(10)
        frame = ask(widget, "step")
        for name in ("round", "cooperation", "success"):
            assert_array_equal(widget.history[name], run[name])
        nodes = np.frombuffer(frame["nodes"], np.uint8)
        assert_array_equal(nodes & 1, run.cooperator[0])
        assert set(np.flatnonzero(nodes & 2)) == set(hubs)
        curves = np.column_stack([run["round"], run.cooperation, run.success])
        assert np.array(frame["curve"]) == pytest.approx(curves, abs=1e-4)
        assert ask(widget, "restart")["text"].startswith(f"Round 0: 8 of {network.n_nodes} nodes")


def test_changes_in_mid_run_count_from_their_round(network):
    widget, hubs = pgr.explore(network, b=40, seed=2), network.degree > 15
    game = pgr.Game(network, b=40, c0=0, seed=2)
    widget.step(2)
    widget.recruit(hubs)
    widget.step(3)
    widget.b = 2
    widget.step()
    for t in range(6):
        game.cooperators, game.b = game.cooperators | hubs & (t == 2), 2 if t == 5 else 40
        assert game.play().success == widget.history.success[t]
        game.update()
    assert_array_equal(widget.game.cooperators, game.cooperators)
    assert widget.history.b.values.tolist() == [40] * 5 + [2] * 2


def test_every_routing_is_drawn_and_played(network, mesh):
    lattice = nx.grid_2d_graph(4, 4)
    for each, words in [
        (network, "hyperbolic disc"),
        (mesh, "at their places"),
        (pgr.route_by_position(lattice, {node: node for node in lattice}), "positions"),
        (pgr.route_by_table(network.edges, network.next_hops()), "near each other"),
    ]:
        widget = pgr.explore(each, b=20, cooperators=set(each.labels))
        scene = json.loads(json.dumps(widget._scene_data, allow_nan=False))
        assert words in scene["caption"]
        assert len(scene["view"]["nodes"]) == len(scene["names"]) == each.n_nodes
        assert scene["view"]["links"] == each.edges.tolist()
        assert ask(widget, "step")["curve"][1][2] > 0.5


def test_a_mistake_is_shown_in_the_widget_and_changes_nothing(mesh):
    widget, refuser = pgr.explore(mesh, b=20, rules=RULES), mesh.index("campus-6")
    marks = {mark["name"]: mark["nodes"] for mark in widget._scene_data["view"]["marks"]}
    assert refuser in marks["refuser"] and len(marks["gateway"]) == len(mesh.gateways)
    assert ask(widget, "toggle", node=refuser)["note"].startswith("campus-6 is a refuser")
    for b in (-1, ""):
        frame = ask(widget, "reward", b=b)
        assert frame["note"].startswith("b must") and frame["b"] == 20
    with pytest.raises(ValueError, match="one of the refusers"):
        widget.recruit({"market-2", "campus-6"})
    assert not widget.recruits and not widget.game.cooperators.any()
    assert ask(widget, "step")["note"] == ""


def test_a_name_cannot_steer_the_display():
    widget = pgr.explore(pgr.route_by_cost([ODD_NAMES[3:]]), b=9)
    assert widget._scene_data["names"] == ["roof\\u202egnp.exe", "東京\\x1b[2J"]


def test_it_follows_a_game_that_is_changed_by_hand():
    widget = pgr.explore(pgr.route_by_cost(nx.path_graph("abcd")), b=9, cooperators=set("abd"))
    widget.game.replace_network(pgr.route_by_cost(nx.path_graph("dcb")))
    widget.game.rules = pgr.Rules(refusers={"b"})
    widget.refresh()
    assert widget._scene_data["names"] == list("dcb")
    assert (ask(widget, "restart")["nodes"], widget.recruits) == (bytes([3, 0, 0]), {"d"})


def test_a_long_run_sends_no_longer_a_curve(network):
    widget = pgr.explore(network, b=9)
    widget.step(2000)
    frame = widget._frame_data
    assert len(frame["curve"]) <= 501 and frame["curve"][-1] == [2000, 0, 0]
    assert widget.history.sizes["round"] == 2001


def test_bad_arguments_are_named(network):
    for error, message, given, more in [
        (TypeError, "network must be", "links.txt", {}),
        (ValueError, "draws at most 20,000", pgr.H2(n=10**7), {}),
        (ValueError, "b must", network, {"b": -1}),
        (ValueError, "'nobody' names no node", network, {"cooperators": {"nobody"}}),
    ]:
        with pytest.raises(error, match=message):
            pgr.explore(given, **{"b": 9, **more})


def test_without_the_extra_the_error_says_what_to_install(network, monkeypatch):
    monkeypatch.setitem(sys.modules, "anywidget", None)
    with pytest.raises(ModuleNotFoundError, match=r"pip install '\.\[notebook\]'"):
        pgr.explore(network, b=9)


def test_no_notebook_library_is_loaded_before_the_call():
    code = "import sys, pgr_rs; pgr_rs.explore; print(*sys.modules)"
    assert not {"anywidget", "traitlets", "IPython", "matplotlib"} & set(run_python(code).split())
