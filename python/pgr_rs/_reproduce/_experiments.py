"""The paper's experiments, on synthetic networks and on the Internet."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import xarray as xr

from .._io.contents import EdgeList
from .._io.read import read_edges, read_network
from .._io.write import write_network
from .._maps.embed import embed
from .._networks.network import Network
from .._results.critical_mass import critical_mass
from .._results.storage import save
from ._emergence import Emergence, emergence
from ._runner import PaperSweep, Runner

# The rewards of the paper's two time series.
_SYNTHETIC_B = 25
_INTERNET_B = 30
_IPV6_LAYER = 2


@dataclass(frozen=True)
class Synthetic:
    """The results on synthetic networks."""

    phase: PaperSweep
    by_gamma: PaperSweep
    masses: xr.Dataset
    emergence: Emergence


@dataclass(frozen=True)
class Internet:
    """The results on the IPv6 graph."""

    graph: EdgeList
    network: Network
    phase: PaperSweep
    masses: xr.Dataset
    emergence: Emergence


def read_ipv6(path: Path) -> EdgeList:
    """The IPv6 graph, from a plain edge list or from the two-layer file it is published in."""
    try:
        return read_edges(path)
    except ValueError as plain_error:
        try:
            return read_edges(path, layer=_IPV6_LAYER)
        except ValueError:
            raise plain_error from None


def run_synthetic(runner: Runner) -> Synthetic:
    """Run or resume the synthetic half."""
    plan = runner.plan
    runner.announce("Phase diagrams")
    phase = runner.grid(
        "phase",
        plan.synthetic(),
        b=plan.phase_b,
        c0=plan.phase_c0,
        placement=("random", "sector"),
        realizations=plan.realizations,
    )
    runner.announce("Critical masses for six values of gamma")
    by_gamma = runner.grid(
        "gamma",
        plan.by_gamma(),
        b=plan.mass_b,
        c0=plan.mass_c0,
        placement=("random", "sector", "hubs"),
        realizations=plan.realizations,
    )
    runner.announce("Emerging runs")
    return Synthetic(
        phase,
        by_gamma,
        _masses(runner, "gamma", by_gamma),
        emergence(runner, "emergence", plan.emerging(), _SYNTHETIC_B),
    )


def run_internet(runner: Runner, graph: EdgeList) -> Internet:
    """Map the graph, and run or resume the Internet half on it."""
    plan = runner.plan
    runner.announce("Map of the IPv6 Internet")
    network = _map(runner, graph)
    runner.announce("Phase diagrams of the IPv6 Internet")
    phase = runner.grid(
        "ipv6-phase",
        network,
        b=plan.internet_b,
        c0=plan.internet_c0,
        placement=("random", "clustered", "hubs"),
        realizations=plan.internet_realizations,
    )
    runner.announce("Emerging runs on the IPv6 Internet")
    return Internet(
        graph,
        network,
        phase,
        _masses(runner, "ipv6", phase),
        emergence(runner, "ipv6-emergence", network, _INTERNET_B),
    )


def _map(runner: Runner, graph: EdgeList) -> Network:
    """The folder's map, made once: all its Internet results must be on the same one."""
    path = runner.folder.root / "data" / "ipv6-map.graphml"
    if path.exists():
        return read_network(path)
    network = embed(graph, seed=runner.seed, threads=runner.threads, progress=runner.progress)
    write_network(network, path)
    return network


def _masses(runner: Runner, name: str, grid: PaperSweep) -> xr.Dataset:
    masses = critical_mass(grid.game)
    save(masses, runner.folder.root / "data" / f"{name}-critical-mass.csv")
    return masses
