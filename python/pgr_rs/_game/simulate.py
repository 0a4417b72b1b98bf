"""One cell of the game, round by round."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._networks.h2 import H2
from .._networks.network import Network
from .._results import provenance
from .._support import checks, limits
from .._support.arrays import Group
from .._support.mistakes import keyword, named, wrong_value
from .._support.progress import progress_bar
from . import engine, rulebook
from .doubts import made_beforehand, warn_of_doubts
from .rules import Rules
from .setup import Schedule, Setup, check_network, one_cell

if TYPE_CHECKING:
    import xarray as xr

_FIGURES = ("success", "cooperation", "hops")
_MAX_SNAPSHOTS = 10**6


def simulate(
    network: H2 | Network = H2(),  # noqa: B008 (it is frozen)
    *,
    b: float,
    c0: float | None = None,
    placement: str = "random",
    cooperators: Group | None = None,
    noise: float | None = None,
    rules: Rules | None = None,
    rounds: int = 500,
    burn_in: int | None = None,
    realizations: int = 1,
    snapshots: Iterable[int] = (),
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> xr.Dataset:
    """Play participatory greedy routing for one reward and one group of recruits.

    Parameters
    ----------
    network
        An `H2` gives each run a fresh network; a `Network` is shared by all of them.
    b
        The reward that the chain of a delivered message shares. Passing a message on costs 1.
    c0
        The share of recruits, the nodes that cooperate in round 0. Give this or `cooperators`.
    placement
        Where they are: ``"random"``, ``"clustered"`` (consecutive angles from a random node),
        ``"sector"`` (angles below 2π·c0), ``"hubs"`` (highest degrees) or ``"earners"`` (highest
        incomes, as `earnings` gives them). A network without angles has no sector, and its cluster
        is the nodes nearest a random one.
    cooperators
        The recruits themselves, on a `Network`: one boolean a node, or a set of labels.
    noise
        Short for ``rules=Rules(noise=...)``: the paper's K, which is 1 by default.
    rules
        What the nodes do. By default, the paper's game.
    rounds
        Each round sends its messages, by default one for each node, then updates the strategies.
    burn_in
        The first round of the stationary means. By default half of `rounds`.
    realizations
        The number of independent runs.
    snapshots
        The rounds at which every node's strategy and payoff are kept.
    seed
        By default one is drawn. The result's attributes record it.
    threads
        By default, all available processors. The result does not depend on it.
    progress
        By default a bar shows on a terminal or in a notebook after a second.

    Returns
    -------
    xarray.Dataset
        ``cooperation``, ``success`` and ``hops`` by realization and round; their
        ``stationary_*`` means, ``functional`` and ``n_nodes`` by realization. With snapshots also
        ``cooperator`` and ``payoff`` by realization, snapshot and node, and on a hyperbolic network
        ``r`` and ``theta``. Networks smaller than the largest are padded with −1 and NaN.

    Warns
    -----
    UnsettledWarning
        If runs that lie between cooperation and collapse still drift.
    CaveatWarning
        If no run is functional, and the map delivers too little for any to be.

    Examples
    --------
    >>> import pgr_rs as pgr
    >>> run = pgr.simulate(b=30, c0=0.9, realizations=2, seed=1)
    >>> bool(run.functional.all())
    True
    """
    network = check_network(network)
    rules = rulebook.fitted(rulebook.given_rules(rules, noise), network)
    grid = one_cell(network, rules, b, c0, placement, cooperators)
    setup = Setup(rules, grid, Schedule.checked(rounds, burn_in, seed))
    count = checks.integer("realizations", realizations, low=1, high=limits.MAX_REALIZATIONS)
    threads = checks.threads(threads)
    kept = _checked_snapshots(snapshots, setup.schedule.rounds)
    collector = _Collector(count, setup.schedule.rounds, kept, engine.most_nodes(network))
    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray as xr

    made = made_beforehand(network, setup.schedule.seed, count, threads)
    with progress_bar(progress, total=count, label="simulate") as advance:
        work = engine.Work(range(count), threads, advance, reserved=collector.n_bytes)
        engine.play(
            network if made is None else made, setup, work, collector.add, snapshots=sorted(kept)
        )
    stationary, drift = collector.stationary[:, None], collector.drift[None]
    warn_of_doubts([(network, setup)], [[0]], stationary, drift, threads, made=made)
    parameters = {
        "network": provenance.describe(network),
        "b": grid.b[0],
        "c0": grid.c0[0] if grid.c0 else None,
        "placement": placement,
        "cooperators": None if grid.cooperators is None else grid.cooperators.astype(int).tolist(),
        **setup.parameters(),
        "realizations": count,
        "snapshots": kept,
    }
    coordinates = collector.coordinates()
    if kept and isinstance(network, Network):
        coordinates |= provenance.node_coordinates(network)
    attributes = provenance.attributes("simulate", setup.schedule.seed, parameters)
    return xr.Dataset(collector.variables(), coordinates, attributes)


def _checked_snapshots(snapshots: object, rounds: int) -> list[int]:
    listed = checks.items("snapshots", snapshots, "a list of rounds", most=_MAX_SNAPSHOTS)
    kept = [checks.integer("each of " + named("snapshots"), t, high=rounds - 1) for t in listed]
    if len(set(kept)) < len(kept):
        raise wrong_value(named("snapshots") + f" lists a round twice: {reprlib.repr(kept)}")
    return kept


class _Collector:
    """The result's arrays, filled as realizations finish."""

    def __init__(self, count: int, rounds: int, snapshots: list[int], most_nodes: int) -> None:
        nodes = most_nodes if snapshots else 0
        self.n_bytes = count * (24 * rounds + 64 + nodes * (9 * len(snapshots) + 16)) + 8 * rounds
        limits.require_result(
            self.n_bytes,
            "the result for "
            + keyword("realizations", count)
            + ", "
            + keyword("rounds", rounds)
            + f" and {len(snapshots)} snapshots",
        )
        self.snapshots = snapshots
        self.n_nodes = np.empty(count, dtype=np.int64)
        self.stationary = np.empty((3, count))
        self.drift = np.empty(count, dtype=np.float32)
        self.series = np.empty((3, count, rounds))
        self.cooperator = np.empty((count, len(snapshots), nodes), dtype=np.int8)
        self.payoff = np.empty((count, len(snapshots), nodes))
        self.positions = np.empty((2, count, nodes))

    def add(self, finished: engine.Finished) -> None:
        k, n = finished.realization, finished.n_nodes
        self.n_nodes[k] = n
        self.stationary[:, k] = finished.stationary
        self.drift[k] = finished.drift[0]
        self.series[:, k] = finished.series.reshape(-1, 3).T
        if self.snapshots:
            self.cooperator[k], self.payoff[k], self.positions[:, k] = -1, np.nan, np.nan
            rising = np.argsort(self.snapshots)
            self.cooperator[k, rising, :n] = finished.cooperators.reshape(-1, n)
            self.payoff[k, rising, :n] = finished.payoffs.reshape(-1, n)
            if finished.positions.size:
                self.positions[:, k, :n] = finished.positions.reshape(2, n)

    def variables(self) -> dict[str, Any]:
        variables: dict[str, Any] = {}
        for name, series in zip(_FIGURES, self.series, strict=True):
            variables[name] = (("realization", "round"), series)
        for name, means in zip(_FIGURES, self.stationary, strict=True):
            variables[f"stationary_{name}"] = ("realization", means)
        variables["functional"] = ("realization", engine.is_functional(self.stationary[0]))
        variables["n_nodes"] = ("realization", self.n_nodes)
        if self.snapshots:
            n = self.n_nodes.max()
            by_snapshot = ("realization", "snapshot", "node")
            variables["cooperator"] = (by_snapshot, self.cooperator[..., :n])
            variables["payoff"] = (by_snapshot, self.payoff[..., :n])
            for name, values in zip(("r", "theta"), self.positions, strict=True):
                if not np.isnan(values[0, 0]):  # as it is outside the hyperbolic plane
                    variables[name] = (("realization", "node"), values[..., :n])
        return variables

    def coordinates(self) -> dict[str, Any]:
        _, count, rounds = self.series.shape
        coordinates: dict[str, Any] = {"realization": np.arange(count), "round": np.arange(rounds)}
        if self.snapshots:
            coordinates |= {"snapshot": self.snapshots, "node": np.arange(self.n_nodes.max())}
        return coordinates
