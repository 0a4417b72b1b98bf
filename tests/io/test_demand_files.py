"""A demand reads the same from rows and from a matrix."""

import pytest
from container_helpers import workbook
from file_helpers import saved, strict

import pgr_rs as pgr

pytestmark = strict

LINE = pgr.route_by_cost([("a", "b"), ("b", "c"), ("c", "d e")])
FORMS = {
    "bare": 'a c 2.5\n"d e" a 1\n',
    "header": "Source,Target,Amount\na,c,2.5\nd e,a,1\nb,b,9\nb,c,0\n",
    "moved": "Traffic of May\n\n;Trips;To;From;Note\n0;2,5;c;a;x\n1;1;a;d e;\n",
    "comment": "# to\tfrom\tGbit\nc\ta\t2.5\na\td e\t1\n",
    "twice": "a,c,2\nd e,a,1\na,c,0.5\n",
    "matrix": "0 0 2.5 0\n0 0 0 0\n0 0 0 0\n1 0 0 0\n",
    "named matrix": ",d e,c,a\na,,2.5,-\nc,0,0,0\nd e,0,0,1\n",
    "workbook": workbook(demand=[["from", "to", "demand"], ["a", "c", 2.5], ["d e", "a", 1]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_demand(tmp_path, form):
    demand = pgr.read_demand(saved(tmp_path, FORMS[form]), LINE)
    assert pgr.Rules(demand=demand) == pgr.Rules(demand={("a", "c"): 2.5, ("d e", "a"): 1})


def test_a_bare_matrix_follows_the_numbers_of_numbered_nodes(tmp_path):
    network = pgr.route_by_cost(saved(tmp_path, "3 1\n1 2\n2 4\n"))
    with pytest.warns(UserWarning, match="first row was taken for node 1"):
        demand = pgr.read_demand(saved(tmp_path, FORMS["matrix"], "demand.txt"), network)
    assert demand == {("1", "3"): 2.5, ("4", "1"): 1}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("0 2 1\n1 0 5\n2 1 0\n", None),
        ("0 5 0\n0 0 0\n7 0 0\n", {(0, 1): 5, (2, 0): 7}),
        ("0 1 5\n2 0 7\n1 2 3\n", {(0, 1): 5, (2, 0): 7, (1, 2): 3}),
    ],
)
def test_three_rows_of_three_numbers(tmp_path, content, expected):
    file, network = saved(tmp_path, content), pgr.route_by_cost([(0, 1), (1, 2)])
    if expected:
        assert pgr.read_demand(file, network) == expected
    else:
        with pytest.raises(ValueError, match="could be a matrix or"):
            pgr.read_demand(file, network)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b,1\nb,c,-2\n", "line 2: the demand from 'b' to 'c' is -2"),
        (",a,b\na,0,1\nb,-2,0\n", "line 3: the demand from 'b' to 'a' is -2"),
        ("from,to,trips\na,b,1\nb,c,\n", "line 3: the demand from 'b' to 'c' is missing"),
        ("a,b,1\nb,c,much\n", "line 2: the amount is 'much'"),
        ('a,b,10\nb,c,"1,200"\n', "line 2: .*could be 1200"),
        ("a,b,1\nb,x,2\n", "line 2: no node is named 'x'"),
        ("a,b,0\nb,b,2\n", "is 0 for every pair"),
        ("from,to,may,june\na,b,1,2\n", "line 1: .*one column named amount"),
        ("0 1\n1 0\n", "2 rows and the network 4 nodes"),
        ("a b\nb c\nc a\n", "rows 'source target amount', or a square matrix"),
        ("Node,MB\na,12\nb,300\n", "rows 'source target amount', or a square matrix"),
        ("# nothing\n", "empty"),
    ],
)
def test_faults_are_named(tmp_path, content, message):
    with pytest.raises(ValueError, match=f"edges.txt.*{message}"):
        pgr.read_demand(saved(tmp_path, content), LINE)
