from collections.abc import Callable, Sequence
from typing import Literal, Self, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "EMBED_PROGRESS_UNITS",
    "KERNELS",
    "MAX_AMOUNT",
    "MAX_EDGES",
    "MAX_MESSAGES",
    "MAX_NODES",
    "STREAM_VERSION",
    "VERSION",
    "Earnings",
    "Model",
    "Network",
    "Setup",
    "Stepper",
    "Text",
    "available_threads",
    "by_cost",
    "by_position",
    "by_table",
    "embed",
    "play_trials",
    "score",
    "shared_bytes",
    "switch_off",
    "take_fast_path_counts",
    "working_bytes",
]

VERSION: str
STREAM_VERSION: int
MAX_NODES: int
MAX_EDGES: int
MAX_MESSAGES: int
MAX_AMOUNT: float
EMBED_PROGRESS_UNITS: int
KERNELS: str

def available_threads() -> int: ...
def switch_off(names: Sequence[str]) -> None: ...
def take_fast_path_counts() -> dict[str, int]: ...
def shared_bytes(n_nodes: int, n_edges: int) -> int: ...
def working_bytes(n_nodes: int, n_cells: int, threads: int) -> int: ...

@final
class Network:
    def __new__(
        cls,
        edges: NDArray[np.uint32],
        r: NDArray[np.float64],
        theta: NDArray[np.float64],
        threads: int,
    ) -> Self: ...
    @property
    def n_nodes(self) -> int: ...
    @property
    def n_edges(self) -> int: ...
    def r(self) -> NDArray[np.float64]: ...
    def theta(self) -> NDArray[np.float64]: ...
    def degrees(self) -> NDArray[np.uint32]: ...
    def edge_ends(self) -> NDArray[np.uint32]: ...
    def in_largest_component(self) -> NDArray[np.bool_]: ...
    def arc_ends(self) -> NDArray[np.uint32]: ...
    def lengths(self) -> NDArray[np.float64]: ...
    def packed_table_bytes(self, for_bypass: bool) -> int: ...
    def build_table(self, threads: int, on_progress: Callable[[int], object]) -> None: ...
    def next_hops(self, threads: int) -> NDArray[np.int32]: ...
    def distance(self, i: int, j: int) -> float: ...
    def route(
        self, source: int, target: int, cooperators: NDArray[np.bool_] | None
    ) -> tuple[list[int], Literal["delivered", "loop", "defector", "dead_end"]]: ...
    def navigability(
        self, sample: tuple[int, int] | None, cooperators: NDArray[np.bool_] | None, threads: int
    ) -> tuple[int, int, int, int, int]: ...
    def stretch(
        self, sample: tuple[int, int] | None, threads: int
    ) -> tuple[float, float, float]: ...

def by_cost(
    n_nodes: int, arcs: NDArray[np.uint32], lengths: NDArray[np.float64], seed: int
) -> tuple[Network, NDArray[np.bool_]]: ...
def by_position(
    arcs: NDArray[np.uint32],
    positions: NDArray[np.float64] | NDArray[np.uint64],
    space: str,
    period: float,
) -> Network: ...
def by_table(arcs: NDArray[np.uint32], next_hops: NDArray[np.int32]) -> Network: ...

@final
class Text:
    def __new__(cls, data: bytes, delimiter: int, quote: int) -> Self: ...
    def rows(self, start: int) -> list[NDArray[np.uint32]]: ...
    def fields(self, offset: int) -> list[str]: ...
    def distinct(
        self, offsets: NDArray[np.uint32], columns: Sequence[int]
    ) -> tuple[NDArray[np.uint32], list[str]]: ...
    def numbers(
        self, offsets: NDArray[np.uint32], column: int, decimal_comma: bool
    ) -> NDArray[np.float64]: ...

@final
class Model:
    def __new__(
        cls,
        n: int,
        gamma: float,
        temperature: float,
        mean_degree: float,
        keep: str,
        calibrate: bool,
    ) -> Self: ...
    def expected_degree(self) -> float: ...
    def generate(self, seed: int, realization: int, threads: int) -> Network: ...

@final
class Setup:
    def __new__(cls, rules: object, grid: object, schedule: object, times: bool) -> Self: ...
    def play(
        self,
        network: Model | Network,
        realizations: Sequence[int],
        snapshots: Sequence[int] | None,
        threads: tuple[int, int],
        callbacks: tuple[Callable[..., object], Callable[[int], object]],
    ) -> None: ...

@final
class Stepper:
    def __new__(
        cls, network: Network, rules: object, b: float, seed: int, realization: int, threads: int
    ) -> Self: ...
    def set_b(self, b: float) -> None: ...
    def start(self, placement: str, c0: float) -> NDArray[np.bool_]: ...
    def play(
        self,
        round: int,
        cooperators: NDArray[np.bool_],
        first_adopters: NDArray[np.bool_],
        messages: tuple[NDArray[np.uint32], NDArray[np.uint32]] | None,
    ) -> tuple[
        NDArray[np.float64], NDArray[np.int64], NDArray[np.int64], float, float, NDArray[np.bool_]
    ]: ...

@final
class Earnings:
    def __new__(cls, network: Network, rules: object, threads: int) -> Self: ...
    @property
    def is_exact(self) -> bool: ...
    @property
    def delivered(self) -> float: ...
    @property
    def break_even(self) -> float: ...
    def forwarded(self) -> NDArray[np.float64]: ...
    def revenue(self, b: float) -> NDArray[np.float64]: ...
    def income(self, b: float) -> NDArray[np.float64]: ...

def play_trials(
    network: Network,
    trials: object,
    realizations: Sequence[int],
    threads: tuple[int, int],
    callbacks: tuple[Callable[[int, NDArray[np.float64]], object], Callable[[int], object]],
) -> None: ...
def embed(
    n_nodes: int,
    edges: NDArray[np.uint32],
    objective: str,
    seed: int,
    threads: int,
    on_progress: Callable[[int], object],
) -> tuple[Network, NDArray[np.bool_], tuple[float, float, float], tuple[float, float, float]]: ...
def score(network: Network, threads: int) -> tuple[float, float, float]: ...
