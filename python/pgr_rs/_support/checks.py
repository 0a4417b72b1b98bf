"""Checks of single arguments. Each error names the argument, its value and what would be right."""

import itertools
import math
import numbers
import operator
import reprlib
import secrets
from collections.abc import Iterable, Mapping

import numpy as np

from .. import _core
from .mistakes import named, wrong_type, wrong_value

MAX_THREADS = 1024


def _scalar(value: object) -> object:
    """The number inside a 0-dimensional array, such as one picked from a result."""
    if getattr(value, "shape", None) != () or np.ma.is_masked(value):
        return value
    array = np.asarray(value)
    return str(array) if array.dtype.kind in "mM" else array.item()  # a time is no count of ticks


def integer(name: str, value: object, *, low: int = 0, high: int | None = None) -> int:
    value = _scalar(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(named(name) + f" must be an integer, got {reprlib.repr(value)}")
    number = operator.index(value)
    if number < low or (high is not None and number > high):
        limits = f"at least {low}" if high is None else f"from {low} to {high:,}"
        raise wrong_value(named(name) + f" must be {limits}, got {number}")
    return number


def real(
    name: str,
    value: object,
    *,
    low: float | None = None,
    high: float | None = None,
    above: float | None = None,
    below: float | None = None,
) -> float:
    value = _scalar(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(named(name) + f" must be a number, got {reprlib.repr(value)}")
    try:
        number = float(value) + 0.0  # adding 0 clears the sign of −0
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise wrong_value(named(name) + f" must be finite, got {number}")
    rules = [
        (words, holds, limit)
        for words, holds, limit in [
            ("at least", operator.ge, low),
            ("above", operator.gt, above),
            ("at most", operator.le, high),
            ("below", operator.lt, below),
        ]
        if limit is not None
    ]
    if not all(holds(number, limit) for _, holds, limit in rules):
        limits = " and ".join(f"{words} {limit:g}" for words, _, limit in rules)
        raise wrong_value(named(name) + f" must be {limits}, got {value}")
    return number


def choice(name: str, value: object, options: Iterable[str]) -> str:
    options = tuple(options)
    if not isinstance(value, str) or value not in options:
        wrong = wrong_value if isinstance(value, str) else wrong_type
        listed = ", ".join(map(repr, options))
        raise wrong(named(name) + f" must be one of {listed}, got {reprlib.repr(value)}")
    return str(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(named(name) + f" must be True or False, got {reprlib.repr(value)}")
    return bool(value)


def items(name: str, value: object, wanted: str, *, most: int) -> tuple[object, ...]:
    """What an iterable holds. One without an end is refused, not read for ever."""
    # Text would give its letters and a mapping its keys; an array without dimensions has no items.
    unfit = isinstance(value, str | bytes | Mapping) or getattr(value, "shape", None) == ()
    if unfit or not isinstance(value, Iterable):
        raise wrong_type(named(name) + f" must be {wanted}, got {reprlib.repr(value)}")
    found = tuple(itertools.islice(value, most + 1))
    if len(found) > most:
        raise wrong_value(named(name) + f" must be {wanted}, but has more than {most:,} values")
    return found


def pickle_version(what: str, found: int, newest: int) -> None:
    if found > newest:
        raise wrong_value(
            f"this {what} was pickled in format version {found}, and this release "
            f"reads up to {newest}: upgrade pgr-rs"
        )


def seed(value: object) -> int:
    """The given seed, or a new one small enough for any JSON reader to keep exact."""
    return secrets.randbits(53) if value is None else integer("seed", value, high=2**64 - 1)


def threads(value: object) -> int:
    if value is None:
        return _core.available_threads()
    return integer("threads", value, low=1, high=MAX_THREADS)
