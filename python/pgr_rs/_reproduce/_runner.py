"""Runs the simulations of a reproduction and keeps them, so that it can resume."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import xarray as xr

from .._game.simulate import simulate
from .._networks.h2 import H2
from .._networks.network import Network
from .._studies.sweep import sweep
from ._folder import Folder
from ._plan import Plan


@dataclass(frozen=True)
class Grid:
    """A sweep, split into the game proper and its baseline of full cooperation."""

    game: xr.Dataset
    full_cooperation: xr.Dataset


@dataclass(frozen=True)
class Runner:
    """The settings that all steps share."""

    folder: Folder
    plan: Plan
    seed: int
    threads: int | None
    progress: bool | None

    def announce(self, step: str) -> None:
        """Say what comes next, wherever a progress bar would show."""
        if sys.stderr and (sys.stderr.isatty() if self.progress is None else self.progress):
            print(f"{step} ...", file=sys.stderr, flush=True)

    def grid(
        self,
        name: str,
        network: H2 | Network | Mapping[str, H2],
        *,
        b: Sequence[float],
        c0: Sequence[float],
        placement: Sequence[str],
        realizations: int,
    ) -> Grid:
        """Run or resume a sweep."""
        # With C0 = 1 nobody ever defects: plain greedy routing, on the same networks and messages.
        result = self.folder.stored(
            name,
            lambda: sweep(
                network,
                b=b,
                c0=[*c0, 1.0],
                placement=placement,
                realizations=realizations,
                checkpoint=self.folder.root / "checkpoints" / name,
                **self._shared(),
            ),
        )
        return Grid(result.drop_sel(c0=1.0), result.sel(c0=1.0).isel(placement=0, b=0, drop=True))

    def simulate(self, network: H2 | Network, **arguments: Any) -> xr.Dataset:
        """`simulate` with the shared settings."""
        return simulate(network, **arguments, **self._shared())

    def _shared(self) -> dict[str, Any]:
        return {
            "rounds": self.plan.rounds,
            "seed": self.seed,
            "threads": self.threads,
            "progress": self.progress,
        }
