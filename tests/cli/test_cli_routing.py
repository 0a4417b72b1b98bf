"""`--routing` and its flags, names, and demands."""

import json
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import pgr_rs as pgr
from pgr_rs._studies.advice import scenarios

#: A square with a poor side from a to b and a tail, and z behind a dead link.
LINKS = [("a", "b", 0.2), ("b", "c", 1), ("c", "d", 1), ("d", "a", 1), ("d", "e", 1), ("e", "z", 0)]
NAMES = {"a": "attic", "b": "barn", "c": "twin", "d": "depot", "e": "twin", "z": "shed"}
MESH = "mesh.json --routing cost"
RUN = "--b 9 --c0 0.6 --rounds 6 --realizations 3 --seed 1"


@pytest.fixture(autouse=True)
def files(cli):
    nodes = [
        {
            "node_id": label,
            "hostname": name,
            "owner": f"owner-{label}",
            "is_gateway": label == "d",
            "location": {"latitude": 53 + at % 2 / 10, "longitude": 8 + at / 10},
        }
        for at, (label, name) in enumerate(NAMES.items())
    ]
    links = [{"source": s, "target": t, "source_tq": q, "target_tq": q} for s, t, q in LINKS]
    Path("mesh.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    Path("km.csv").write_text("source,target,km,back,q\na,b,5,1,\nb,c,1,1,1\nc,a,1,9,0.5\n")
    Path("ring.txt").write_text("a b\nb c\nc d\nd a\n")


@pytest.fixture
def mesh():
    with pytest.warns(UserWarning, match="leaves out"):
        return pgr.route_by_cost("mesh.json")


def test_people_see_names_and_scripts_get_labels(cli):
    route = f"route {MESH} --source attic --target b"
    assert cli(route, "-o", "route.png").out.splitlines() == [
        "Network: mesh.json, 5 nodes, 5 links",
        "Routes:  cheapest paths by link quality; 1 node and 1 link of the file cannot be used",
        "Route:   attic -> depot -> twin (c) -> barn",
        "Outcome: delivered after 3 hops",
        "Length:  3",
    ]
    assert Path("route.png").read_bytes().startswith(b"\x89PNG")
    answer = cli(route, "--json", "--names", "owner", "--source", "a").json
    assert answer["path"] == list("adcb")
    assert answer["path_names"] == [f"owner-{label}" for label in "adcb"]


@pytest.mark.parametrize(
    ("target", "message"),
    [("twin", "belongs to 2 nodes"), ("shed", "left out"), ("attic", "must differ")],
)
def test_a_name_must_mean_another_node_of_the_network(cli, target, message):
    done = cli(f"route {MESH} --source a --target {target}")
    assert done.status == 1 and message in done.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("--length km", {"length": "km"}),
        ("--length km,back", {"length": ("km", "back")}),
        ("--length km --directed", {"length": "km", "directed": True}),
        ("--length none --routing-seed 4", {"length": None, "seed": 4}),
        ("--quality q --missing 0.1", {"quality": "q", "missing": 0.1}),
    ],
)
def test_flags_by_cost_give_the_librarys_network(cli, flags, arguments):
    answer = cli(f"route km.csv --routing cost --json {flags}").json
    assert answer["network"]["fingerprint"] == pgr.route_by_cost("km.csv", **arguments).fingerprint
    assert answer["caveats"] == []


def test_the_heading_has_lightnings_amount(cli):
    policy = {"fee_base_msat": "1000", "fee_rate_milli_msat": "10"}
    channel = {"node1_pub": "a", "node2_pub": "b", "node1_policy": policy, "node2_policy": policy}
    nodes = [{"pub_key": key} for key in "ab"]
    Path("lnd.json").write_text(json.dumps({"nodes": nodes, "edges": [channel]}))
    route = "route lnd.json --routing cost --source a --target b"
    assert "for 100,000 satoshi" in cli(route).out
    out = cli(route, "--amount", 5000).out
    assert "for 5,000 satoshi" in out and "Length:  1,050" in out


