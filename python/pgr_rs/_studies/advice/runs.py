"""Runs from named starts, played here or on a cluster."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from ..._support.arrays import Floats
from .. import _cluster

Nodes = NDArray[np.uint32]
#: A reward, and the indices of the recruits.
Start = tuple[float, Nodes]
#: Plays starts in some realizations, and counts the functional runs of each.
Count = Callable[[Sequence[Start], range], list[int]]

_GLANCE = 1000


@dataclass(frozen=True)
class Conditions:
    """A network and the rules fitted to it."""

    network: Network
    rules: Rules
    all_arrive: bool
    #: Picks the one of a start's nodes that turns out to refuse.
    holdout: Callable[[Nodes], int] | None = None

    @classmethod
    def of(cls, network: Network, rules: Rules, threads: int) -> Self:
        def delivers(pairs: Any) -> bool:
            return navigability(network, pairs=pairs, seed=0, threads=threads).success_rate == 1

        return cls(
            network,
            rules,
            network.routing.kind == "cost" or (delivers(_GLANCE) and delivers("all")),
        )

    def changed(self, fields: Mapping[str, Any]) -> Self:
        return dataclasses.replace(self, rules=dataclasses.replace(self.rules, **fields))

    def refused_by(self, node: int) -> Self:
        refuses = self.refusers
        refuses[node] = True
        return self.changed({"refusers": refuses})

    @property
    def refusers(self) -> NDArray[np.bool_]:
        if self.rules.refusers is None:
            return np.zeros(self.network.n_nodes, dtype=bool)
        return np.array(self.rules.refusers, dtype=bool)

    @property
    def has_traffic(self) -> bool:
        """It has none if every gateway refuses."""
        rules = self.rules
        return rules.demand != "gateways" or not self.refusers[np.asarray(rules.gateways)].all()

    def by_holdout(self, starts: Sequence[Start]) -> Iterator[tuple[Self, list[int]]]:
        """The positions of the starts that can be played together, with their conditions."""
        groups: dict[int | None, list[int]] = {}
        for at, (_, nodes) in enumerate(starts):
            node = self.holdout(nodes) if self.holdout and len(nodes) else None
            groups.setdefault(node, []).append(at)
        for node, positions in groups.items():
            yield (self if node is None else self.refused_by(node)), positions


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
class Player:
    """Plays starts. A refuser among a start's nodes does not start."""

    schedule: Schedule
    resources: Resources
    #: A run is functional if its stationary success is above this.
    min_success: float = 0.5
    #: Takes the runs played since its last call.
    advance: Callable[[float], None] = lambda _: None

    def reporting_to(self, advance: Callable[[float], None], share: float = 1) -> Self:
        return dataclasses.replace(self, advance=lambda runs: advance(share * runs))

    def count(self, conditions: Conditions, starts: Sequence[Start], runs: range) -> list[int]:
        """Each start's functional runs. With no start, the runs only count as progress."""
        verdicts = self._play(conditions, starts, runs, self.min_success)
        return list(map(int, np.count_nonzero(verdicts, axis=1)))

    def successes(self, conditions: Conditions, starts: Sequence[Start], runs: int) -> Floats:
        """The stationary success of each start in each of the first runs."""
        return self._play(conditions, starts, range(runs), None)

    def _play(
        self, conditions: Conditions, starts: Sequence[Start], runs: range, above: float | None
    ) -> NDArray[Any]:
        found = np.zeros((len(starts), len(runs)), dtype=float if above is None else bool)
        for own, positions in conditions.by_holdout(starts):
            part = self.reporting_to(self.advance, len(positions) / len(starts))
            if not own.has_traffic:
                part.advance(len(runs))
                continue
            willing = ~own.refusers
            cells = [(b, nodes[willing[nodes]]) for b, nodes in map(starts.__getitem__, positions)]

            def note(realization: int, values: Floats, rows: list[int] = positions) -> None:
                found[rows, realization - runs.start] = values

            trials = Trials(own.rules, self.schedule, cells, own.all_arrive, above)
            part._send(own.network, trials, runs, note)
        if not starts:
            self.advance(len(runs))
        return found

    def _send(
        self, network: Network, trials: Trials, runs: range, note: Callable[[int, Floats], None]
    ) -> None:
        if self.resources.client is None:
            work = engine.Work(runs, self.resources.threads, self.advance)
            return engine.play_trials(network, trials, work, note)
        job = _cluster.Job(
            engine.play_trials,
            [(network, trials)],
            lambda _: "the network",
            lambda _: "Nothing was kept",
        )
        return _cluster.play(
            job,
            [runs],
            lambda _, realization, values: note(realization, values),
            self.advance,
            client=self.resources.client,
            threads=self.resources.task_threads,
        )
