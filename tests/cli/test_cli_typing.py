"""The command takes what people type, and its answer opens with what they must know."""

from pathlib import Path

import networkx as nx
import pytest

import pgr_rs as pgr

QUICK = "--rounds 8 --realizations 2 --seed 1"
COMMANDS = [
    "embed",
    "route --seed 1",
    f"simulate --b 30 --c0 0.9 {QUICK}",
    f"sweep --b 30 --c0 0.9 {QUICK}",
    "plot -o figure.png",
]


def opening(done):
    assert done.status == 0, done.err
    return " ".join(done.out.partition("\n\n")[0].split())


@pytest.mark.parametrize("command", COMMANDS)
def test_the_file_may_stand_bare_and_a_sound_one_has_no_caveat(cli, network, command):
    bare = cli(f"{command} links.txt --json").json
    assert bare == cli(f"{command} --edges links.txt --json").json
    assert bare["caveats"] == []


def test_two_networks_or_none_are_refused(cli, network):
    assert "second network" in cli("sweep links.txt --edges map.txt").error
    assert "give the FILE" in cli("embed").error


def test_a_repeated_list_flag_adds_to_the_list(cli, network):
    flags = "--b 10 --b 20,30 --c0 0.1 --c0 0.5 --placement hubs --placement random"
    given = cli(f"sweep map.txt {flags} {QUICK} --json").json["parameters"]
    assert (given["b"], given["c0"], given["placement"]) == (
        [10, 20, 30],
        [0.1, 0.5],
        ["hubs", "random"],
    )
    done = cli(f"sweep --n 99 --calibrate --gamma 2.3 --gamma 2.6 --b 9 --c0 1 {QUICK} --json")
    assert [each["network"]["gamma"] for each in done.json["networks"]] == [2.3, 2.6]
    cli(f"simulate map.txt --b 9 --c0 1 {QUICK} --snapshots 1 --snapshots 5 -o run.nc")
    assert pgr.load("run.nc").snapshot.values.tolist() == [1, 5]


def test_a_repeated_single_value_says_that_the_last_counts(cli, network):
    done = cli(f"simulate map.txt --b 10 --b 20 --c0 1 {QUICK} --json")
    assert done.json["parameters"]["b"] == 20
    assert "--b takes one value" in done.err


@pytest.mark.parametrize("command", COMMANDS)
def test_a_map_that_delivers_too_little_is_named_first_and_the_advice_mends_it(cli, command):
    nx.write_edgelist(nx.balanced_tree(2, 7), "tree.txt", data=False)
    done = cli(f"{command} tree.txt")
    assert "even if all cooperate" in opening(done) and "--objective tree" in opening(done)
    assert "larger --b" not in done.out
    assert cli(f"{command} tree.txt --objective tree --json").json["caveats"] == []


def test_for_a_saved_map_the_advice_is_to_map_it_anew(cli):
    nx.write_edgelist(nx.balanced_tree(2, 7), "tree.txt", data=False)
    cli("embed tree.txt -o bad.txt")
    assert "'pgr embed bad.txt --objective tree -o tree.txt'" in opening(cli("route bad.txt"))
    assert "all delivered" in cli("embed bad.txt --objective tree").out


def test_a_model_that_delivers_too_little_is_named_too(cli):
    model = "--n 2000 --gamma 5 --mean-degree 3 --calibrate --seed 1"
    for command in ("generate -o network.txt", "simulate --b 30 --c0 1 --rounds 4"):
        assert "--objective tree" in opening(cli(f"{command} {model}"))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_graph_that_falls_apart_is_named_first(cli, command):
    cliques = nx.disjoint_union_all([nx.complete_graph(size) for size in (6, 5, 5, 4)])
    Path("parts.txt").write_text("".join(f"{u} {v}\n" for u, v in cliques.edges))
    assert "only 6 of the 20 nodes in parts.txt" in opening(cli(f"{command} parts.txt"))


def test_route_gives_the_interval_the_causes_and_the_score(cli, network):
    routed, stretch = (f(network, pairs=999, seed=1) for f in (pgr.navigability, pgr.stretch))
    found = cli("route map.txt --pairs 999 --seed 1 --json").json
    assert (found["success_low"], found["success_high"]) == (routed.low, routed.high)
    assert (found["failures"]["loop"], found["score"]) == (routed.loop, stretch.score)
    text = cli("route map.txt --pairs 999 --seed 1").out
    assert all(part in text for part in ("95% interval", "in a loop", f"{stretch.score:.4f}"))
