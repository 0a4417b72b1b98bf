"""`Rules` as a value, and the errors of rules that cannot be played."""

import dataclasses
import json
import math
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from engine_cases import each_rule

import pgr_rs as pgr
from pgr_rs import reference

LINE = pgr.Network([(0, 1), (1, 2)], r=[2, 0, 2], theta=[0, 0, 3], labels=["a", "hub", "b"])
SAMPLE = pgr.Rules(
    update="best_response", fee=2, sends="degree", receives=[1, 0, 2], cost={"a": 3}, refusers={"b"}
)


def play(network=LINE, **arguments):
    return pgr.simulate(network, **{"b": 9, "c0": 0.7, "rounds": 6, "seed": 1, **arguments})


def test_rules_are_frozen_comparable_and_hashable():
    weights = np.array([1.0, 0, 2])
    same = dataclasses.replace(SAMPLE, fee=2.0, receives=weights, refusers=frozenset("b"))
    weights[0] = 9
    assert same == SAMPLE != dataclasses.replace(SAMPLE, cost={"a": 4})
    assert len({same, SAMPLE, pgr.Rules(), pgr.Rules(noise=1, sends="equal", refusers=set())}) == 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        SAMPLE.fee = 3
    with pytest.raises(TypeError):
        SAMPLE.cost["a"] = 1


def test_the_repr_shows_what_differs_from_the_paper():
    assert repr(pgr.Rules(noise=1, revision=1)) == "Rules()"
    assert eval(f"pgr.{SAMPLE!r}") == SAMPLE
    assert len(repr(pgr.Rules(cost=np.arange(10_000)))) < 80


def test_rules_pickle_and_those_of_format_version_1_still_open():
    assert pickle.loads(pickle.dumps(SAMPLE)) == SAMPLE
    assert (
        pickle.loads((Path(__file__).parents[1] / "formats/rules-1.pickle").read_bytes()) == SAMPLE
    )
    with pytest.raises(ValueError, match=r"format version 99.*upgrade"):
        object.__new__(pgr.Rules).__setstate__({"version": 99})


def test_the_reference_has_the_same_fields_and_defaults():
    assert dataclasses.asdict(reference.Rules()) == dataclasses.asdict(pgr.Rules())


def test_the_papers_rules_change_nothing_and_noise_is_a_short_form():
    xr.testing.assert_identical(play(rules=pgr.Rules()), play())
    both = play(noise=3, rules=pgr.Rules(fee=1))
    xr.testing.assert_identical(both, play(rules=pgr.Rules(noise=3, fee=1)))
    with pytest.raises(ValueError, match="noise is given twice"):
        play(noise=1, rules=pgr.Rules(noise=3))


@pytest.mark.parametrize(
    "cost",
    [
        {"b": 3, "a": 0.5, "hub": 2},
        pd.Series({"b": 3, "a": 0.5, "hub": 2}),
        xr.DataArray([3, 2, 0.5], {"label": ("node", ["b", "hub", "a"])}, "node"),
    ],
)
def test_numbers_by_label_are_those_in_order(cost):
    expected = play(rules=pgr.Rules(cost=[0.5, 2, 3]), snapshots=[0])
    xr.testing.assert_identical(play(rules=pgr.Rules(cost=cost), snapshots=[0]), expected)


def test_nodes_left_out_of_a_mapping_keep_the_default_with_a_warning():
    with pytest.warns(UserWarning, match="sends has no value for 2 of the 3 nodes, such as 'a'"):
        found = play(rules=pgr.Rules(sends={"hub": 5}))
    xr.testing.assert_identical(found, play(rules=pgr.Rules(sends=[1, 5, 1])))


def test_a_set_of_labels_names_cooperators_everywhere():
    named, listed = {"a", "b"}, [True, False, True]
    xr.testing.assert_identical(play(c0=None, cooperators=named), play(c0=None, cooperators=listed))
    assert LINE.route(0, 2, cooperators=named).outcome == "defector"
    assert pgr.navigability(LINE, pairs="all", cooperators=named).success_rate == 2 / 6
    assert pgr.payoffs(LINE, cooperators=named, sources=[0], targets=[1], b=4).tolist() == [1, 2, 0]
    colours = [pgr.plot.disc(LINE, cooperators=each).collections[-1] for each in (named, listed)]
    np.testing.assert_array_equal(*(marks.get_facecolor() for marks in colours))


def test_a_saved_run_is_run_again_from_its_provenance_under_each_rule(tmp_path):
    network = pgr.H2(n=60, calibrate=True).generate(seed=1)
    for rules in each_rule(network):
        pgr.save(play(network, rules=rules, seed=None), tmp_path / "run.nc")
        run = pgr.load(tmp_path / "run.nc")
        parameters = json.loads(run.attrs["parameters"])
        del parameters["network"]
        again = pgr.simulate(network, **parameters, seed=int(run.attrs["seed"]))
        xr.testing.assert_identical(again, run)


BAD_BY_NODE = [
    [1, -1, 1],
    [1, math.nan, 1],
    [1, math.inf, 1],
    [1, 1],
    [[1, 1, 1]],
    {"a": -1},
    {"z": 1},
]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *((name, bad) for name in ("sends", "receives", "cost") for bad in BAD_BY_NODE),
        *((name, bad) for name in ("sends", "receives") for bad in ([0, 0, 0], "rank", 2)),
        ("sends", {"a": 0, "hub": 0, "b": 0}),
        *(
            (name, bad)
            for name in ("mutation", "revision", "detour", "boycott")
            for bad in (-0.1, 1.1, "1")
        ),
        *((name, bad) for name in ("noise", "fee", "cost") for bad in (-1, math.nan, 1e101, True)),
        *(("messages", bad) for bad in (0, -1, math.inf, 1e300, 4e7)),
        *(("commitment", bad) for bad in (-1, 2.5, 2**40)),
        *(("refusers", bad) for bad in ({"z"}, [0, 2], [True], "hub", ["z"])),
        ("update", "copy"),
        ("compare", None),
        ("cost", None),
        ("mutations", 0.1),
    ],
    ids=repr,
)
@pytest.mark.parametrize("call", [pgr.simulate, pgr.sweep, pgr.Game])
def test_the_error_names_the_field(call, field, value):
    with pytest.raises((ValueError, TypeError), match=field):
        call(LINE, b=9, c0=0.5, rules=pgr.Rules(**{field: value}))


