"""What the argument `stress` may name: other rules, or another map."""

import dataclasses
import reprlib
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._game import rulebook
from ..._game.rules import PAPER, TABLE, Rules
from ..._maps.by_cost import route_by_cost
from ..._maps.embed import embed
from ..._networks.network import Network, in_order_of
from ..._results import provenance
from ..._support import checks, limits
from ..._support.mistakes import named, prefixed, wrong_type, wrong_value
from .runs import Resources

#: What each scenario changes in the rules. The refuser depends on the recruits.
BUILT_IN: dict[str, dict[str, Any]] = {
    "per_link": {"compare": "per_link"},
    "mutation": {"mutation": 0.001},
    "best_response": {"update": "best_response"},
    "traffic_by_degree": {
        "sends": "degree",
        "receives": "degree",
        "demand": None,
        "gateways": None,
    },
    "first_refuses": {},
}
#: The scenario in which the nodes route by another map. It takes long, so it must be asked for.
LIKELIHOOD_MAP = "likelihood_map"
#: The same for routing by fewest hops on the same links.
SHORTEST_PATHS = "shortest_paths"
#: Nodes times links, up to which that table is built in less time than the advice takes.
_MOST_SEARCH_STEPS = 1.5e9


@dataclass(frozen=True)
class Scenario:
    network: Network
    rules: Rules
    first_refuses: bool
    #: The value of `stress` that gives it again, fit for JSON.
    recorded: Any


def built_in(rules: Rules) -> dict[str, str]:
    """The scenarios of `stress=True`: those that differ from these rules."""
    return {
        name: name
        for name, changes in BUILT_IN.items()
        if not changes or dataclasses.replace(rules, **changes) != rules
    }


def why_not_shortest_paths(network: Network) -> str | None:
    """A note on why the stress table should go without that scenario, or None if it can have it."""
    n, skipped = network.n_nodes, "The stress table has no row for shortest paths, since "
    if not network._native.in_largest_component().all():
        return skipped + "not every node reaches every other."
    # An entry takes the bits that tell its holder's neighbours apart.
    size = n * sum((degree - 1).bit_length() for degree in network.degree.tolist()) / 8
    if size > limits.available_memory() / 2:
        return skipped + f"their routing table would take about {limits.size_text(size)} of memory."
    if n * network.n_edges > _MOST_SEARCH_STEPS:
        return skipped + f"finding them between all {n:,} nodes would take too long."
    return None


def scenarios(
    stress: object, network: Network, rules: Rules, resources: Resources
) -> dict[str, Scenario]:
    """The scenarios that the argument `stress` names. `rules` are fitted to `network`."""
    if isinstance(stress, bool | np.bool_):
        stress = built_in(rules) if stress else {}
    if not isinstance(stress, Mapping):
        raise wrong_type(
            named("stress")
            + " must be True, False, or a mapping of names to Rules, their fields, built-in "
            f"scenarios or other maps of the graph, got {reprlib.repr(stress)}"
        )
    found = {}
    for name, value in stress.items():
        if not isinstance(name, str) or "\0" in name:
            raise wrong_type(
                named("stress") + f" must name its scenarios in text without NUL, got {name!r}"
            )
        with prefixed(f"stress[{name!r}]: "):
            found[name] = _scenario(value, network, rules, resources)
    return found


def _scenario(value: object, network: Network, rules: Rules, resources: Resources) -> Scenario:
    if isinstance(value, str):
        checks.choice("a scenario by name", value, [*BUILT_IN, LIKELIHOOD_MAP, SHORTEST_PATHS])
        if value in BUILT_IN:
            changes = BUILT_IN[value]
            return Scenario(network, dataclasses.replace(rules, **changes), not changes, value)
        if value == SHORTEST_PATHS:
            return Scenario(_by_hops(network, resources), rules, False, value)
        value = _likelihood_map(network, resources)
    if isinstance(value, Network):
        if odd := set(value.labels) ^ set(network.labels):
            raise wrong_value(
                f"another map must have the same nodes, but only one has {min(map(repr, odd))}"
            )
        same_order = tuple(value.labels) == tuple(network.labels)
        ordered = value if same_order else in_order_of(network.labels, value)
        return Scenario(ordered, rules, False, provenance.describe(value))
    if isinstance(value, Mapping):
        value = rulebook.given_rules({**{name: getattr(rules, name) for name in TABLE}, **value})
    if not isinstance(value, Rules):
        raise wrong_type(
            f"a scenario must be a Rules, a mapping of its fields, a Network or a built-in name, "
            f"got {reprlib.repr(value)}"
        )
    other = rulebook.fitted(value, network)
    before, after = PAPER | rulebook.recorded(rules), PAPER | rulebook.recorded(other)
    return Scenario(network, other, False, {k: v for k, v in after.items() if v != before[k]})


def _likelihood_map(network: Network, resources: Resources) -> Network:
    seed = 0 if network.fit is None else network.fit.seed
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the table shows what a poor map costs
        return embed(network, seed=seed, threads=resources.threads, progress=resources.progress)


def _by_hops(network: Network, resources: Resources) -> Network:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # that nodes are left out is an error here
        other = route_by_cost(
            network, length=None, threads=resources.threads, progress=resources.progress
        )
    if other.n_nodes < network.n_nodes:
        raise wrong_value("shortest paths need a network in which every node reaches every other")
    return other