@pytest.mark.parametrize(
    ("text", "flags", "positions", "arguments"),
    [
        ("id,x,size,y\nd,0,7,1\nc,1,7,1\nb,1,7,0\na,0,7,0\n", "x,y", [0, 0, 1, 0, 1, 1, 0, 1], {}),
        (
            "Name;Lon;Lat\r\na;100;1,5\r\nb;101;2\r\nc;102;3\r\nd;103;4\r\nelse;0;0\r\n",
            "lon,lat --space sphere",
            [1.5, 100, 2, 101, 3, 102, 4, 103],
            {"space": "sphere"},
        ),
        (
            "a 1\nb 2\nc 3\nd 4\n",
            "at --columns id,at --space ring --period 5 --directed",
            [1, 2, 3, 4],
            {"space": "ring", "period": 5, "directed": True},
        ),
        (
            "id key\na 1e3\nb 0f\nc 10\nd 0x2\n",
            "key --space xor",
            [483, 15, 16, 2],
            {"space": "xor"},
        ),
    ],
)
def test_positions_come_from_a_table(cli, text, flags, positions, arguments):
    Path("at.txt").write_text(text, newline="")
    answer = cli(
        f"route ring.txt --routing position --coordinates at.txt --json --positions {flags}"
    )
    rows = np.reshape(positions, (4, -1)).squeeze()
    expected = pgr.route_by_position("ring.txt", rows, **arguments)
    assert answer.json["network"]["fingerprint"] == expected.fingerprint
    assert ("skipped 1 row" in answer.err) == ("else" in text)


def test_positions_come_from_places_or_labels(cli):
    for flags, graph, positions, space in [
        ("", "mesh.json", "places", "sphere"),
        ("--positions labels", "ring.txt", [10, 11, 12, 13], "xor"),
    ]:
        answer = cli(f"route {graph} --routing position --space {space} --json {flags}").json
        expected = pgr.route_by_position(graph, positions, space=space)
        assert answer["network"]["fingerprint"] == expected.fingerprint


@pytest.mark.parametrize(
    "text",
    ["a c d\nd c c\nb a -\n", "Via;Destination;Router;Metric\nd;c;a;2\nc;c;d;1\n;a;b;0\n"],
)
def test_next_hops_come_from_a_table(cli, text):
    Path("hops.txt").write_text(text)
    route = "route ring.txt --routing table --next-hops hops.txt"
    assert cli(route, *["--source", "a", "--target", "c", "--json"]).json["path"] == list("adc")
    answer = cli(route, "--pairs", "all", "--json").json
    assert answer["success_rate"] == 2 / 12
    assert "--routing cost" in answer["caveats"][0]


TABLE = "--routing table --next-hops file.txt"
PLANE = "--routing position --coordinates file.txt --positions x"


@pytest.mark.parametrize(
    ("flags", "text", "message"),
    [
        (TABLE, "a c d\nb c x\n", "line 2: no node is named 'x'"),
        (TABLE, "a c d\na c b\n", "line 1: another row gives"),
        (TABLE, "a b c\n", "no link leads there"),
        (TABLE, "from to by\na c d\n", "nor the columns holder"),
        (TABLE, "a c d\nb c\n", "line 2: the row 'b c' is short"),
        (TABLE, "", "no rows"),
        (PLANE, "a 1\nb 2\nc 3\nd 4\n", "give --columns"),
        (PLANE, "id x\na 1\nb 2\nc 3\n", "'d' has no position"),
        (PLANE, "id x\na 1\nb two\nc 3\nd 4\n", "line 3: x is 'two'"),
        (PLANE, "id x\na 1\nb 2\nc 3\nd 4\na 5\n", "line 6: node 'a' has a second"),
    ],
)
def test_a_wrong_table_is_refused_with_its_line(cli, flags, text, message):
    Path("file.txt").write_text(text)
    assert message in cli(f"route ring.txt {flags}").error


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("route km.csv --length km", "--length is for --routing cost"),
        ("plot km.csv -o a.png --no-directed", "--no-directed is for --routing cost or position"),
        ("recruit km.csv --routing cost --objective tree", "is for --routing hyperbolic, not cost"),
        ("sweep km.csv --routing table --missing 0", "--missing is for --routing cost, not table"),
        ("route km.csv --routing cost --length km --quality q", "does not go with --quality"),
        ("route km.csv --routing cost --length miles", "--length names the link attribute"),
        ("route km.csv --routing cost --quality q", "with --missing"),
        ("route km.csv --routing cost --amount 5", "--amount is for Lightning"),
        ("route km.csv --routing cost --routing-seed -1", "--routing-seed must"),
        ("route km.csv --routing table", "needs --next-hops"),
        ("route km.csv --routing position", "needs --positions"),
        ("route km.csv --routing position --positions x --period 1", "is for --space ring"),
        ("route --routing cost", "--routing needs --edges"),
        (f"simulate {RUN} --demand gateways", "--demand needs --edges"),
        (f"simulate km.csv {RUN} --demand file --sends degree", "does not go with --demand"),
        (f"simulate km.csv {RUN} --routing cost --demand gateways", "needs --gateways"),
        ("route km.csv --routing table --next-hops ring.txt --output-map ring.txt", "overwrite"),
    ],
)
def test_flags_that_do_not_fit_are_refused(cli, words, message):
    assert message in cli(words).error


