"""The nodes and links to draw, from a network, a run's snapshot or advice."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._networks.h2 import H2
from .._networks.network import Network
from .._results.parts import (
    is_advice,
    parameters_of,
    pick,
    require,
    require_snapshots,
    snapshot_of,
    values_of,
)
from .._support.arrays import Group
from .._support.mistakes import marked, named, wrong_type, wrong_value


@dataclass(frozen=True)
class Nodes:
    """Positions and, where they are known, strategies."""

    r: NDArray[np.float64]
    theta: NDArray[np.float64]
    cooperators: NDArray[np.bool_] | None
    title: str = ""
    realization: int = 0
    #: The part of the result that these nodes came from.
    part: xr.Dataset | None = None
    #: In advice, the nodes to recruit, the first one first.
    recruits: list[int] | None = None

    @property
    def points(self) -> NDArray[np.float64]:
        return np.column_stack([self.r * np.cos(self.theta), self.r * np.sin(self.theta)])

    def evenly_spaced(self) -> Nodes:
        """The same nodes in the same order around the disc, at equal steps of angle."""
        ranks = np.argsort(np.lexsort((self.r, np.mod(self.theta, 2 * np.pi))))
        return replace(self, theta=2 * np.pi * (ranks + 0.5) / len(ranks))

    def degree(self, network: Network | None) -> NDArray[np.int64] | None:
        """Each node's degree, if the network or the result tells it."""
        if network is not None:
            return network.degree
        if self.part is not None and "degree" in self.part.variables:
            return np.asarray(self.part["degree"].values, dtype=np.int64)
        return None


def nodes_of(
    source: object, snapshot: int | None, realization: int | None, cooperators: Group | None
) -> Nodes:
    """The nodes of a network, or of one snapshot of a run."""
    if isinstance(source, Network):
        if snapshot is not None or realization is not None:
            raise wrong_value(
                named("snapshot")
                + marked(
                    " and realization choose from a result of simulate; with a Network, give the "
                    "strategies as `cooperators=`"
                )
            )
        strategies = None if cooperators is None else source._group("cooperators", cooperators)
        return Nodes(source.r, source.theta, strategies)
    if not isinstance(source, xr.Dataset):
        hint = "; call its generate() first" if isinstance(source, H2) else ""
        raise wrong_type(
            named("source")
            + f" must be a Network or a result of simulate, got {type(source).__name__}{hint}"
        )
    if cooperators is not None:
        raise wrong_value(
            named("cooperators") + " goes with a Network; a result holds its own strategies"
        )
    state = snapshot_of(require_snapshots("source", source), realization, snapshot)
    part = pick(pick(source, "realization", state.realization), "snapshot", state.round)
    title = f"$t$ = {state.round}"
    return Nodes(state.r, state.theta, state.cooperators, title, state.realization, part)


def recruits_of(advice: xr.Dataset, b: float | None) -> Nodes:
    """The nodes of advice at one reward: by default the smallest that works."""
    needed = ("adopters", "chosen", "priority", "r", "theta")
    advice = require("source", advice, needed, "recruit")
    if b is None:
        rewards = np.array(values_of(advice, "b"))
        working = rewards[np.isfinite(np.atleast_1d(advice["adopters"].values))]
        b = working.min() if len(working) else rewards.max()
    part = pick(advice, "b", b)
    chosen = part["chosen"].values.astype(bool)
    recruits = sorted(np.flatnonzero(chosen).tolist(), key=part["priority"].values.__getitem__)
    count = float(part["adopters"])
    if np.isnan(count):
        outcome = "nothing was shown to work"
    else:
        outcome = {0: "no adopter is needed", 1: "1 adopter"}.get(
            int(count), f"{count:,.0f} adopters"
        )
    title = f"$b$ = {float(part['b']):g}: {outcome}"
    return Nodes(part["r"].values, part["theta"].values, chosen, title, 0, part, recruits)


def network_of(
    run: xr.Dataset, nodes: Nodes, given: Network | None, *, regenerate: bool
) -> Network | None:
    """The network a run was played on: the caller's, or a synthetic one made again."""
    played_on = parameters_of(run).get("network", {})
    if given is not None:
        if not isinstance(given, Network):
            raise wrong_type(named("network") + f" must be a Network, got {type(given).__name__}")
        same_links = played_on.get("fingerprint", given.fingerprint) == given.fingerprint
        if not (same_links and _same_positions(given, nodes)):
            verb = "recruit" if is_advice(run) else "simulate"
            raise wrong_value(
                named("network")
                + " is not the one this run was played on: its links or coordinates differ; "
                + named(f"the network of {verb}", f"pass the network that was given to {verb}")
            )
        return given
    if not regenerate or is_advice(run) or played_on.get("kind") != "H2":
        return None
    model = H2(**{field.name: played_on[field.name] for field in fields(H2)})
    network = model.generate(seed=int(run.attrs["seed"]), realization=nodes.realization)
    if not _same_positions(network, nodes):
        raise wrong_value(
            marked(
                "the run's nodes are not those its seed gives, so its links cannot be made again "
                "(was it cut along 'node', or made by another version?); pass `links=False`"
            )
        )
    return network


def _same_positions(network: Network, nodes: Nodes) -> bool:
    return np.array_equal(network.r, nodes.r) and np.array_equal(network.theta, nodes.theta)
