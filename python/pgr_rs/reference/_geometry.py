"""The hyperbolic plane of curvature −1. A position is a pair (r, θ)."""

import math
from typing import NamedTuple

from . import _require

Position = tuple[float, float]


def checked(position: Position) -> Position:
    r, theta = position
    return _require.real("r", r, 0, 300), _require.real("theta", theta)


def wrap(theta: float) -> float:
    """The angle within [0, 2π)."""
    angle = theta % math.tau
    return angle if angle < math.tau else 0.0  # a tiny negative angle rounds up to 2π


def distance(a: Position, b: Position) -> float:
    """The distance d between two positions (r, θ).

    sinh²(d/2) = sinh²((r₁ − r₂)/2) + sinh r₁ · sinh r₂ · sin²(Δθ/2). This is the paper's law of
    cosines, in a form that keeps its digits far from the centre.
    """
    (r1, theta1), (r2, theta2) = checked(a), checked(b)
    radial = math.sinh((r1 - r2) / 2)
    angular = math.sin((wrap(theta1) - wrap(theta2)) / 2)
    return 2 * math.asinh(math.sqrt(radial**2 + math.sinh(r1) * math.sinh(r2) * angular**2))


def key(a: Position, b: Position) -> float:
    """4 sinh²(d/2) for two positions (r, θ), rounded exactly as the engine rounds it.

    Routing ranks neighbours by this number, which grows with their distance d from the target.
    """
    return key_between(point(checked(a)), point(checked(b)))


class Point(NamedTuple):
    """The factors of the key that depend on one position alone."""

    grow: float  # e^(r/2)
    decay: float  # e^(−r/2)
    weight: float  # 2 sinh r
    sin: float  # of (θ − π)/2
    cos: float


def point(position: Position) -> Point:
    r, theta = position
    grow = exp(r / 2)
    decay = 1 / grow
    return Point(
        grow, decay, (grow - decay) * (grow + decay), *sin_cos((wrap(theta) - math.pi) / 2)
    )


def key_between(a: Point, b: Point) -> float:
    radial = a.grow * b.decay - a.decay * b.grow  # 2 sinh((r₁ − r₂)/2)
    angular = a.sin * b.cos - a.cos * b.sin  # sin(Δθ/2)
    return radial * radial + (a.weight * b.weight) * (angular * angular)


# The last digit of math.exp and math.sin differs between platforms, and would decide near ties.
# Taylor series need only +, × and ÷, which round alike everywhere.


def exp(x: float) -> float:
    """eˣ for x ≥ 0, as 2ᵏ·e^(x − k ln 2)."""
    ln2_high, ln2_low = 0.6931471803691238, 1.9082149292705877e-10
    k = int(x / ln2_high + 0.5)
    rest = x - k * ln2_high - k * ln2_low
    total = 1.0
    for n in range(14, 0, -1):
        total = 1 + total * (rest * (1 / n))
    return math.ldexp(total, k)


def sin_cos(x: float) -> tuple[float, float]:
    """sin x and cos x for |x| ≤ π/2."""
    sin = cos = 1.0
    for n in range(22, 0, -2):
        sin = 1 - sin * (x * x * (1 / (n * (n + 1))))
        cos = 1 - cos * (x * x * (1 / (n * (n - 1))))
    return x * sin, cos
