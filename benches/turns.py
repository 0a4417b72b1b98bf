"""Times workloads in two interpreters that take turns, so that drift in speed affects both."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

PAIRS = 9


class Match(NamedTuple):
    """A workload, and the fast paths that the other side goes without."""

    workload: str
    off: tuple[str, ...] = ()


class Medians(NamedTuple):
    """Over the pairs: the other side's time over ours, each side's seconds, and our process's
    peak memory so far over the other's."""

    ratio: float
    theirs: float
    ours: float
    memory: float

    def __str__(self) -> str:
        return f"{self.ours:.3g} s against {self.theirs:.3g} s"


def _start(site: Path | None) -> subprocess.Popen[str]:
    # BLAS threads spin for a while after loading, and that would count as CPU time of the work.
    variables = {"OPENBLAS_NUM_THREADS": "1"} | ({"PYTHONPATH": str(site)} if site else {})
    command = [sys.executable, Path(__file__).with_name("workloads.py")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen(command, env={**os.environ, **variables}, text=True, **pipes)


def _ask(interpreter: subprocess.Popen[str], match: Match) -> tuple[float, str, int]:
    print(json.dumps(match), file=interpreter.stdin, flush=True)
    return json.loads(interpreter.stdout.readline())


def play(
    matches: Sequence[Match], their_site: Path | None = None, pairs: int = PAIRS
) -> list[Medians]:
    """Each pair has new interpreters, since a process's layout in memory shifts its speed."""
    times: dict[Match, list[tuple[float, ...]]] = {match: [] for match in matches}
    for pair in range(pairs):
        with _start(their_site) as theirs, _start(None) as ours:
            for match in matches:
                turns = [(theirs, match), (ours, Match(match.workload))]
                order = -1 if pair % 2 else 1
                seconds, digests, peaks = zip(
                    *[_ask(*turn) for turn in turns[::order]][::order], strict=True
                )
                if len(set(digests)) > 1:
                    raise RuntimeError(f"the numbers of {match} differ between the two sides")
                times[match].append((seconds[0] / seconds[1], *seconds, peaks[1] / peaks[0]))
    return [Medians(*map(median, zip(*times[match], strict=True))) for match in matches]
