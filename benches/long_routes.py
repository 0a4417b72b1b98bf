"""How the time for advice grows where routes are long."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from timing import Row, seconds
from tree_maps import edges_of

import pgr_rs as pgr

SIZES = {"path": (300, 600), "ring": (60, 600), "lattice": (100, 1024)}


def _cost(shape: str, n: int) -> tuple[float, float]:
    """The seconds of `recruit`, and the sends of a round."""
    edges = np.r_[edges_of("path", n), [[0, n - 1]]] if shape == "ring" else edges_of(shape, n)
    network = pgr.embed(edges, objective="tree", seed=1)
    spent = seconds(partial(pgr.recruit, network, seed=1, threads=1, progress=False))
    return spent, n * pgr.navigability(network, pairs="all").mean_hops


def rows() -> Iterator[Row]:
    with warnings.catch_warnings(action="ignore"):
        _cost("path", 10)  # loads the modules
        for shape, (few, many) in SIZES.items():
            (short, some), (long, more) = _cost(shape, few), _cost(shape, many)
            detail = f"{long:.1f} s against {short:.2f} s; nodes × hops grow {more / some:.1f} ×"
            yield Row(f"recruit, a {shape} of {many:,}", long / short, f"× that of {few}", detail)
