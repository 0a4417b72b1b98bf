"""Coordinate files in every layout, and how they are matched with the links."""

import gzip
import math
import pickle

import numpy as np
import pytest
from file_helpers import links, named, saved, strict

from pgr_rs import MissingCoordinates, read_network

pytestmark = strict

EDGES = "a b\nb c\n"
BARE = "c 3.5 6\na 1.25 0.5\nb 2 -1\n"
CSV = "id,r,theta\n" + BARE.replace(" ", ",")
COLUMNS = {"columns": ("id", "r", "theta")}
DEGREES = "".join(
    f"{name} {r} {math.degrees(float(theta))}\n"
    for name, r, theta in map(str.split, BARE.splitlines())
)
MERCATOR = (
    "# =~=~=\n#   - mu: 0.07\n#   Vertex  Inf.Kappa  Inf.Theta  Inf.Hyp.Rad. \n"
    "  c  9  6  3.5 \n  a  8  0.5  1.25 \n  b  7  -1  2 \n# =~=~=\n#   SEED 1\n"
)

SAME_NETWORK = {
    "bare": (BARE, COLUMNS),
    "hypermap": ("c 6 3.5\na .5 1.25\nb -1 2.\n", {"columns": ["id", "theta", "r"]}),
    "a column to skip": (BARE.replace("\n", " x\n"), {"columns": ("id", "r", "theta", "_")}),
    "unknown header": ("Ort Abstand Winkel\n" + BARE, COLUMNS),
    "title": ("The map of 2020\n" + BARE, COLUMNS),
    "spaces, decimal commas": (BARE.replace(".", ","), COLUMNS),
    "mercator": (MERCATOR, {}),
    "header in a comment": ("# id r theta\n" + BARE, {}),
    "csv": (CSV, {}),
    "csv and columns that agree": (CSV, COLUMNS),
    "title and header": ("Map\n\n" + CSV, {}),
    "semicolons, decimal commas": (CSV.replace(",", ";").replace(".", ","), {}),
    "quoted decimal commas": ('id,r,theta\nc,"3,5",6\na,"1,25","0,5"\nb,2,-1\n', {}),
    "excel's unicode text": (CSV.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), {}),
    "bom, gzip": (gzip.compress(CSV.encode("utf-8-sig")), {}),
    "any order and case": ("THETA,size,Name,Radius\n6,,c,3.5\n5e-1,1,a,1.25\n−1,1,b,+2\n", {}),
    "id and label": ("Id,Label,r,θ\nc,C,3.5,6\na,A,1.25,0.5\nb,B,2,-1\n", {}),
    "pandas index": (CSV.removeprefix("id"), {}),
    "R row names": ("r theta\n" + BARE, {}),
    "a repeated row": (BARE + "a 1.25 0.50\n", COLUMNS),
    "degrees": (DEGREES, {**COLUMNS, "angles": "degrees"}),
    "degrees in the header": ("id r theta_deg\n" + DEGREES, {}),
    "bläsius": ("n\tR\talpha\tT\n3\t9.5\t0.75\t0.1\n" + DEGREES.replace(" ", "\t"), {}),
}


def read(folder, coordinates, edges=EDGES, name="map.txt", **options):
    return read_network(
        saved(folder, edges), coordinates=saved(folder, coordinates, name), **options
    )


@pytest.mark.parametrize("variant", SAME_NETWORK)
def test_the_usual_ways_of_saving_give_the_same_network(tmp_path, variant):
    content, options = SAME_NETWORK[variant]
    network = read(tmp_path, content, **options)
    assert network.labels == ("c", "a", "b")
    assert links(network) == named("a-b", "b-c")
    assert network.r.tolist() == [3.5, 1.25, 2]
    assert network.theta.tolist() == pytest.approx([6, 0.5, -1], rel=1e-15)


@pytest.mark.parametrize(
    ("edges", "name", "options"),
    [
        ("3 2\n\n2 1\n0 2\n", "graph.hyp", {}),
        ("3 2\n\n2 1\n0 2\n", "renamed.txt", {}),
        ("1 2\n0 2\n", "graph.hyp", {}),
        ("1 2\n0 2\n", "map.txt", {"columns": ("r", "theta")}),
    ],
)
def test_hypergirgs_rows_are_the_ids(tmp_path, edges, name, options):
    network = read(tmp_path, "3.5 6.0\n1.25 0.5\n2.0 1.0\n", edges, name, **options)
    assert network.labels == ("0", "1", "2")
    assert links(network) == named("1-2", "0-2")
    assert (network.r.tolist(), network.theta.tolist()) == ([3.5, 1.25, 2], [6, 0.5, 1])


def test_hypergirgs_files_of_different_graphs_are_refused(tmp_path):
    with pytest.raises(ValueError, match="3 rows and the edge file states 4 nodes"):
        read(tmp_path, "3.5 6.0\n1.25 0.5\n2.0 1.0\n", "4 2\n\n2 1\n0 2\n", "graph.hyp")


def test_accents_match_however_they_are_composed(tmp_path):
    network = read(tmp_path, "Ko\u0308ln 1 1\nb 2 2\n", "K\xf6ln b\n", **COLUMNS)
    assert (network.labels, network.n_edges) == (("Ko\u0308ln", "b"), 1)


KAPPA = {"columns": ("id", "kappa", "theta")}


def test_kappa_gives_radii(tmp_path):
    network = read(tmp_path, "a 2 0\nb 8 1\nc 4 2\n", mu=0.01, **KAPPA)
    expected = [2 * math.log(3 / (math.pi * 0.01 * 2 * kappa)) for kappa in (2, 8, 4)]
    np.testing.assert_allclose(network.r, expected, rtol=1e-14)


