"""`report`: the text and the page of advice, and the text of the other results."""

import base64
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from towns import ODD_NAMES, RULES, advice_for, town

import pgr_rs as pgr
from pgr_rs._cli import main
from pgr_rs._game.rules import TABLE
from pgr_rs._reports import plain_words
from pgr_rs._studies.advice import scenarios

FORMATS = Path(__file__).parents[1] / "formats"


class Page(HTMLParser):
    def __init__(self, report, folder):
        super().__init__()
        report.save(folder / "page.html")
        self.source = (folder / "page.html").read_text(encoding="utf-8")
        self.tags, self.texts, self.attributes = [], {}, []
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if data.strip():
            self.texts.setdefault(self.tags[-1], []).append(data.strip())


def prose(report):
    return " ".join(str(report).split())


@pytest.fixture(scope="module")
def mesh(tmp_path_factory):
    return town(tmp_path_factory.mktemp("town"))


@pytest.fixture(scope="module")
def advice(mesh):
    return advice_for(mesh, thorough=True)


def test_the_recommendation_and_its_payout_come_first(advice, mesh, tmp_path):
    b = advice.recommended.item()
    paid = pgr.earnings(mesh, b=b, rules=RULES).revenue.sum().item()
    opening = Page(pgr.report(advice, mesh), tmp_path).texts["p"][:3]
    assert opening[0].startswith(f"Pay a reward of {b:g} for each delivered message, and have 25")
    assert "(2 agreed already, 23 to persuade)" in opening[0]
    assert f"Once all but the refusers forward, the rewards add up to {paid:,.0f} in" in opening[2]
    assert prose(pgr.report(advice, mesh)).startswith(" ".join(opening))


@pytest.mark.parametrize(
    ("burn_in", "judged"), [(None, "rounds 21 to 40"), (39, "round 40"), (0, "rounds 1 to 40")]
)
def test_the_promise_names_the_rounds_that_were_judged(mesh, tmp_path, burn_in, judged):
    report = pgr.report(advice_for(mesh, burn_in=burn_in), mesh)
    page = Page(report, tmp_path)
    for text in (prose(report), page.source):
        assert set(re.findall("of the messages of (.*?) arrive", text)) == {judged}
        assert ("earlier rounds were not judged" in text) == (burn_in != 0)
    weeks = re.findall(r"says nothing of the first (\d+) weeks", page.source)
    assert weeks == {None: ["20"], 39: ["39"], 0: []}[burn_in]


def test_a_recruit_who_loses_is_named_and_a_refusers_income_explained(advice, mesh):
    income = advice.income.values[0]
    assert income[advice.chosen.values[0]].min() >= 0
    assert "Recruits who would lose" not in prose(pgr.report(advice))
    most = income[advice.refuser.values].max()
    assert f"forwards nothing, but earns up to {most:.3g}, since" in prose(pgr.report(advice))

    loser, b = mesh.names[income.argmin()], advice.recommended.item()
    with_loser = pgr.recruit(mesh, b=b, agreed=[loser], rules=RULES, rounds=40, seed=1)
    text = prose(pgr.report(with_loser))
    assert f"would lose money, and so need another reason to take part: {loser}" in text
    assert f"with a loss of up to {-income.min():.3g} in a round" in text

    by_fee = pgr.Rules(refusers=RULES.refusers, fee=3)  # the receiver gets nothing
    text = prose(pgr.report(pgr.recruit(mesh, b=40, rules=by_fee, rounds=40, seed=1)))
    assert text.startswith("Pay") and "A refuser" not in text


def test_the_first_to_refuse_is_the_first_to_persuade(advice, mesh):
    first = mesh.names[int((advice.priority.values[0] == 3).argmax())]
    assert f"best first: {first}," in prose(pgr.report(advice))
    assert f"the first node to persuade refuses ({first})" in prose(pgr.report(advice))
    question = {"stress": {"x": "first_refuses"}, "rounds": 20, "seed": 1}
    star = pgr.route_by_cost([("hub", leaf) for leaf in "abcd"])
    enough = pgr.recruit(star, b=90, agreed=["hub", "a", "b", "c"], **question)
    assert "refuses (there is none, so the volunteer hub)" in prose(pgr.report(enough))


