"""What the commands take from an edge list to their answer, and what ranking by income saves."""

import resource
import subprocess
import sys
import time
from collections.abc import Iterator

from timing import Row, data_folder

import pgr_rs as pgr


def _wait_and_cpu(*words: object) -> tuple[float, float]:
    """The seconds that the command takes."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command = [sys.executable, "-m", "pgr_rs", *map(str, words)]
    subprocess.run(command, capture_output=True, check=True)
    wait, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wait, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def rows() -> Iterator[Row]:
    if not (data := data_folder()):
        return
    ipv6 = data / "internet-2015/ipv6.edges"
    for command, limit in [("recruit --no-stress", None), ("recruit", 120), ("sweep", None)]:
        wait, cpu = _wait_and_cpu(*command.split(), "--edges", ipv6, "--seed", 1)
        yield Row(f"pgr {command}, IPv6", wait, "s", f"{cpu:.1f} s of CPU", at_most=limit)

    mesh = pgr.embed(data / "infrastructure/leipzig.edges", objective="tree", seed=1)
    best, hubs = (
        pgr.recruit(mesh, b=25, placement=orders, seed=1).adopters.item()
        for orders in (("earners", "hubs"), "hubs")
    )
    detail = f"{best:.0f} nodes against {hubs:.0f}"
    yield Row("recruits, Leipzig mesh, b = 25", best / hubs, "× the hubs", detail, at_most=1 / 3)
