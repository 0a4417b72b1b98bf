"""The current code against the release, and against itself without each fast path."""

import warnings
from collections.abc import Iterator

import release
import turns
import workloads
from timing import Row, data_folder

from pgr_rs import _core

_RUN, _GRID, _SPARSE = "one functional run", "the grid", "the grid at γ = 2.9"
#: The workloads on which each path should matter most.
_WORKLOADS_OF = {
    "AVX2": [_RUN, _GRID],
    "AVX512": [_GRID, _SPARSE, "generating N = 1,000,000"],
    "TABLE": ["a short run"],
    "ENVELOPE": ["20 rounds at N = 100,000, γ = 3.5"],
    "ALL_PAIRS": ["navigability of all pairs"],
    "LANES": ["a short run"],
    "CONTESTED": [_GRID, "the grid, detour=0.5"],
    "FLAT": ["one run, mutation=0.05", "500 rounds of Game"],
    "JOURNAL": [_GRID],
    "ESTIMATES": ["the grid, update=best_response"],
    "THRIVING": ["100 rounds at N = 200,000"],
    "KEPT_ROUTES": ["80 cells at N = 600,000, 3 rounds"],
    "BYPASS": ["one run, the largest hub refuses, detour=1"],
    "HUB_BYPASS": ["one run, the largest hub refuses, detour=0.5"],
    "QUIET": [_RUN, "50 runs on one network"],
    "FROZEN": [_GRID],
    "WRITE_OFF": [_GRID, _SPARSE],
    "TWINS": [_GRID, _SPARSE],
    "VERDICTS": ["recruit, 500 nodes", "recruit, a tree map"],
    "FORESTS": ["earnings"],
    "SWEEPS": ["a table by hops"],
    "SQUARE": ["recruit by hops, 500 nodes"],
    "RUNNERS_UP": ["the grid, detour=0.5"],
    "BY_SOURCE": ["20 rounds at N = 1,000,000"],
    "FLAT_FEW": ["five cells, update=best_response", "recruit, a tree map"],
    "BOTH_ENDS": ["detours by cost"],
    "DISTANCES": ["all pairs by position"],
    "TILES": ["five cells, mutation=0.001"],
    "ATLAS": ["five cells on a path of 80"],
    "ALL_ARRIVE": ["recruit, a tree map of 2,000 nodes, with other noise"],
}
#: The least speed-up over the release.
_TARGETS = {
    "recruit, Leipzig": 1.5,
    "recruit, Cogent": 1.5,
    "recruit, H2 with 2,000 nodes": 1.5,
    "recruit, Leipzig, stress=True": 2,
    "recruit, Cogent, stress=True": 2,
    "recruit, H2 with 2,000 nodes, stress=True": 2,
    "recruit, IPv6, with the command's stress table": 2.5,
    "the grid, detour=1": 2.5,
    "100 rounds at N = 1,000,000": 1.5,
    _RUN: 1,
    _GRID: 1,
}


def rows() -> Iterator[Row]:
    with warnings.catch_warnings(action="ignore"):
        names = list(workloads.all_work())
    found = turns.play([turns.Match(name) for name in names], release.site())
    for name, medians in zip(names, found, strict=True):
        yield Row(name, 1 / medians.ratio, "× the release's time", str(medians), at_most=1.05)


def wait_rows() -> Iterator[Row]:
    """Each work has processes of its own, so that their peak memory is that work's."""
    has_data = data_folder()
    for name, target in _TARGETS.items():
        if has_data or not any(real in name for real in ("Leipzig", "Cogent", "IPv6")):
            [medians] = turns.play([turns.Match(name)], release.site(), 1 if "IPv6" in name else 3)
            yield Row(name, medians.ratio, "× the release", str(medians), at_least=target)
            yield Row("its peak memory", medians.memory, "× the release's", at_most=1.1)


def fast_path_rows() -> Iterator[Row]:
    """A path must gain a tenth somewhere. A processor may lack the first two."""
    lacking = {"scalar": ("AVX2", "AVX512"), "avx2": ("AVX512",)}.get(_core.KERNELS, ())
    paths = [path for path in _core.take_fast_path_counts() if path not in lacking]
    matches = [turns.Match(name, (path,)) for path in paths for name in _WORKLOADS_OF[path]]
    found = dict(zip(matches, turns.play(matches), strict=True))
    for path in paths:
        own = {name: found[name, (path,)].ratio for name in _WORKLOADS_OF[path]}
        detail = "; ".join(f"{name}: {ratio:.2f}" for name, ratio in own.items())
        yield Row(path, max(own.values()), "× as long without it", detail, at_least=1.1)
