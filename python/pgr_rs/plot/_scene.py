"""The nodes and links to draw, from a network or from a run's snapshot."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._networks.h2 import H2
from .._networks.network import Network
from .._results.parts import require_snapshots, snapshot_of
from .._support.arrays import Group


@dataclass(frozen=True)
class Nodes:
    """Positions and, where they are known, strategies."""

    r: NDArray[np.float64]
    theta: NDArray[np.float64]
    cooperators: NDArray[np.bool_] | None
    title: str = ""
    realization: int = 0


def nodes_of(
    source: object, snapshot: int | None, realization: int | None, cooperators: Group | None
) -> Nodes:
    """The nodes of a network, or of one snapshot of a run."""
    if isinstance(source, Network):
        if snapshot is not None or realization is not None:
            raise ValueError(
                "snapshot and realization choose from a result of simulate; "
                "with a Network, give the strategies as cooperators="
            )
        strategies = None if cooperators is None else source._group("cooperators", cooperators)
        return Nodes(source.r, source.theta, strategies)
    if not isinstance(source, xr.Dataset):
        hint = "; call its generate() first" if isinstance(source, H2) else ""
        raise TypeError(
            f"source must be a Network or a result of simulate, got {type(source).__name__}{hint}"
        )
    if cooperators is not None:
        raise ValueError("cooperators goes with a Network; a result holds its own strategies")
    state = snapshot_of(require_snapshots("source", source), realization, snapshot)
    return Nodes(state.r, state.theta, state.cooperators, f"$t$ = {state.round}", state.realization)


def network_of(
    run: xr.Dataset, nodes: Nodes, given: Network | None, *, regenerate: bool
) -> Network | None:
    """The network a run was played on: the caller's, or a synthetic one made again."""
    played_on = json.loads(run.attrs.get("parameters", "{}")).get("network", {})
    if given is not None:
        if not isinstance(given, Network):
            raise TypeError(f"network must be a Network, got {type(given).__name__}")
        same_links = played_on.get("fingerprint", given.fingerprint) == given.fingerprint
        if not (same_links and _same_positions(given, nodes)):
            raise ValueError(
                "network is not the one this run was played on: its links or coordinates differ; "
                "pass the network that was given to simulate"
            )
        return given
    if not regenerate or played_on.get("kind") != "H2":
        return None
    model = H2(**{field.name: played_on[field.name] for field in fields(H2)})
    network = model.generate(seed=int(run.attrs["seed"]), realization=nodes.realization)
    if not _same_positions(network, nodes):
        raise ValueError(
            "the run's nodes are not those its seed gives, so its links cannot be made again "
            "(was it cut along 'node', or made by another version?); pass links=False"
        )
    return network


def _same_positions(network: Network, nodes: Nodes) -> bool:
    return np.array_equal(network.r, nodes.r) and np.array_equal(network.theta, nodes.theta)
