"""A saved map keeps its fit, for as long as it is the map that was fitted."""

import pytest
from file_helpers import saved, strict
from saved_maps import AWKWARD, FIT, TARGETS, chain, fitted, round_trip

from pgr_rs import H2, Network, embed, read_network, write_network

pytestmark = strict


@pytest.fixture(scope="module")
def mapped():
    return embed(H2(n=300, keep="giant", calibrate=True).generate(seed=1), seed=2**64 - 1)


@pytest.mark.parametrize("names", TARGETS)
def test_the_fit_comes_back(tmp_path, mapped, names):
    assert round_trip(mapped, tmp_path, names).fit == mapped.fit
    assert repr(round_trip(fitted(chain(AWKWARD)), tmp_path, names).fit) == repr(FIT)
    assert round_trip(chain(list("ab")), tmp_path, names).fit is None


@pytest.mark.parametrize("names", [("n.txt", None), ("n.graphml", None), ("e.csv", "c.csv")])
@pytest.mark.parametrize(
    ("rows", "kept"),
    [
        ("d c\nb a\nc b\na d\n", True),
        ("a b\nb c\nc d\n", False),
        ("a c\nc b\nb d\nd a\n", False),  # every degree is as it was
    ],
)
def test_the_fit_goes_only_with_the_links_it_was_saved_with(tmp_path, names, rows, kept):
    ring = Network([(0, 1), (1, 2), (2, 3), (3, 0)], r=[1] * 4, theta=range(4), labels=list("abcd"))
    round_trip(fitted(ring), tmp_path, names)
    network = read_network(saved(tmp_path, rows), coordinates=tmp_path / (names[1] or names[0]))
    assert repr(network.fit) == repr(FIT if kept else None)


def edited(folder, old, new):
    write_network(fitted(chain(list("abc"))), folder / "n.txt")
    text = (folder / "n.txt").read_text()
    assert old in text
    return saved(folder, text.replace(old, new))


def test_moving_a_node_drops_the_fit(tmp_path):
    assert read_network(edited(tmp_path, "a 1.0 0.0", "a 1.0 0.01")).fit is None


@pytest.mark.parametrize(("old", "new"), [("gamma=nan", "gamma=?"), (" links=", " ")])
def test_a_damaged_fit_is_named(tmp_path, old, new):
    with pytest.raises(ValueError, match=r"line 2: the saved fit .* is damaged"):
        read_network(edited(tmp_path, old, new))
