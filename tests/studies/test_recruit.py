"""`recruit` on real games: what it names and promises, and what it says if nothing works."""

import json
from statistics import median

import numpy as np
import pandas as pd
import pytest
from calibration import Case
from engine_cases import each_rule

import pgr_rs as pgr
from pgr_rs._studies.advice.runs import Player

DRAWN = pgr.H2(n=200, calibrate=True, keep="giant").generate(seed=3)
NAMES = [f"n{index}" for index in range(DRAWN.n_nodes)]
NETWORK = pgr.Network(DRAWN.edges, r=DRAWN.r, theta=DRAWN.theta, labels=NAMES)
SHORT = {"rounds": 60, "seed": 1}


@pytest.fixture(scope="module")
def advice():
    return pgr.recruit(NETWORK, b=[1, 15, 30], stress=True, **SHORT)


def share(network, own, runs, start=None, rules=None):
    start = own.chosen.values if start is None else start
    run = pgr.simulate(network, b=own.b, cooperators=start, rules=rules, realizations=runs, **SHORT)
    return float(run.functional.mean())


def test_the_recruits_are_the_first_of_their_order_and_simulate_repeats_their_test(advice):
    for b in (15, 30):
        own = advice.sel(b=b)
        count = int(own.adopters)
        game = pgr.Game(NETWORK, b=b, c0=count / NETWORK.n_nodes, placement=own.placement.item())
        assert own.chosen.values.tolist() == game.cooperators.tolist()
        assert sorted(own.priority.values[own.chosen]) == list(range(1, count + 1))
        assert 0.9 <= own.low < own.p_functional == share(NETWORK, own, int(own.runs))
        assert own.income.values.tolist() == pgr.earnings(NETWORK, b=b).income.values.tolist()
    fewer = own.chosen.values & (own.priority.values < count)
    assert count < 40 and share(NETWORK, own, 300, fewer) < 0.93


def test_advice_holds_on_fresh_runs_and_is_near_the_least():
    mesh = pgr.embed(DRAWN, objective="tree", seed=1)
    found = [
        own
        for network in (NETWORK, mesh)
        for own in Case(network, seeds=range(1, 7), runs=1000, rounds=60).sizes([15, 30])
    ]
    assert len(found) == 24
    assert sum(own.fresh < 0.9 for own in found) <= 1
    assert median(own.advised / own.least for own in found) <= 1.5


def test_the_advice_for_a_reward_depends_on_neither_threads_nor_other_rewards(advice):
    for threads in (1, 3):
        alone = pgr.recruit(NETWORK, b=30, stress=True, threads=threads, **SHORT)
        of_all = ["recommended", "replay"]
        assert alone.drop_vars(of_all).equals(advice.sel(b=[30]).drop_vars(of_all))


def test_each_stress_scenario_is_simulate_with_that_one_change(advice):
    own = advice.sel(b=15)
    first = own.priority.values == 1
    changes = {
        "per_link": {"compare": "per_link"},
        "mutation": {"mutation": 0.001},
        "best_response": {"update": "best_response"},
        "traffic_by_degree": {"sends": "degree", "receives": "degree"},
        "first_refuses": {"refusers": first},
    }
    assert own.scenario.values.tolist() == list(changes)
    for name, rules in changes.items():
        start = own.chosen.values & ~rules.get("refusers", np.False_)
        assert own.p_stressed.sel(scenario=name) == share(NETWORK, own, 100, start, rules)
    assert advice.p_stressed.sel(b=1).isnull().all()


def test_a_recruit_that_two_scenarios_pick_is_played_once(monkeypatch):
    asked, successes = [], Player.successes

    def recorded(self, conditions, starts, runs):
        asked.extend((b, conditions.holdout(nodes)) for b, nodes in starts if conditions.holdout)
        return successes(self, conditions, starts, runs)

    def table(*names):
        stress = {name: name for name in names}
        return pgr.recruit(NETWORK, b=[15, 30], stress=stress, **SHORT).success_stressed

    alone = table("busiest_refuses")
    monkeypatch.setattr(Player, "successes", recorded)
    assert table("first_refuses", "busiest_refuses").sel(scenario=["busiest_refuses"]).equals(alone)
    assert len(set(asked)) == len(asked) < 4


