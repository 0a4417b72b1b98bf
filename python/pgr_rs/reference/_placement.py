"""Who cooperates at first."""

import math

from . import _require
from ._draws import Purpose, stream
from ._earnings import earnings
from ._geometry import wrap
from ._network import Network, require_network
from ._rules import fitted


def initial_cooperators(
    network: Network,
    *,
    c0: float,
    placement: str = "random",
    seed: int,
    realization: int = 0,
    rules: object = None,
    b: float | None = None,
) -> list[bool]:
    """Whether each node cooperates at the start.

    The arguments are those of `simulate`. Only the placement ``"earners"`` needs `b`.
    """
    require_network(network)
    c0 = _require.real("c0", c0, 0, 1)
    _require.choice("placement", placement, "random", "clustered", "sector", "hubs", "earners")
    n, draws = network.n_nodes, stream(seed, realization, Purpose.PLACEMENT)
    refuses = fitted(rules, network).refusers
    if placement == "sector":
        if not hasattr(network, "theta"):
            raise ValueError("placement 'sector' needs angles, which this network lacks")
        return [
            wrap(network.theta[node]) < math.tau * c0 and not refuses[node] for node in range(n)
        ]
    if placement == "random":
        order = list(network.by_rank)
        for i in range(1, n):  # the Fisher–Yates shuffle
            j = draws.below(i, i + 1)
            order[i], order[j] = order[j], order[i]
    elif placement == "clustered":
        order = network.cluster(draws.below(0, n))
    else:
        order = sorted(range(n), key=lambda node: (-len(network.neighbours[node]), node))
    if placement == "earners":
        if b is None:
            raise ValueError("placement 'earners' needs b, on which incomes depend")
        income = earnings(network, b=b, rules=rules).income
        order.sort(key=lambda node: -income[node])  # equals keep the order of the hubs
    willing = [node for node in order if not refuses[node]]
    chosen = set(willing[: math.floor(c0 * n + 0.5)])
    return [node in chosen for node in range(n)]
