"""The game: who cooperates at first, what messages pay, and who copies whom."""

import math
from collections.abc import Iterable, Sequence

from . import _require
from ._draws import Purpose, stream
from ._geometry import wrap
from ._network import Network, require_network
from ._routing import Route, follow

# Shares of a reward are counted in whole units of 1/UNITS, so their sum has no rounding and no
# order. Every chain length up to 16 divides 720720.
UNITS = 720_720 * 2**17


def initial_cooperators(
    network: Network, *, c0: float, placement: str = "random", seed: int, realization: int = 0
) -> list[bool]:
    """Whether each node cooperates at the start. The arguments are those of `simulate`."""
    require_network(network)
    c0 = _require.real("c0", c0, 0, 1)
    _require.choice("placement", placement, "random", "clustered", "sector", "hubs")
    n, draws = network.n_nodes, stream(seed, realization, Purpose.PLACEMENT)
    if placement == "sector":
        return [wrap(theta) < math.tau * c0 for theta in network.theta]
    if placement == "random":
        order = list(network.by_rank)
        for i in range(1, n):  # the Fisher–Yates shuffle
            j = draws.below(i, i + 1)
            order[i], order[j] = order[j], order[i]
    elif placement == "clustered":
        by_angle = sorted(range(n), key=lambda node: (wrap(network.theta[node]), node))
        first = draws.below(0, n)
        order = by_angle[first:] + by_angle[:first]
    else:
        order = sorted(range(n), key=lambda node: (-len(network.neighbours[node]), node))
    chosen = set(order[: math.floor(c0 * n + 0.5)])
    return [node in chosen for node in range(n)]


def payoffs(
    network: Network,
    *,
    cooperators: Sequence[bool],
    sources: Sequence[int],
    targets: Sequence[int],
    b: float,
) -> list[float]:
    """Each node's payoff from the messages ``sources[k]`` to ``targets[k]``. Nothing is random."""
    require_network(network)
    b = _require.real("b", b, 0, _require.LARGEST_AMOUNT)
    strategies = _require.booleans("cooperators", cooperators, network.n_nodes)
    _require.length("targets", targets, len(sources))
    messages = [network._ends(*ends) for ends in zip(sources, targets, strict=True)]
    return settle(network.n_nodes, [follow(network, *ends, strategies) for ends in messages], b)


def settle(n: int, routes: Iterable[Route], b: float) -> list[float]:
    sends, shares = [0] * n, [0] * n
    for path, outcome in routes:
        for node in path[:-1]:  # all but the last passed the message on
            sends[node] += 1
        if outcome == "delivered":
            for node in path:
                shares[node] += (UNITS + len(path) // 2) // len(path)  # UNITS / l, to the nearest
    return [(b * shares[node] - sends[node] * UNITS) / UNITS for node in range(n)]


def copy_probability(lead: float, noise: float = 1.0) -> float:
    """The chance of copying a neighbour whose payoff is `lead` above one's own: Fermi's rule."""
    if _require.real("noise", noise, 0, _require.LARGEST_AMOUNT) == 0:
        return 1.0 if lead > 0 else 0.5 if lead == 0 else 0.0
    try:
        return 1 / (1 + math.exp(-lead / noise))
    except OverflowError:
        return 0.0


def update(
    network: Network,
    *,
    cooperators: Sequence[bool],
    payoffs: Sequence[float],
    noise: float = 1.0,
    seed: int,
    realization: int = 0,
    round: int = 0,
) -> list[bool]:
    """The strategies after one round of imitation: all nodes at once, from the old strategies.

    `seed`, `realization` and `round` address the draws.
    """
    require_network(network)
    old = _require.booleans("cooperators", cooperators, network.n_nodes)
    _require.length("payoffs", payoffs, network.n_nodes)
    round = _require.integer("round", round)
    partners = stream(seed, realization, Purpose.PARTNERS).child(round)
    decisions = stream(seed, realization, Purpose.DECISIONS).child(round)
    new = list(old)
    for rank, i in enumerate(network.by_rank):
        if neighbours := network.neighbours[i]:
            j = neighbours[partners.below(rank, len(neighbours))]
            if decisions.uniform(rank) < copy_probability(payoffs[j] - payoffs[i], noise):
                new[i] = old[j]
    return new
