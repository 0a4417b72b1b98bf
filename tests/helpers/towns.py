"""The manual's example mesh, and quick advice for it."""

import json
import runpy
from pathlib import Path

import pgr_rs as pgr

write_example = runpy.run_path(str(Path(__file__).parents[2] / "docs/example_mesh.py"))["write"]

RULES = pgr.Rules(demand="gateways", refusers={"campus-6", "quarry-5"})
ODD_NAMES = [
    "</script><script>alert(1)</script>",
    "<!--<img src=x onerror=alert(1)>",
    "\"quoted\" & 'Müller'",
    "roof\u202egnp.exe",
    "東京\x1b[2J",
]


def town(folder, last_names=()):
    """The mesh, with its last routers given these names."""
    write_example(folder)
    document = json.loads((folder / "meshviewer.json").read_text())
    for node, name in zip(reversed(document["nodes"]), last_names, strict=False):
        node["hostname"] = name
    (folder / "meshviewer.json").write_text(json.dumps(document))
    return pgr.route_by_cost(folder / "meshviewer.json")


def advice_for(mesh, **more):
    agreed = {"market-2", "harbour-3"}
    return pgr.recruit(mesh, budget=25, agreed=agreed, rules=RULES, rounds=40, seed=1, **more)
