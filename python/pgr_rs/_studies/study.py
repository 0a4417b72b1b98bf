"""What a sweep is to compute: its cases, each a network and a setup, and how they are labelled."""

from __future__ import annotations

import dataclasses
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._game import rulebook
from .._game.rules import Rules
from .._game.setup import (
    Grid,
    Schedule,
    Setup,
    check_b,
    check_c0,
    check_placement,
    given_start,
    require_angles,
)
from .._networks.h2 import H2
from .._networks.network import Network
from .._results import provenance
from .._support import checks, limits
from .._support.mistakes import named, wrong_value
from . import _vary
from .axes import MAX_AXIS_VALUES, as_sequence, axis, length, named_networks

#: The quantities that a result and a checkpoint keep of one realization, in the engine's order.
QUANTITIES = ("stationary_success", "stationary_cooperation", "stationary_hops")

#: Takes a case's position, a realization's index and that realization's values.
OnResult = Callable[[int, int, NDArray[np.float64]], None]

_CHECKS: dict[str, Callable[[object], Any]] = {
    "placement": check_placement,
    "b": check_b,
    "c0": check_c0,
}


class Case(NamedTuple):
    """Cells that share their messages."""

    network: H2 | Network
    setup: Setup


@dataclass(frozen=True)
class Study:
    """A sweep's arguments, checked."""

    #: One for each network and combination of varied values, in the order of `dimensions`.
    cases: tuple[Case, ...]
    #: The dimensions that tell the cases apart, and their coordinates.
    dimensions: dict[str, list[Any]]
    #: Everything but the seed that one realization's numbers depend on, fit for JSON.
    parameters: dict[str, Any]
    realizations: int

    @classmethod
    def checked(
        cls,
        network: object,
        rules: Rules,
        cells: Mapping[str, object],
        schedule: Schedule,
        realizations: object,
    ) -> Study:
        """Check the arguments, and refuse a result too large before listing any axis.

        `cells` holds `b`, `c0`, `placement`, `cooperators` and `vary`.
        """
        networks, names = named_networks(network)
        count = checks.integer("realizations", realizations, low=1)
        vary = _vary.listed(cells["vary"], networks)
        placed = cells["cooperators"] is None and cells["c0"] is not None
        given = {name: as_sequence(name, cells[name]) for name in (_CHECKS if placed else ["b"])}
        lengths = {name: length(values) for name, values in (vary | given).items()}
        _require_room({"network": len(networks), **lengths, "realizations": count})
        checks.integer("realizations", count, low=1, high=limits.MAX_REALIZATIONS)
        if math.prod(lengths[name] for name in vary) > MAX_AXIS_VALUES:
            raise wrong_value(
                named("vary") + f" gives more than the limit of {MAX_AXIS_VALUES:,} combinations"
            )
        varied = {name: _vary.checked(name, values) for name, values in vary.items()}
        axes: dict[str, Any] = {
            name: axis(name, values, _CHECKS[name]) for name, values in given.items()
        }

        bases, cases = [], []
        for each in networks:
            fitted = rulebook.fitted(rules, each)
            start = given_start(each, fitted, cells["c0"], cells["placement"], cells["cooperators"])
            grid = Grid(**axes, cooperators=start)
            require_angles(each, grid)
            bases.append(Case(each, Setup(fitted, grid, schedule)))
            for model, changed in _vary.variants(varied, each, fitted):
                cases.append(Case(model, Setup(rulebook.fitted(changed, model), grid, schedule)))
        dimensions = {} if names is None else {"network": list(names)}
        dimensions |= {name: _vary.coordinate(name, values) for name, values in varied.items()}
        return cls(tuple(cases), dimensions, _parameters(bases, names, varied), count)

    @property
    def grid(self) -> Grid:
        """The axes that all cases share."""
        return self.cases[0].setup.grid

    @property
    def seed(self) -> int:
        return self.cases[0].setup.schedule.seed

    def case_name(self, position: int) -> str:
        """A case as a message names it."""
        places = np.unravel_index(position, [len(values) for values in self.dimensions.values()])
        where = zip(self.dimensions.items(), places, strict=True)
        return ", ".join(f"{name} {values[at]!r}" for (name, values), at in where) or "the network"

    def with_seed(self, seed: int) -> Study:
        cases = tuple(Case(network, setup.with_seed(seed)) for network, setup in self.cases)
        return dataclasses.replace(self, cases=cases)


def _parameters(
    bases: list[Case], names: tuple[str | float, ...] | None, varied: _vary.Varied
) -> dict[str, Any]:
    def arguments(setup: Setup) -> dict[str, Any]:
        given = setup.grid.cooperators
        start = {} if given is None else {"cooperators": given.astype(int).tolist()}
        return {**setup.grid.axes, **start, **setup.parameters()}

    def described_with(network: H2 | Network, rules: Rules) -> dict[str, Any]:
        # The word "file" does not say which demands, and a checkpoint must know.
        demands = network._annotations.demands if isinstance(network, Network) else None
        is_used = "file" in (rulebook.recorded(rules).get("demand"), *varied.get("demand", ()))
        return provenance.describe(network) | (
            {"demands": demands.digest} if demands and is_used else {}
        )

    described = [described_with(network, setup.rules) for network, setup in bases]
    own = [arguments(setup) for _, setup in bases]
    shared = {
        key: value for key, value in own[0].items() if all(each[key] == value for each in own)
    }
    network: Any = described[0]
    if names is not None:
        # A list, because JSON would turn a mapping's numeric names into text. Values by node
        # stand here if the networks number their labels differently.
        network = [
            {"name": name, **fields, **{key: each[key] for key in each if key not in shared}}
            for name, fields, each in zip(names, described, own, strict=True)
        ]
    parameters = {"network": network, **shared}
    if varied:
        parameters["vary"] = {name: list(values) for name, values in varied.items()}
    if "noise" in varied:
        parameters["noise"] = None
    return parameters


def _require_room(lengths: dict[str, int]) -> None:
    for name, count in lengths.items():
        if count == 0:
            raise wrong_value(named(name) + " is empty; give at least one value")
    n_bytes = math.prod(lengths.values()) * (8 * len(QUANTITIES) + 1)
    factors = " x ".join(f"{name} ({n:,})" for name, n in lengths.items() if n > 1)
    what = f"the result of a sweep over {factors or 'one cell'}"
    limits.require_result(min(n_bytes, sys.float_info.max), what)
