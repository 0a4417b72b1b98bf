"""What the commands take from an edge list to their answer, and what ranking by income saves."""

from collections.abc import Iterator
from statistics import median

import release
from timing import Row, data_folder

import pgr_rs as pgr


def rows() -> Iterator[Row]:
    if not (data := data_folder()):
        return
    walls: list[float] = []

    def cpu(*words: str, released: bool = False) -> float:
        file = data / "internet-2015/ipv6.edges"
        spent = release.python(
            ["-m", "pgr_rs", *words, "--edges", file, "--seed", 1], released=released
        )
        walls.extend([] if released else [spent.wall])
        return spent.cpu

    ratio, ours, theirs = release.in_turns(
        lambda: cpu("recruit", "--no-stress"), lambda: cpu("sweep", released=True)
    )
    detail = f"{ours:.1f} s of CPU against {theirs:.1f} s; {median(walls):.1f} s of waiting"
    yield Row("pgr recruit --no-stress, IPv6", ratio, "× the release's sweep", detail, at_most=1)
    for command, limit in [("recruit", 120), ("sweep", None)]:
        detail = f"{cpu(command):.1f} s of CPU"
        yield Row(f"pgr {command}, IPv6, all threads", walls[-1], "s", detail, at_most=limit)

    mesh = pgr.embed(data / "infrastructure/leipzig.edges", objective="tree", seed=1)
    best, hubs = (
        pgr.recruit(mesh, b=25, placement=orders, seed=1).adopters.item()
        for orders in (("earners", "hubs"), "hubs")
    )
    detail = f"{best:.0f} nodes against {hubs:.0f}"
    yield Row("recruits, Leipzig mesh, b = 25", best / hubs, "× the hubs", detail, at_most=1 / 3)
