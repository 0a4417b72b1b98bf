"""Counts of functional runs, played here or on a cluster."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..._game import engine
from ..._game.rules import Rules
from ..._game.setup import Schedule, Trials
from ..._networks.network import Network
from ..._networks.routing import navigability
from ..._support import checks
from .. import _cluster

#: A reward, and the indices of the first adopters.
Start = tuple[float, NDArray[np.uint32]]
#: Plays starts in some realizations, and counts the functional runs of each.
Count = Callable[[Sequence[Start], range], list[int]]

_GLANCE = 1000


@dataclass(frozen=True)
class Conditions:
    """A map and the rules fitted to it."""

    network: Network
    rules: Rules
    all_arrive: bool

    @classmethod
    def of(cls, network: Network, rules: Rules, threads: int) -> Self:
        def delivers(pairs: Any) -> bool:
            return navigability(network, pairs=pairs, seed=0, threads=threads).success_rate == 1

        return cls(
            network,
            rules,
            network.routing.kind == "cost" or (delivers(_GLANCE) and delivers("all")),
        )


@dataclass(frozen=True)
class Resources:
    """What plays the runs. No number depends on it."""

    threads: int
    progress: bool | None
    client: Any
    task_threads: int

    @classmethod
    def checked(cls, threads: object, progress: object, client: Any) -> Self:
        here = checks.threads(threads)
        there = here if client is None else _cluster.task_threads(client, threads)
        shown = None if progress is None else checks.flag("progress", progress)
        return cls(here, shown, client, there)


@dataclass(frozen=True)
class RunCounter:
    """Plays starts, and counts the runs that end functional."""

    schedule: Schedule
    resources: Resources
    #: Takes the runs played since its last call.
    advance: Callable[[float], None]

    def count(
        self, conditions: Conditions, starts: Sequence[Start], realizations: range
    ) -> list[int]:
        """Each start's functional runs. With no start, the runs only count as progress."""
        if not starts:
            self.advance(len(realizations))
            return []
        trials = Trials(conditions.rules, self.schedule, starts, conditions.all_arrive)
        hits = np.zeros(len(starts), dtype=np.int64)

        def add(_: int, verdicts: NDArray[np.bool_]) -> None:
            np.add(hits, verdicts, out=hits)

        if self.resources.client is None:
            work = engine.Work(realizations, self.resources.threads, self.advance)
            engine.play_trials(conditions.network, trials, work, add)
        else:
            case = (conditions.network, trials)
            job = _cluster.Job(
                engine.play_trials, [case], lambda _: "the network", lambda _: "Nothing was kept"
            )
            _cluster.play(
                job,
                [realizations],
                lambda _, k, verdicts: add(k, verdicts),
                self.advance,
                client=self.resources.client,
                threads=self.resources.task_threads,
            )
        return list(map(int, hits))
