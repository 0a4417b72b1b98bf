"""The model of synthetic networks."""

import dataclasses
import functools
from dataclasses import dataclass
from typing import Any

from .. import _core
from .._support import checks, limits
from .._support.mistakes import keyword, marked, warn, wrong_value
from .network import Network

_PICKLE_VERSION = 1

_native_model = functools.lru_cache(maxsize=64)(_core.Model)


@dataclass(frozen=True)
class H2:
    """The S1 model mapped to the hyperbolic plane. The defaults are the paper's network.

    Parameters
    ----------
    n
        The number of nodes drawn, before `keep` drops some.
    gamma
        The exponent of the degree distribution, above 2.
    temperature
        From 0 up to, but without, 1. Lower values give more clustering.
    mean_degree
        The mean degree over all `n` nodes. Without `calibrate` it is met only as `n` grows, and
        a warning tells when the expected degree is over 10% off.
    keep
        The nodes that stay: ``"linked"`` (those with a link), ``"giant"`` (the largest
        component) or ``"all"``.
    calibrate
        Rescale the link probability so that the expected mean degree is `mean_degree` at this `n`.
    """

    n: int = 10_000
    gamma: float = 2.5
    temperature: float = 0.4
    mean_degree: float = 6.0
    keep: str = "linked"
    calibrate: bool = False

    def __post_init__(self) -> None:
        checked = {
            "n": checks.integer("n", self.n, low=2, high=limits.MAX_NODES),
            "gamma": checks.real("gamma", self.gamma, above=2),
            "temperature": checks.real("temperature", self.temperature, low=0, below=1),
            "mean_degree": checks.real("mean_degree", self.mean_degree, above=0),
            "keep": checks.choice("keep", self.keep, ("linked", "giant", "all")),
            "calibrate": checks.flag("calibrate", self.calibrate),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self._expected_edges > limits.MAX_EDGES:
            raise wrong_value(
                keyword("n", self.n)
                + " and "
                + keyword("mean_degree", self.mean_degree, "g")
                + f" give about {self._expected_edges:.2g} edges, above the limit of "
                f"{limits.MAX_EDGES:,}"
            )
        if abs(self.expected_degree / self.mean_degree - 1) > 0.1:
            warn(
                "at "
                + keyword("n", self.n)
                + ", "
                + keyword("gamma", self.gamma, "g")
                + " and "
                + keyword("temperature", self.temperature, "g")
                + f" the expected mean degree is {self.expected_degree:.3g}, not "
                + keyword("mean_degree", self.mean_degree, "g")
                + marked(": pass `calibrate=True` to meet it")
            )

    def __getstate__(self) -> dict[str, Any]:
        return {"version": _PICKLE_VERSION, "fields": dataclasses.asdict(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        checks.pickle_version("model", state["version"], _PICKLE_VERSION)
        vars(self).update(state["fields"])

    @property
    def _native(self) -> _core.Model:
        return _native_model(*dataclasses.astuple(self))

    @property
    def _expected_edges(self) -> float:
        return self.n * self.expected_degree / 2

    @property
    def expected_degree(self) -> float:
        """The mean degree over all `n` nodes, averaged over the model's networks."""
        return self._native.expected_degree()

    def generate(
        self, seed: int | None = None, realization: int = 0, threads: int | None = None
    ) -> Network:
        """The network that this run of `simulate` or `sweep` plays on, for this seed."""
        seed, threads = checks.seed(seed), checks.threads(threads)
        realization = checks.integer("realization", realization, high=2**64 - 1)
        needed = limits.network_bytes(self.n, self._expected_edges)
        threads = limits.require_threads(
            threads, needed, "a network of " + keyword("n", self.n, ",") + " nodes"
        )
        return Network._wrap(self._native.generate(seed, realization, threads))
