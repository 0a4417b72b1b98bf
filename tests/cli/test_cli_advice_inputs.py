"""What the commands read of volunteers, places and labels is never misread in silence."""

import json
from pathlib import Path

import pytest
from towns import write_example

import pgr_rs as pgr

QUICK = "--b 40 --rounds 10 --goal 0.5 --no-stress --seed 1"
SPHERE = "route links.txt --routing position --space sphere --coordinates places.csv --pairs all"


@pytest.fixture
def line(cli):
    Path("links.txt").write_text("Oslo Bern\nBern Rome\n")
    Path("places.csv").write_text(
        "id,lat,lon,u,v\nOslo,60,11,60,11\nBern,47,7,47,7\nRome,42,12,42,12\n"
    )


def test_a_column_says_who_has_agreed(cli, network):
    Path("yes.csv").write_text("Name,Phone,Agreed\nn1,555,yes\nn2,556,no\n")
    assert cli(f"recruit map.txt {QUICK} --agreed yes.csv --json").json["agreed_names"] == ["n1"]
    assert "every row would count" in cli(f"recruit map.txt {QUICK} --refusers yes.csv").error
    Path("no.csv").write_text("Name,Refuses\nn1,no\nn2,yes\n")
    assert cli(f"recruit map.txt {QUICK} --refusers no.csv --json").json["refuser_names"] == ["n2"]


@pytest.mark.parametrize("flags", ["lat,lon --order lon,lat", "lon,lat --order lat,lon"])
def test_an_order_against_the_names_is_refused(cli, line, flags):
    error = cli(f"{SPHERE} --positions {flags}").error.replace('"', "")  # Windows quotes commas
    assert f"{flags[8:]} contradicts" in error


@pytest.mark.parametrize(
    "flags", ["lat,lon", "lon,lat", "lon,lat --order lon,lat", "u,v", "v,u --order lon,lat"]
)
def test_the_heading_shows_which_number_is_the_latitude(cli, line, flags):
    assert "(Oslo is at latitude 60, longitude 11)" in cli(f"{SPHERE} --positions {flags}").out


@pytest.mark.parametrize("words", [f"recruit {QUICK}", f"recruit {QUICK} --routing cost", "embed"])
def test_places_beyond_the_globe_are_not_dropped_in_silence(cli, tmp_path, words):
    write_example(tmp_path)
    assert "no map can show" not in cli(f"{words} meshviewer.json").err
    document = json.loads(Path("meshviewer.json").read_text())
    for node in document["nodes"]:
        node["location"] = {"latitude": 124, "longitude": 8}
    Path("meshviewer.json").write_text(json.dumps(document))
    done = cli(f"{words} meshviewer.json")
    assert done.status == 0 and done.err.count("no map can show the place of 120 nodes") == 1
    assert "at latitude 124, longitude 8" in done.err
    with pytest.warns(UserWarning, match="no map can show the place of 120 nodes"):
        pgr.route_by_cost("meshviewer.json")


@pytest.mark.parametrize(
    ("label", "file", "message"),
    [("x" * 70_000, "out.txt", "70,000 characters"), ("x\uffff", "out.graphml.gz", "cannot hold")],
    ids=["long", "control"],
)
@pytest.mark.parametrize("words", ["recruit --routing cost --output-map", "embed -o"])
def test_a_label_that_the_map_cannot_hold_is_refused_before_the_work(
    cli, monkeypatch, words, label, file, message
):
    Path("links.txt").write_text(f"a b\nb c\nc a\nc {label}\n", encoding="utf-8")
    monkeypatch.setattr(pgr, words.split()[0], lambda *_, **__: pytest.fail("the work began"))
    assert message in cli(f"{words} {file} links.txt").error
