"""The public readers of groups, rankings and values give labels that the library takes."""

import pytest
from file_helpers import saved, strict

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