@pytest.mark.parametrize("call", [pgr.simulate, pgr.sweep, pgr.Game])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"rules": pgr.Rules(sends=[0, 1, 0], receives=[0, 3, 0])},
            "sends and receives allow no pair.*'hub'",
        ),
        (
            {"rules": pgr.Rules(refusers={"a"}), "c0": None, "cooperators": {"a"}},
            "cooperators.*'a'.*refusers",
        ),
        ({"c0": None, "cooperators": {0}}, "cooperators: label 0 names no node.*'a'"),
        ({"rules": {"mutate": 1}}, "rules has no field 'mutate'"),
        ({"rules": "imitate"}, "rules must be a Rules"),
        ({"network": pgr.H2(), "rules": pgr.Rules(cost=[1, 2])}, "cost is given by node.*H2"),
        ({"network": pgr.H2(), "rules": pgr.Rules(refusers={0})}, "refusers is given by node.*H2"),
        ({"network": pgr.H2(), "rules": pgr.Rules(messages=10_001)}, "messages.*account"),
    ],
)
def test_rules_that_do_not_fit_the_call_are_refused(call, arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call(**{"network": LINE, "b": 9, "c0": 0.5, **arguments})


def test_weights_that_allow_no_pair_on_this_network_are_refused():
    # Only a node without links can receive, which is a pair all the same.
    lone = pgr.Network([(0, 1)], r=[1, 1, 1], theta=[0, 1, 2])
    assert play(lone, rules=pgr.Rules(sends="degree", receives=[0, 0, 1])).success.max() == 0
    with pytest.raises(ValueError, match="sends and receives allow no pair"):
        play(rules=pgr.Rules(sends=[1e100, 1e-300, 0], receives=[1, 0, 0]))


def test_payoffs_says_that_it_leaves_out_reputation():
    with pytest.warns(UserWarning, match="detour and boycott"):
        pgr.payoffs(
            LINE, cooperators={"a"}, sources=[0], targets=[1], b=4, rules=pgr.Rules(boycott=1)
        )


def test_booleans_that_carry_labels_are_read_by_them():
    series = pd.Series({"b": True, "hub": False, "a": False})
    assert pgr.Rules(refusers=series) == pgr.Rules(refusers={"b"})
    assert pgr.Game(LINE, b=1, cooperators=series).cooperators.tolist() == [False, False, True]
    by_row = pd.Series([True, False, False])
    assert pgr.Game(LINE, b=1, cooperators=by_row).cooperators.tolist() == [True, False, False]
    with pytest.raises(ValueError, match="cost has the label 'a' more than once"):
        pgr.Rules(cost=pd.Series([1, 9], index=["a", "a"]))


def test_an_index_of_numbers_on_nodes_named_by_numbers():
    numbered = pgr.Network(LINE.edges, r=LINE.r, theta=LINE.theta, labels=[2, 0, 1])
    expected = play(numbered, rules=pgr.Rules(cost=[3, 1, 2]))
    as_in_a_result = xr.DataArray([1, 2, 3], {"label": ("node", ["0", "1", "2"])}, "node")
    for cost in (pd.Series([1, 2, 3]), as_in_a_result):
        xr.testing.assert_identical(play(numbered, rules=pgr.Rules(cost=cost)), expected)
    with pytest.warns(UserWarning, match="cooperators is read in the nodes' order"):
        game = pgr.Game(numbered, b=1, cooperators=pd.Series([True, False, False]))
    assert game.cooperators.tolist() == [True, False, False]


def test_an_index_with_a_mistyped_label_is_not_passed_over_in_silence():
    series = pd.Series({"hub": True, "a": False, "B": False})
    with pytest.warns(UserWarning, match="not by its labels, which leave out 'b'"):
        pgr.Game(LINE, b=1, cooperators=series)


def test_some_labels_of_a_result_name_nodes_that_are_numbered():
    numbered = pgr.Network(LINE.edges, r=LINE.r, theta=LINE.theta, labels=[2, 0, 1])
    assert pgr.Game(numbered, b=1, cooperators={"0"}).cooperators.tolist() == [False, True, False]
    with pytest.raises(ValueError, match="cooperators: label '3' names no node"):
        pgr.Game(numbered, b=1, cooperators={"3"})


def test_the_reference_reads_a_series_as_the_engine_does():
    plain = reference.Network(LINE.edges, r=LINE.r, theta=LINE.theta, labels=LINE.labels)
    round_ = {
        "cooperators": pd.Series({"b": False, "hub": True, "a": True}),
        "rules": {"cost": pd.Series({"hub": 5.0, "a": 1, "b": 2})},
        **{"sources": [0], "targets": [2], "b": 9},
    }
    assert reference.payoffs(plain, **round_) == pgr.payoffs(LINE, **round_).tolist() == [2, -2, 3]


def test_a_share_that_may_round_to_no_node_of_those_kept_warns():
    with pytest.warns(UserWarning, match="keeps fewer than 500 of the 500"):
        run = pgr.simulate(pgr.H2(n=500, calibrate=True), b=9, c0=0.001, rounds=1, seed=1)
    assert run.cooperation.item() == 0
