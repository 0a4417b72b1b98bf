"""The plain loop, which the speed targets are measured against."""

import functools
import json
import resource
import subprocess
from pathlib import Path

import pgr_rs as pgr


@functools.cache
def _executable() -> str:
    command = ["cargo", "build", "--release", "--example", "plain-loop", "--message-format=json"]
    built = subprocess.run(
        [*command, "--quiet"], cwd=Path(__file__).parents[1], stdout=subprocess.PIPE, check=True
    )
    paths = [json.loads(line).get("executable") for line in built.stdout.splitlines()]
    return next(path for path in paths if path)


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def plain_loop_seconds(network: pgr.Network, *, rounds: int = 500, seed: int = 1) -> float:
    """The CPU time of one run at b = 30 and C0 = 0.9, which must end functional."""
    parts = [network.r.astype("<f8"), network.theta.astype("<f8"), network.edges.astype("<u4")]
    packed = network.n_nodes.to_bytes(8, "little") + b"".join(part.tobytes() for part in parts)
    command = [_executable(), "30", "0.9", str(rounds), str(seed)]
    before = _children_seconds()
    success = float(
        subprocess.run(command, input=packed, stdout=subprocess.PIPE, check=True).stdout
    )
    if success <= 0.5:
        raise RuntimeError(f"the plain run ended with success {success}, so it is no yardstick")
    return _children_seconds() - before
