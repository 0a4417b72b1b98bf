"""One cell of the game, round by round."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _checks, _engine, _limits, _provenance
from ._h2 import H2
from ._network import Network
from ._progress import progress_bar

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
    cooperators: ArrayLike | None = None,
    noise: float = 1.0,
    rounds: int = 500,
    burn_in: int | None = None,
    realizations: int = 1,
    snapshots: Iterable[int] = (),
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> xr.Dataset:
    """Play participatory greedy routing for one reward and one start.

    Parameters
    ----------
    network
        An `H2` gives each realization a fresh network; a `Network` is shared by all of them.
    b
        The reward that the chain of a delivered message shares. Passing a message on costs 1.
    c0
        The share of initial cooperators. Give this or `cooperators`.
    placement
        Where they are: ``"random"``, ``"clustered"`` (consecutive angles from a random node),
        ``"sector"`` (angles below 2π·c0) or ``"hubs"`` (highest degrees).
    cooperators
        The start itself, one boolean for each node of a `Network`.
    noise
        The paper's K: the payoff difference over which imitation goes from chance to certain.
    rounds
        Each round sends as many messages as there are nodes, then updates the strategies.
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
        ``cooperator`` and ``payoff`` by realization, snapshot and node, and ``r`` and ``theta``.
        Networks smaller than the largest are padded with −1 and NaN.

    Examples
    --------
    >>> import pgr_rs as pgr
    >>> run = pgr.simulate(b=30, c0=0.9, realizations=2, seed=1)
    >>> bool(run.functional.all())
    True
    """
    network = _engine.check_network(network)
    rules = _engine.Rules.checked(noise=noise, rounds=rounds, burn_in=burn_in, seed=seed)
    b, placement = _engine.check_b(b), _engine.check_placement(placement)
    given = _given_start(network, c0, placement, cooperators)
    c0 = None if c0 is None else _engine.check_c0(c0)
    count = _checks.integer("realizations", realizations, low=1, high=_limits.MAX_REALIZATIONS)
    threads = _checks.threads(threads)
    kept = _checked_snapshots(snapshots, rules.rounds)
    collector = _Collector(count, rules.rounds, kept, _engine.most_nodes(network))
    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray as xr

    with progress_bar(progress, total=count, label="simulate") as advance:
        _engine.play(
            network,
            rules,
            placement=[placement],
            b=[b],
            c0=[] if c0 is None else [c0],
            cooperators=given,
            snapshots=sorted(kept),
            realizations=range(count),
            threads=threads,
            on_finished=collector.add,
            advance=advance,
            reserved=collector.n_bytes,
        )
    parameters = {
        "network": _provenance.describe(network),
        "b": b,
        "c0": c0,
        "placement": placement,
        "cooperators": None if given is None else given.astype(int).tolist(),
        "noise": rules.noise,
        "rounds": rules.rounds,
        "burn_in": rules.burn_in,
        "realizations": count,
        "snapshots": kept,
    }
    coordinates = collector.coordinates()
    if kept and isinstance(network, Network):
        labels = np.array([str(label) for label in network.labels], dtype=object)
        coordinates["label"] = ("node", labels)
    attributes = _provenance.attributes("simulate", rules.seed, parameters)
    return xr.Dataset(collector.variables(), coordinates, attributes)


def _given_start(
    network: H2 | Network, c0: object, placement: str, cooperators: object
) -> NDArray[np.bool_] | None:
    if cooperators is None:
        if c0 is None:
            raise ValueError("give c0, the share of initial cooperators, or cooperators")
        return None
    if c0 is not None:
        raise ValueError("give c0 or cooperators, not both")
    if placement != "random":
        raise ValueError(f"placement={placement!r} goes with c0: cooperators is the start itself")
    if not isinstance(network, Network):
        raise ValueError("cooperators needs a Network: an H2 has new nodes in each realization")
    return _arrays.cooperators(cooperators, network.n_nodes)


def _checked_snapshots(snapshots: object, rounds: int) -> list[int]:
    listed = _checks.items("snapshots", snapshots, "a list of rounds", most=_MAX_SNAPSHOTS)
    kept = [_checks.integer("each of snapshots", t, high=rounds - 1) for t in listed]
    if len(set(kept)) < len(kept):
        raise ValueError(f"snapshots lists a round twice: {reprlib.repr(kept)}")
    return kept


class _Collector:
    """The result's arrays, filled as realizations finish."""

    def __init__(self, count: int, rounds: int, snapshots: list[int], most_nodes: int) -> None:
        nodes = most_nodes if snapshots else 0
        self.n_bytes = count * (24 * rounds + 64 + nodes * (9 * len(snapshots) + 16)) + 8 * rounds
        _limits.require_result(
            self.n_bytes,
            f"the result for realizations={count}, rounds={rounds} and {len(snapshots)} snapshots",
        )
        self.snapshots = snapshots
        self.n_nodes = np.empty(count, dtype=np.int64)
        self.stationary = np.empty((3, count))
        self.series = np.empty((3, count, rounds))
        self.cooperator = np.empty((count, len(snapshots), nodes), dtype=np.int8)
        self.payoff = np.empty((count, len(snapshots), nodes))
        self.positions = np.empty((2, count, nodes))

    def add(self, finished: _engine.Finished) -> None:
        k, n = finished.realization, finished.n_nodes
        self.n_nodes[k] = n
        self.stationary[:, k] = finished.stationary
        self.series[:, k] = finished.series.reshape(-1, 3).T
        if self.snapshots:
            self.cooperator[k], self.payoff[k], self.positions[:, k] = -1, np.nan, np.nan
            rising = np.argsort(self.snapshots)
            self.cooperator[k, rising, :n] = finished.cooperators.reshape(-1, n)
            self.payoff[k, rising, :n] = finished.payoffs.reshape(-1, n)
            self.positions[:, k, :n] = finished.positions.reshape(2, n)

    def variables(self) -> dict[str, Any]:
        variables: dict[str, Any] = {}
        for name, series in zip(_FIGURES, self.series, strict=True):
            variables[name] = (("realization", "round"), series)
        for name, means in zip(_FIGURES, self.stationary, strict=True):
            variables[f"stationary_{name}"] = ("realization", means)
        variables["functional"] = ("realization", _engine.is_functional(self.stationary[0]))
        variables["n_nodes"] = ("realization", self.n_nodes)
        if self.snapshots:
            n = self.n_nodes.max()
            by_snapshot = ("realization", "snapshot", "node")
            variables["cooperator"] = (by_snapshot, self.cooperator[..., :n])
            variables["payoff"] = (by_snapshot, self.payoff[..., :n])
            for name, values in zip(("r", "theta"), self.positions, strict=True):
                variables[name] = (("realization", "node"), values[..., :n])
        return variables

    def coordinates(self) -> dict[str, Any]:
        _, count, rounds = self.series.shape
        coordinates: dict[str, Any] = {"realization": np.arange(count), "round": np.arange(rounds)}
        if self.snapshots:
            coordinates |= {"snapshot": self.snapshots, "node": np.arange(self.n_nodes.max())}
        return coordinates
