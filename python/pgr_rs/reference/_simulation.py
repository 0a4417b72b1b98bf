"""A whole run of the game."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from . import _require
from ._draws import Draws
from ._network import Network, require_network
from ._payment import gains, settle
from ._placement import initial_cooperators
from ._routing import follow
from ._rules import fitted, group
from ._traffic import messages, reputations
from ._update import update


@dataclass(frozen=True)
class Run:
    """One run, under the names of the variables of `pgr_rs.simulate`.

    Attributes
    ----------
    cooperation, success, hops
        By round: the share of cooperators, the share of messages delivered, and the mean hops of
        those, which is NaN if there are none.
    cooperator, payoff
        By round and node: the strategies played, and what they earned.
    stationary_cooperation, stationary_success, stationary_hops
        Means over the rounds from `burn_in` on; for hops, over those with a delivery.
    """

    cooperation: list[float]
    success: list[float]
    hops: list[float]
    cooperator: list[list[bool]]
    payoff: list[list[float]]
    stationary_cooperation: float
    stationary_success: float
    stationary_hops: float

    @property
    def functional(self) -> bool:
        """Whether more than half of the stationary rounds' messages arrive."""
        return self.stationary_success > 0.5


def simulate(
    network: Network,
    *,
    b: float,
    c0: float | None = None,
    placement: str = "random",
    cooperators: Sequence[bool] | None = None,
    noise: float | None = None,
    rules: object = None,
    rounds: int = 500,
    burn_in: int | None = None,
    seed: int,
    realization: int = 0,
) -> Run:
    """Play one run. The arguments are those of `pgr_rs.simulate`.

    The numbers equal the engine's for this `seed` and the run with index `realization`.
    """
    require_network(network)
    n, rules = network.n_nodes, fitted(rules, network, noise)
    b = _require.real("b", b, 0, _require.LARGEST_AMOUNT)
    rounds = _require.integer("rounds", rounds, low=1)
    burn_in = (
        rounds // 2 if burn_in is None else _require.integer("burn_in", burn_in, 0, rounds - 1)
    )
    if c0 is not None and cooperators is None:
        strategies = initial_cooperators(
            network,
            c0=c0,
            placement=placement,
            seed=seed,
            realization=realization,
            rules=rules,
            b=b,
        )
    elif cooperators is not None and c0 is None and placement == "random":
        strategies = group("cooperators", cooperators, network)
        if any(strategies[node] and rules.refusers[node] for node in range(n)):
            raise ValueError("cooperators names one of the refusers")
    else:
        raise ValueError("give either c0, with its placement, or cooperators")

    responding = rules.update == "best_response"
    played, earned, arrivals, hops = [], [], [], []
    for t in range(rounds):
        draws = Draws(seed, realization, t)
        avoided, shunned = reputations(network, rules, strategies, draws)
        drawn = messages(network, rules, draws)
        sent = [(source, target) for source, target in drawn if target not in shunned]
        routes = [follow(network, *ends, strategies, avoided) for ends in sent]
        payoffs = settle(routes, b, rules)
        lengths = [len(path) - 1 for path, outcome in routes if outcome == "delivered"]
        played.append(strategies)
        earned.append(payoffs)
        arrivals.append(len(lengths))
        hops.append(mean(lengths))
        strategies = update(
            network,
            cooperators=strategies,
            payoffs=payoffs,
            rules=rules,
            gains=gains(network, sent, strategies, avoided, b, rules) if responding else None,
            first_adopters=played[0],
            seed=seed,
            realization=realization,
            round=t,
        )

    counts = [sum(strategies) for strategies in played]
    return Run(
        cooperation=[count / n for count in counts],
        success=[count / len(drawn) for count in arrivals],
        hops=hops,
        cooperator=played,
        payoff=earned,
        stationary_cooperation=sum(counts[burn_in:]) / (n * (rounds - burn_in)),
        stationary_success=sum(arrivals[burn_in:]) / (len(drawn) * (rounds - burn_in)),
        stationary_hops=mean([value for value in hops[burn_in:] if not math.isnan(value)]),
    )


def mean(values: Sequence[float]) -> float:
    total = 0.0
    for value in values:  # in order, because the built-in sum rounds otherwise from Python 3.12 on
        total += value
    return total / len(values) if values else math.nan