def test_the_report_names_the_scenarios_to_ask_for():
    stress = {"first_refuses": "first_refuses", "detour": {"cost": 50}, "mutation": "mutation"}
    advice = pgr.recruit(NETWORK, budget=12, robust="mutation", stress=stress, **SHORT)
    assert (advice.p_stressed.sel(scenario=["first_refuses", "detour"]) < 0.9).all()
    words = " ".join(str(pgr.report(advice, NETWORK)).split())
    assert "ask again with --robust-to mutation,first_refuses." in words


def test_scenarios_of_your_own():
    tree = pgr.embed([(NAMES[i], NAMES[j]) for i, j in DRAWN.edges], objective="tree", seed=1)
    assert list(tree.labels) != NAMES
    stress = {"whole": pgr.Rules(noise=30), "change": {"noise": 30}, "map": tree}
    own = pgr.recruit(NETWORK, b=30, rules={"cost": 2}, stress=stress, **SHORT).sel(b=30)
    assert own.p_stressed.values.tolist()[:2] == [
        share(NETWORK, own, 100, rules={"noise": 30}),
        share(NETWORK, own, 100, rules={"noise": 30, "cost": 2}),
    ]
    names = set(own.label.values[own.chosen])
    # Numbering the nodes otherwise changes only which of two equals gets a draw.
    assert own.p_stressed[2] == pytest.approx(share(tree, own, 100, names, {"cost": 2}), abs=0.1)


def test_a_scenario_that_is_the_rule_already_is_left_out():
    found = pgr.recruit(NETWORK, b=30, rules={"update": "best_response"}, stress=True, **SHORT)
    assert "best_response" not in found.scenario and found.sizes["scenario"] == 4


@pytest.mark.parametrize("rules", each_rule(NETWORK)[2:], ids=lambda rules: repr(rules)[:40])
def test_under_any_rules_the_test_is_that_of_simulate(rules):
    own = pgr.recruit(NETWORK, b=40, goal=0.6, rules=rules, **SHORT).sel(b=40)
    if own.adopters.isnull():
        assert rules.refusers is not None and own.reason.item()
    else:
        assert own.p_functional == share(NETWORK, own, int(own.runs), rules=rules)


def test_a_ranking_of_your_own_is_followed_past_its_refusers():
    ranking = [NAMES[node] for node in np.argsort(-NETWORK.degree, kind="stable")]
    ranking.insert(0, ranking.pop())
    rules = {"refusers": {ranking[0]}}
    own = pgr.recruit(NETWORK, b=30, ranking=ranking, rules=rules, **SHORT).sel(b=30)
    named = own.label.values[own.chosen][own.priority.values[own.chosen].argsort()]
    assert own.placement == "ranking" and named.tolist() == ranking[1 : 1 + int(own.adopters)]


def test_default_rewards_are_multiples_of_the_one_that_breaks_even():
    found = pgr.recruit(NETWORK, rules={"cost": 0.01}, rounds=10, seed=1)
    even = float(found.break_even)
    total = pgr.earnings(NETWORK, b=even, rules={"cost": 0.01}).income.sum()
    assert total == pytest.approx(0, abs=1e-9)
    np.testing.assert_allclose(found.b / even, [2, 3, 4, 6, 8], rtol=0.05)


def test_where_nothing_works_it_says_why(advice):
    low = advice.sel(b=1)
    assert (low.reason, low.runs, low.placement) == ("the reward is too low", 0, "")
    assert low.adopters.isnull() and not low.chosen.any()
    scrambled = pgr.Network(DRAWN.edges, r=DRAWN.r[::-1], theta=DRAWN.theta)
    for network, arguments, reason in [
        (scrambled, {}, "the map delivers too little"),
        (NETWORK, {"rules": {"refusers": NETWORK.degree > 8}}, "the refusers stop too many"),
        (NETWORK, {"ranking": [NAMES[NETWORK.degree.argmin()]]}, "the ranking is too short"),
        (NETWORK, {"rules": {"fee": 0.5}}, "the fee leaves a relay nothing"),
        (NETWORK, {"rules": {"mutation": 0.5, "cost": 0.01}}, "an ample reward fails too"),
        (NETWORK, {"rules": {"mutation": 0.5}}, "an ample reward fails too"),
    ]:
        assert reason in pgr.recruit(network, b=30, **arguments, **SHORT).reason.item()


