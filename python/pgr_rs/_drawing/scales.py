"""Logarithmic axes that have room for zero."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, FuncFormatter, Locator, NullFormatter
from numpy.typing import ArrayLike, NDArray

from .._support import checks

# Beyond this ratio a linear axis puts the smallest value within a few markers' height of zero.
_WIDE = 20
# The distance from zero to the first logarithmic value, in decades.
_ZERO_GAP = 0.35


def positive(values: ArrayLike) -> NDArray[np.float64]:
    """The values that a logarithmic axis can show, in rising order."""
    flat = np.unique(np.asarray(values, dtype=np.float64))
    return flat[np.isfinite(flat) & (flat > 0)]


def spans_decades(values: ArrayLike) -> bool:
    """Whether a linear axis would flatten the smallest of these values against zero."""
    found = positive(values)
    return len(found) > 1 and bool(found[-1] > _WIDE * found[0])


def suits_grid(values: ArrayLike) -> bool:
    """Whether a grid spans decades and is more even in its logarithms than as it stands."""
    if not spans_decades(values):
        return False
    found = positive(values)
    linear, logs = (np.diff(each).max() / np.ptp(each) for each in (found, np.log(found)))
    crowded = np.median(found) - found[0] < np.ptp(found) / 3
    return bool(logs < linear or crowded)


def is_log(log: bool | None, default: bool) -> bool:
    """The caller's choice of scale, or else the one that suits the data."""
    return default if log is None else checks.flag("log", log)


def logarithmic(ax: Axes, which: Literal["x", "y"], linear_below: float | None = None) -> None:
    """Make an axis logarithmic, with plain numbers. `linear_below` leaves room for zero."""
    axis, set_scale = (ax.xaxis, ax.set_xscale) if which == "x" else (ax.yaxis, ax.set_yscale)
    if linear_below is None:
        set_scale("log")
    else:
        set_scale("symlog", linthresh=linear_below, linscale=_ZERO_GAP)
    plain_ticks(axis, linear_below)


def plain_ticks(axis: Axis, linear_below: float | None = None) -> None:
    """Number an axis that is logarithmic already."""
    axis.set_major_locator(_Ticks(linear_below, minor=False))
    axis.set_minor_locator(_Ticks(linear_below, minor=True))
    axis.set_major_formatter(FuncFormatter(plain))
    axis.set_minor_formatter(NullFormatter())


def plain(value: float, _position: object) -> str:
    """A tick's number without an exponent."""
    digits = np.format_float_positional(value, precision=6, fractional=False, trim="-")
    return Formatter.fix_minus(digits)


class _Ticks(Locator):
    """Ticks at 1, 2 and 5 where there is room, and none between zero and the first value."""

    def __init__(self, linear_below: float | None, *, minor: bool) -> None:
        self._linear_below, self._minor = linear_below, minor

    def __call__(self) -> list[float]:
        assert self.axis is not None
        bottom, top = sorted(self.axis.get_view_interval())
        low = max(bottom, self._linear_below or 0)
        zero = [0.0] if self._linear_below and bottom <= 0 and not self._minor else []
        if not 0 < low <= top:
            return zero
        decades = math.log10(top / low)
        every = tuple(range(1, 10))
        roomy = 3 * decades <= self.axis.get_tick_space()
        # Under two decades, powers of ten alone could leave a single number, which is no scale.
        sparse = (1, 3) if decades < 2 and not self._linear_below else (1,)
        steps = every if self._minor or decades < 0.5 else (1, 2, 5) if roomy else sparse
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(top)) + 1)
        ticks = (float(f"{step}e{power}") for power in powers for step in steps)
        return zero + [tick for tick in ticks if low * (1 - 1e-9) <= tick <= top * (1 + 1e-9)]
