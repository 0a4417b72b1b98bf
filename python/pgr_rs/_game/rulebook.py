"""From the caller's `rules=` to rules that fit one network, with values by node in its order."""

import dataclasses
import math
import reprlib
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._networks import by_label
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
    if noise is None:
        return rules
    if has_noise or rules.noise != PAPER["noise"]:
        raise wrong_value(
            named("noise") + marked(" is given twice, as `noise=` and in rules; keep one")
        )
    return dataclasses.replace(rules, noise=noise)  # type: ignore[arg-type]


def by_node(rules: Rules) -> dict[str, Any]:
    """The fields that hold a value for each node."""
    return {
        name: v for name, v in departures(rules).items() if not isinstance(v, str | int | float)
    }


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
                "realization; pass one from its generate()"
            )
        if TABLE[name].kind == "group":
            in_order[name] = network._group(name, value)
        elif isinstance(value, Mapping):
            in_order[name] = _in_order(name, value, network)
        elif len(value) != n:
            raise wrong_value(
                named(name) + f" must hold one number for each of the {n} nodes, got {len(value)}"
            )
    rules = dataclasses.replace(rules, **in_order) if in_order else rules
    if isinstance(network, Network):
        _require_a_pair(rules, network)
    return rules


def _in_order(name: str, values: Mapping[Hashable, float], network: Network) -> NDArray[np.float64]:
    numbers = np.full(network.n_nodes, np.nan)
    numbers[by_label.indices(name, values, network.labels, network.index)] = list(values.values())
    if len(left_out := np.flatnonzero(np.isnan(numbers))):
        warn(
            named(name)
            + f" has no value for {len(left_out):,} of the {network.n_nodes:,} nodes, such as "
            f"{network.labels[left_out[0]]!r}, so they keep the default of 1"
        )
    numbers[left_out] = 1
    return numbers


def _require_a_pair(rules: Rules, network: Network) -> None:
    if isinstance(rules.sends, tuple) and isinstance(rules.receives, tuple):
        involved = np.flatnonzero(np.add(rules.sends, rules.receives))
        if len(involved) == 1:
            raise wrong_value(
                named("sends")
                + f" and receives allow no pair: only node {network.labels[involved[0]]!r} has a "
                "weight in either, and a message needs two nodes"
            )


def refuse_refusers(rules: Rules, cooperators: NDArray[np.bool_], network: Network) -> None:
    """Refuse strategies in which a refuser of these fitted rules cooperates."""
    if rules.refusers is not None and (both := cooperators & np.asarray(rules.refusers)).any():
        raise wrong_value(
            named("cooperators")
            + f" names node {network.labels[int(both.argmax())]!r}, which is one of the refusers; "
            "leave it out of one of them"
        )


def recorded(rules: Rules) -> dict[str, Any]:
    """The fields of fitted rules that differ from the paper's, fit for JSON."""
    fields = departures(rules)
    for name, values in by_node(rules).items():
        fields[name] = (
            [int(each) for each in values] if TABLE[name].kind == "group" else list(values)
        )
    return fields
