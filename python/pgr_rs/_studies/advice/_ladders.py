"""The sizes and the rewards that advice may have."""

import itertools
import math

from ... import _core

_STEP = 1.05
#: The first three digits of the rewards: round numbers, at most 5% apart.
_DIGITS = (*range(100, 200, 5), *range(200, 400, 10), *range(400, 600, 20), *range(600, 1000, 30))
_MULTIPLES = (2, 3, 4, 6, 8)
#: From this multiple of the reward that breaks even, more is no advice worth giving.
_AMPLE = 100


def ladder(most: int, least: int = 0) -> list[int]:
    """The sizes: each one up to 40, then steps of 5% or less."""
    sizes = [least]
    while sizes[-1] < most:
        sizes.append(min(most, max(sizes[-1] + 1, math.floor(_STEP * sizes[-1]))))
    return sizes


def default_rewards(break_even: float) -> tuple[float, ...]:
    """Round multiples of the reward at which the incomes add up to 0."""
    rewards = [multiple * _unit(break_even) for multiple in _MULTIPLES]
    return tuple(float(round(b)) if 5 <= b < 100 else float(f"{b:.2g}") for b in rewards)


def ample_reward(break_even: float, noise: float) -> float:
    """It dwarfs the costs, and the noise of a choice too."""
    return min(_AMPLE * max(_unit(break_even), noise), _core.MAX_AMOUNT)


def reward_ladder(break_even: float, noise: float) -> list[float]:
    """0, and round rewards from a hundredth of the one that breaks even up to an ample one."""
    ample = ample_reward(break_even, noise)
    lowest = max(_unit(break_even) / _AMPLE, ample / 10**12)
    powers = itertools.count(int(f"{lowest:e}".partition("e")[2]) - 2)
    rising = (float(f"{digits}e{power}") for power in powers for digits in _DIGITS)
    return [0.0, *(b for b in itertools.takewhile(lambda b: b <= ample, rising) if b >= lowest)]


def _unit(break_even: float) -> float:
    return break_even if 0 < break_even < _core.MAX_AMOUNT / 10 else 1  # else no reward stands out
