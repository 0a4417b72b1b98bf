"""From the caller's `rules=` to rules that fit one network, with values by node in its order."""

import dataclasses
import math
import reprlib
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._networks.by_label import LEFT_OUT
from .._networks.demand import Demand
from .._networks.h2 import H2
from .._networks.network import Network
from .._support.mistakes import marked, named, warn, wrong_type, wrong_value
from .rules import PAPER, TABLE, Rules, departures


def given_rules(rules: object, noise: object = None) -> Rules:
    """The rules that the arguments `rules` and its short form `noise` give together."""
    has_noise = isinstance(rules, Mapping) and "noise" in rules
    if isinstance(rules, Mapping):  # as provenance records them
        for name in rules.keys() - TABLE.keys():
            raise wrong_value(
                named("rules") + f" has no field {name!r}; its fields are {', '.join(TABLE)}"
            )
        rules = Rules(**rules)
    elif rules is None:
        rules = Rules()
    elif not isinstance(rules, Rules):
        raise wrong_type(named("rules") + f" must be a Rules, got {reprlib.repr(rules)}")
    if rules.gateways is not None and rules.demand != "gateways":
        warn(marked("`gateways` changes nothing without `demand='gateways'`"))
    if noise is None:
        return rules
    if has_noise or rules.noise != PAPER["noise"]:
        raise wrong_value(
            named("noise") + marked(" is given twice, as `noise=` and in rules; keep one")
        )
    return dataclasses.replace(rules, noise=noise)  # type: ignore[arg-type]


def by_node(rules: Rules) -> dict[str, Any]:
    """The fields that hold a value for each node, or for each pair of nodes."""
    fields = departures(rules).items()
    return {k: v for k, v in fields if k == "demand" or not isinstance(v, str | int | float)}


def fitted(rules: Rules, network: H2 | Network) -> Rules:
    """The same rules with labels resolved, after refusing what does not fit the network."""
    n = network.n if isinstance(network, H2) else network.n_nodes
    if math.floor(rules.messages * n + 0.5) > _core.MAX_MESSAGES:
        raise wrong_value(
            named("messages")
            + f" must give at most {_core.MAX_MESSAGES:,} messages a round, which an account can "
            f"count, but {rules.messages:g} for each of {n:,} nodes is more"
        )
    in_order: dict[str, Any] = {}
    for name, value in by_node(rules).items():
        if isinstance(network, H2):
            raise wrong_value(
                named(name)
                + " is given by node, which needs a Network: an H2 has new nodes in each "
                "run; pass one from its generate()"
            )
        if TABLE[name].kind == "group":
            in_order[name] = network._group(name, value)
        elif TABLE[name].kind == "demand":
            in_order |= _traffic(rules, network)
        elif isinstance(value, Mapping):
            in_order[name] = _in_order(name, value, network)
        elif len(value) != n:
            raise wrong_value(
                named(name) + f" must hold one number for each of the {n} nodes, got {len(value)}"
            )
    rules = dataclasses.replace(rules, **in_order) if in_order else rules
    if isinstance(network, Network):
        _require_a_pair(rules, network)
        if rules.detour and network.routing.kind == "table":
            raise wrong_value(named("detour") + " has no meaning where a table gives the next hops")
    return rules


def _in_order(name: str, values: Mapping[Hashable, float], network: Network) -> NDArray[np.float64]:
    nodes = network._directory.indices(name, values)
    _refuse_repeats(name, nodes[nodes != LEFT_OUT], network)
    # The last entry takes the values of the nodes that are left out.
    numbers = np.full(network.n_nodes + 1, np.nan)
    numbers[nodes] = list(values.values())
    numbers = numbers[:-1]
    if len(left_out := np.flatnonzero(np.isnan(numbers))):
        warn(
            named(name)
            + f" has no value for {len(left_out):,} of the {network.n_nodes:,} nodes, such as "
            f"{network.names[left_out[0]]!r}, so they keep the default of 1"
        )
    numbers[left_out] = 1
    return numbers


def _refuse_repeats(name: str, nodes: NDArray[np.int64], network: Network) -> None:
    for node in np.flatnonzero(np.bincount(nodes) > 1)[:1]:
        raise wrong_value(
            named(name) + f" gives node {network.labels[node]!r} twice, by label and by name"
        )


def _traffic(rules: Rules, network: Network) -> dict[str, Any]:
    """The fields that say who sends to whom under a demand, by index."""
    demand, n, annotations = rules.demand, network.n_nodes, network._annotations
    if demand == "gateways":
        if rules.gateways is None and not network.gateways:
            raise wrong_value(
                marked("`demand='gateways'` needs `gateways=...`, since the network names none")
            )
        return {"gateways": annotations.gateways} if rules.gateways is None else {}
    if demand == "file":
        if not annotations.demands:
            raise wrong_value(marked("`demand='file'` needs a network whose file has demands"))
        demand = dataclasses.replace(annotations.demands, from_file=True)
    elif isinstance(demand, Mapping):
        ends = network._directory.indices("demand", [end for pair in demand for end in pair])
        demand = Demand.of(n, ends[::2], ends[1::2], list(demand.values()))
    assert isinstance(demand, Demand)
    if demand.n_nodes != n:
        raise wrong_value(
            named("demand") + f" must have a row and a column for each of the {n} nodes, got "
            f"{demand.n_nodes}; a mapping from pairs of labels may name any of the file's nodes"
        )
    return {"demand": demand}


def _require_a_pair(rules: Rules, network: Network) -> None:
    if isinstance(rules.sends, tuple) and isinstance(rules.receives, tuple):
        involved = np.flatnonzero(np.add(rules.sends, rules.receives))
        if len(involved) == 1:
            raise wrong_value(
                named("sends")
                + f" and receives allow no pair: only node {network.names[involved[0]]!r} has a "
                "weight in either, and a message needs two nodes"
            )


def refuse_refusers(rules: Rules, cooperators: NDArray[np.bool_], network: Network) -> None:
    """Refuse strategies in which a refuser of these fitted rules cooperates."""
    if rules.refusers is not None and (both := cooperators & np.asarray(rules.refusers)).any():
        raise wrong_value(
            named("cooperators")
            + f" names node {network.names[int(both.argmax())]!r}, which is one of the refusers; "
            "leave it out of one of them"
        )


def recorded(rules: Rules) -> dict[str, Any]:
    """The fields of fitted rules that differ from the paper's, fit for JSON."""
    fields = departures(rules)
    for name, values in by_node(rules).items():
        if isinstance(values, Demand):
            digest = {"sha256": values.digest, "pairs": len(values)}
            fields[name] = "file" if values.from_file else digest
        elif not isinstance(values, str):
            fields[name] = list(map(int, values) if TABLE[name].kind == "group" else values)
    return fields
