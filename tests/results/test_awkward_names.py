"""A node may be called anything, and each saved result still gives its name back."""

import csv

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import pgr_rs as pgr
from pgr_rs._support import spreadsheet

CONTROLS = [*map(chr, range(32)), "\x7f", "\x85", "\u2028", "\u202e", "\ufeff", "\udc80", "\r\n"]
NAMES = [
    *(name for own in CONTROLS for name in (f"a{own}b", f"{own}=c", f"d{own}")),
    *(r"e\x00", r"f\x5c", "g\\", r"h\n", "i\\\0", "'j", '"k"', "#l", " m ", "n,;|o", "=p"),
    *("'=p", "''=p", r"a\x00b"),  # each is how a CSV spells another
]
RING = pgr.route_by_cost(list(zip(NAMES, NAMES[1:] + NAMES[:1], strict=True)))


@pytest.fixture(scope="module")
def advice():
    found = pgr.recruit(RING, b=500, agreed=set(NAMES), goal=0.5, rounds=4, seed=1)
    assert found.adopters == len(NAMES)
    return found


def test_netcdf_gives_every_name_back(advice, tmp_path):
    grid = pgr.sweep({"a\udc80b": RING}, b=1, c0=1, rounds=2, realizations=1, seed=1)
    for result in (advice, advice.isel(node=0), grid):
        before = result.copy(deep=True)
        pgr.save(result, tmp_path / "result.nc")
        assert pgr.load(tmp_path / "result.nc").identical(before) and result.identical(before)
    with xr.open_dataset(tmp_path / "result.nc") as plainly:
        assert plainly.network.item() == r"a\udc80b"


def test_the_readers_take_the_csv_of_advice_back(advice, tmp_path):
    pgr.save(advice, tmp_path / "advice.csv")
    best_first = advice.label.values[advice.priority.values[0].argsort()].tolist()
    assert pgr.read_ranking(tmp_path / "advice.csv", RING) == best_first
    assert pgr.read_nodes(tmp_path / "advice.csv", RING) == set(NAMES)


def test_the_readers_take_the_csv_of_earnings_back(tmp_path):
    earned = pgr.earnings(RING, b=500).assign(cost=("node", np.arange(len(NAMES))))
    pgr.save(earned, tmp_path / "earned.csv")
    costs = pgr.read_node_values(tmp_path / "earned.csv", RING, "cost")
    assert costs == {label: node for node, label in enumerate(RING.labels)}
    with (tmp_path / "earned.csv").open(encoding="utf-8", newline="") as file:
        assert r"a\x00b" in [row["label"] for row in csv.DictReader(file)]


@given(st.lists(st.sampled_from(["\\", "x", "u", "00", "5c", "dc80", "\0", "\udc80", "\r"])))
def test_an_escape_can_always_be_undone(pieces):
    text = "".join(pieces)
    assert spreadsheet.escaped(text).isprintable()
    assert spreadsheet.unescaped(spreadsheet.escaped(text)) == text
