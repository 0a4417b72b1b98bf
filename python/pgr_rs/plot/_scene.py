"""The nodes and links to draw, from a network, a run's snapshot or advice."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._drawing.layout import Layout, in_disc, layout_of
from .._networks.annotations import Annotations
from .._networks.by_label import Directory
from .._networks.h2 import H2
from .._networks.network import Network
from .._results.parts import is_advice, parameters_of, pick, require, values_of
from .._support.arrays import Floats, Group
from .._support.mistakes import marked, named, wrong_type, wrong_value


class Polar(NamedTuple):
    r: Floats
    theta: Floats

    def evenly_spaced(self) -> Polar:
        """The same nodes in the same order around the disc, at equal steps of angle."""
        ranks = np.argsort(np.lexsort((self.r, np.mod(self.theta, 2 * np.pi))))
        return Polar(self.r, 2 * np.pi * (ranks + 0.5) / len(ranks))


@dataclass(frozen=True)
class Nodes:
    """Hyperbolic coordinates and strategies, each where they are known."""

    count: int
    polar: Polar | None
    cooperators: NDArray[np.bool_] | None
    title: str = ""
    realization: int = 0
    #: The part of the result that these nodes came from.
    part: xr.Dataset | None = None
    #: In advice, the nodes to recruit, the first one first.
    recruits: list[int] | None = None

    def require_polar(self, what: str) -> Polar:
        if self.polar is None:
            raise wrong_value(what + " needs angles, which only a hyperbolic network has")
        return self.polar

    def layout(self, network: Network | None, *, even_angles: bool = False) -> Layout:
        if even_angles:
            return in_disc(*self.require_polar(named("even_angles")).evenly_spaced())
        if self.polar is not None:
            return in_disc(*self.polar)
        if network is None:
            raise wrong_value(
                "this result has no hyperbolic coordinates, so to draw its nodes needs "
                + named("the run's network", "network=, the Network that it was played on")
            )
        return layout_of(network)

    def degree(self, network: Network | None) -> NDArray[np.int64] | None:
        """Each node's degree, if the network or the result tells it."""
        if network is not None:
            return network.degree
        if self.part is not None and "degree" in self.part.variables:
            return np.asarray(self.part["degree"].values, dtype=np.int64)
        return None

    def directory(self, network: Network | None) -> Directory:
        """The nodes' labels and names."""
        if network is not None:
            return network._directory
        if self.part is None or "label" not in self.part.variables:
            return Directory(range(self.count), Annotations())
        names = tuple(self.part["name"].values) if "name" in self.part.variables else None
        return Directory(list(self.part["label"].values), Annotations(names))


def nodes_of(
    source: object, snapshot: int | None, realization: int | None, cooperators: Group | None
) -> Nodes:
    """The nodes of a network, or of a run: by default its first run's latest snapshot."""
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
        polar = Polar(source.r, source.theta) if source._is_hyperbolic else None
        return Nodes(source.n_nodes, polar, strategies)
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
    run = with_snapshots("source", source)
    realization = values_of(run, "realization")[0] if realization is None else realization
    snapshot = max(values_of(run, "snapshot")) if snapshot is None else snapshot
    part = pick(pick(run, "realization", realization), "snapshot", snapshot)
    states = part["cooperator"].values
    present = states >= 0  # A run pads its smaller networks.
    polar, title = _polar(part, present), f"$t$ = {int(snapshot)}"
    return Nodes(int(present.sum()), polar, states[present] == 1, title, int(realization), part)


def with_snapshots(argument: str, result: object) -> xr.Dataset:
    return require(argument, result, ("cooperator",), "simulate(..., snapshots=[...])")


def _polar(part: xr.Dataset, present: NDArray[np.bool_] | slice = slice(None)) -> Polar | None:
    if "r" not in part.variables or "theta" not in part.variables:
        return None
    return Polar(part["r"].values[present], part["theta"].values[present])


def recruits_of(advice: xr.Dataset, b: float | None) -> Nodes:
    """The nodes of advice at one reward: by default the smallest that works."""
    advice = require("source", advice, ("adopters", "chosen", "priority"), "recruit")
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
        outcome = {0: "no recruit is needed", 1: "1 recruit"}.get(
            int(count), f"{count:,.0f} recruits"
        )
    title = f"$b$ = {float(part['b']):g}: {outcome}"
    return Nodes(len(chosen), _polar(part), chosen, title, 0, part, recruits)


def network_of(
    run: xr.Dataset, nodes: Nodes, given: Network | None, *, regenerate: bool
) -> Network | None:
    """The network a run was played on: the caller's, or a synthetic one made again."""
    played_on = parameters_of(run).get("network", {})
    if given is not None:
        if not isinstance(given, Network):
            raise wrong_type(named("network") + f" must be a Network, got {type(given).__name__}")
        same_links = played_on.get("fingerprint", given.fingerprint) == given.fingerprint
        if not (same_links and _same_nodes(given, nodes)):
            verb = "recruit" if is_advice(run) else "simulate"
            what = "routing" if nodes.polar is None else "coordinates"
            raise wrong_value(
                named("network")
                + f" is not the one this run was played on: its links or {what} differ; "
                + named(f"the network of {verb}", f"pass the network that was given to {verb}")
            )
        return given
    if not regenerate or is_advice(run) or played_on.get("kind") != "H2":
        return None
    model = H2(**{field.name: played_on[field.name] for field in fields(H2)})
    network = model.generate(seed=int(run.attrs["seed"]), realization=nodes.realization)
    if not _same_nodes(network, nodes):
        raise wrong_value(
            marked(
                "the run's nodes are not those its seed gives, so its links cannot be made again "
                "(was it cut along 'node', or made by another version?); pass `links=False`"
            )
        )
    return network


def _same_nodes(network: Network, nodes: Nodes) -> bool:
    if nodes.polar is not None:
        own = (network.r, network.theta) if network._is_hyperbolic else ()
        return np.array_equal(own, nodes.polar)
    # A result that was sorted or cut along its nodes keeps its fingerprint.
    order = np.arange(nodes.count) if nodes.part is None else nodes.part["node"].values
    return np.array_equal(order, np.arange(network.n_nodes))
