"""`sweep(points=...)`: a table with a row for each cell, in place of the grid."""

from __future__ import annotations

import reprlib
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._game.rules import PAPER, Rules
from .._game.setup import CELL_CHECKS, Grid, given_start, require_angles
from .._io.point_tables import file_of, place_of
from .._networks.h2 import H2
from .._networks.network import Network
from .._support.mistakes import (
    Mention,
    Message,
    is_deliberate,
    marked,
    message_of,
    named,
    warn,
    wrong_type,
    wrong_value,
)
from . import _vary
from ._grid import Group
from .axes import MAX_AXIS_VALUES, as_sequence, length

_COLUMNS = (*CELL_CHECKS, *_vary.RULE_FIELDS, *_vary.MODEL_FIELDS)
_MAY_BE_NONE = [name for name, default in PAPER.items() if default is None]
_WHOLE_NUMBERS = ("n", "commitment")


@dataclass(frozen=True)
class Points:
    """The columns, checked as far as can be without a network. It stands in for `Axes`."""

    #: `b`, and `placement` and `c0` unless the start is given. A single value is repeated.
    cells: dict[str, tuple[Any, ...]]
    #: Fields of the rules and of the model.
    settings: _vary.Varied
    cooperators: object
    #: As it was given, so that an error can name a file's line.
    source: object

    @classmethod
    def checked(cls, arguments: Mapping[str, object]) -> Points:
        """`arguments` holds `points`, `b`, `c0`, `placement`, `cooperators` and `vary`."""
        source = arguments["points"]
        if arguments["vary"]:
            raise wrong_value(marked("`vary` does not go with `points`; make each field a column"))
        columns: dict[str, tuple[Any, ...]] = {}
        for name, values in _columns(source).items():
            check, found = _check_of(name), list[Any]()
            with _located(source, [name], found.__len__):
                for value in values:
                    found.append(check(value))
            columns[name] = tuple(found)
        count = len(next(iter(columns.values())))
        single = _single_values(arguments, columns)
        cells = {name: (value,) * count for name, value in single.items()}
        cells |= {name: columns.pop(name) for name in CELL_CHECKS if name in columns}
        cells = {name: cells[name] for name in CELL_CHECKS if name in cells}
        return cls(cells, columns, arguments["cooperators"], source)

    def __len__(self) -> int:
        return len(self.cells["b"])

    @property
    def dimensions(self) -> dict[str, list[Any]]:
        return {"point": list(range(len(self)))}

    @property
    def further_coordinates(self) -> dict[str, Any]:
        columns = (self.settings | self.cells).items()
        return {name: ("point", _vary.coordinate(name, values)) for name, values in columns}

    def parameters(self, others: dict[str, Any]) -> dict[str, Any]:
        columns = (self.settings | self.cells).items()
        return {"points": {name: list(values) for name, values in columns}, **others}

    def start(self, network: H2 | Network, rules: Rules) -> NDArray[np.bool_] | None:
        if self.cooperators is None:
            return None
        return given_start(network, rules, None, "random", self.cooperators)

    def groups(
        self, network: H2 | Network, rules: Rules, start: NDArray[np.bool_] | None
    ) -> list[Group]:
        """The rows that share a model and rules, in the order of the first of each."""
        for name in self.settings:
            if name in _vary.MODEL_FIELDS and not isinstance(network, H2):
                raise wrong_value(
                    _name(self.source)
                    + f" has the column {name!r}, a field of H2, but the network is a fixed one"
                )
        if "sector" in (placements := self.cells.get("placement", ())):
            with _located(self.source, ["placement"], lambda: placements.index("sector")):
                require_angles(network, Grid((), ("sector",)))
        rows_of: dict[tuple[Any, ...], list[int]] = {}
        for row in range(len(self)):
            key = tuple(values[row] for values in self.settings.values())
            rows_of.setdefault(key, []).append(row)
        groups = []
        with _first_warning_only():
            for key, rows in rows_of.items():
                with _located(self.source, list(self.settings), lambda: rows[0]):  # noqa: B023
                    changes = dict(zip(self.settings, key, strict=True))
                    model, changed = _vary.variant(changes, network, rules)
                own = {name: tuple(of[row] for row in rows) for name, of in self.cells.items()}
                grid = Grid(**own, cooperators=start, is_paired=True)
                groups.append(Group(rows, model, changed, grid))
        return groups


def _name(source: object) -> str:
    return file_of(source) or named("points")


