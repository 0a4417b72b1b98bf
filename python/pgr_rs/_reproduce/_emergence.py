"""Runs in which cooperation emerges from a few scattered cooperators."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._networks.h2 import H2
from .._networks.network import Network
from .._results.concentration import angular_concentration
from ._runner import Runner

C0 = 0.15
# Cooperation at which the clusters are measured: twice the start, and far from merging.
CLUSTER_LEVEL = 0.3
# Cooperation at which a run is drawn, after its lowest point.
DRAWN_LEVELS = (CLUSTER_LEVEL, 0.8)


@dataclass(frozen=True)
class Emergence:
    """All realizations of one setting, and snapshots of those that are studied."""

    b: float
    network: Network | None
    """The fixed network, or None where each realization has its own."""
    trials: xr.Dataset
    studied: xr.Dataset
    """The first functional realizations, or the most successful one if there is none."""
    frames: list[int]
    concentration: xr.Dataset
    """Of the shown realization, over its frames."""

    @property
    def shown(self) -> xr.Dataset:
        """The realization in the figures."""
        return self.studied.isel(realization=0)

    @property
    def moments(self) -> list[int]:
        """The rounds at which the shown realization is drawn."""
        return _moments(self.shown["cooperation"].values)

    def at_cluster_level(self) -> list[xr.Dataset]:
        """For each studied functional run, the snapshot in which it reaches `CLUSTER_LEVEL`."""
        runs = (self.studied.sel(realization=k) for k in self.studied["realization"].values)
        return [
            run.sel(snapshot=_reaching(run["cooperation"].values, CLUSTER_LEVEL))
            for run in runs
            if run["functional"]
        ]


def emergence(runner: Runner, name: str, network: H2 | Network, b: float) -> Emergence:
    """Run the paper's setting many times, then once more with snapshots where they matter."""
    plan = runner.plan
    trials = runner.folder.stored(
        f"{name}-trials",
        lambda: runner.simulate(network, b=b, c0=C0, realizations=plan.emergence_realizations),
    )
    chosen = np.flatnonzero(trials["functional"].values)[: plan.studied_runs].tolist()
    chosen = chosen or [int(trials["stationary_success"].values.argmax())]
    series = trials["cooperation"].values[chosen]
    frames = _frames(series[0], plan.frames)
    rounds = sorted({*frames, *(_reaching(each, CLUSTER_LEVEL) for each in series)})
    studied = runner.folder.stored(
        f"{name}-snapshots",
        lambda: runner.simulate(
            network, b=b, c0=C0, realizations=chosen[-1] + 1, snapshots=rounds
        ).sel(realization=chosen),
    )
    concentration = angular_concentration(studied.sel(realization=chosen[:1], snapshot=frames))
    fixed = network if isinstance(network, Network) else None
    return Emergence(b, fixed, trials, studied, frames, concentration.isel(realization=0))


def _reaching(cooperation: NDArray[np.float64], level: float) -> int:
    """The first round at this level, or at the run's highest if that is lower."""
    return int(np.argmax(cooperation >= min(level, cooperation.max())))


def _moments(cooperation: NDArray[np.float64]) -> list[int]:
    later = [_reaching(cooperation, level) for level in DRAWN_LEVELS]
    return [int(cooperation[: later[0] + 1].argmin()), *later]


def _frames(cooperation: NDArray[np.float64], count: int) -> list[int]:
    """Evenly spaced rounds that cover the rise, with the drawn moments among them."""
    moments = _moments(cooperation)
    last = min(len(cooperation) - 1, max(count, round(1.5 * moments[-1])))
    return sorted({*np.linspace(0, last, count).round().astype(int).tolist(), *moments})