def test_nobody_is_recruited_where_cooperation_starts_by_itself():
    rules = {"update": "best_response", "mutation": 0.02}
    own = pgr.recruit(NETWORK, b=40, rules=rules, stress=True, **SHORT).sel(b=40)
    assert own.adopters == 0 and own.low >= 0.9
    assert own.p_stressed.sel(scenario="first_refuses").isnull()


def test_it_saves_loads_and_runs_again_from_its_provenance(advice, tmp_path):
    pgr.save(advice, tmp_path / "advice.nc")
    stored = pgr.load(tmp_path / "advice.nc")
    assert stored.identical(advice)
    parameters = json.loads(stored.attrs["parameters"])
    assert parameters.pop("network")["fingerprint"] == NETWORK.fingerprint
    assert pgr.recruit(NETWORK, **parameters, seed=int(stored.attrs["seed"])).identical(advice)


def test_its_csv_has_a_row_for_each_recruit_and_one_for_a_reward_without(advice, tmp_path):
    pgr.save(advice, tmp_path / "advice.csv")
    rows = pd.read_csv(tmp_path / "advice.csv")
    assert rows.groupby("b").size().tolist() == [1, *advice.adopters.values[1:]]
    assert rows.reason[0] == "the reward is too low" and pd.isna(rows.label[0])
    own = advice.sel(b=30)
    pgr.save(own, tmp_path / "one.csv")
    rows = pd.read_csv(tmp_path / "one.csv")
    assert [own.priority.values[NAMES.index(name)] for name in rows.label] == list(rows.index + 1)
    assert rows.stressed_per_link[0] == own.p_stressed.sel(scenario="per_link")


def test_progress_reaches_its_end(capsys):
    pgr.recruit(NETWORK, b=[1, 30], stress={"x": "first_refuses"}, progress=True, **SHORT)
    assert {"recruit: 100%", "stress: 100%"} <= {
        line.split("|")[0] for line in capsys.readouterr().err.splitlines()
    }


def test_income_needs_a_third_of_the_hubs_on_the_leipzig_mesh(data_dir):
    mesh = pgr.embed(data_dir / "infrastructure/leipzig.edges", objective="tree", seed=1)
    best, hubs = pgr.recruit(mesh, b=25, seed=1), pgr.recruit(mesh, b=25, placement="hubs", seed=1)
    assert best.placement == "earners" and best.adopters <= hubs.adopters / 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"network": pgr.H2()}, "network must be a Network"),
        ({"b": []}, "b is empty"),
        ({"b": [3, 3]}, "b repeats"),
        ({"b": -1}, "b must be"),
        ({"goal": 1}, "goal must be"),
        ({"goal": 90}, "goal must be"),
        ({"confidence": 0.05}, "confidence must be"),
        ({"placement": "random"}, "placement must be 'earners' or 'hubs'"),
        ({"placement": []}, "placement is empty"),
        ({"placement": "hubs", "ranking": ["n1"]}, "placement or ranking"),
        ({"ranking": {"n1", "n2"}}, "a set has no order"),
        ({"ranking": "n1"}, "ranking must be a list"),
        ({"ranking": []}, "ranking is empty"),
        ({"ranking": ["n1", "n1"]}, "ranking repeats"),
        ({"ranking": ["nobody"]}, "ranking: .*nobody"),
        ({"stress": ["per_link"]}, "stress must be"),
        ({"stress": {1: "per_link"}}, "stress must name"),
        ({"stress": {"x": {"nois": 2}}}, r"stress\['x'\].*nois"),
        ({"stress": {"x": DRAWN}}, r"stress\['x'\].*same nodes"),
        ({"client": "tcp"}, "client must be"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pgr.recruit(**{"network": NETWORK, **arguments})