def test_nobody_is_told_that_all_cooperate_when_some_refuse(advice, mesh, tmp_path):
    report = pgr.report(advice, mesh)
    for text in (prose(report), Page(report, tmp_path).source):
        assert not re.search(r"\ball (cooperate|forward)", text) and "all but the refusers" in text
    assert "If all forward" in prose(pgr.report(pgr.recruit(mesh, b=40, rounds=40, seed=1)))


def test_who_earns_and_loses_is_named(advice, mesh):
    earned = pgr.earnings(mesh, b=advice.recommended.item(), rules=RULES)
    income, text = earned.income.values, prose(pgr.report(advice))
    assert income.min() < 0
    assert f"earns most income {mesh.names[income.argmax()]} {income.max():.3g} " in text
    assert f"loses most income {mesh.names[income.argmin()]} {income.min():.3g} " in text
    assert f"is {earned.gini.item():.2f}: 0 would mean" in text
    assert re.search(rf" {np.count_nonzero(income < 0)} nodes? would lose", text)


def test_the_stress_table_has_delivery_and_names_the_recruit_who_carries_most(advice, mesh):
    own = advice.isel(b=0)
    busiest = mesh.names[int(own.forwarded.where(own.chosen).argmax("node"))]
    row = own.sel(scenario="busiest_refuses")
    runs, arrive = (int(100 * each + 1e-9) for each in (row.p_stressed, row.success_stressed))
    text = prose(pgr.report(advice))
    assert f"the recruit who carries most refuses ({busiest}) {runs}% {arrive}%" in text
    assert "equally good paths are chosen otherwise" in text and "protocol goes round" in text
    key = own.isel(node=int(own.forwarded.argmax("node")))
    figures = (int(100 * key[f"key_{name}"] + 1e-9) for name in ("at_once", "long_run"))
    assert "functional runs {} {}% {}%".format(key["name"].item(), *figures) in text


def test_a_commitment_is_said_to_save_only_what_is_clear(advice):
    b, paid = advice.recommended.item(), advice.paid.item()

    def said(committed_b, adopters):
        return prose(
            pgr.report(advice.assign(committed_b=committed_b, committed_adopters=adopters))
        )

    assert f"in place of {b:g}. That saves {paid / 2:,.0f} in a round, or 50%" in said(b / 2, 25)
    assert "the same reward needs 10 recruits in place of 25" in said(b, 10)
    for saving in ((b / 2, 25), (b, 10)):
        assert "with --commitment 20, or in Python with Rules(commitment=20)" in said(*saving)
    for outcome in ((0.97 * b, 25), (2 * b, 25), (b, 30), (np.nan, np.nan)):
        assert "no clear saving" in said(*outcome)


def test_where_nothing_works_the_scenario_and_the_lever_are_named(mesh, tmp_path):
    advice = pgr.recruit(mesh, b=0.5, robust={"dear": {"cost": 2}}, rounds=20, seed=1)
    advice["binding"][:] = "dear"
    report = pgr.report(advice, mesh)
    assert prose(report).startswith(
        "No reward can be recommended. No recruits were shown to work at a reward of 0.5: the "
        "reward is too low. It fails most if the scenario “dear” applies. What would help: "
        "a larger reward."
    )
    assert ("id", "slider") not in Page(report, tmp_path).attributes
    advice["reason"][:] = "the best start is too close to the goal to certify"
    advice["lever"][:] = "a lower goal"
    assert re.search(r"came close.*\(--goal\)", prose(pgr.report(advice)))


