"""What the commands take from an edge list to their answer, and what ranking by income saves."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import release
from timing import Row, data_folder

import pgr_rs as pgr

#: Five routers of all sizes that have agreed, and two that refuse.
_AGREED = ("router-119", "router-127", "router-504", "router-596", "router-751")
_REFUSERS = ("router-145", "router-331")


class _Seconds(NamedTuple):
    wait: float
    cpu: float
    first_line: float


def _timed(*words: object, site: Path | None = None) -> _Seconds:
    """What the command takes. `site` holds another version of the package."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command = [sys.executable, "-m", "pgr_rs", *map(str, words)]
    environment = os.environ | ({"PYTHONPATH": str(site)} if site else {})
    pipes = dict(stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    with subprocess.Popen(command, env=environment, **pipes) as process:
        process.stdout.readline()
        first_line = time.perf_counter() - start
        process.stdout.read()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    wait, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return _Seconds(wait, cpu, first_line)


def coordinator_rows(data: Path) -> Iterator[Row]:
    """A coordinator's whole question, against the release's plain advice on the same file."""
    recruit = ("recruit", data / "routed/bremen-meshviewer.json", "--seed", 1)
    with tempfile.TemporaryDirectory() as folder:
        yes, no, page = (Path(folder, name) for name in ("yes.txt", "no.txt", "advice.html"))
        yes.write_text("\n".join(_AGREED))
        no.write_text("\n".join(_REFUSERS))
        question = ("--routing", "cost", "--demand", "gateways", "--budget", 25, "--robust")
        now = _timed(*recruit, *question, "--agreed", yes, "--refusers", no, "-o", page)
    then = _timed(*recruit, site=release.site())
    work, detail = (
        "pgr recruit --budget --robust, Bremen",
        f"{now.cpu:.1f} s against {then.cpu:.1f}",
    )
    yield Row(work, now.cpu / then.cpu, f"× the CPU at {release.COMMIT}", detail, at_most=4)
    yield Row(f"{work}, to the recommendation", now.first_line, "s", f"{now.wait:.1f} s for all")


def rows() -> Iterator[Row]:
    if not (data := data_folder()):
        return
    yield from coordinator_rows(data)
    ipv6 = data / "internet-2015/ipv6.edges"
    for command, limit in [("recruit --no-stress", None), ("recruit", 120), ("sweep", None)]:
        wait, cpu, _ = _timed(*command.split(), "--edges", ipv6, "--seed", 1)
        yield Row(f"pgr {command}, IPv6", wait, "s", f"{cpu:.1f} s of CPU", at_most=limit)

    mesh = pgr.embed(data / "infrastructure/leipzig.edges", objective="tree", seed=1)
    best, hubs = (
        pgr.recruit(mesh, b=25, placement=orders, seed=1).adopters.item()
        for orders in (("earners", "hubs"), "hubs")
    )
    detail = f"{best:.0f} nodes against {hubs:.0f}"
    yield Row("recruits, Leipzig mesh, b = 25", best / hubs, "× the hubs", detail, at_most=1 / 3)
