"""The public readers of groups, rankings and values give labels that the library takes."""

import json

import pytest
from file_helpers import saved, strict
from router_files import MESHVIEWER

import pgr_rs as pgr

pytestmark = strict

PATH = pgr.Network([(0, 1), (1, 2), (2, 3)], r=[2, 1, 1, 2], theta=[0, 0.1, 0.2, 0.3])


def test_names_come_back_as_the_networks_own_labels(tmp_path):
    file = saved(tmp_path, "3\n1\n")
    assert pgr.read_ranking(file, PATH) == [3, 1]
    game = pgr.Game(PATH, b=9, cooperators=pgr.read_nodes(file, PATH))
    assert game.cooperators.tolist() == [False, True, False, True]


def test_values_are_read_from_the_fields_column(tmp_path):
    file = saved(tmp_path, "node,sends,cost\n0,5,2\n2,7,0.5\n")
    assert pgr.read_node_values(file, PATH, "cost") == {0: 2, 2: 0.5}
    with pytest.raises(ValueError, match="field must be one of 'sends', 'receives', 'cost'"):
        pgr.read_node_values(file, PATH, "fee")


@pytest.mark.parametrize("content", ["a\nx\n", "name,town\na,Oslo\nx,Rome\n"])
def test_a_node_that_the_map_left_out_is_skipped(tmp_path, content):
    with pytest.warns(UserWarning, match="not connected"):
        network = pgr.embed([("a", "b"), ("b", "c"), ("x", "y")], objective="tree", seed=1)
    with pytest.warns(UserWarning, match="skipped 1 node that the network leaves out, such as 'x'"):
        assert pgr.read_nodes(saved(tmp_path, content), network) == {"a"}


def test_wrong_arguments_are_named(tmp_path):
    file = saved(tmp_path, "1\n")
    with pytest.raises(TypeError, match="network must be a Network"):
        pgr.read_nodes(file, pgr.H2())
    with pytest.raises(TypeError, match="path must be a file path"):
        pgr.read_ranking(7, PATH)
    with pytest.raises(ValueError, match="encoding must name"):
        pgr.read_nodes(file, PATH, encoding="morse")


@pytest.fixture
def mesh(tmp_path):
    """a1 is the mill, b2 and c3 are both the barn, and d4, the shed, is left out."""
    with pytest.warns(UserWarning, match="leaves out"):
        return pgr.route_by_cost(saved(tmp_path, json.dumps(MESHVIEWER), "mesh.json"))


@pytest.mark.parametrize(
    "content",
    ["mill\nc3\n", "hostname\nmill\nbarn (c3)\n", "name,label\nmill,a1\nbarn,c3\n"],
)
def test_a_name_does_as_well_as_a_label(tmp_path, mesh, content):
    assert pgr.read_ranking(saved(tmp_path, content), mesh) == ["a1", "c3"]


def test_an_unknown_name_is_answered_with_names(tmp_path, mesh):
    with pytest.raises(ValueError, match="the names begin 'mill', 'barn'"):
        pgr.read_nodes(saved(tmp_path, "tower\n"), mesh)
    with pytest.raises(ValueError, match=r"the names begin 'mill', .* the labels begin 'a1'"):
        mesh.index("tower")


def test_names_and_left_out_nodes_in_every_reader(tmp_path, mesh):
    def values(path, network):
        return pgr.read_node_values(path, network, "cost")

    for read, row, expected in [
        (pgr.read_nodes, "{}\n", {"a1"}),
        (values, "{},2\n", {"a1": 2}),
        (pgr.read_demand, "{},b2,2\n", {("a1", "b2"): 2}),
    ]:
        with pytest.warns(UserWarning, match="skipped 1 node .* 'd4'"):
            assert read(saved(tmp_path, row.format("mill") + row.format("shed")), mesh) == expected
        with pytest.raises(ValueError, match=r"line 2: 2 nodes are named 'barn'.*'b2', 'c3'"):
            read(saved(tmp_path, row.format("mill") + row.format("barn")), mesh)
    with pytest.raises(ValueError, match="'a1' stands twice"):
        pgr.read_ranking(saved(tmp_path, "mill\na1\n"), mesh)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("rank", ["", "n/a", "#DIV/0!", "nan", "first"])
@pytest.mark.parametrize("row", [0, 2])
def test_a_rank_that_is_no_number_is_refused(tmp_path, delimiter, rank, row):
    rows = [f"{node}{delimiter}{rank if node == row else 3 - node}\n" for node in range(3)]
    with pytest.raises(ValueError, match=f"line {row + 2}: 'Rank' is"):
        pgr.read_ranking(saved(tmp_path, f"node{delimiter}Rank\n" + "".join(rows)), PATH)


@pytest.mark.parametrize(
    "rows",
    ['0,10\n1,"1,200"', "0;10\n1;1.200", "0;10\n1;1.234", "0\t10\n1\t25,000", "0 700\n1 1.234"],
)
def test_a_mark_that_may_part_thousands_is_refused(tmp_path, rows):
    with pytest.raises(ValueError, match=r"line 2: sends is .* could be \d+ or "):
        pgr.read_node_values(saved(tmp_path, rows), PATH, "sends")


@pytest.mark.parametrize(
    "rows", ["0,2\n1,1.125", "0;2\n1;1,125", "0,2.000\n1,1.125", "0,2\n1,1.125\n2,0.5\n3,700"]
)
def test_plain_decimals_are_decimals(tmp_path, rows):
    assert pgr.read_node_values(saved(tmp_path, rows), PATH, "sends")[1] == 1.125
