"""A table's column of yes and no is read, refused or warned of, and never passed over."""

import pytest
from file_helpers import saved, strict

import pgr_rs as pgr

pytestmark = strict

STAR = pgr.route_by_cost([("hub", leaf) for leaf in "abcdefgh"])
COLUMNS = [
    ("agreed", "Agreed"),
    ("agreed", "Has agreed?"),
    ("agreed", "volunteer"),
    ("refusers", "Refuses"),
    ("refusers", "refuser"),
    ("gateways", "is_gateway"),
]


def read(folder, content, group):
    return pgr.read_nodes(saved(folder, content, "list.csv"), STAR, group=group)


@pytest.mark.parametrize(("group", "heading"), COLUMNS)
@pytest.mark.parametrize(("yes", "no"), [("Yes", "no"), ("TRUE", "FALSE"), ("1", "0"), ("x", "")])
def test_only_the_rows_with_a_yes_count(tmp_path, group, heading, yes, no):
    content = f"Name,Phone,{heading}\na,555,{yes}\nb,556,{no}\nc,,{yes}\n"
    assert read(tmp_path, content, group) == {"a", "c"}
    others = {None, "agreed", "refusers"} - {group} if group != "gateways" else {None}
    for other in others:
        with pytest.raises(ValueError, match="every row would count, though its"):
            read(tmp_path, content, other)
    with pytest.warns(UserWarning, match="every row counts, whatever its"):
        assert read(tmp_path, content, "cooperators") == {"a", "b", "c"}


def test_one_table_may_hold_all_groups(tmp_path):
    content = (
        "name;agreed;refuses;gateway\na;yes;no;no\nb;no;yes;no\nhub;no;no;yes\ngone;no;no;no\n"
    )
    found = [read(tmp_path, content, group) for group in ("agreed", "refusers", "gateways")]
    assert found == [{"a"}, {"b"}, {"hub"}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,agreed\na,yes\nb,maybe\n", "line 3: 'agreed' is 'maybe'; write yes or no"),
        ("name,agreed\na,yes\na,no\n", "line 3: another row says the opposite of 'a'"),
        ("name,agreed,volunteer\na,yes,no\n", "both 'agreed' and 'volunteer'"),
    ],
)
def test_an_unclear_answer_is_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, content, "agreed")


def test_a_no_under_any_other_heading_warns(tmp_path):
    with pytest.warns(UserWarning, match="whatever its 'Status'.*name that column 'agreed'"):
        assert read(tmp_path, "name,Status\na,signed\nb,declined\n", "agreed") == {"a", "b"}
    with pytest.warns(UserWarning, match="headed 'Refusers', but is read as the opposite"):
        assert read(tmp_path, "Refusers\na\n", "agreed") == {"a"}
    assert read(tmp_path, "name,links,gateway\na,0,hub\nb,1,\n", None) == {"a", "b"}


def test_saved_advice_gives_its_volunteers_or_all_its_recruits(tmp_path):
    advice = pgr.recruit(STAR, b=[0.1, 40, 80], agreed={"c"}, rounds=20, seed=1)
    pgr.save(advice, tmp_path / "all.csv")
    assert pgr.read_nodes(tmp_path / "all.csv", STAR, group="agreed") == {"c"}
    own = advice.sel(b=80)
    pgr.save(own, tmp_path / "one.csv")
    assert pgr.read_nodes(tmp_path / "one.csv", STAR) == set(own.label[own.chosen].values) > {"c"}
