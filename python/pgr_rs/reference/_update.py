"""Who changes strategy."""

import math
from collections.abc import Sequence

from . import _require
from ._draws import Draws, Purpose
from ._network import Network, require_network
from ._rules import fitted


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
    noise: float | None = None,
    rules: object = None,
    gains: Sequence[float | None] | None = None,
    first_adopters: Sequence[bool] | None = None,
    seed: int,
    realization: int = 0,
    round: int = 0,
) -> list[bool]:
    """The strategies after one round: all nodes at once, from the old strategies.

    `seed`, `realization` and `round` address the draws. A best response needs each node's gain
    from cooperating, or None if it had no message to pass on. A commitment binds `first_adopters`.
    """
    require_network(network)
    rules = fitted(rules, network, noise)
    old = _require.booleans("cooperators", cooperators, network.n_nodes)
    _require.length("payoffs", payoffs, network.n_nodes)
    if rules.update == "best_response":
        _require.length("gains", gains or (), network.n_nodes)
    draws = Draws(seed, realization, _require.integer("round", round))

    def compared(amount: float, node: int) -> float:
        return amount / len(network.neighbours[node]) if rules.compare == "per_link" else amount

    def standing(node: int) -> float:
        return compared(payoffs[node], node)

    new = list(old)
    for rank, i in enumerate(network.by_rank):
        models = network.neighbours[i]
        committed = first_adopters is not None and first_adopters[i] and round < rules.commitment
        if not models or rules.refusers[i] or committed:
            continue
        if draws.of(Purpose.REVISIONS).uniform(rank) >= rules.revision:
            continue
        u = draws.of(Purpose.DECISIONS).uniform(rank)
        if draws.of(Purpose.MUTATIONS).uniform(rank) < rules.mutation:
            new[i] = draws.of(Purpose.COINS).uniform(rank) < 0.5
        elif rules.update == "best_response":
            if gains and (gain := gains[i]) is not None:
                new[i] = u < copy_probability(compared(gain, i), rules.noise)
        else:
            if rules.update == "imitate_best":
                most = max(map(standing, models))
                models = [j for j in models if standing(j) == most]
            j = models[draws.of(Purpose.PARTNERS).below(rank, len(models))]
            if u < copy_probability(standing(j) - standing(i), rules.noise):
                new[i] = old[j]
    return new
