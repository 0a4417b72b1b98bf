"""What a sweep is to compute: its checked networks, axes and rules."""

from __future__ import annotations

import itertools
import math
import numbers
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._game.rules import Rules
from .._game.setup import Grid, Schedule, Setup, check_b, check_c0, check_network, check_placement
from .._results import provenance
from .._support import checks, limits

if TYPE_CHECKING:
    from .._networks.h2 import H2
    from .._networks.network import Network

T = TypeVar("T")

#: The quantities along the first axis of what the engine gives for one realization.
QUANTITIES = ("stationary_success", "stationary_cooperation", "stationary_hops")
MAX_AXIS_VALUES = 100_000

#: Takes a network's position, a realization's index and that realization's values.
OnResult = Callable[[int, int, NDArray[np.float64]], None]


@dataclass(frozen=True)
class Study:
    """A sweep's arguments. `names` is None unless the networks came as a mapping."""

    networks: tuple[H2 | Network, ...]
    names: tuple[str | float, ...] | None
    setup: Setup
    realizations: int

    @classmethod
    def checked(
        cls,
        network: object,
        rules: Rules,
        axes: Mapping[str, object],
        schedule: Schedule,
        realizations: object,
    ) -> Study:
        """Check the arguments, and refuse a result too large before listing any axis."""
        networks, names = _networks(network)
        count = checks.integer("realizations", realizations, low=1)
        given = {name: _as_sequence(name, values) for name, values in axes.items()}
        lengths = {name: _length(values) for name, values in given.items()}
        _require_room({"network": len(networks), **lengths, "realizations": count})
        checks.integer("realizations", count, low=1, high=limits.MAX_REALIZATIONS)
        grid = Grid(
            placement=_axis("placement", given["placement"], check_placement),
            b=_axis("b", given["b"], check_b),
            c0=_axis("c0", given["c0"], check_c0),
        )
        return cls(networks, names, Setup(rules, grid, schedule), count)

    def parameters(self) -> dict[str, Any]:
        """Everything but the seed that one realization's numbers depend on, fit for JSON."""
        described = [provenance.describe(network) for network in self.networks]
        network: Any = described[0]
        if self.names is not None:
            # A list, because JSON would turn a mapping's numeric names into text.
            network = [{"name": n, **d} for n, d in zip(self.names, described, strict=True)]
        return {"network": network, **self.setup.grid.axes, **self.setup.parameters()}


def _networks(network: object) -> tuple[tuple[H2 | Network, ...], tuple[str | float, ...] | None]:
    if isinstance(network, list | tuple):
        raise TypeError(
            f"network is a {type(network).__name__}; give several networks as a mapping of "
            "names to networks, such as {'flat': H2(gamma=2.9), 'steep': H2(gamma=2.3)}"
        )
    if not isinstance(network, Mapping):
        return (check_network(network),), None
    if not network:
        raise ValueError("network is an empty mapping; give at least one network")
    names = tuple(_name(key) for key in network)
    if len({isinstance(name, str) for name in names}) > 1:
        raise TypeError(f"network's names must be all strings or all numbers, not {names!r}")
    networks = []
    for name, member in zip(names, network.values(), strict=True):
        try:
            networks.append(check_network(member))
        except TypeError as error:
            raise TypeError(f"network[{name!r}]: {error}") from None
    return tuple(networks), names


def _name(key: object) -> str | float:
    if isinstance(key, str):
        if "\0" in key:  # NumPy drops trailing ones, and netCDF cannot store any
            raise ValueError(f"network's names must not hold a NUL character, as {key!r} does")
        return str(key)
    if isinstance(key, bool) or not isinstance(key, numbers.Real):
        raise TypeError(f"network's names must be strings or numbers, not {key!r}")
    if isinstance(key, numbers.Integral):
        return checks.integer("a name in network", key, low=-(2**53), high=2**53)
    return checks.real("a name in network", key)


def _as_sequence(name: str, values: Any) -> Sequence[object]:
    """View one value or many as a sequence, without expanding a range or an endless iterator."""
    if isinstance(values, Set | Mapping | bytes | bytearray):
        raise TypeError(
            f"{name} must be one value or a list of values in order, not a {type(values).__name__}"
        )
    if hasattr(values, "__array__"):
        array: Any = np.atleast_1d(values)
        if array.ndim > 1:
            raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
        if np.ma.is_masked(array):
            raise ValueError(f"{name} has masked values; pass {name}.compressed()")
        return array  # type: ignore[no-any-return]
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if isinstance(values, Sequence):
        return values
    listed = list(itertools.islice(values, MAX_AXIS_VALUES + 1))
    if len(listed) > MAX_AXIS_VALUES:
        raise ValueError(f"{name} yields more than the limit of {MAX_AXIS_VALUES:,} values")
    return listed


def _length(values: Sequence[object]) -> int:
    if isinstance(values, range):  # len() overflows on a range of 2**63 values
        return max(0, -((values.start - values.stop) // values.step))
    return len(values)


def _require_room(lengths: dict[str, int]) -> None:
    for name, length in lengths.items():
        if length == 0:
            raise ValueError(f"{name} is empty; give at least one value")
    n_bytes = math.prod(lengths.values()) * (8 * len(QUANTITIES) + 1)
    factors = " x ".join(f"{name} ({n:,})" for name, n in lengths.items() if n > 1)
    what = f"the result of a sweep over {factors or 'one cell'}"
    limits.require_result(min(n_bytes, sys.float_info.max), what)


def _axis(name: str, values: Sequence[object], check: Callable[[object], T]) -> tuple[T, ...]:
    if len(values) > MAX_AXIS_VALUES:
        raise ValueError(f"{name} has {len(values):,} values; the limit is {MAX_AXIS_VALUES:,}")
    seen: dict[T, None] = {}
    for value in map(check, values):
        if value in seen:
            raise ValueError(f"{name} repeats the value {value!r}; give each value once")
        seen[value] = None
    return tuple(seen)
