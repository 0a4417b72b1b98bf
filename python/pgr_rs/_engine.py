"""The one way into the engine's game, for `simulate` and `sweep` alike."""

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from . import _checks, _core, _limits
from ._h2 import H2
from ._network import Network

PLACEMENTS = ("random", "clustered", "sector", "hubs")


@dataclass(frozen=True)
class Rules:
    """What all the cells of a run share."""

    noise: float
    rounds: int
    burn_in: int
    seed: int

    @classmethod
    def checked(cls, *, noise: object, rounds: object, burn_in: object, seed: object) -> Self:
        n_rounds = _checks.integer("rounds", rounds, low=1, high=_limits.MAX_ROUNDS)
        skipped = n_rounds // 2 if burn_in is None else _checks.integer("burn_in", burn_in)
        if skipped >= n_rounds:
            raise ValueError(f"burn_in must be below rounds = {n_rounds}, got {skipped}")
        checked_noise = _checks.real("noise", noise, low=0, high=_core.MAX_AMOUNT)
        return cls(checked_noise, n_rounds, skipped, _checks.seed(seed))


class Finished(NamedTuple):
    """One realization. Arrays are flat, by cell; figures are (success, cooperation, hops)."""

    realization: int
    n_nodes: int
    stationary: NDArray[np.float64]
    series: NDArray[np.float64]
    cooperators: NDArray[np.bool_]
    payoffs: NDArray[np.float64]
    positions: NDArray[np.float64]


def check_b(value: object) -> float:
    return _checks.real("b", value, low=0, high=_core.MAX_AMOUNT)


def check_c0(value: object) -> float:
    return _checks.real("c0", value, low=0, high=1)


def check_placement(value: object) -> str:
    return _checks.choice("placement", value, PLACEMENTS)


def check_network(value: object) -> H2 | Network:
    if not isinstance(value, H2 | Network):
        raise TypeError(
            f"network must be an H2 or a Network, got {reprlib.repr(value)}: "
            "read_network() and embed() make one from a file"
        )
    return value


def is_functional(stationary_success: NDArray[np.float64]) -> NDArray[np.bool_]:
    return stationary_success > 0.5


def most_nodes(network: H2 | Network) -> int:
    return network.n if isinstance(network, H2) else network.n_nodes


def _fit_in_memory(
    network: H2 | Network, n_cells: int, threads: int, realizations: int, kept: int, reserved: int
) -> tuple[int, int]:
    """The threads to use and the realizations to play at once: as many as memory allows."""
    n = most_nodes(network)
    if isinstance(network, H2):
        size = n, network._expected_edges
        shared, each = reserved, kept + _limits.network_bytes(*size) + _limits.table_bytes(*size)
    else:
        shared, each = reserved + _limits.table_bytes(n, network.n_edges), kept
    least = shared + each + _core.working_bytes(n, n_cells, 1)
    threads = _limits.require_threads(threads, least, f"one realization on {network!r}")
    available = _limits.available_beside(threads)
    for at_once in range(min(threads, realizations), 0, -1):
        working = _core.working_bytes(n, n_cells, threads // at_once)
        if shared + at_once * (each + working) <= available:
            return threads, at_once
    return 1, 1


def play(
    network: H2 | Network,
    rules: Rules,
    *,
    placement: Sequence[str],
    b: Sequence[float],
    c0: Sequence[float],
    realizations: Sequence[int],
    threads: int,
    on_finished: Callable[[Finished], object],
    advance: Callable[[float], object],
    cooperators: NDArray[np.bool_] | None = None,
    snapshots: Sequence[int] | None = None,
    reserved: int = 0,
) -> None:
    """Play the cells placement × b × c0, or one cell for each b from `cooperators`.

    With `snapshots`, even none, every round's figures are kept too. `reserved` is the memory that
    the caller's results will still take. Both callbacks run on the calling thread; `advance` counts
    in realizations.
    """
    n_cells = len(b) * (len(placement) * len(c0) if cooperators is None else 1)
    # The engine's record and the arrays made from it exist side by side.
    kept = 0 if snapshots is None else 72 * rules.rounds + 27 * len(snapshots) * most_nodes(network)
    _core.Game(rules, placement, b, c0, cooperators).play(
        network._native,
        list(realizations),
        snapshots,
        _fit_in_memory(network, n_cells, threads, len(realizations), kept, reserved),
        (
            lambda *fields: on_finished(Finished(*fields)),
            lambda cell_rounds: advance(cell_rounds / (n_cells * rules.rounds)),
        ),
    )


def play_grid(
    network: H2 | Network,
    rules: Rules,
    *,
    placement: Sequence[str],
    b: Sequence[float],
    c0: Sequence[float],
    realizations: Sequence[int],
    threads: int,
    on_result: Callable[[int, NDArray[np.float64]], object],
    advance: Callable[[float], object],
) -> None:
    """Give `on_result` each realization's stationary figures, shaped (3, placement, b, c0)."""

    def on_finished(finished: Finished) -> None:
        figures = finished.stationary.reshape(len(placement), len(b), len(c0), 3)
        on_result(finished.realization, np.ascontiguousarray(np.moveaxis(figures, -1, 0)))

    play(
        network,
        rules,
        placement=placement,
        b=b,
        c0=c0,
        realizations=realizations,
        threads=threads,
        on_finished=on_finished,
        advance=advance,
    )
