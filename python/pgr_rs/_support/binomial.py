"""Bounds on a probability, from the hits among some tries."""

import math


def lower_bound(hits: int, runs: int, confidence: float) -> float:
    """Clopper and Pearson's exact bound, one-sided like `upper_bound`."""
    from scipy.special import betaincinv

    return float(betaincinv(hits, runs - hits + 1, 1 - confidence)) if hits else 0.0


def upper_bound(hits: int, runs: int, confidence: float) -> float:
    from scipy.special import betaincinv

    return float(betaincinv(hits + 1, runs - hits, confidence)) if hits < runs else 1.0


def wilson(share: float, count: int) -> tuple[float, float]:
    """Wilson's 95% interval, which needs no SciPy."""
    weight = 1.959963984540054**2 / count
    middle = (share + weight / 2) / (1 + weight)
    reach = math.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return (middle - reach if share > 0 else 0.0), (middle + reach if share < 1 else 1.0)
