"""Argument checks, kept apart so that the rules read without them."""

import math
import numbers
import reprlib
from collections.abc import Sequence, Sized

LARGEST_AMOUNT = 1e100


def integer(name: str, value: object, low: int = 0, high: int = 2**64 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, got {reprlib.repr(value)}")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} must be from {low} to {high}, got {value}")
    return int(value)


def real(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, got {reprlib.repr(value)}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not (math.isfinite(number) and low <= number <= high):
        raise ValueError(f"{name} must be finite and from {low:g} to {high:g}, got {value}")
    return number


def choice(name: str, value: object, *options: str) -> None:
    if value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, got {value!r}")


def length(name: str, values: Sized, expected: int) -> None:
    if len(values) != expected:
        raise ValueError(f"{name} must have {expected} values, got {len(values)}")


def booleans(name: str, values: Sequence[bool], expected: int) -> list[bool]:
    length(name, values, expected)
    for value in values:
        if value not in (False, True):
            raise ValueError(f"{name} must hold booleans, got {reprlib.repr(value)}")
    return [bool(value) for value in values]
