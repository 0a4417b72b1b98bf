"""Clocks and report rows that the benchmarks share."""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil


@dataclass(frozen=True)
class Row:
    work: str
    value: float
    unit: str
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    def markdown(self) -> str:
        target = ""
        if self.at_least is not None:
            target = f"≥ {self.at_least:g}: " + ("met" if self.value >= self.at_least else "MISSED")
        if self.at_most is not None:
            target = f"≤ {self.at_most:g}: " + ("met" if self.value <= self.at_most else "MISSED")
        value = f"{self.value:.3g}" if self.value < 1000 else f"{self.value:,.0f}"
        return f"| {self.work} | {value} {self.unit} | {target} | {self.detail} |"


def seconds(
    work: Callable[[], object], repeats: int = 1, clock: Callable[[], float] = time.process_time
) -> float:
    """The least time of some repeats: other load on the machine only ever adds to it."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def peak_bytes() -> int:
    if sys.platform == "linux":
        # `ru_maxrss` would start from the parent's peak.
        status = Path("/proc/self/status").read_text()
        return 1024 * int(status.split("VmHWM:")[1].split()[0])
    return int(psutil.Process().memory_info().rss)


def in_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    """Calls the function where `peak_bytes` counts its memory alone."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def data_folder() -> Path | None:
    if folder := os.environ.get("PGR_DATA"):
        return Path(folder)
    print("Real networks are left out: PGR_DATA is not set.", file=sys.stderr)
    return None
