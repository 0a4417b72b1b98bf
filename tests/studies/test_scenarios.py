"""The scenarios that change how messages are routed."""

import json

import numpy as np
import pytest

import pgr_rs as pgr
from pgr_rs._studies.advice.scenarios import why_not_shortest_paths
from pgr_rs._support import limits

DRAWN = pgr.H2(n=200, calibrate=True, keep="giant").generate(seed=3)
SHORT = {"rounds": 60, "seed": 1}


def test_shortest_paths_are_simulate_on_the_same_links_routed_by_hops():
    own = pgr.recruit(DRAWN, b=12, stress={"hops": "shortest_paths"}, **SHORT).sel(b=12)
    by_hops = pgr.route_by_cost(DRAWN, length=None)
    run = pgr.simulate(by_hops, b=12, cooperators=own.chosen.values, realizations=100, **SHORT)
    assert own.p_stressed.item() == run.functional.mean()
    assert json.loads(own.attrs["parameters"])["stress"] == {"hops": "shortest_paths"}


def test_a_note_says_where_shortest_paths_cannot_be_had(monkeypatch):
    assert why_not_shortest_paths(DRAWN) is None
    apart = pgr.Network([[0, 1], [2, 3]], r=[1] * 4, theta=range(4))
    assert "not every node reaches" in why_not_shortest_paths(apart)
    with pytest.raises(ValueError, match=r"stress\['x'\]: shortest paths need"):
        pgr.recruit(apart, stress={"x": "shortest_paths"})
    nodes = np.arange(50_000)
    long = pgr.Network(np.column_stack([nodes[:-1], nodes[1:]]), r=nodes * 0, theta=nodes)
    monkeypatch.setattr(limits, "available_memory", lambda: 10**10)
    assert "50,000 nodes would take too long" in why_not_shortest_paths(long)
    monkeypatch.setattr(limits, "available_memory", lambda: 10**8)
    assert "about 312 MB" in why_not_shortest_paths(long)


def test_the_scenarios_for_routing_by_cost_are_simulate_with_that_one_change():
    mesh, leaf = pgr.route_by_cost(DRAWN, length=None), int(DRAWN.degree.argmin())
    stress = {name: name for name in ("other_ties", "detour", "busiest_refuses", "first_refuses")}
    own = pgr.recruit(mesh, b=12, agreed={leaf}, stress=stress, **SHORT).sel(b=12)
    busiest = (own.node == own.forwarded.where(own.chosen).argmax("node")).values
    assert own.priority[leaf] == 1 and not busiest[leaf]
    first = (own.priority == 2).values  # to persuade, after the one who has agreed
    for name, network, start, rules in [
        ("other_ties", pgr.route_by_cost(DRAWN, length=None, seed=1), own.chosen, {}),
        ("detour", mesh, own.chosen, {"detour": 1}),
        ("busiest_refuses", mesh, own.chosen & ~busiest, {"refusers": busiest}),
        ("first_refuses", mesh, own.chosen & ~first, {"refusers": first}),
    ]:
        run = pgr.simulate(
            network, b=12, cooperators=start.values, rules=rules, realizations=100, **SHORT
        )
        row = own.sel(scenario=name)
        assert row.p_stressed == run.functional.mean()
        assert row.success_stressed.item() == pytest.approx(
            run.stationary_success.values.mean(), abs=1e-12
        )
