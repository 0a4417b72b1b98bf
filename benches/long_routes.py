"""How the time for advice grows where routes are long."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from timing import Row, seconds
from tree_maps import edges_of

import pgr_rs as pgr
from pgr_rs import _core

SIZES = {"path": (300, 600), "ring": (60, 600), "lattice": (100, 1024)}


def _cost(shape: str, n: int) -> tuple[float, float, int]:
    """The seconds of `recruit`, the sends of a round, and the rounds that were played."""
    edges = np.r_[edges_of("path", n), [[0, n - 1]]] if shape == "ring" else edges_of(shape, n)
    network = pgr.embed(edges, objective="tree", seed=1)
    _core.take_fast_path_counts()
    spent = seconds(partial(pgr.recruit, network, seed=1, threads=1, progress=False))
    rounds = _core.take_fast_path_counts()["LANES"]
    return spent, n * pgr.navigability(network, pairs="all").mean_hops, rounds


def rows() -> Iterator[Row]:
    with warnings.catch_warnings(action="ignore"):
        _cost("path", 10)  # loads the modules
        for shape, (few, many) in SIZES.items():
            small, large = _cost(shape, few), _cost(shape, many)
            time, sends, rounds = np.divide(large, small)
            detail = f"{large[0]:.1f} s against {small[0]:.2f} s; nodes × hops grow {sends:.1f} ×, "
            detail += f"and the rounds played {rounds:.1f} ×"
            yield Row(f"recruit, a {shape} of {many:,}", time, f"× that of {few}", detail)
