"""Release 0.1.0, built beside the current code, and the two timed in turns."""

import functools
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

COMMIT = "4344908"
PAIRS = 3
_ROOT = Path(__file__).parents[1]


class Spent(NamedTuple):
    output: str
    cpu: float
    wall: float


@functools.cache
def _site() -> Path:
    """The folder that holds the release's package. It is built once, under `target`."""
    folder = _ROOT / "target" / f"release-{COMMIT}"
    if not (folder / "site" / "pgr_rs").is_dir():
        print(f"Building commit {COMMIT}.", file=sys.stderr)
        (folder / "source").mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=_ROOT)
        subprocess.run(["tar", "-x", "-C", folder / "source"], input=archive, check=True)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
        subprocess.run([*install, folder / "site", folder / "source"], check=True)
    return folder / "site"


def python(arguments: Sequence[object], *, released: bool, **variables: str) -> Spent:
    """Runs a new interpreter with the release's package or the current one."""
    if released:
        variables["PYTHONPATH"] = str(_site())
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env={**os.environ, **variables},
        capture_output=True,
        text=True,
        check=False,
    )
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        raise RuntimeError(done.stderr)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Spent(done.stdout, cpu, wall)


def in_turns(first: Callable[[], float], second: Callable[[], float]) -> tuple[float, float, float]:
    """The medians of the first time over the second, and of each. Turns spread any drift."""
    pairs = [(first(), second()) for _ in range(PAIRS)]
    firsts, seconds = zip(*pairs, strict=True)
    return median(one / other for one, other in pairs), median(firsts), median(seconds)
