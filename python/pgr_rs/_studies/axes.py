"""A study's axes: one value or many, in any of the forms that Python has for them."""

import itertools
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import Any, TypeVar

import numpy as np

from .._game.setup import check_network
from .._networks.h2 import H2
from .._networks.network import Network
from .._support import checks
from .._support.mistakes import named, prefixed, wrong_type, wrong_value

T = TypeVar("T")

MAX_AXIS_VALUES = 100_000


def as_sequence(name: str, values: Any) -> Sequence[object]:
    """View one value or many as a sequence, without expanding a range or an endless iterator."""
    if isinstance(values, Set | Mapping | bytes | bytearray):
        raise wrong_type(
            named(name)
            + f" must be one value or a list of values in order, not a {type(values).__name__}"
        )
    if hasattr(values, "__array__"):
        array: Any = np.atleast_1d(values)
        if array.ndim > 1:
            raise wrong_value(
                named(name) + f" must have one dimension, not the shape {array.shape}"
            )
        if np.ma.is_masked(array):
            raise wrong_value(named(name) + f" has masked values; pass {name}.compressed()")
        return array  # type: ignore[no-any-return]
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if isinstance(values, Sequence):
        return values
    listed = list(itertools.islice(values, MAX_AXIS_VALUES + 1))
    if len(listed) > MAX_AXIS_VALUES:
        raise wrong_value(
            named(name) + f" yields more than the limit of {MAX_AXIS_VALUES:,} values"
        )
    return listed


def length(values: Sequence[object]) -> int:
    if isinstance(values, range):  # len() overflows on a range of 2**63 values
        return max(0, -((values.start - values.stop) // values.step))
    return len(values)


def axis(name: str, values: Sequence[object], check: Callable[[object], T]) -> tuple[T, ...]:
    if len(values) > MAX_AXIS_VALUES:
        raise wrong_value(
            named(name) + f" has {len(values):,} values; the limit is {MAX_AXIS_VALUES:,}"
        )
    seen: dict[T, None] = {}
    for value in map(check, values):
        if value in seen:
            raise wrong_value(named(name) + f" repeats the value {value!r}; give each value once")
        seen[value] = None
    return tuple(seen)


def named_networks(
    network: object,
) -> tuple[tuple[H2 | Network, ...], tuple[str | float, ...] | None]:
    if isinstance(network, list | tuple):
        raise wrong_type(
            f"network is a {type(network).__name__}; give several networks as a mapping of "
            "names to networks, such as {'flat': H2(gamma=2.9), 'steep': H2(gamma=2.3)}"
        )
    if not isinstance(network, Mapping):
        return (check_network(network),), None
    if not network:
        raise wrong_value(named("network") + " is an empty mapping; give at least one network")
    names = tuple(_name(key) for key in network)
    if len({isinstance(name, str) for name in names}) > 1:
        raise wrong_type(f"network's names must be all strings or all numbers, not {names!r}")
    networks = []
    for name, member in zip(names, network.values(), strict=True):
        with prefixed(f"network[{name!r}]: "):
            networks.append(check_network(member))
    return tuple(networks), names


def _name(key: object) -> str | float:
    if isinstance(key, str):
        if "\0" in key:  # NumPy drops trailing ones, and netCDF cannot store any
            raise wrong_value(f"network's names must not hold a NUL character, as {key!r} does")
        return str(key)
    if isinstance(key, bool) or not isinstance(key, numbers.Real):
        raise wrong_type(f"network's names must be strings or numbers, not {key!r}")
    if isinstance(key, numbers.Integral):
        return checks.integer("a name in network", key, low=-(2**53), high=2**53)
    return checks.real("a name in network", key)
