"""What a reader must know of a network: that it falls apart, delivers too little, or ignores data.

Each function gives a sentence or None. The library warns with it, and a report opens with it.
"""

import math
from collections.abc import Container, Sequence
from typing import NamedTuple

from .h2 import H2
from .network import Network
from .routing import navigability

_SMALL_PART = 0.75
#: Samples that spare a good map the count of all pairs, and the most nodes that get that count.
_GLANCE, _SAMPLE, _MOST_COUNTED = 400, 10_000, 10_000
_MOST_NETWORKS = 10


class CaveatWarning(UserWarning):
    """The network falls apart, delivers too little for a run to be functional, or ignores data."""


class WaysOut(NamedTuple):
    """How the reader gets a tree map, with the verb; routing by cost; and its lengths."""

    tree_map: str
    by_cost: str
    lengths: str


_IN_PYTHON = WaysOut(
    "embed(network, objective='tree') makes", "route_by_cost()", "length= or quality="
)


def of_ignored(
    network: Network,
    source: str,
    ways_out: WaysOut = _IN_PYTHON,
    passed_over: Sequence[str] = (),
) -> str | None:
    """That routes make no use of lengths or directions that the network's source has.

    A hyperbolic map knows what it ignores. `passed_over` is the same for routing by cost, if
    nobody chose its lengths.
    """
    ignored = network._annotations.ignored if network._is_hyperbolic else passed_over
    # Values that the format does not explain may be lengths or qualities, and are never guessed.
    unexplained = [what for what in ignored if what.startswith("link values")]
    if not network._is_hyperbolic:
        if not (unexplained and network.routing.metric == "hops"):
            return None
        return (
            f"The {unexplained[0]} of {source} are ignored: each link counts as one hop. To route "
            f"by them, give that name to {ways_out.lengths}."
        )
    if not ignored:
        return None
    return (
        f"The {' and the '.join(ignored)} of {source} are ignored: on a hyperbolic map all links "
        f"are alike, and lead both ways. To route by them, use {ways_out.by_cost}"
        + (f" with {ways_out.lengths}." if unexplained else ".")
    )


def of_parts(network: Network, file: str, nodes_read: int | None = None) -> str | None:
    """That a file's graph falls apart, as one does that was read wrongly.

    `nodes_read` is the size of the graph, if the network is only its largest part.
    """
    read = nodes_read or network.n_nodes
    largest = int(network._native.in_largest_component().sum())
    if largest >= _SMALL_PART * read:
        return None
    effect = (
        "What follows is about that part alone" if nodes_read else "No message crosses to the rest"
    )
    return (
        f"The largest connected part has only {largest:,} of the {read:,} nodes in {file}. "
        f"{effect}. If the network should be connected, check how the file is read."
    )


def of_map(
    network: Network,
    threads: int | None,
    rules: Container[str] = (),
    ways_out: WaysOut = _IN_PYTHON,
) -> str | None:
    """That the map delivers too little. `rules` are the fields that differ from the paper's."""
    if (success := _success(network, threads)) > 0.5:
        return None
    if not network._is_hyperbolic:
        way_out = f"with {ways_out.by_cost} every message that has a way arrives"
        return _too_little(f"This routing delivers only {success:.0%}", rules, way_out)
    return _too_little(f"This map delivers only {success:.0%}", rules, _by_tree_map(ways_out))


def of_runs(
    network: H2 | Network,
    seed: int,
    realizations: int,
    threads: int | None,
    rules: Container[str],
    ways_out: WaysOut = _IN_PYTHON,
    first: Network | None = None,
) -> str | None:
    """The same for some runs. The networks of a model differ widely, so their own are measured.

    `first` is that of the first run, if it is at hand.
    """
    if isinstance(network, Network):
        return of_map(network, threads, rules, ways_out)
    best, count = 0.0, min(realizations, _MOST_NETWORKS)
    for realization in range(count):
        kept = first if realization == 0 else None
        drawn = network.generate(seed, realization, threads) if kept is None else kept
        if (best := max(best, _success(drawn, threads))) > 0.5:
            return None
    finding = f"The best of the first {count} networks of these runs delivers only {best:.0%}"
    if count == 1:
        finding = f"The network of this run delivers only {best:.0%}"
    return _too_little(finding, rules, _by_tree_map(ways_out))


def is_known_to_deliver(network: H2 | Network) -> bool:
    """Whether this is a model near the paper's, whose networks deliver about 60% or more.

    To make one again and measure it would take as long as a run that collapses.
    """
    return (
        isinstance(network, H2)
        and network.n >= 1000
        and network.gamma <= 2.5
        and 0.3 <= network.temperature <= 0.6
        and network.expected_degree >= 5.5
        and network.keep != "all"
    )


def delivers_all(network: Network) -> bool:
    """Whether it was made so that every message arrives."""
    is_tree_map = network.fit is not None and network.fit.objective == "tree"
    return is_tree_map or network.routing.kind == "cost"


def _success(network: Network, threads: int | None) -> float:
    """The share of messages that arrive: roughly, if it is clearly over half."""
    if delivers_all(network):
        return 1
    # Starting more threads would take longer than the glance.
    for pairs, workers in ((_GLANCE, 1), (_SAMPLE, threads)):
        success = navigability(network, pairs=pairs, seed=0, threads=workers).success_rate
        if success > 0.5 + 2 / math.sqrt(pairs):  # four standard errors
            return success
    if network.n_nodes > _MOST_COUNTED:
        return success
    return navigability(network, pairs="all", threads=threads).success_rate


def _by_tree_map(ways_out: WaysOut) -> str:
    return f"{ways_out.tree_map} a map on which every message arrives"


def _too_little(finding: str, rules: Container[str], way_out: str) -> str:
    weighted = any(name in rules for name in ("sends", "receives", "demand"))
    verdict = "Your traffic may fare otherwise" if weighted else "No reward mends that"
    everyone = "the refusers joined all others" if "refusers" in rules else "all cooperate"
    return (
        f"{finding} of messages between random nodes even if {everyone}, and a functional run "
        f"needs over half. {verdict}; {way_out}."
    )
