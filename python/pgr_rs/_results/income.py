"""How an income is shared among the nodes."""

import math

from .._support.arrays import Floats


def richest_tenth(income: Floats) -> float | None:
    """The part of all gains that the richest tenth of the nodes takes. None if nobody gains."""
    gains = income.clip(min=0)
    richest = gains[(-gains).argsort()[: math.ceil(len(gains) / 10)]]
    return float(richest.sum() / gains.sum()) if gains.any() else None


def at_a_loss(income: Floats) -> float:
    """The share of the nodes whose costs exceed their rewards."""
    return float((income < 0).mean())