def test_every_rule_and_scenario_has_plain_words():
    for name in scenarios.NAMES:
        assert "scenario" not in plain_words.scenario({"stress": {name: name}}, "stress", name)
    own = {"stress": {"mutation": {"cost": 2}}}
    assert plain_words.scenario(own, "stress", "mutation") == "the scenario “mutation” applies"
    samples = {"weights": ["degree", [1]], "cost": [2, [1]], "group": [[1]]}
    samples["demand"] = ["file", "gateways", {"pairs": 2}]
    for name, rule in TABLE.items():
        for value in rule.choices[1:] or samples.get(rule.kind, [0.5]):
            (words,) = plain_words.rules({name: value})
            assert len(words.split()) > 3 and "_" not in words and "by node" not in words


def test_the_replay_on_the_page_is_a_run_that_simulate_plays(advice, mesh, tmp_path):
    data = json.loads(Page(pgr.report(advice, mesh), tmp_path).texts["script"][0])
    replay, own = json.loads(advice.attrs["replay"]), advice.isel(b=0)
    run = pgr.simulate(
        mesh,
        b=own.b.item(),
        cooperators=own.chosen.values,
        rules=RULES,
        rounds=40,
        snapshots=[3],
        realizations=replay["realization"] + 1,
        seed=1,
    )
    bits = np.frombuffer(base64.b64decode(data["frames"][3]["bits"]), dtype=np.uint8)
    states = run.cooperator.values[-1, 0]
    assert np.array_equal(np.unpackbits(bits, bitorder="little")[: mesh.n_nodes], states)
    assert data["frames"][3]["text"].startswith(f"In round 4, {states.sum()} of 120 nodes")
    east, north = np.array(data["nodes"]).T
    assert np.corrcoef(north, mesh.places[:, 0])[0, 1] > 0.999
    assert np.corrcoef(east, mesh.places[:, 1])[0, 1] > 0.999
    assert [len(mark["nodes"]) for mark in data["marks"]] == [3, 23, 2, 2]


def test_names_stay_text_and_the_page_needs_no_other_file(tmp_path):
    star = pgr.route_by_cost([("hub", name) for name in (*ODD_NAMES, *"abc")])
    advice = pgr.recruit(star, b=30, agreed=set(ODD_NAMES), rounds=20, seed=1)
    report = pgr.report(advice, star)
    page = Page(report, tmp_path)
    shown = {name.replace("\u202e", "\\u202e").replace("\x1b", "\\x1b") for name in ODD_NAMES}
    assert shown <= set(page.texts["th"]) & set(page.texts["li"])
    assert page.tags.count("script") == 2 and "img" not in page.tags
    assert not any("alert" in script for script in page.texts["script"])
    assert [value for name, value in page.attributes if name in ("src", "href")] == ["data:,"]
    for text in (page.source, str(report), report._repr_html_()):
        assert not {"\u202e", "\x1b"} & set(text) and str(tmp_path) not in text
    frame = HTMLParser()
    frame.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    found = []
    frame.feed(report._repr_html_())
    ((tag, attributes),) = found
    assert (tag, attributes["srcdoc"], attributes["sandbox"]) == (
        "iframe",
        page.source,
        "allow-scripts",
    )


