"""The warnings that follow a game: its map delivers too little, or its runs have not settled."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .._networks import caveats
from .._networks.h2 import H2
from .._networks.network import Network
from .._results.settling import SAMPLE, Settling, lie_between, willing_share
from .._support.mistakes import warn
from .engine import is_functional
from .rules import departures
from .setup import Setup

Cases = Sequence[tuple[H2 | Network, Setup]]
#: Where a case's cells stand among all cells.
Cells = slice | list[int]
#: A run that is too large for the memory must be refused before its network is made.
_MOST_KEPT = 200_000


def made_beforehand(
    network: H2 | Network, seed: int, realizations: int, threads: int
) -> Network | None:
    """The network of a model's single run, if a warning may have to measure it afterwards."""
    if not isinstance(network, H2) or caveats.is_known_to_deliver(network):
        return None
    is_kept = realizations == 1 and network.n <= _MOST_KEPT
    return network.generate(seed, 0, threads) if is_kept else None


def warn_of_doubts(
    cases: Cases,
    cells: Sequence[Cells],
    stationary: NDArray[np.float64],
    drift: NDArray[np.float32],
    threads: int | None,
    replay: Callable[[Sequence[Sequence[int]]], None] | None = None,
    made: Network | None = None,
) -> None:
    """`cells` is by case, and `drift` by cell and realization; `stationary` has three such.

    A checkpoint keeps no drift. `replay` fills it in for some realizations of each case. `made`
    is what `made_beforehand` gave.
    """
    success, cooperation, _ = stationary
    has_failed = not is_functional(success).any()
    if has_failed and (caveat := _of_map(cases, drift.shape[-1], threads, made)):
        warn(caveat, caveats.CaveatWarning)
        return  # more rounds would not help
    schedule = cases[0][1].schedule
    willing = np.empty((len(drift), 1))
    for (_, setup), own in zip(cases, cells, strict=True):
        willing[own] = willing_share(setup.rules.refusers)
    between = lie_between(cooperation, willing)
    stationary_rounds = schedule.rounds - schedule.burn_in
    if stationary_rounds < 2 or not between.any():  # one round shows no drift
        return
    settling = Settling.of(between, drift, stationary_rounds)
    if replay and not settling.doubtful.any() and (undecided := settling.undecided).any():
        unknown = between & np.isnan(drift) & undecided[..., None]
        replay([_most_telling(unknown[own]) for own in cells])
        settling = Settling.of(between, drift, stationary_rounds)
    settling.warn_if_doubtful(schedule.rounds, "points" if cases[0][1].grid.is_paired else "cells")


def _of_map(
    cases: Cases, realizations: int, threads: int | None, made: Network | None
) -> str | None:
    network, setup = cases[0]
    one_map = len(cases) == 1 or (
        isinstance(network, Network) and all(other is network for other, _ in cases)
    )
    if not one_map or caveats.is_known_to_deliver(network):
        return None
    rules = {name for _, each in cases for name in departures(each.rules)}
    return caveats.of_runs(network, setup.schedule.seed, realizations, threads, rules, first=made)


def _most_telling(unknown: NDArray[np.bool_]) -> list[int]:
    """The few realizations that are wanted in most cells."""
    wanted = unknown.sum(axis=0)
    return sorted(k for k in np.argsort(-wanted, kind="stable")[:SAMPLE].tolist() if wanted[k])
