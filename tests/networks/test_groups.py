"""Every group of nodes may be a list of names, and a file's name is pointed to its reader."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pgr_rs as pgr

STAR = pgr.route_by_cost([("hub", leaf) for leaf in "abcd"])


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Series, pd.Index])
def test_a_list_of_names_is_their_set(form):
    names, members = form(["c", "a"]), [label in "ac" for label in STAR.labels]
    assert pgr.Game(STAR, b=9, cooperators=names).cooperators.tolist() == members
    assert pgr.recruit(STAR, b=90, agreed=names, rounds=4, seed=1).agreed.values.tolist() == members
    rules = pgr.Rules(refusers=names, gateways=names, demand="gateways")
    assert rules.refusers == rules.gateways == {"a", "c"}


def test_labels_of_other_kinds():
    grid = pgr.route_by_cost(np.array([(0, 1), (1, 2)]))
    assert pgr.Game(grid, b=9, cooperators=["2"]).cooperators.tolist() == [False, False, True]
    assert not pgr.Game(grid, b=9, cooperators=[]).cooperators.any()
    assert pgr.Rules(refusers=[(0, 1), (2, 3)]).refusers == {(0, 1), (2, 3)}
    with pytest.raises(ValueError, match="name nodes with a set of labels"):
        pgr.Game(grid, b=9, cooperators=[2])  # a label, or an index
    earned = pgr.earnings(STAR, b=9)
    assert pgr.Rules(refusers=earned.label[earned.forwarded > 1]).refusers == {"hub"}


@pytest.mark.parametrize("file", ["d.csv", Path("d")])
@pytest.mark.parametrize(
    ("field", "reader"),
    [
        ("demand", "read_demand"),
        ("sends", "read_node_values"),
        ("cost", "read_node_values"),
        ("refusers", "read_nodes"),
    ],
)
def test_a_files_name_is_pointed_to_its_reader(file, field, reader):
    with pytest.raises((TypeError, ValueError), match=f"^{field} .*{reader} reads"):
        pgr.Rules(**{field: file})
