"""`key_nodes`: what happens when a busy node quits."""

import json

import numpy as np
import pytest

import pgr_rs as pgr

pytestmark = pytest.mark.filterwarnings("ignore::pgr_rs.UnsettledWarning")

NETWORK = pgr.H2(n=120, calibrate=True, keep="giant").generate(seed=3)
LINE = pgr.route_by_cost([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
SHORT = {"rounds": 40, "realizations": 30, "seed": 1}


def test_a_line_worked_out_on_paper():
    found = pgr.key_nodes(LINE, b=9, **SHORT)
    assert found.label.values.tolist() == list("cbdae") and found.delivered == 1
    # Of the 20 pairs, those that start at the node or pass through it are lost.
    assert (20 * found.at_once).values.tolist() == [8, 10, 10, 16, 16]


def test_the_long_run_is_simulate_from_all_but_the_node():
    refuser = int(NETWORK.degree.argsort()[-2])
    found = pgr.key_nodes(
        NETWORK, b=7, rules={"refusers": {refuser}, "commitment": 30}, top=3, **SHORT
    )
    assert found.sizes["node"] == 3 and refuser not in found.node
    for node in found.node.values:
        refuses = np.isin(range(NETWORK.n_nodes), [refuser, node])
        run = pgr.simulate(NETWORK, b=7, cooperators=~refuses, rules={"refusers": refuses}, **SHORT)
        assert found.p_functional.sel(node=node) == run.functional.mean()
        assert found.long_run.sel(node=node).item() == pytest.approx(run.stationary_success.mean())
    assert (found.long_run < found.at_once - 0.05).any()


def test_clients_turn_to_the_next_gateway_if_there_is_one():
    def without_a(gateways):
        rules = pgr.Rules(demand="gateways", gateways=gateways)
        found = pgr.key_nodes(LINE, b=50, rules=rules, **SHORT)
        return found.set_xindex("label").sel(label="a")

    assert without_a({"a", "e"}).at_once > 0.8
    assert without_a({"a"}).at_once == without_a({"a"}).long_run == 0


def test_it_saves_and_runs_again_from_its_provenance(tmp_path):
    found = pgr.key_nodes(NETWORK, b=9, top=2, rounds=10, realizations=5, threads=2)
    pgr.save(found, tmp_path / "keys.nc")
    stored = pgr.load(tmp_path / "keys.nc")
    parameters = json.loads(stored.attrs["parameters"])
    del parameters["network"]
    again = pgr.key_nodes(NETWORK, **parameters, seed=int(stored.attrs["seed"]), threads=1)
    assert stored.identical(found) and again.identical(found)


@pytest.mark.parametrize(
    "wrong", [{"top": 0}, {"b": -1}, {"realizations": 0}, {"network": pgr.H2()}]
)
def test_bad_arguments_are_named(wrong):
    with pytest.raises((TypeError, ValueError), match=f"{next(iter(wrong))} must be"):
        pgr.key_nodes(**{"network": LINE, "b": 9, **wrong})
