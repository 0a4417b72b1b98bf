"""A run's description: its rules, its grid of cells and its schedule.

A `Setup` is checked once, where the caller's arguments arrive. From there it travels whole: to the
engine, to a cluster's workers, and into checkpoints and provenance.
"""

import dataclasses
import itertools
import math
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._networks.h2 import H2
from .._networks.network import Network
from .._support import checks, limits
from .._support.mistakes import keyword, marked, named, warn, wrong_type, wrong_value
from . import rulebook
from .rules import Rules

PLACEMENTS = ("random", "clustered", "sector", "hubs", "earners")


@dataclass(frozen=True)
class Schedule:
    """How long a run lasts, which rounds count, and where its draws come from."""

    rounds: int
    burn_in: int
    seed: int

    @classmethod
    def checked(cls, rounds: object, burn_in: object, seed: object) -> Self:
        n_rounds = checks.integer("rounds", rounds, low=1, high=limits.MAX_ROUNDS)
        skipped = n_rounds // 2 if burn_in is None else checks.integer("burn_in", burn_in)
        if skipped >= n_rounds:
            raise wrong_value(
                named("burn_in")
                + " must be below "
                + named("rounds", "rounds =")
                + f" {n_rounds}, got {skipped}"
            )
        return cls(n_rounds, skipped, checks.seed(seed))


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells placement × b × c0, or one for each b that starts from `cooperators`."""

    b: tuple[float, ...]
    placement: tuple[str, ...] = ()
    c0: tuple[float, ...] = ()
    cooperators: NDArray[np.bool_] | None = None
    #: Whether the axes are equally long and go together, with one entry for each cell.
    is_paired: bool = False

    @property
    def axes(self) -> dict[str, list[Any]]:
        """The cells' dimensions, in the engine's order."""
        if self.cooperators is not None:
            return {"b": list(self.b)}
        return {"placement": list(self.placement), "b": list(self.b), "c0": list(self.c0)}

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.b),) if self.is_paired else tuple(map(len, self.axes.values()))

    @property
    def n_cells(self) -> int:
        return math.prod(self.shape)


@dataclass(frozen=True)
class Setup:
    """With the network that its rules were fitted to, and an index, it fixes a realization."""

    rules: Rules
    grid: Grid
    schedule: Schedule
    #: Whether the first rounds of takeover and collapse are kept.
    times: bool = False

    def with_seed(self, seed: int) -> Self:
        return dataclasses.replace(self, schedule=dataclasses.replace(self.schedule, seed=seed))

    def parameters(self) -> dict[str, Any]:
        """The rules and the schedule but for its seed, as the arguments that give them again."""
        rules = rulebook.recorded(self.rules)
        rules.pop("noise", None)
        return {
            "noise": self.rules.noise,
            # Left out for the paper's rules: a checkpoint is known by these parameters.
            **({"rules": rules} if rules else {}),
            "rounds": self.schedule.rounds,
            "burn_in": self.schedule.burn_in,
            **({"times": True} if self.times else {}),
        }


@dataclass(frozen=True, eq=False)
class Trials:
    """Named starts, of which one number is wanted for each run."""

    rules: Rules
    schedule: Schedule
    #: Each a reward, and the indices of the recruits.
    starts: Sequence[tuple[float, NDArray[np.uint32]]]
    #: Whether every message is known to arrive if all nodes cooperate.
    all_arrive: bool
    #: The number is the verdict: 1 if the stationary success is above this, and else 0. A run stops
    #: once that is fixed. With None it is the stationary success itself.
    min_success: float | None = 0.5


def check_b(value: object) -> float:
    return checks.real("b", value, low=0, high=_core.MAX_AMOUNT)


def check_c0(value: object) -> float:
    return checks.real("c0", value, low=0, high=1)


def check_placement(value: object) -> str:
    return checks.choice("placement", value, PLACEMENTS)


#: In the order of a result's dimensions.
CELL_CHECKS: dict[str, Callable[[object], Any]] = {
    "placement": check_placement,
    "b": check_b,
    "c0": check_c0,
}


def check_network(value: object) -> H2 | Network:
    if not isinstance(value, H2 | Network):
        raise wrong_type(
            named("network")
            + f" must be an H2 or a Network, got {reprlib.repr(value)}: read_network(), embed() "
            "and route_by_cost() make one from a file or a graph"
        )
    return value


def one_cell(
    network: H2 | Network,
    rules: Rules,
    b: object,
    c0: object,
    placement: object,
    cooperators: object,
) -> Grid:
    """The grid of a single reward and start."""
    rewards, placement = (check_b(b),), check_placement(placement)
    given = given_start(network, rules, c0, placement, cooperators)
    if given is not None:
        return Grid(rewards, cooperators=given)
    grid = Grid(rewards, (placement,), (check_c0(c0),))
    require_angles(network, grid)
    warn_of_empty_starts(network, grid)
    return grid


def require_angles(network: H2 | Network, grid: Grid) -> None:
    if "sector" in grid.placement and isinstance(network, Network) and not network._is_hyperbolic:
        raise wrong_value(
            marked("`placement='sector'` needs angles, which this network lacks; try 'clustered'")
        )


class EmptyStartWarning(UserWarning):
    """A share of cooperators rounds to no node."""


def warn_of_empty_starts(network: H2 | Network, grid: Grid) -> bool:
    """A share above 0 was meant to recruit somebody. It tells whether it has warned."""
    n = network.n if isinstance(network, H2) else network.n_nodes
    starts = (zip if grid.is_paired else itertools.product)(grid.placement, grid.c0)
    shares = {c0 for placement, c0 in starts if c0 > 0 and placement != "sector"}
    if empty := [c0 for c0 in shares if math.floor(c0 * n + 0.5) == 0]:
        warn(
            keyword("c0", max(empty), "g")
            + f" {'and less round' if len(empty) > 1 else 'rounds'} to no node among {n:,}, so "
            f"nobody cooperates at the start; one node is {1 / n:.2g}",
            EmptyStartWarning,
        )
    elif isinstance(network, H2) and network.keep != "all" and min(shares, default=1) * n < 1:
        warn(
            keyword("c0", min(shares), "g")
            + " rounds to no node in a network that keeps fewer than "
            f"{math.ceil(0.5 / min(shares)):,} of the {n:,}, so there may be no recruit",
            EmptyStartWarning,
        )
    else:
        return False
    return True


def given_start(
    network: H2 | Network, rules: Rules, c0: object, placement: object, cooperators: object
) -> NDArray[np.bool_] | None:
    """The start that `cooperators` names, or None if `c0` and `placement` describe it."""
    if cooperators is None:
        if c0 is None:
            raise wrong_value("give c0, the share of recruits, or cooperators")
        return None
    if c0 is not None:
        raise wrong_value("give c0 or cooperators, not both")
    if not (isinstance(placement, str) and placement == "random"):
        raise wrong_value(
            keyword("placement", placement) + " goes with c0: cooperators names the recruits"
        )
    if not isinstance(network, Network):
        raise wrong_value(
            named("cooperators") + " needs a Network: an H2 has new nodes in each run"
        )
    start = network._group("cooperators", cooperators)
    rulebook.refuse_refusers(rules, start, network)
    return start
