"""What the arguments `stress` and `robust` may name: other rules, or other routes."""

import dataclasses
import reprlib
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._game import rulebook
from ..._game.earnings import earnings_of
from ..._game.rules import PAPER, TABLE, Rules
from ..._maps.by_cost import route_by_cost
from ..._maps.embed import embed
from ..._networks.network import Network, in_order_of
from ..._results import provenance
from ..._support import checks, limits
from ..._support.mistakes import named, prefixed, wrong_type, wrong_value
from .runs import Conditions, Nodes, Resources

#: What each of these scenarios changes in the rules.
_CHANGES: dict[str, dict[str, Any]] = {
    "per_link": {"compare": "per_link"},
    "mutation": {"mutation": 0.001},
    "best_response": {"update": "best_response"},
    "traffic_by_degree": {
        "sends": "degree",
        "receives": "degree",
        "demand": None,
        "gateways": None,
    },
    "detour": {"detour": 1},
}
#: In these one recruit refuses: the first to persuade, or the one that forwards most.
FIRST_REFUSES, BUSIEST_REFUSES = "first_refuses", "busiest_refuses"
#: In these the same links have other routes.
LIKELIHOOD_MAP, SHORTEST_PATHS, OTHER_TIES = "likelihood_map", "shortest_paths", "other_ties"
NAMES = (*_CHANGES, FIRST_REFUSES, BUSIEST_REFUSES, LIKELIHOOD_MAP, SHORTEST_PATHS, OTHER_TIES)

_ROBUST = ("per_link", "mutation", "best_response")
#: What True stands for in each argument.
_DEFAULTS = {"robust": _ROBUST, "stress": (*_ROBUST, "traffic_by_degree", FIRST_REFUSES)}
#: Nodes times links, up to which shortest paths are found in less time than the advice takes.
_MOST_SEARCH_STEPS = 1.5e9


class Scenario(NamedTuple):
    conditions: Conditions
    #: The value that gives it again, fit for JSON.
    recorded: Any


def _that_differ(rules: Rules, names: Iterable[str]) -> dict[str, str]:
    """Those of the scenarios that differ from these rules."""
    return {
        name: name
        for name in names
        if name not in _CHANGES or dataclasses.replace(rules, **_CHANGES[name]) != rules
    }


def all_that_apply(conditions: Conditions) -> tuple[dict[str, str], str | None]:
    """The scenarios of thorough advice, and a note if one had to be left out."""
    network, names, note = conditions.network, [*_DEFAULTS["stress"], BUSIEST_REFUSES], None
    if network.routing.kind == "cost":
        names += [OTHER_TIES, "detour"]
    if network.fit is not None and network.fit.objective != "likelihood":
        note = why_not_shortest_paths(network)
        names += [LIKELIHOOD_MAP] if note else [LIKELIHOOD_MAP, SHORTEST_PATHS]
    return _that_differ(conditions.rules, names), note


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
    argument: str,
    given: object,
    conditions: Conditions,
    resources: Resources,
    agreed: Collection[int],
) -> dict[str, Scenario]:
    """The scenarios that the argument `stress` or `robust` names, as changes to `conditions`."""
    if isinstance(given, bool | np.bool_):
        given = _that_differ(conditions.rules, _DEFAULTS[argument]) if given else {}
    elif argument == "robust" and isinstance(given, str | list | tuple | set | frozenset):
        words = [given] if isinstance(given, str) else list(given)
        for word in words:
            checks.choice(argument, word, NAMES)
        given = {name: name for name in NAMES if name in words}
    if not isinstance(given, Mapping):
        raise wrong_type(
            named(argument)
            + f" must be True, False, {'names of built-in scenarios, ' * (argument == 'robust')}"
            "or a mapping of names to Rules, their fields, built-in scenarios or other maps of "
            f"the graph, got {reprlib.repr(given)}"
        )
    found = {}
    for name, value in given.items():
        if not isinstance(name, str) or "\0" in name or (argument == "robust" and not name):
            raise wrong_type(
                named(argument) + f" must name its scenarios in text without NUL, got {name!r}"
            )
        with prefixed(f"{argument}[{name!r}]: "):
            found[name] = _scenario(value, conditions, resources, agreed)
    return found


def _scenario(
    value: object, conditions: Conditions, resources: Resources, agreed: Collection[int]
) -> Scenario:
    network, rules = conditions.network, conditions.rules
    if isinstance(value, str):
        if checks.choice("a scenario by name", value, NAMES) != LIKELIHOOD_MAP:
            return Scenario(_by_name(value, conditions, resources, agreed), value)
        value = _likelihood_map(network, resources)
    if isinstance(value, Network):
        if odd := set(value.labels) ^ set(network.labels):
            raise wrong_value(
                f"another map must have the same nodes, but only one has {min(map(repr, odd))}"
            )
        same_order = tuple(value.labels) == tuple(network.labels)
        ordered = value if same_order else in_order_of(network.labels, value)
        other_map = Conditions.of(ordered, rulebook.fitted(rules, ordered), resources.threads)
        return Scenario(other_map, provenance.describe(value))
    if isinstance(value, Mapping):
        value = rulebook.given_rules({**{name: getattr(rules, name) for name in TABLE}, **value})
    if not isinstance(value, Rules):
        raise wrong_type(
            f"a scenario must be a Rules, a mapping of its fields, a Network or a built-in name, "
            f"got {reprlib.repr(value)}"
        )
    other = rulebook.fitted(value, network)
    before, after = PAPER | rulebook.recorded(rules), PAPER | rulebook.recorded(other)
    changes = {name: own for name, own in after.items() if own != before[name]}
    return Scenario(dataclasses.replace(conditions, rules=other), changes)


def _by_name(
    name: str, conditions: Conditions, resources: Resources, agreed: Collection[int]
) -> Conditions:
    network = conditions.network
    if name in _CHANGES:
        rules = rulebook.fitted(conditions.changed(_CHANGES[name]).rules, network)
        return dataclasses.replace(conditions, rules=rules)
    if name == FIRST_REFUSES:
        return dataclasses.replace(conditions, holdout=_first_to_persuade(agreed))
    if name == BUSIEST_REFUSES:
        return dataclasses.replace(conditions, holdout=_busiest(conditions, resources))
    other = _by_hops(network, resources) if name == SHORTEST_PATHS else _other_ties(network)
    return Conditions.of(other, conditions.rules, resources.threads)


def _first_to_persuade(agreed: Collection[int]) -> Callable[[Nodes], int]:
    """If all of a start's nodes have agreed, the first of them."""
    return lambda nodes: int(nodes[np.isin(nodes, list(agreed)).argmin()])


def _busiest(conditions: Conditions, resources: Resources) -> Callable[[Nodes], int]:
    forwarded = earnings_of(conditions.network, conditions.rules, resources.threads).forwarded()
    return lambda nodes: int(nodes[forwarded[nodes].argmax()])


def _other_ties(network: Network) -> Network:
    if network.routing.kind != "cost":
        raise wrong_value(f"only routing by cost breaks ties by a seed, and not {network.routing}")
    routing = dataclasses.replace(network.routing, seed=((network.routing.seed or 0) + 1) % 2**64)
    blueprint = dataclasses.replace(network._blueprint(), routing=routing)
    return Network._from_blueprint(blueprint, network.labels, network._annotations)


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
