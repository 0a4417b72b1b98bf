"""The μ that gives a mean degree at finite size. The paper's formula holds for infinite size."""

import math


def calibrated_mu(
    n: int, gamma: float, temperature: float, mean_degree: float, kappa0: float
) -> float:
    if mean_degree >= n - 1:
        raise ValueError(f"mean_degree must be below n - 1 with calibrate=True, got {mean_degree}")
    low, high = -200.0, 50.0  # bisect ln(reach), where reach = 2μκ₀²/n
    for _ in range(60):
        middle = (low + high) / 2
        if (n - 1) * chance_of_link(math.exp(middle), gamma, temperature) < mean_degree:
            low = middle
        else:
            high = middle
    return math.exp(low) * n / (2 * kappa0**2)


def chance_of_link(reach: float, gamma: float, temperature: float) -> float:
    """The chance that two random nodes are linked.

    1 / (1 + x^(1/T)) is the chance that x < e^(TL) for a standard logistic L. So a temperature
    acts as temperature 0 with the reach multiplied by e^(TL), and this is the mean over L.
    """
    step, total = 0.1, 0.0
    for i in range(-800, 801):
        logistic = i * step
        density = 1 / (4 * math.cosh(logistic / 2) ** 2)
        total += step * density * chance_when_cold(reach * math.exp(temperature * logistic), gamma)
    return total


def chance_when_cold(reach: float, gamma: float) -> float:
    """The mean of min(1, reach·eᵍ), the share of the circle within which a pair links at T = 0.

    Here g = ln(κκ′/κ₀²), which has the density a²·g·e^(−ag) with a = γ − 1.
    """
    if reach >= 1:
        return 1.0
    a, z = gamma - 1, -math.log(reach)
    y = (gamma - 2) * z
    whole_circle = math.exp(-a * z) * (1 + a * z)  # g above z
    part = reach * (a / (gamma - 2)) ** 2 * (-math.expm1(-y) - y * math.exp(-y))  # g below z
    return whole_circle + part
