"""Clopper and Pearson's exact bounds on a probability, each one-sided."""


def lower_bound(hits: int, runs: int, confidence: float) -> float:
    from scipy.special import betaincinv

    return float(betaincinv(hits, runs - hits + 1, 1 - confidence)) if hits else 0.0


def upper_bound(hits: int, runs: int, confidence: float) -> float:
    from scipy.special import betaincinv

    return float(betaincinv(hits + 1, runs - hits, confidence)) if hits < runs else 1.0