def _columns(source: Any) -> dict[str, Sequence[object]]:
    pandas = sys.modules.get("pandas")
    if not (isinstance(source, Mapping) or (pandas and isinstance(source, pandas.DataFrame))):
        raise wrong_type(
            named("points")
            + " must be a DataFrame or a mapping of columns, such as {'b': [10, 20], 'c0': "
            f"[0.5, 0.1]}}, got {reprlib.repr(source)}"
            + "; read_points() reads one from a file"
            * isinstance(source, str)
        )
    where, columns = _name(source), dict[str, Sequence[object]]()
    for name, values in source.items():
        if not isinstance(name, str) or name not in _COLUMNS:
            raise wrong_value(
                where + f" has the unknown column {name!r}; what can differ by point is "
                f"{', '.join((*CELL_CHECKS, *_vary.RULE_FIELDS))}, and for an H2 "
                + ", ".join(_vary.MODEL_FIELDS)
            )
        if name in columns:
            raise wrong_value(where + f" has the column {name!r} twice; keep one")
        columns[str(name)] = as_sequence(f"points[{name!r}]", values)
    lengths = {name: length(values) for name, values in columns.items()}
    if not any(lengths.values()):
        raise wrong_value(where + " is empty; give at least one column and one row")
    short, long = min(lengths, key=lengths.__getitem__), max(lengths, key=lengths.__getitem__)
    if lengths[short] < lengths[long]:
        raise wrong_value(
            where + f", row {lengths[short]}, column {short!r}: the value is missing, since the "
            f"column has {lengths[short]:,} and {long!r} has {lengths[long]:,}; all columns must "
            "be equally long"
        )
    if lengths[long] > MAX_AXIS_VALUES:
        raise wrong_value(where + f" has {lengths[long]:,} rows; the limit is {MAX_AXIS_VALUES:,}")
    return columns


def _check_of(name: str) -> Callable[[object], Any]:
    def check(value: object) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        if value is None and name not in _MAY_BE_NONE:
            raise wrong_value("the value is missing")
        # A sampler's matrix and a file hold only floats.
        if name in _WHOLE_NUMBERS and isinstance(value, float) and value.is_integer():
            value = int(value)
        if name in CELL_CHECKS:
            return CELL_CHECKS[name](value)
        return _vary.single(name, value, f"the column {name!r}")

    return check


def _single_values(arguments: Mapping[str, object], columns: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that stand in for a column of cells."""
    given = {name: arguments[name] for name in CELL_CHECKS if arguments[name] is not None}
    if isinstance(placement := given.get("placement"), str) and placement == "random":
        del given["placement"]  # the default
    for name in given.keys() & columns.keys():
        raise wrong_value(
            named(name) + " is given twice, also as a column of " + named("points") + "; keep one"
        )
    is_placed = arguments["cooperators"] is None
    for name in () if is_placed else ("c0", "placement"):
        if name in given or name in columns:
            raise wrong_value(
                named("cooperators") + f" names the recruits, so the points can have no {name}"
            )
    if is_placed and "placement" not in columns:
        given.setdefault("placement", "random")
    for name in ("b", "c0") if is_placed else ("b",):
        if name not in given and name not in columns:
            lacking = _name(arguments["points"]) + f" has no column {name!r}; add one, or give "
            raise wrong_value(lacking + named(name) + " one value for all points")
    single = {}
    for name, value in given.items():
        if length(values := as_sequence(name, value)) != 1:
            raise wrong_value(
                named(name) + marked(" takes one value beside `points`; for more, make it a column")
            )
        single[name] = CELL_CHECKS[name](values[0])
    return single


@contextmanager
def _located(source: object, columns: Sequence[str], row: Callable[[], int]) -> Iterator[None]:
    """Says in which row a mistake lies, and in which of these columns if that can be told."""
    try:
        yield
    except (TypeError, ValueError) as error:
        if is_deliberate(error):
            parts = message_of(error).parts
            blamed = [p.name for p in parts if isinstance(p, Mention) and p.name in columns]
            at = place_of(source, row())
            if blamed or len(columns) == 1:
                at += f", column {(blamed or columns)[0]!r}"
            # As plain text, or the command would take the column for its flag.
            error.args = (Message(_name(source), f", {at}: {error}"),)
        raise


@contextmanager
def _first_warning_only() -> Iterator[None]:
    """Each of a thousand models could warn of its mean degree, in words of its own."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield
    if caught and isinstance(first := caught[0].message, UserWarning):
        more = f" (and likewise for {len(caught) - 1:,} more of the points' settings)"
        warn(message_of(first) + more * (len(caught) > 1), type(first))
