"""`pgr recruit`, and what `pgr sweep` and `pgr simulate` say of their own limits."""

import csv
import os
import shlex
from html.parser import HTMLParser
from pathlib import Path

import pytest
from towns import write_example

import pgr_rs as pgr

SHORT = "--rounds 40 --seed 1"
ODD = ["<script>alert(1)</script>", "=cmd|'/c calc'!A1", 'a, "b"', "$x^$", "東京\x1b[2J"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.links = [], {}, []
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        if data.strip():
            self.texts.setdefault(self.tags[-1], []).append(data)


def test_the_command_gives_the_librarys_advice_on_the_tree_map_that_it_writes(cli, network):
    found = cli(f"recruit links.txt --b 1,30 {SHORT} --json -o a.nc --output-map tree.txt").json
    tree = pgr.read_network("tree.txt")
    assert tree.fingerprint == pgr.embed("links.txt", objective="tree", seed=1).fingerprint
    advice = pgr.recruit(tree, b=[1, 30], thorough=True, rounds=40, seed=1)
    assert pgr.load("a.nc").identical(advice)
    (low, high), own = found["advice"], advice.sel(b=30)
    assert (low["adopters"], low["reason"], found["delivered"]) == (
        None,
        "the reward is too low",
        1,
    )
    assert set(high["recruits"]) == set(own.label.values[own.chosen])
    assert list(high["stressed"].values()) == own.p_stressed.values.tolist()
    gains = sorted(own.income.values.clip(min=0), reverse=True)
    assert high["richest_tenth"] == pytest.approx(sum(gains[: -(-len(gains) // 10)]) / sum(gains))


def test_a_coordinators_question_reaches_the_library(cli):
    write_example(Path())
    words = "recruit meshviewer.json --routing cost --demand gateways --refusers no.txt "
    words += f"--agreed yes.txt --no-stress {SHORT}"
    found = cli(f"{words} --budget 25 --robust --min-success 0.6 --json -o a.nc").json
    yes, no = (set(Path(name).read_text().split()) for name in ("yes.txt", "no.txt"))
    mesh, rules = pgr.route_by_cost("meshviewer.json"), pgr.Rules(demand="gateways", refusers=no)
    question = dict(budget=25, agreed=yes, robust=True, min_success=0.6, rules=rules)
    advice = pgr.recruit(mesh, **question, rounds=40, seed=1)
    assert pgr.load("a.nc").identical(advice) and found["recommended"] == advice.recommended
    assert (set(found["agreed_names"]), set(found["refuser_names"])) == (yes, no)
    assert set(found["advice"][0]["recruit_names"]) == yes | set(found["advice"][0]["to_persuade"])
    chosen = cli(f"{words} --b 40 --robust-to busiest_refuses --json").json
    assert list(chosen["parameters"]["robust"]) == ["busiest_refuses"]
    assert "'campus-roof'" in (error := cli(f"{words} --budget 4").error) and "--budget" in error
    Path("yes.txt").write_text("market-2\nquarry-5\n")
    assert "--agreed and --refusers both name 'quarry-5'" in cli(words).error


def test_key_nodes_are_the_librarys(cli, network):
    found = cli(f"key-nodes map.txt --b 30 --top 2 --realizations 3 {SHORT} --json -o k.csv").json
    own = pgr.key_nodes(network, b=30, top=2, realizations=3, rounds=40, seed=1)
    for name in ("label", "at_once", "long_run", "p_functional"):
        assert [row[name] for row in found["key_nodes"]] == own[name].values.tolist()
    assert own.label.values[0] in Path("k.csv").read_text()


def test_the_text_names_every_recruit_and_ends_on_the_slower_parts(cli, network):
    words = f"recruit map.txt --b 1,30 {SHORT}"
    (_, own), text = cli(words, "--json").json["advice"], cli(words).out
    assert ", ".join(own["recruits"]) in " ".join(text.split())
    assert "No recruits were shown to work at a reward of 1: the reward is too low." in text
    assert text.index("carries most refuses") < text.index("quits") < text.index("first 20 rounds")
    assert "assumption" not in cli(words, "--no-stress").out


def test_names_stay_text_everywhere_and_the_page_needs_no_other_file(cli, network):
    labels = list(network.labels)
    for node, name in zip((-network.degree).argsort(), ODD, strict=False):
        labels[node] = name
    odd = pgr.Network(network.edges, r=network.r, theta=network.theta, labels=labels)
    file = "&lt;b.txt" if os.name == "nt" else "<b>.txt"  # no name has a < there
    pgr.write_network(odd, file)
    done = cli(f"recruit {file} --b 30 --placement hubs --rounds 40 -o a.html -o a.csv")
    assert done.status == 0 and "\x1b" not in done.out and "warning" not in done.err
    page = Page("a.html")
    assert {name.replace("\x1b", "\\x1b") for name in ODD} <= set(page.texts["li"])
    assert page.texts["h1"][0].endswith(f": {file}") and page.links == ["data:,"]
    assert str(Path.cwd()) not in Path("a.html").read_text(encoding="utf-8")
    with Path("a.csv").open(encoding="utf-8", newline="") as file:
        assert "'" + ODD[1] in [row["label"] for row in csv.DictReader(file)]

    (command,) = page.texts["pre"]
    assert cli("", *shlex.split(command)[1:]).out == done.out


def test_saved_recruits_are_a_start_and_a_ranking_but_not_those_of_several_rewards(cli, network):
    (own,) = cli(f"recruit map.txt --b 30 {SHORT} --no-stress --json -o a.csv").json["advice"]
    played = cli(f"simulate map.txt --b 30 --cooperators a.csv --realizations 300 {SHORT} --json")
    assert played.json["p_functional"] == own["p_functional"]
    ranked = cli(f"recruit map.txt --b 30 --ranking a.csv {SHORT} --no-stress --json").json
    assert ranked["advice"][0]["recruits"] == own["recruits"]
    cli(f"recruit map.txt --b 20,30 {SHORT} --no-stress -o both.csv")
    assert "several rewards" in cli("simulate map.txt --b 30 --cooperators both.csv").error


def test_a_map_that_delivers_too_little_is_named_with_the_way_out(cli, network):
    scrambled = pgr.Network(network.edges, r=network.r[::-1], theta=network.theta)
    pgr.write_network(scrambled, "bad.txt")
    done = cli(f"recruit bad.txt {SHORT} -o a.html")
    assert "--objective tree" in done.out and "the map delivers too little" in done.out
    assert "--objective tree" in Page("a.html").texts["p"][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "give the FILE"),
        ("links.txt --goal 90", "--goal must be"),
        ("links.txt --placement random", "--placement must be 'earners' or 'hubs'"),
        ("links.txt --ranking absent.txt", "absent.txt"),
        ("links.txt --ranking bare.txt --placement hubs", "--placement does not go with --ranking"),
        ("links.txt --budget 0", "--budget must be"),
        ("links.txt --min-success 80", "--min-success must be"),
        ("links.txt --agreed absent.txt", "absent.txt"),
        ("links.txt --agreed bare.txt --output-map bare.txt", "would overwrite --agreed"),
        ("links.txt --robust-to storms", "--robust-to must be one of 'per_link'"),
        ("links.txt --robust --robust-to mutation", "--robust does not go with --robust-to"),
        ("links.txt -o a.pdf", "must end in .html, .csv or .nc"),
        ("links.txt --output-map links.txt", "would overwrite"),
        ("links.txt --output-map a.csv", "use .txt or .graphml"),
    ],
)
def test_mistakes_are_found_before_the_map_is_made(cli, network, words, message):
    assert message in cli(f"recruit {words}").error


def test_a_sweep_counts_its_runs_and_promises_nothing(cli, network):
    text = " ".join(cli(f"sweep map.txt --b 30 --realizations 1 {SHORT}").out.split())
    assert "of its 1 run " in text and "1 of 1" in text and "9 runs of 10" not in text
    assert "Placements compared: random, clustered, hubs." in text and "pgr recruit" in text


def test_a_critical_mass_below_one_node_is_said_in_nodes(cli):
    Path("star.txt").write_text("".join(f"hub leaf{k}\n" for k in range(99)))
    words = f"sweep star.txt --objective tree --b 30 --commitment 9 --placement hubs {SHORT}"
    done = cli(words)
    assert "30   1 node\n" in done.out and "no node" not in done.err
    assert "30   2 nodes or fewer\n" in cli(words, "--c0", "0,0.018").out
    assert "--c0 0.001 rounds to no node among 100" in cli(words, "--c0", "0.001,0.5").err


def test_runs_that_have_not_settled_warn(cli):
    cli("generate --n 500 --calibrate --keep giant --seed 1 -o links.txt --coordinates unused.txt")
    start = "links.txt --b 20 --c0 0.2 --placement hubs --realizations 100 --seed 1 --json"
    for command in ("simulate", "sweep"):
        done = cli(f"{command} {start}")
        assert done.json["unsettled"] == 10 and "10 of 100 runs" in done.err
    done = cli(f"simulate {start} --rounds 5000")
    assert done.json["unsettled"] == 0 and "settled" not in done.err


def test_a_ranking_follows_its_ranks_and_doubts_other_numbers(cli, network):
    best = [network.labels[node] for node in (-network.degree).argsort(kind="stable")[:60]]
    words = f"recruit map.txt --b 30 {SHORT} --no-stress --json --ranking"
    rows = "".join(f"{name},{rank}\n" for rank, name in reversed(list(enumerate(best, 1))))
    Path("ranks.csv").write_text("name,Rank\n" + rows)
    recruits = cli(words, "ranks.csv").json["advice"][0]["recruits"]
    assert len(recruits) > 3 and recruits == best[: len(recruits)]
    Path("scores.csv").write_text("name,score\nn1,2\nn2,9\nn3,4\n")
    assert "whatever their 'score'" in cli(words, "scores.csv").err
    Path("twice.txt").write_text("n1\nn2\nn1\n")
    assert "'n1' stands twice" in cli(words, "twice.txt").error


def test_advice_without_recruits_reads_as_an_empty_list(cli, network):
    cli(f"recruit map.txt --b 1 {SHORT} -o a.csv")
    done = cli(f"simulate map.txt --b 1 --cooperators a.csv {SHORT} --json")
    assert done.json["parameters"]["cooperators"] == 0 and "names no nodes" in done.err


def test_the_disc_of_advice_takes_the_same_network_flags(cli, network):
    cli(f"recruit links.txt --b 30 {SHORT} --no-stress -o a.nc")
    assert cli("plot a.nc --kind disc --edges links.txt -o a.png").status == 0


def test_the_page_tells_of_nodes_that_were_left_out(cli, network):
    Path("parts.txt").write_text(Path("links.txt").read_text() + "x y\ny z\n")
    cli(f"recruit parts.txt --b 60 --no-stress {SHORT} -o page.html")
    part = f"the largest connected part of {network.n_nodes + 3} nodes"
    assert part in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("flag", ["", "--json"])
def test_a_closed_pipe_does_not_cost_the_files(cli, network, monkeypatch, flag):
    def closed(*_):
        raise BrokenPipeError

    monkeypatch.setattr("pgr_rs._cli._recruit.report", closed)
    cli(f"recruit map.txt --b 60 --no-stress {SHORT} -o names.csv {flag}")
    assert Path("names.csv").read_text().startswith("b,priority,label")


def test_a_varied_size_counts_its_own_nodes(cli):
    grid = "--calibrate --b 30 --placement hubs --c0 0,0.001,0.002,0.02 --realizations 9"
    varied = cli(f"sweep --vary n=100,4000 {grid} {SHORT} --json").json["networks"][1]
    alone = cli(f"sweep --n 4000 {grid} {SHORT} --json").json["networks"][0]
    assert varied["critical_mass"] == alone["critical_mass"]
    assert 1 / 4000 < alone["critical_mass"][0]["threshold"] < 1 / 100


def test_a_model_is_blamed_only_if_the_runs_own_networks_deliver_too_little(cli):
    runs = "--calibrate --b 1 --c0 0.1 --rounds 9 --realizations 10 --seed 1 --json"
    assert cli(f"simulate --gamma 3.1 {runs}").json["caveats"] == []
    (caveat,) = cli(f"simulate --gamma 9 --n 2000 {runs}").json["caveats"]
    assert caveat.startswith("The best of the first 10 networks of these runs delivers only")


def test_a_sweep_from_named_nodes_has_a_default_figure(cli, network):
    Path("names.txt").write_text("n1\nn2\n")
    cli(f"sweep map.txt --b 30 --cooperators names.txt --realizations 2 {SHORT} -o grid.nc")
    assert cli("plot grid.nc -o grid.png").status == 0 and Path("grid.png").exists()
