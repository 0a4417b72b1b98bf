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
from .._game.doubts import Cells
from .._game.rules import Rules
from .._game.setup import CELL_CHECKS, Grid, Schedule, Setup
from .._networks.h2 import H2
from .._networks.network import Network
from .._results import provenance
from .._support import checks, limits
from .._support.mistakes import named, wrong_value
from ._grid import Axes
from .axes import named_networks
from .points import Points

#: The quantities that a result and a checkpoint keep of one realization, in the engine's order.
_MEANS = ("stationary_success", "stationary_cooperation", "stationary_hops")
_TIMES = ("takeover", "collapse")

#: Takes a case's position, a realization's index and that realization's values.
OnResult = Callable[[int, int, NDArray[np.float64]], None]


class Case(NamedTuple):
    """Cells that share their messages."""

    network: H2 | Network
    setup: Setup


@dataclass(frozen=True)
class Study:
    """A sweep's arguments, checked."""

    #: One for each network and combination of varied values, or setting that some points share.
    cases: tuple[Case, ...]
    #: By case: where its cells stand among those of all `dimensions`, counted in one row.
    cells: tuple[Cells, ...]
    #: The result's dimensions before ``realization``, and their coordinates.
    dimensions: dict[str, list[Any]]
    further_coordinates: dict[str, Any]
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

        `cells` holds `b`, `c0`, `placement`, `cooperators`, `vary`, `points` and `times`.
        """
        networks, names = named_networks(network)
        count = checks.integer("realizations", realizations, low=1)
        times = checks.flag("times", cells["times"])

        def require_room(lengths: Mapping[str, int]) -> None:
            _require_room({"network": len(networks), **lengths, "realizations": count}, times)
            checks.integer("realizations", count, low=1, high=limits.MAX_REALIZATIONS)

        layout: Axes | Points
        if cells["points"] is None:
            layout = Axes.checked(cells, networks, require_room)
        else:
            layout = Points.checked(cells)
            require_room({"points": len(layout)})
        each_network = math.prod(map(len, layout.dimensions.values()))

        bases, cases, places = [], [], []
        for position, each in enumerate(networks):
            fitted = rulebook.fitted(rules, each)
            start = layout.start(each, fitted)
            bases.append(Case(each, Setup(fitted, Grid((), cooperators=start), schedule, times)))
            for own, model, changed, grid in layout.groups(each, fitted, start):
                cases.append(Case(model, Setup(changed, grid, schedule, times)))
                places.append(_shifted(own, position * each_network))
        dimensions = ({} if names is None else {"network": list(names)}) | layout.dimensions
        parameters = _parameters(bases, names, layout)
        return cls(
            tuple(cases), tuple(places), dimensions, layout.further_coordinates, parameters, count
        )

    @property
    def quantities(self) -> tuple[str, ...]:
        return _quantities(self.cases[0].setup.times)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.dimensions.values()))

    @property
    def seed(self) -> int:
        return self.cases[0].setup.schedule.seed

    def case_name(self, position: int) -> str:
        """A case as a message names it."""
        cells = self.cells[position]
        places = np.unravel_index(cells.start if isinstance(cells, slice) else cells[0], self.shape)
        where = zip(self.dimensions.items(), places, strict=True)
        words = [f"{name} {of[at]!r}" for (name, of), at in where if name not in CELL_CHECKS]
        return ", ".join(words) or "the network"

    def with_seed(self, seed: int) -> Study:
        cases = tuple(Case(network, setup.with_seed(seed)) for network, setup in self.cases)
        return dataclasses.replace(self, cases=cases)


def _quantities(times: bool) -> tuple[str, ...]:
    return _MEANS + _TIMES * times


def _shifted(cells: Cells, by: int) -> Cells:
    if isinstance(cells, slice):
        return slice(cells.start + by, cells.stop + by)
    return [cell + by for cell in cells]


def _parameters(
    bases: list[Case], names: tuple[str | float, ...] | None, layout: Axes | Points
) -> dict[str, Any]:
    varied = layout.settings

    def arguments(setup: Setup) -> dict[str, Any]:
        given = setup.grid.cooperators
        start = {} if given is None else {"cooperators": given.astype(int).tolist()}
        return {**start, **setup.parameters()}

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
    parameters = {"network": network, **layout.parameters(shared)}
    if "noise" in varied:
        parameters["noise"] = None
    return parameters


def _require_room(lengths: dict[str, int], times: bool) -> None:
    for name, count in lengths.items():
        if count == 0:
            raise wrong_value(named(name) + " is empty; give at least one value")
    n_bytes = math.prod(lengths.values()) * (8 * len(_quantities(times)) + 1)
    factors = " x ".join(f"{name} ({n:,})" for name, n in lengths.items() if n > 1)
    what = f"the result of a sweep over {factors or 'one cell'}"
    limits.require_result(min(n_bytes, sys.float_info.max), what)