def test_a_hub_beyond_the_centre_is_put_on_it(tmp_path):
    with pytest.warns(UserWarning, match="1 node had r below 0"):
        network = read(tmp_path, "a 2 0\nb 800 1\nc 4 2\n", mu=0.01, **KAPPA)
    assert network.r[1] == 0


def test_radians_of_any_size_are_kept_when_confirmed(tmp_path):
    assert read(tmp_path, "a 1 90\nb 1 7\nc 1 0\n", angles="radians", **COLUMNS).theta[0] == 90


def test_unmapped_components_and_linkless_nodes_give_one_warning(tmp_path):
    message = "3 nodes and 2 links in components without coordinates, and 1 positioned node"
    with pytest.warns(UserWarning, match=message) as caught:
        network = read(tmp_path, "lone 1 1\n" + BARE, EDGES + "x y\ny z\n", **COLUMNS)
    assert len(caught) == 1
    assert network.labels == ("c", "a", "b")
    assert links(network) == named("a-b", "b-c")
    assert network.r.tolist() == [3.5, 1.25, 2]


SWAPPED_COLUMNS = BARE + "".join(f"n{i} 0.5 {7 + i}\n" for i in range(9))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (BARE, {}, "line 1: .*columns="),
        ("# columns: unknown, maybe id r theta\n" + BARE, {}, "line 2: .*columns="),
        (DEGREES, COLUMNS, "line 1: .*look like degrees.*angles="),
        (SWAPPED_COLUMNS.replace("-1", "1"), COLUMNS, "swapped.*columns="),
        (BARE + "a 1.25 0.6\n", COLUMNS, "line 4: node 'a' has two positions, here and on line 2"),
        ("a 1 1\nb 2 2\n", COLUMNS, "no position for 1 node linked .* 'c'"),
        ("x 1 1\ny 2 2\n", COLUMNS, "belong together"),
        ("a 1 1\nb 2\nc 3 3\n", COLUMNS, "line 2: the row 'b 2' is short"),
        ("a 1\nb 2 2\nc 3 3\n", COLUMNS, "line 1: the row 'a 1' is short"),
        (BARE.replace("\n", " 1\n"), COLUMNS, "line 1: .*columns=... must name every column"),
        ("id,r,theta\na,1,5,0,5\n", {}, "line 2: .*is long"),
        (CSV.replace("1.25", ""), {}, "line 3: r is ''"),
        (CSV.replace("0.5", "NaN"), {}, "line 3: theta is 'NaN'"),
        (CSV.replace("1.25", "1e999"), {}, "line 3: r is '1e999'"),
        ("id;r;theta\na;1,5;0\nb;1.234;0\nc;2,5;0\n", {}, "line 3: r is '1.234'.*decimal mark"),
        (CSV.replace("1.25", "-1"), {}, "line 3: r of node 'a' is -1"),
        (CSV, {"columns": ("id", "theta", "r")}, "contradicts columns="),
        ("name,label,r,theta\na,b,1,1\n", {}, "columns="),
        (CSV, {"mu": 0.1}, "leave out mu="),
        (BARE, KAPPA, "pass mu="),
        ("a 0 1\n", {**KAPPA, "mu": 0.1}, "line 1: kappa is 0"),
        ("id,r,theta\n", {}, "no coordinates"),
        ("", {}, "is empty"),
        ("1 2\n2 3\n", {}, "swapped"),
        ("n R alpha T\n4 9 0.7 0.1\n" + DEGREES, {}, "line 2: n is '4' and 3 rows follow"),
        ("# Vertex Inf.Kappa Inf.Hyp.Rad Inf.Pos.1 Inf.Pos.2\na 1 1 1 1\n", COLUMNS, "D-Mercator"),
    ],
)
def test_faulty_coordinates_are_refused_with_a_way_out(tmp_path, content, options, message):
    with pytest.raises(ValueError, match=f"map.txt.*{message}") as caught:
        read(tmp_path, content, **options)
    assert not isinstance(caught.value, MissingCoordinates)


@pytest.mark.parametrize("coordinates", [BARE, CSV, MERCATOR, SAME_NETWORK["bläsius"][0]])
def test_swapped_files_are_recognised(tmp_path, coordinates):
    with pytest.raises(ValueError, match=r"edges\.txt.*swapped.*coordinates="):
        read(tmp_path, EDGES, edges=coordinates)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"columns": "id r theta"}, TypeError),
        ({"columns": ("id", "x", "y")}, ValueError),
        ({"columns": ("id", "r")}, ValueError),
        ({"columns": ("r", "r", "theta")}, ValueError),
        ({"mu": 0}, ValueError),
        ({"angles": "turns"}, ValueError),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, error):
    with pytest.raises(error, match=f"^{next(iter(options))}"):
        read(tmp_path, BARE, **options)


def test_a_graph_without_coordinates_is_told_from_other_faults(tmp_path):
    with pytest.raises(MissingCoordinates, match=r"coordinates=.*embed") as caught:
        read_network(saved(tmp_path, EDGES))
    assert links(pickle.loads(pickle.dumps(caught.value)).edges) == named("a-b", "b-c")
    for content, options in (("a b\nb\n", {}), (EDGES, COLUMNS)):
        with pytest.raises(ValueError, match=r"edges\.txt") as caught:
            read_network(saved(tmp_path, content), **options)
        assert not isinstance(caught.value, MissingCoordinates)
