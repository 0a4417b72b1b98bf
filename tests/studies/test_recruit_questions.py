"""`recruit` with a budget, with nodes that agreed, in several scenarios, and its slower steps."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from calibration import ROBUST, Case, radio_mesh

import pgr_rs as pgr
from pgr_rs._results.replay import kept_rounds, replay_of
from pgr_rs._studies.advice import scenarios

pytestmark = pytest.mark.filterwarnings("ignore::pgr_rs.UnsettledWarning")

NETWORK = pgr.H2(n=120, calibrate=True, keep="giant").generate(seed=3)
with warnings.catch_warnings(action="ignore"):  # two routers are out of reach
    MESH, TO_GATEWAYS = radio_mesh(60, seed=2)
LEAVES = set(np.argsort(NETWORK.degree, kind="stable")[:3].tolist())
SHORT = {"rounds": 40, "seed": 1}


def successes(own, runs, network=NETWORK, start=None, rules=None):
    start = own.chosen.values if start is None else start
    run = pgr.simulate(network, b=own.b, cooperators=start, rules=rules, realizations=runs, **SHORT)
    return run.stationary_success.values


@pytest.fixture(scope="module")
def steps():
    found = {}
    found["returned"] = pgr.recruit(
        MESH,
        budget=12,
        agreed={MESH.labels[0]},
        robust=True,
        min_success=0.6,
        rules=TO_GATEWAYS,
        thorough=True,
        on_step=found.__setitem__,
        **SHORT,
    )
    return found


def test_a_budget_alone_gives_the_least_reward_for_exactly_so_many():
    advice = pgr.recruit(NETWORK, budget=20, **SHORT)
    own = advice.sel(b=advice.recommended)
    assert advice.sizes["b"] == 1 and own.adopters == 20
    game = pgr.Game(NETWORK, b=own.b, c0=20 / NETWORK.n_nodes, placement=own.placement.item())
    assert own.chosen.values.tolist() == game.cooperators.tolist()
    assert own.p_functional == (successes(own, 300) > 0.5).mean()
    assert (successes(own.assign_coords(b=0.85 * own.b), 300) > 0.5).mean() < 0.9
    everyone = pgr.recruit(NETWORK, budget=10**6, **SHORT)
    assert everyone.adopters == int(0.9 * NETWORK.n_nodes) and everyone.b < own.b.item()


def test_with_rewards_a_budget_is_the_most():
    free = pgr.recruit(NETWORK, b=[6, 14, 30], **SHORT)
    budget = int(free.adopters[1]) + 8
    advice = pgr.recruit(NETWORK, b=[6, 14, 30], budget=budget, **SHORT)
    assert free.adopters[0] > 1.5 * budget and (advice.adopters[1:] < budget).all()
    assert advice.reason[0] == "the budget is too small for this reward"
    assert advice.lever[0] == "a larger reward or a larger budget"
    assert advice.recommended == 14


@pytest.mark.parametrize("robust", [False, True])
def test_the_least_reward_holds_on_fresh_runs(robust):
    case = Case(MESH, TO_GATEWAYS, robust, seeds=range(1, 7), runs=1000, rounds=20)
    found = list(case.rewards([15]))
    assert len(found) == 6
    assert min(own.fresh for own in found) > 0.9 - 0.02  # two standard errors of the fresh runs
    assert np.median([own.advised / own.least for own in found]) <= 1.15


@pytest.mark.parametrize("more", [{"b": 20}, {"budget": 20}, {"b": 20, "ranking": range(100)}])
def test_those_who_agreed_come_first_and_count(more):
    own = pgr.recruit(NETWORK, agreed=LEAVES, **more, **SHORT).isel(b=0)
    assert set(np.flatnonzero(own.agreed)) == LEAVES
    assert sorted(own.priority.values[own.agreed]) == [1, 2, 3]
    assert own.adopters == own.chosen.sum() == more.get("budget", own.adopters)
    assert own.p_functional == (successes(own, 300) > 0.5).mean()


def test_nobody_who_agreed_is_sent_home():
    assert pgr.recruit(NETWORK, b=40, agreed=NETWORK.degree > 1, **SHORT).adopters == np.sum(
        NETWORK.degree > 1
    )


def test_robust_advice_passes_in_every_scenario_and_names_the_hardest():
    plain = pgr.recruit(NETWORK, b=25, stress=True, **SHORT).sel(b=25)
    own = pgr.recruit(NETWORK, b=25, robust=True, **SHORT).sel(b=25)
    assert plain.binding == "" and plain.p_stressed.sel(scenario="per_link") < 0.8
    assert own.binding == "per_link" and own.adopters > plain.adopters
    shares = [(successes(own, 300, rules=rules) > 0.5).mean() for rules in [{}, *ROBUST]]
    assert own.runs == 300 and own.p_functional == min(shares) >= 0.93


def test_advice_can_be_made_to_survive_its_busiest_recruit():
    own = pgr.recruit(NETWORK, b=40, robust="busiest_refuses", **SHORT).sel(b=40)
    quits = own.node == own.forwarded.where(own.chosen).argmax("node")
    start, rules = (own.chosen & ~quits).values, {"refusers": quits.values}
    assert own.binding == "busiest_refuses"
    assert (
        own.p_functional == (successes(own, int(own.runs), start=start, rules=rules) > 0.5).mean()
    )


@pytest.mark.parametrize("min_success", [0, 0.2, 0.8])
def test_min_success_is_the_bar_of_the_test_and_of_the_stress_table(min_success):
    stress = {"noisy": {"mutation": 0.02}}
    own = pgr.recruit(NETWORK, b=20, min_success=min_success, stress=stress, **SHORT).sel(b=20)
    assert own.p_functional == (successes(own, 300) > min_success).mean()
    noisy = successes(own, 100, rules=stress["noisy"])
    assert own.p_stressed == (noisy > min_success).mean()
    assert own.success_stressed.item() == pytest.approx(noisy.mean(), abs=1e-12)


def test_the_recommendation_is_the_lowest_reward_with_few_recruits():
    advice = pgr.recruit(NETWORK, b=[60, 1, 20, 7], **SHORT)
    fewest = advice.adopters.min()
    assert advice.adopters.sel(b=7) > 3 * fewest and advice.adopters.sel(b=20) < 2 * fewest
    assert advice.recommended == 20 and "twice as many" in advice.attrs["recommended_rule"]
    nothing = pgr.recruit(NETWORK, b=1, thorough=True, **SHORT)
    assert nothing.recommended.isnull() and replay_of(nothing) is None


def test_what_is_paid_is_the_reward_for_each_delivery(steps):
    own = steps["advice"].isel(b=0)
    assert own.paid.item() == pytest.approx(own.b * own.delivered * MESH.n_nodes)
    earned = pgr.earnings(MESH, b=own.b, rules=TO_GATEWAYS)
    assert all(np.array_equal(own[name], earned[name]) for name in earned.data_vars)
    assert set(own.label.values[own.gateway]) == set(map(str, TO_GATEWAYS.gateways))


def test_each_step_only_adds_to_the_one_before(steps):
    assert list(steps) == ["advice", "stress", "key_nodes", "commitment", "returned"]
    whole = steps["returned"]
    assert "p_stressed" not in steps["advice"] and steps["commitment"].identical(whole)
    assert all(each.equals(whole[list(each.data_vars)]) for each in steps.values())
    assert whole.scenario.values.tolist()[-3:] == ["busiest_refuses", "other_ties", "detour"]


def test_the_key_nodes_and_the_commitment_are_those_of_the_calls_for_them(steps):
    whole = steps["returned"]
    game = {"rules": TO_GATEWAYS, **SHORT}
    keys = pgr.key_nodes(MESH, b=whole.recommended, top=5, realizations=20, **game)
    for name in ("at_once", "long_run"):
        assert whole[f"key_{name}"].dropna("node").equals(keys[name].sortby("node"))
    game["rules"] = {"demand": "gateways", "gateways": TO_GATEWAYS.gateways, "commitment": 20}
    again = pgr.recruit(
        MESH, budget=12, agreed=whole.agreed.values, robust=True, min_success=0.6, **game
    )
    assert whole.committed_b == again.recommended and whole.committed_adopters == 12
    by_size = pgr.recruit(NETWORK, b=12, thorough=True, **SHORT)
    committed = pgr.recruit(NETWORK, b=12, rules={"commitment": 20}, **SHORT)
    assert by_size.committed_adopters == committed.adopters < by_size.adopters


def test_the_replay_is_the_middle_one_of_nine_runs():
    advice = pgr.recruit(NETWORK, b=14, rounds=80, seed=1)
    replay, start = replay_of(advice), advice.chosen.values[0]
    runs = pgr.simulate(
        NETWORK, b=14, cooperators=start, rounds=80, realizations=9, snapshots=replay.rounds, seed=1
    )
    run = runs.isel(realization=replay.realization)
    assert run.success.mean() == runs.success.mean("round").median()
    assert np.array_equal(replay.cooperators, run.cooperator)
    assert replay.success == run.success.values[replay.rounds].tolist()


@pytest.mark.parametrize(("rounds", "nodes"), [(1, 5), (2, 5), (53, 5), (500, 5), (10**9, 10**7)])
def test_a_replay_runs_from_the_first_round_to_the_last(rounds, nodes):
    kept = kept_rounds(rounds, nodes)
    assert (kept[0], kept[-1]) == (0, rounds - 1) and kept == sorted(set(kept))


def test_a_tree_map_is_tried_on_other_routes_or_a_note_says_why_not(monkeypatch):
    tree = pgr.embed(NETWORK, objective="tree", seed=1)
    quick = {"b": 40, "thorough": True, "goal": 0.5, "rounds": 10, "seed": 1}
    assert list(pgr.recruit(tree, **quick).scenario[-2:]) == ["likelihood_map", "shortest_paths"]
    monkeypatch.setattr(scenarios, "_MOST_SEARCH_STEPS", 10)
    with pytest.warns(UserWarning, match="no row for shortest paths"):
        advice = pgr.recruit(tree, **quick)
    assert "shortest_paths" not in advice.scenario and "too long" in advice.attrs["stress_note"]


def test_it_saves_and_runs_again_from_its_provenance(steps, tmp_path):
    whole = steps["returned"]
    pgr.save(whole, tmp_path / "advice.nc")
    stored = pgr.load(tmp_path / "advice.nc")
    parameters = json.loads(stored.attrs["parameters"])
    del parameters["network"]
    again = pgr.recruit(MESH, **parameters, seed=int(stored.attrs["seed"]), threads=1)
    assert stored.identical(whole) and again.identical(whole)
    pgr.save(whole, tmp_path / "advice.csv")
    rows = pd.read_csv(tmp_path / "advice.csv")
    assert rows.agreed.tolist() == [True] + [False] * 11 and rows.recommended.all()
    assert rows.success_detour[0] == pytest.approx(whole.success_stressed.sel(scenario="detour"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"budget": 0}, "budget must be at least 1"),
        ({"budget": 2.5}, "budget must be an integer"),
        ({"budget": 2, "agreed": {3, 4, 5}}, r"agreed names 3 nodes \('3', '4', '5'\).*budget=2"),
        ({"agreed": {3, 4}, "rules": {"refusers": {4, 5}}}, "agreed and refusers both name '4';"),
        ({"agreed": {"nobody"}}, "agreed: .*nobody"),
        ({"agreed": [3, 4]}, "agreed .*set"),
        ({"min_success": 1}, "min_success must be"),
        ({"robust": 1}, "robust must be True, False, names"),
        ({"robust": ["perlink"]}, "robust must be .*per_link"),
        ({"robust": {"": "per_link"}}, "robust must name"),
        ({"robust": "other_ties"}, r"robust\['other_ties'\]: only routing by cost"),
        ({"thorough": "yes"}, "thorough must be"),
        ({"on_step": 3}, "on_step must be a function"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pgr.recruit(NETWORK, **arguments)


def test_a_name_that_two_nodes_share_is_refused(tmp_path):
    nodes = [{"id": label, "name": name} for label, name in zip("abc", "xxy", strict=True)]
    links = [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]
    (tmp_path / "mesh.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    mesh = pgr.route_by_cost(tmp_path / "mesh.json", names="name")
    with pytest.raises(ValueError, match=r"agreed: the name 'x' belongs to 2 nodes.*'a', 'b'"):
        pgr.recruit(mesh, agreed={"x"})
    with pytest.raises(ValueError, match="both name 'y'"):
        pgr.recruit(mesh, agreed={"y"}, rules={"refusers": {"c"}})
