"""How an income is shared among the nodes."""

import math

import numpy as np

from .._support.arrays import Floats


def richest_tenth(income: Floats) -> float | None:
    """The part of all gains that the richest tenth of the nodes takes. None if nobody gains."""
    gains = income.clip(min=0)
    richest = gains[(-gains).argsort()[: math.ceil(len(gains) / 10)]]
    return float(richest.sum() / gains.sum()) if gains.any() else None


def total(values: Floats) -> float:
    """The exact sum, which is the same on every machine."""
    return math.fsum(values.tolist())


def gini(revenue: Floats) -> float:
    """0 if all nodes get the same, and near 1 if one gets all. NaN if nothing is paid."""
    n, whole = len(revenue), total(revenue)
    gaps = total(np.arange(1.0 - n, n, 2) * np.sort(revenue))
    return gaps / (n * whole) if whole > 0 else math.nan


def at_a_loss(income: Floats) -> float:
    """The share of the nodes whose costs exceed their rewards."""
    return float((income < 0).mean())
