"""Measures every speed and memory target and prints a Markdown table for each part.

    python benches/run.py [PART ...]

Use an idle machine with two cores or more. PGR_DATA names the folder of real networks.
"""

import os
import platform
import sys
from collections.abc import Iterator

import advice
import awkward
import by_cost
import cheapest_paths
import embedding
import fixation
import game
import long_routes
import peers
import reading
import rules
import scale
import speedups
import tree_maps
from timing import Row

from pgr_rs import _core


def embedding_rows() -> Iterator[Row]:
    if speed := embedding.speed():
        ratio, detail = speed["ipv6_over_plain"], f"{speed['ipv6_seconds']:.2f} s"
        yield Row("IPv6 likelihood map", ratio, "of a plain run", detail, at_most=0.2)
    growth = embedding.scaling()
    for n in embedding.SIZES[1:]:
        detail = f"{growth[f'seconds_{n}']:.1f} s, {growth[f'bytes_{n}'] / 1e6:.0f} MB"
        for name, cost, limit in [("time", "seconds", 15), ("memory", "bytes", 11)]:
            ratio = growth[f"{cost}_growth_to_{n}"]
            yield Row(f"{name} to map {n:,} nodes", ratio, "× a tenth", detail, at_most=limit)


def reading_rows() -> Iterator[Row]:
    found = reading.measure()
    for kind, ratio in found["times_networkx"].items():
        work = f"reading {found['n_edges']:,} edges, {kind.replace('_', ' ')}"
        yield Row(work, ratio, "× networkx", f"{found['seconds'][kind]:.2f} s")


PARTS = {
    "release": speedups.rows,
    "fast-paths": speedups.fast_path_rows,
    "waits": speedups.wait_rows,
    "advice": advice.rows,
    "long-routes": long_routes.rows,
    "cheapest-paths": cheapest_paths.rows,
    "cost": by_cost.rows,
    "game": game.rows,
    "rules": rules.rows,
    "stepping": rules.stepping_rows,
    "fixation": fixation.rows,
    "threads": game.thread_rows,
    "peers": peers.rows,
    "scale": scale.rows,
    "interrupt": scale.interrupt_rows,
    "awkward": awkward.rows,
    "reading": reading_rows,
    "embedding": embedding_rows,
    "trees": tree_maps.real_rows,
    "large-trees": tree_maps.large_rows,
    "largest": scale.largest_rows,
}


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"unknown part {unknown[0]!r}: choose from {', '.join(PARTS)}")
    print(f"{platform.machine()}, {os.cpu_count()} processors, {_core.KERNELS} kernels")
    for name in names or PARTS:
        print(f"\n## {name}\n\n| work | result | target | detail |\n|---|---|---|---|", flush=True)
        for row in PARTS[name]():
            print(row.markdown(), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