def test_the_page_of_5000_nodes_is_under_two_megabytes(tmp_path):
    graph = pgr.H2(n=5400, mean_degree=10, calibrate=True, keep="giant").generate(seed=1)
    places = np.random.default_rng(1).random((graph.n_nodes, 2)) + 50
    nodes = [
        {
            "node_id": f"{k:012x}",
            "hostname": f"community-router-on-the-roof-{k}",
            "location": {"latitude": north, "longitude": east},
        }
        for k, (north, east) in enumerate(places.tolist())
    ]
    quality = {"source_tq": 1, "target_tq": 1}
    links = [{"source": f"{i:012x}", "target": f"{j:012x}", **quality} for i, j in graph.edges]
    (tmp_path / "large.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    mesh = pgr.route_by_cost(tmp_path / "large.json")
    # With all recruits given there is next to nothing to search.
    agreed = mesh.degree > 12
    question = dict(agreed=agreed, budget=int(agreed.sum()), goal=0.5, placement="hubs")
    pgr.report(pgr.recruit(mesh, b=40, **question, rounds=52, seed=1), mesh).save(
        tmp_path / "a.html"
    )
    page = (tmp_path / "a.html").read_bytes()
    assert page.count(b"<tr data-node") == mesh.n_nodes >= 5000 and page.count(b'"bits"') == 52
    assert len(page) < 2_000_000


@pytest.mark.parametrize(
    "words",
    [
        "recruit {} --b 2,20,40",
        "key-nodes {} --b 20 --top 2 --realizations 3",
        "simulate {} --b 20 --c0 0.5 --realizations 3",
        "sweep {} --b 20,30 --c0 0.1,0.9 --placement hubs --realizations 3 --vary fee=1,2",
        "sweep --n 200 --calibrate --gamma 2.3,2.6 --b 20 --c0 0.1,0.9 --realizations 2",
    ],
)
def test_a_report_says_what_the_command_prints(words, mesh, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pgr.write_network(mesh, "saved.txt")
    assert main(f"{words.format('saved.txt')} --rounds 20 --seed 1 -o r.nc".split()) == 0
    printed = capsys.readouterr().out.replace("saved.txt, ", "")
    report = pgr.report(pgr.load("r.nc"), mesh if "{}" in words else None)
    report.save("r.txt")
    assert Path("r.txt").read_text(encoding="utf-8") == f"{report}\n" == printed
    alone = pgr.report(pgr.load("r.nc"))
    assert set(str(alone).splitlines()) <= set(printed.splitlines())
    assert "h1" in Page(alone, tmp_path).tags


@pytest.mark.parametrize("kind", ["recruit", "recruit-budget", "simulate", "sweep"])
def test_stored_results_are_reported(kind, tmp_path):
    result = pgr.load(FORMATS / f"result-1-{kind}.nc")
    report = pgr.report(result)
    assert f"seed {result.attrs['seed']}" in prose(report) and "h1" in Page(report, tmp_path).tags


def test_advice_may_be_sorted_or_cut_to_one_reward(advice, mesh):
    part = advice.isel(b=0).sortby("priority")
    assert str(pgr.report(part, mesh)) == str(pgr.report(advice, mesh))


def test_mistakes_are_named(advice, mesh, tmp_path):
    with pytest.raises(TypeError, match="result must be the result of recruit"):
        pgr.report(mesh)
    with pytest.raises(ValueError, match="result must be the result of recruit"):
        pgr.report(pgr.earnings(mesh, b=1))
    with pytest.raises(ValueError, match="network is not the one"):
        pgr.report(advice, pgr.route_by_cost([(0, 1)]))
    with pytest.raises(ValueError, match="cut along 'node'"):
        pgr.report(advice.isel(node=slice(9)))
    with pytest.raises(ValueError, match=r"must end in \.html or \.txt"):
        pgr.report(advice).save(tmp_path / "advice.pdf")


def test_the_page_names_the_cases_that_mostly_fail_below_its_answer(advice, mesh, tmp_path):
    sound = advice.assign(p_stressed=advice.p_stressed * 0 + 0.95)
    weak = sound.copy(deep=True)
    weak.p_stressed.loc[{"scenario": "mutation"}] = 0.49
    weak.p_stressed.loc[{"scenario": "per_link"}] = 0.5
    warning = Page(pgr.report(weak, mesh), tmp_path).texts["p"][3]
    assert warning.endswith("most runs failed: if nodes now and then switch for no reason.")
    assert f"1 of the {advice.sizes['scenario']} other cases" in warning
    assert "--robust" in prose(pgr.report(weak, mesh))
    source = Page(pgr.report(sound, mesh), tmp_path).source
    assert "rests on assumptions" not in source and "--robust" not in source


@pytest.mark.filterwarnings("ignore:not every node reaches")
def test_the_page_names_the_nodes_that_were_left_out(tmp_path):
    network = pgr.route_by_cost([("hub", leaf) for leaf in "abcdef"] + [("<far>", "off")])
    page = Page(pgr.report(pgr.recruit(network, b=30, rounds=20, seed=1), network), tmp_path)
    assert page.texts["summary"][-1].startswith("Not listed: 2 nodes of the file")
    assert {"<far>", "off"} <= set(page.texts["li"])
