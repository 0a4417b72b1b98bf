"""How well routing works on a whole network."""

import math
from dataclasses import dataclass, field
from typing import Literal

from .._support import checks, display, limits
from .._support.arrays import Group
from .._support.binomial import wilson
from .._support.mistakes import named, wrong_value
from .network import Network, require_network


@dataclass(frozen=True)
class Navigability:
    """The result of `navigability`.

    Attributes
    ----------
    success_rate
        The share of messages delivered.
    mean_hops
        The mean hops of those messages. NaN if there are none.
    seed
        The seed of the sampled pairs. With ``pairs="all"`` it is whatever was passed.
    low, high
        Wilson's 95% interval for the success over all pairs. With ``pairs="all"``, that success.
    loop, defector, dead_end
        The share of messages that failed for each cause, named as the outcomes of a `Route`.
    """

    success_rate: float
    mean_hops: float
    seed: int | None
    # Results that agree in the three fields above are equal, whether or not they hold these.
    low: float = field(default=math.nan, compare=False)
    high: float = field(default=math.nan, compare=False)
    loop: float = field(default=math.nan, compare=False)
    defector: float = field(default=math.nan, compare=False)
    dead_end: float = field(default=math.nan, compare=False)

    def _repr_html_(self) -> str:
        meanings = {
            "success_rate": "share of the messages that arrive",
            "low": "lower end of its 95% interval",
            "high": "upper end of its 95% interval",
            "mean_hops": "hops of those that arrive",
            "loop": "share that run in a circle",
            "defector": "share that a defector drops",
            "dead_end": "share that find no next hop",
            "seed": "gives these pairs again",
        }
        return display.fields(self, meanings)


@dataclass(frozen=True)
class Stretch:
    """The result of `stretch`.

    Attributes
    ----------
    mean, max
        Of a route's hops over shortest hops, among the delivered pairs. NaN if there are none.
    seed
        The seed of the sampled pairs. With ``pairs="all"`` it is whatever was passed.
    score
        The greedy-routing score: the mean of shortest over taken hops, a failure counting 0.
    """

    mean: float
    max: float
    seed: int | None
    score: float = field(default=math.nan, compare=False)

    def _repr_html_(self) -> str:
        meanings = {
            "mean": "a delivered route's hops over the fewest possible, on average",
            "max": "the same, at worst",
            "score": "fewest over taken hops, on average, with a failure as 0",
            "seed": "gives these pairs again",
        }
        return display.fields(self, meanings)


def routing_threads(network: Network, threads: object) -> int:
    """The threads to route with, if the network's table fits in memory."""
    needed = network._table_bytes()
    return limits.require_threads(checks.threads(threads), needed, f"routing on {network!r}")


def _sample(pairs: object, seed: int | None) -> tuple[tuple[int, int] | None, int | None]:
    """The engine's (count, seed), which is None for all pairs, and the seed to report."""
    if isinstance(pairs, str):
        if pairs != "all":
            raise wrong_value(
                named("pairs") + f" must be a number of pairs or 'all', got {pairs!r}"
            )
        return None, None if seed is None else checks.seed(seed)
    seed = checks.seed(seed)
    return (checks.integer("pairs", pairs, low=1, high=limits.MAX_PAIRS), seed), seed


def navigability(
    network: Network,
    *,
    pairs: int | Literal["all"] = 100_000,
    cooperators: Group | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Navigability:
    """Measure the share of messages that the routing delivers, and their hops.

    Parameters
    ----------
    pairs
        How many random ordered pairs of distinct nodes to try, or ``"all"`` for the exact value.
    cooperators
        One boolean a node, or a set of labels. By default every node cooperates.
    seed
        Fixes the pairs. By default one is drawn, and the result keeps it.
    threads
        By default, all available processors. The result does not depend on it.
    """
    network = require_network(network)
    sample, seed = _sample(pairs, seed)
    threads = routing_threads(network, threads)
    given = None if cooperators is None else network._group("cooperators", cooperators)
    tried, delivered, hops, dropped, stuck = network._native.navigability(sample, given, threads)
    success = delivered / tried
    return Navigability(
        success,
        hops / delivered if delivered else math.nan,
        seed,
        *((success, success) if sample is None else wilson(success, tried)),
        loop=(tried - delivered - dropped - stuck) / tried,
        defector=dropped / tried,
        dead_end=stuck / tried,
    )


def stretch(
    network: Network,
    *,
    pairs: int | Literal["all"] = 100_000,
    seed: int | None = None,
    threads: int | None = None,
) -> Stretch:
    """Measure how much longer delivered routes are than shortest paths, in hops.

    The arguments are those of `navigability`, and the same seed gives the same pairs.
    """
    network = require_network(network)
    sample, seed = _sample(pairs, seed)
    threads = routing_threads(network, threads)
    mean, most, score = network._native.stretch(sample, threads)
    return Stretch(mean, most, seed, score)