@pytest.mark.parametrize(
    ("flags", "text", "fields", "words"),
    [
        ("--demand gateways", "", {"demand": "gateways"}, "to and from gateways, 1 gateway,"),
        (
            "--demand gateways --gateways file.txt",
            "barn\na\nshed\n",
            {"demand": "gateways", "gateways": {"a", "b"}},
            "2 gateways",
        ),
        (
            "--demand file.txt",
            "source,target,amount\nattic,b,3\ne,a,1\n",
            {"demand": {("a", "b"): 3, ("e", "a"): 1}},
            "demand between 2 pairs",
        ),
        (
            "--demand file.txt",
            ",a,b,e\na,0,3,0\nb,0,0,0\ne,1,0,0\n",
            {"demand": {("a", "b"): 3, ("e", "a"): 1}},
            "demand between 2 pairs",
        ),
    ],
)
def test_a_demand_gives_the_librarys_run(cli, mesh, flags, text, fields, words):
    Path("file.txt").write_text(text)
    assert words in cli(f"simulate {MESH} {RUN} {flags} -o run.nc").out
    expected = pgr.simulate(mesh, b=9, c0=0.6, rounds=6, realizations=3, seed=1, rules=fields)
    xr.testing.assert_identical(pgr.load("run.nc"), expected)


def test_snapshots_are_saved_and_drawn(cli):
    for output in ("run.csv", "run.nc"):
        assert cli(f"simulate {MESH} {RUN} --snapshots 0,5 -o {output}").status == 0
    assert "label" in Path("run.csv").read_text()
    assert "needs --edges and its routing" in cli("plot run.nc --kind disc -o run.png").error
    assert cli(f"plot run.nc --edges {MESH} --dpi 30 -o run.gif --json").json["kind"] == "animate"


def test_advice_and_sweeps_show_names(cli):
    recruit = f"recruit {MESH} --b 40 --placement hubs --rounds 20 --seed 1"
    out = cli(recruit, "-o", "page.html", "-o", "advice.csv").out
    assert "Routes:  cheapest paths by link quality" in out and "best first:\n  depot" in out
    page = Path("page.html").read_text(encoding="utf-8")
    assert "<li>depot</li>" in page and "cheapest paths by link quality" in page
    assert "this map" not in out + page
    assert cli(recruit, "--no-stress", "--json").json["advice"][0]["recruits"][0] == "d"
    sweep = f"sweep {MESH} --b 40 --c0 0.8,1 --placement hubs --rounds 20 --seed 1"
    assert "most links begin: depot, attic" in cli(sweep).out


def test_a_saved_routing_needs_no_flags(cli, mesh):
    assert cli(f"route {MESH} --output-map saved.txt").status == 0
    assert cli("route saved.txt --json").json["network"]["fingerprint"] == mesh.fingerprint
    assert "needs --routing hyperbolic" in cli("route saved.txt --objective tree").error
    mapped = cli("route saved.txt --routing hyperbolic --objective tree --json").json
    assert mapped["network"]["map"]["objective"] == "tree"


def test_what_is_ignored_is_said_at_the_top(cli):
    def caveats(words):
        return " ".join(cli(words, "--json").json["caveats"])

    Path("dist.csv").write_text("source,target,distance\na,b,5\nb,c,1\nc,a,1\n")
    out = cli("route mesh.json --objective tree").out
    assert out.startswith("The link qualities of mesh.json are ignored") and "--routing cost" in out
    assert "--routing cost with --length" in caveats("embed dist.csv --objective tree")
    assert "counts as one hop" in caveats("route dist.csv --routing cost")
    assert not caveats("route dist.csv --routing cost --length none")
    assert not caveats("route ring.txt --objective tree")


def test_a_tree_map_is_tried_on_shortest_paths_or_says_why_not(cli, monkeypatch):
    Path("star.txt").write_text("".join(f"hub n{leaf}\n" for leaf in range(9)))
    recruit = "recruit star.txt --b 40 --rounds 20 --seed 1"
    out = cli(recruit).out
    assert "messages take the fewest hops" in out and "follow another map of the same links" in out
    monkeypatch.setattr(scenarios, "_MOST_SEARCH_STEPS", 1)
    out = cli(recruit, "-o", "page.html").out
    assert "fewest hops" not in out
    for text in (out, Path("page.html").read_text(encoding="utf-8")):
        assert "no row for shortest paths" in text
