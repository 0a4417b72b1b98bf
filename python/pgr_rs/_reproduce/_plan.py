"""The sizes and grids of a reproduction."""

from __future__ import annotations

from dataclasses import dataclass

from .._networks.h2 import H2

DEFAULT_SEED = 1
GAMMAS = (2.1, 2.3, 2.5, 2.7, 2.9, 3.1)


@dataclass(frozen=True)
class Plan:
    """Everything but the seed that decides a reproduction's numbers."""

    n: int
    rounds: int
    realizations: int
    internet_realizations: int
    phase_b: tuple[float, ...]
    phase_c0: tuple[float, ...]
    mass_b: tuple[float, ...]
    mass_c0: tuple[float, ...]
    internet_b: tuple[float, ...]
    internet_c0: tuple[float, ...]
    emergence_n: int
    emergence_realizations: int
    studied_runs: int
    frames: int

    def synthetic(self) -> H2:
        """The paper's synthetic network."""
        return H2(n=self.n)

    def emerging(self) -> H2:
        """The smaller network of the paper's time series."""
        return H2(n=self.emergence_n)

    def by_gamma(self) -> dict[str, H2]:
        """One model for each γ, calibrated so that only the heterogeneity differs."""
        return {gamma_name(gamma): H2(n=self.n, gamma=gamma, calibrate=True) for gamma in GAMMAS}


def gamma_name(gamma: float) -> str:
    """What a calibrated model is called in data, figures and report."""
    return f"γ = {gamma}"


def _steps(first: float, last: float, step: float) -> tuple[float, ...]:
    return tuple(round(first + i * step, 6) for i in range(round((last - first) / step) + 1))


# A handful of hubs can be enough, so the grid goes down to single nodes.
_FEW = (0, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01)

FULL = Plan(
    n=10_000,
    rounds=500,
    realizations=50,
    internet_realizations=200,
    phase_b=_steps(5, 35, 2.5),
    phase_c0=_steps(0.05, 0.7, 0.025),
    mass_b=_steps(5, 35, 5),
    mass_c0=(*_FEW, 0.025, 0.05, 0.075, *_steps(0.1, 0.6, 0.05), 0.7, 0.8, 0.9, 0.95),
    internet_b=(5, 7.5, 10, 12.5, 15, 20, 25, 30),
    internet_c0=(*_FEW, *_steps(0.025, 0.35, 0.025), *_steps(0.4, 0.95, 0.05)),
    emergence_n=3000,
    emergence_realizations=100,
    studied_runs=20,
    frames=40,
)

QUICK = Plan(
    n=2000,
    rounds=120,
    realizations=20,
    internet_realizations=12,
    phase_b=_steps(5, 35, 5),
    phase_c0=_steps(0.05, 0.7, 0.05),
    mass_b=(10, 20, 30),
    mass_c0=(0, 0.001, 0.005, 0.02, *_steps(0.05, 0.3, 0.05), *_steps(0.4, 0.9, 0.1)),
    internet_b=(5, 10, 20, 30),
    internet_c0=(0, 0.001, 0.005, 0.02, *_steps(0.05, 0.7, 0.05)),
    emergence_n=3000,
    emergence_realizations=20,
    studied_runs=4,
    frames=8,
)
