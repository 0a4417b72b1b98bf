"""The one way into the engine's game, for `simulate`, `sweep` and `recruit` alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._networks.demand import Demand
from .._networks.h2 import H2
from .._networks.network import Network
from .._support import limits
from .rules import Rules
from .setup import Setup, Trials

#: What the engine takes for each pair of a demand.
_BYTES_PER_PAIR = 80


@dataclass(frozen=True)
class Work:
    """Which realizations to play, and with what. No number depends on more than their indices."""

    realizations: Sequence[int]
    threads: int
    #: Called on the calling thread, with the realizations played since its last call.
    advance: Callable[[float], object]
    #: The memory that the caller's results will still take.
    reserved: int = 0


class Finished(NamedTuple):
    """One realization. Arrays are flat, by cell; figures are (success, cooperation, hops)."""

    realization: int
    n_nodes: int
    stationary: NDArray[np.float64]
    series: NDArray[np.float64]
    cooperators: NDArray[np.bool_]
    payoffs: NDArray[np.float64]
    positions: NDArray[np.float64]
    #: The mean share of cooperators over the later half of the stationary rounds, less the earlier.
    drift: NDArray[np.float64]
    #: The first rounds of takeover and of collapse. NaN if never, or if the setup does not ask.
    times: NDArray[np.float64]


def is_functional(stationary_success: NDArray[np.float64]) -> NDArray[np.bool_]:
    return stationary_success > 0.5


def most_nodes(network: H2 | Network) -> int:
    return network.n if isinstance(network, H2) else network.n_nodes


def routing_bytes(network: Network, rules: Rules) -> int:
    """The routing tables and the traffic of a game. Detours round refusers take a second table."""
    bypasses = rules.detour > 0 and rules.refusers is not None
    tables = network._table_bytes() + bypasses * network._table_bytes(for_bypass=True)
    return tables + _BYTES_PER_PAIR * (len(rules.demand) if isinstance(rules.demand, Demand) else 0)


def _fit_in_memory(
    network: H2 | Network, rules: Rules, n_cells: int, work: Work, kept: int
) -> tuple[int, int]:
    """The threads to use and the realizations to play at once: as many as memory allows."""
    n = most_nodes(network)
    if isinstance(network, H2):
        size = n, int(network._expected_edges)
        caches = limits.table_bytes(*size) + _core.shared_bytes(*size)
        shared, each = work.reserved, kept + limits.network_bytes(*size) + caches
    else:
        caches = routing_bytes(network, rules) + _core.shared_bytes(n, network.n_edges)
        shared, each = work.reserved + caches, kept
    least = shared + each + _core.working_bytes(n, n_cells, 1)
    threads = limits.require_threads(work.threads, least, f"one run on {network!r}")
    available = limits.available_beside(threads)
    for at_once in range(min(threads, len(work.realizations)), 0, -1):
        working = _core.working_bytes(n, n_cells, threads // at_once)
        if shared + at_once * (each + working) <= available:
            return threads, at_once
    return 1, 1


def play(
    network: H2 | Network,
    setup: Setup,
    work: Work,
    on_finished: Callable[[Finished], object],
    snapshots: Sequence[int] | None = None,
) -> None:
    """Play every cell, and call `on_finished` on the calling thread as each realization ends.

    With `snapshots`, even none, every round's figures are kept too.
    """
    n_cells, rounds = setup.grid.n_cells, setup.schedule.rounds
    # The engine's record and the arrays made from it exist side by side.
    kept = 0 if snapshots is None else 72 * rounds + 27 * len(snapshots) * most_nodes(network)
    _core.Setup(setup.rules, setup.grid, setup.schedule, setup.times).play(
        network._native,
        list(work.realizations),
        snapshots,
        _fit_in_memory(network, setup.rules, n_cells, work, kept),
        (
            lambda *fields: on_finished(Finished(*fields)),
            lambda cell_rounds: work.advance(cell_rounds / (n_cells * rounds)),
        ),
    )


def play_grid(
    network: H2 | Network,
    setup: Setup,
    work: Work,
    on_result: Callable[[int, NDArray[np.float64]], object],
) -> None:
    """Give `on_result` each realization's three stationary figures, any two times, and its drift.

    They come as one array, shaped (4 or 6, *the grid's shape).
    """
    shape = setup.grid.shape

    def on_finished(finished: Finished) -> None:
        times = finished.times.reshape(-1, 2).T if setup.times else ()
        rows = np.array([*finished.stationary.reshape(-1, 3).T, *times, finished.drift])
        on_result(finished.realization, rows.reshape(-1, *shape))

    play(network, setup, work, on_finished)


def play_trials(
    network: Network,
    trials: Trials,
    work: Work,
    on_result: Callable[[int, NDArray[np.float64]], object],
) -> None:
    """Give `on_result` each realization's number for each start."""
    n_cells, rounds = len(trials.starts), trials.schedule.rounds
    _core.play_trials(
        network._native,
        trials,
        list(work.realizations),
        _fit_in_memory(network, trials.rules, n_cells, work, kept=0),
        (on_result, lambda cell_rounds: work.advance(cell_rounds / (n_cells * rounds))),
    )
