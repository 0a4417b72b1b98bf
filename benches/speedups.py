"""The current code against the release, in turns. Both must give the same numbers."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import release
from timing import Row

from pgr_rs import _core

_SCRIPT = Path(__file__).with_name("workloads.py")
#: They spin for a while after loading, and that would count as CPU time of the work.
_NO_BLAS_THREADS = {"OPENBLAS_NUM_THREADS": "1"}
#: By name in `workloads`: the work, and the least speed-up that is aimed for.
_WORK = {
    "run": ("one functional run", 1.5),
    "fixed": ("50 functional runs on one network of 5,000 nodes", 3),
    "grid": ("the 400-cell grid", 2),
    "flat-grid": ("the same at γ = 2.9, calibrated", 2.5),
    "table": ("the routing table, N = 1,000,000", 2.5),
    "dense": ("20 rounds at N = 100,000, mean degree 100", 2),
    "flat": ("the same with γ = 3.5", 2),
    "generation": ("generating N = 1,000,000", None),
}


def _compared(name: str, **other: object) -> tuple[float, str]:
    """How many times as long some other build takes."""
    digests = set()

    def seconds(released: bool = False, **variables: str) -> float:
        spent, digest = release.python(
            [_SCRIPT, name], released=released, **_NO_BLAS_THREADS, **variables
        ).output.split()
        digests.add(digest)
        return float(spent)

    ratio, theirs, ours = release.in_turns(partial(seconds, **other), seconds)
    if len(digests) > 1:
        raise RuntimeError(f"the numbers of {name!r} differ between the two")
    return ratio, f"{ours:.3g} s against {theirs:.3g} s"


def rows() -> Iterator[Row]:
    for name, (work, aim) in _WORK.items():
        ratio, detail = _compared(name, released=True)
        yield Row(work, ratio, "× as fast as the release", detail, at_least=aim)


def kernel_rows() -> Iterator[Row]:
    for name in ("run", "grid", "table", "generation"):
        ratio, detail = _compared(name, PGR_SIMD="scalar")
        yield Row(_WORK[name][0], ratio, "× as long with the portable kernels", detail)
    if _core.KERNELS == "avx512":
        for name in ("fixed", "grid", "flat-grid", "generation"):
            ratio, detail = _compared(name, PGR_SIMD="avx2")
            yield Row(_WORK[name][0], ratio, "× as long without AVX-512", detail)
