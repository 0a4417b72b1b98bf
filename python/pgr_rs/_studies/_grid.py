"""A sweep's grid: every combination of varied values, placement, reward and initial share."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._game.doubts import Cells
from .._game.rules import Rules
from .._game.setup import CELL_CHECKS, Grid, given_start, require_angles
from .._networks.h2 import H2
from .._networks.network import Network
from .._support.mistakes import marked, named, wrong_type, wrong_value
from . import _vary
from .axes import MAX_AXIS_VALUES, as_sequence, axis, length


class Group(NamedTuple):
    """Cells that share a model and rules, and so their messages."""

    #: Where they stand among the cells of one network.
    cells: Cells
    network: H2 | Network
    rules: Rules
    grid: Grid


@dataclass(frozen=True)
class Axes:
    """The axes, checked as far as can be without a network's nodes."""

    #: `b`, and `placement` and `c0` unless the start is given.
    cells: dict[str, tuple[Any, ...]]
    #: Fields of the rules and of the model.
    settings: _vary.Varied
    #: `c0`, `placement` and `cooperators` as they were given.
    given_start: tuple[object, object, object]

    @classmethod
    def checked(
        cls,
        arguments: Mapping[str, object],
        networks: Sequence[H2 | Network],
        require_room: Callable[[Mapping[str, int]], None],
    ) -> Axes:
        """`require_room` gets the lengths before any axis is listed."""
        if arguments["b"] is None:
            raise wrong_type(marked("give `b`, the rewards to play, or `points`"))
        vary = _vary.listed(arguments["vary"], networks)
        is_placed = arguments["cooperators"] is None and arguments["c0"] is not None
        names = CELL_CHECKS if is_placed else ["b"]
        given = {name: as_sequence(name, arguments[name]) for name in names}
        lengths = {name: length(values) for name, values in (vary | given).items()}
        require_room(lengths)
        if math.prod(lengths[name] for name in vary) > MAX_AXIS_VALUES:
            raise wrong_value(
                named("vary") + f" gives more than the limit of {MAX_AXIS_VALUES:,} combinations"
            )
        settings = {name: _vary.checked(name, values) for name, values in vary.items()}
        cells = {name: axis(name, values, CELL_CHECKS[name]) for name, values in given.items()}
        start = arguments["c0"], arguments["placement"], arguments["cooperators"]
        return cls(cells, settings, start)

    @property
    def dimensions(self) -> dict[str, list[Any]]:
        axes = (self.settings | self.cells).items()
        return {name: _vary.coordinate(name, values) for name, values in axes}

    @property
    def further_coordinates(self) -> dict[str, Any]:
        return {}

    def parameters(self, others: dict[str, Any]) -> dict[str, Any]:
        """The arguments that give these cells again, and the others."""
        cells = {name: list(values) for name, values in self.cells.items()}
        vary = {name: list(values) for name, values in self.settings.items()}
        return cells | others | ({"vary": vary} if vary else {})

    def start(self, network: H2 | Network, rules: Rules) -> NDArray[np.bool_] | None:
        """The cooperators, or None if they are placed. `rules` are fitted to the network."""
        return given_start(network, rules, *self.given_start)

    def groups(
        self, network: H2 | Network, rules: Rules, start: NDArray[np.bool_] | None
    ) -> list[Group]:
        """One for each combination of varied values."""
        grid = Grid(**self.cells, cooperators=start, is_paired=False)
        require_angles(network, grid)
        size = grid.n_cells
        return [
            Group(slice(k * size, (k + 1) * size), model, changed, grid)
            for k, (model, changed) in enumerate(_vary.variants(self.settings, network, rules))
        ]
