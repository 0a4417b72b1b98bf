"""The files of meshes, backbones and Lightning route by their own metric, as downloaded."""

import copy
import json

import numpy as np
import pytest
import router_files as files
from file_helpers import both_ways, lengths, saved, strict

import pgr_rs as pgr

pytestmark = strict

NAN = float("nan")
BY_OUTGOING_COST = {"ab": 2, "ba": 3} | both_ways(bc=1.5)


def as_file(folder, document):
    return saved(folder, json.dumps(document), "net.json")


def test_meshviewer_has_qualities_names_places_and_gateways(tmp_path):
    with pytest.warns(UserWarning, match="leaves out 1 node and 1 link"):
        mesh = pgr.route_by_cost(as_file(tmp_path, files.MESHVIEWER))
    expected = {"a1b2": 8, "b2a1": 8, "a1c3": 1, "c3a1": 1, "b2c3": 2, "c3b2": 2}
    assert lengths(mesh) == expected
    assert (mesh.names, mesh.gateways) == (("mill", "barn", "barn"), {"a1"})
    np.testing.assert_array_equal(mesh.places, [[NAN, NAN], [53.25, 8.5], [NAN, NAN]])


def test_a_nodes_chosen_gateway_does_not_make_it_one(tmp_path):
    document = copy.deepcopy(files.MESHVIEWER)
    document["nodes"][0]["is_gateway"] = False
    assert not pgr.route_by_cost(as_file(tmp_path, document), length=None).gateways


@pytest.mark.parametrize("document", [files.NETJSON, files.OLSR, files.BATADV_VIS])
def test_a_cost_leads_out_and_serves_both_ways_if_it_is_alone(tmp_path, document):
    assert lengths(pgr.route_by_cost(as_file(tmp_path, document))) == BY_OUTGOING_COST


def test_later_olsr_has_divided_its_costs(tmp_path):
    document = copy.deepcopy(files.OLSR)
    for link in document["topology"][:3]:
        link["tcEdgeCost"] /= 1024
    document["mid"] = [{"main": {"ipAddress": "b"}, "aliases": [{"ipAddress": "b1"}]}]
    assert lengths(pgr.route_by_cost(as_file(tmp_path, document))) == BY_OUTGOING_COST


def test_netjson_keeps_what_its_properties_say(tmp_path):
    mesh = pgr.route_by_cost(as_file(tmp_path, files.NETJSON))
    assert (mesh.names, mesh.gateways) == (("mill", "b", "c"), {"a"})
    assert mesh.places[1].tolist() == [50.5, -3]


def test_an_address_of_two_nodes_is_refused(tmp_path):
    document = copy.deepcopy(files.NETJSON)
    document["nodes"][2]["local_addresses"] = ["b1"]
    with pytest.raises(ValueError, match=r"net.json.*'b1', an address of both b and c"):
        pgr.read_edges(as_file(tmp_path, document))


def test_the_tq_of_graph_json_is_a_cost(tmp_path):
    mesh = pgr.route_by_cost(as_file(tmp_path, files.GRAPH_JSON))
    assert lengths(mesh) == both_ways(ab=1.25, bc=4)


@pytest.mark.parametrize("document", [files.LND, files.CORE_LIGHTNING])
def test_lightning_charges_for_the_amount_and_skips_disabled_directions(tmp_path, document):
    file = as_file(tmp_path, document)
    assert lengths(pgr.route_by_cost(file)) == {"ab": 1100, "ba": 5000, "bc": 7, "ca": 202}
    small = pgr.route_by_cost(file, amount=1000)
    assert (lengths(small), small.routing.amount) == (
        {"ab": 1001, "ba": 50, "bc": 7, "ca": 4},
        1000,
    )
    assert set(lengths(pgr.route_by_cost(file, length=None))) == {"ab", "ba", "bc", "ca"}
    assert pgr.read_edges(file).n_edges == 3


def test_an_alias_loses_its_control_characters(tmp_path):
    assert pgr.route_by_cost(as_file(tmp_path, files.LND)).names == ("ant", "b", "cat")


def test_topohub_has_distances_places_and_demands(tmp_path):
    backbone = pgr.route_by_cost(as_file(tmp_path, files.TOPOHUB))
    assert lengths(backbone) == both_ways(**{"01": 45.5, "12": 111})
    assert backbone.places[0].tolist() == [50.25, 10.5]
    by_hand = {("Ashby", "Corve"): 7, ("Corve", "Brill"): 1.5}
    first, second = (
        pgr.earnings(backbone, b=3, rules=pgr.Rules(demand=demand)) for demand in ("file", by_hand)
    )
    assert first.equals(second) and not first.equals(pgr.earnings(backbone, b=3))


@pytest.mark.parametrize(
    ("amounts", "problem"), [({"1": -2}, "'1' is -2"), ({"9": 1}, "'9' names no node")]
)
def test_wrong_demands_leave_the_graph_readable(tmp_path, amounts, problem):
    document = files.TOPOHUB | {"graph": {"demands": {"0": amounts}}}
    with pytest.warns(UserWarning, match=f"net.json: its demands .* from '0' to {problem}"):
        backbone = pgr.route_by_cost(as_file(tmp_path, document))
    with pytest.raises(ValueError, match="has demands"):
        pgr.simulate(backbone, b=3, c0=0.5, rules=pgr.Rules(demand="file"))


@pytest.mark.parametrize(
    ("document", "ignored"),
    [
        (files.MESHVIEWER, ("link qualities",)),
        (files.NETJSON, ("link lengths",)),
        (files.LND, ("link fees", "directions")),
        ({"directed": True, "links": [["a", "b"], ["b", "c"]]}, ("directions",)),
        ({"directed": True, "links": [["a", "b"], ["b", "a"]]}, ()),
        ([{"source": "a", "target": to, "weight": 1, "year": ord(to)} for to in "bc"], ()),
    ],
)
def test_a_map_remembers_what_it_ignored(tmp_path, document, ignored):
    network = pgr.embed(as_file(tmp_path, document), objective="tree", seed=1)
    assert network._annotations.ignored == ignored
    assert pgr.route_by_cost(network)._annotations.ignored == ()
