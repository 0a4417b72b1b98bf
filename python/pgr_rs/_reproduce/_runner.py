"""Runs the simulations of a reproduction and keeps them, so that it can resume."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import xarray as xr

from .._game.simulate import simulate
from .._networks.caveats import CaveatWarning
from .._networks.h2 import H2
from .._networks.network import Network
from .._results.settling import UnsettledWarning
from .._studies.sweep import sweep
from ._folder import Folder
from ._plan import Plan


@dataclass(frozen=True)
class PaperSweep:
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
    ) -> PaperSweep:
        """Run or resume a sweep."""
        # With C0 = 1 nobody ever defects: plain greedy routing, on the same networks and messages.
        result = self.folder.stored(
            name,
            lambda: self._play(
                sweep,
                network,
                b=b,
                c0=[*c0, 1.0],
                placement=placement,
                realizations=realizations,
                checkpoint=self.folder.root / "checkpoints" / name,
            ),
        )
        return PaperSweep(
            result.drop_sel(c0=1.0), result.sel(c0=1.0).isel(placement=0, b=0, drop=True)
        )

    def simulate(self, network: H2 | Network, **arguments: Any) -> xr.Dataset:
        """`simulate` with the shared settings."""
        return self._play(simulate, network, **arguments)

    def _play(self, verb: Callable[..., xr.Dataset], network: object, **own: Any) -> xr.Dataset:
        shared = {"seed": self.seed, "threads": self.threads, "progress": self.progress}
        with warnings.catch_warnings():
            # The paper fixes the networks and the rounds, so nobody could act on these.
            warnings.simplefilter("ignore", CaveatWarning)
            warnings.simplefilter("ignore", UnsettledWarning)
            return verb(network, rounds=self.plan.rounds, **shared, **own)
