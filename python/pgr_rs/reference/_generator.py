"""Synthetic networks: the S1 model, mapped to the hyperbolic plane. Every pair is tried."""

import math
from itertools import combinations

from . import _require
from ._calibration import calibrated_mu
from ._draws import Purpose, stream
from ._network import Network, adjacency


def generate(
    *,
    n: int = 10_000,
    gamma: float = 2.5,
    temperature: float = 0.4,
    mean_degree: float = 6.0,
    keep: str = "linked",
    calibrate: bool = False,
    seed: int,
    realization: int = 0,
) -> Network:
    """Draw a network of the model that `pgr_rs.H2` describes, in time that grows as n².

    The positions are the engine's for the same seed, up to rounding. The links follow the same
    law from other draws, so the two networks are equal only at temperature 0.
    """
    n = _require.integer("n", n, low=2)
    gamma = _require.real("gamma", gamma)
    temperature = _require.real("temperature", temperature)
    mean_degree = _require.real("mean_degree", mean_degree)
    _require.choice("keep", keep, "linked", "giant", "all")
    if gamma <= 2:
        raise ValueError(f"gamma must be above 2, got {gamma}")
    if not 0 <= temperature < 1:
        raise ValueError(f"temperature must be at least 0 and below 1, got {temperature}")
    if mean_degree <= 0:
        raise ValueError(f"mean_degree must be above 0, got {mean_degree}")

    kappa0 = mean_degree * (gamma - 2) / (gamma - 1)
    if calibrate:
        mu = calibrated_mu(n, gamma, temperature, mean_degree, kappa0)
    elif temperature == 0:
        mu = 1 / (2 * mean_degree)
    else:
        mu = math.sin(math.pi * temperature) / (2 * math.pi * temperature * mean_degree)

    draws = stream(seed, realization, Purpose.POSITIONS)
    theta = [math.tau * draws.uniform(2 * i) for i in range(n)]
    kappa = [kappa0 * draws.uniform(2 * i + 1) ** (-1 / (gamma - 1)) for i in range(n)]
    disc_radius = 2 * math.log(n / (math.pi * mu * kappa0**2))
    r = [max(0.0, disc_radius - 2 * math.log(own / kappa0)) for own in kappa]

    draws = stream(seed, realization, Purpose.LINKS)
    edges = []
    for number, (i, j) in enumerate(combinations(range(n), 2)):
        gap = math.pi - abs(math.pi - abs(theta[i] - theta[j]))
        x = n * gap / (math.tau * mu * kappa[i] * kappa[j])
        if draws.uniform(number) < link_probability(x, temperature):
            edges.append((i, j))
    if not edges:
        raise ValueError("the network has no links: raise n or mean_degree")

    kept = kept_nodes(adjacency(n, edges), keep)
    renumbered = {old: new for new, old in enumerate(kept)}
    return Network(
        [(renumbered[i], renumbered[j]) for i, j in edges if i in renumbered],
        r=[r[i] for i in kept],
        theta=[theta[i] for i in kept],
    )


def link_probability(x: float, temperature: float) -> float:
    if temperature == 0:
        return 1.0 if x < 1 else 0.0
    try:
        return 1 / (1 + math.pow(x, 1 / temperature))
    except OverflowError:
        return 0.0


def kept_nodes(neighbours: list[list[int]], keep: str) -> list[int]:
    nodes = range(len(neighbours))
    if keep == "all":
        return list(nodes)
    if keep == "linked":
        return [i for i in nodes if neighbours[i]]
    # Among components of equal size, max takes the first: the one with the lowest index.
    giant = max(components(neighbours), key=len)
    return sorted(giant)


def components(neighbours: list[list[int]]) -> list[list[int]]:
    found, seen = [], set()
    for start in range(len(neighbours)):
        if start not in seen:
            seen.add(start)
            members = [start]
            for node in members:  # the list grows as it is read
                fresh = [other for other in neighbours[node] if other not in seen]
                seen.update(fresh)
                members += fresh
            found.append(members)
    return found
