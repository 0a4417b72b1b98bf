"""The warnings that follow a sweep: its map delivers too little, or its runs have not settled."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .._game.engine import is_functional
from .._game.poor_map import blame_the_map
from .._results.settling import SAMPLE, Settling, lie_between, willing_share
from .study import Study


def warn_of_doubts(
    study: Study,
    values: NDArray[np.float64],
    drift: NDArray[np.float32],
    replay: Callable[[Sequence[Sequence[int]]], None],
    threads: int | None,
) -> None:
    """`values` has the quantities first. Then it has, like `drift`, case, cells and realization.

    A checkpoint keeps no drift. `replay` fills it in for some realizations of each case.
    """
    networks, setups = zip(*study.cases, strict=True)
    one_map = all(network == networks[0] for network in networks)
    success, cooperation, _ = values
    if (
        one_map
        and not is_functional(success).any()
        and blame_the_map(networks[0], setups, study.realizations, threads)
    ):
        return
    schedule = setups[0].schedule
    willing = np.array([willing_share(setup.rules.refusers) for setup in setups], dtype=float)
    willing = willing.reshape(-1, *[1] * (drift.ndim - 1))
    between = lie_between(cooperation, willing)
    if schedule.rounds - schedule.burn_in < 2 or not between.any():  # one round shows no drift
        return
    settling = Settling.of(between, drift)
    if not settling.doubtful.any() and (undecided := settling.undecided).any():
        unknown = between & np.isnan(drift) & undecided[..., None]
        replay([_most_telling(of_case) for of_case in unknown])
        settling = Settling.of(between, drift)
    settling.warn_if_doubtful(schedule.rounds)


def _most_telling(unknown: NDArray[np.bool_]) -> list[int]:
    """The few realizations that are wanted in most cells."""
    wanted = unknown.reshape(-1, unknown.shape[-1]).sum(axis=0)
    return sorted(k for k in np.argsort(-wanted, kind="stable")[:SAMPLE].tolist() if wanted[k])
