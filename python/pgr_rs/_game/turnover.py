"""What a game's nodes take with them to a network in which others have left or joined."""

import dataclasses
import itertools
from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._networks.demand import Demand
from .._networks.network import Network
from .._support.arrays import Indices, read_only
from .._support.mistakes import named, warn, wrong_value
from . import rulebook
from .rules import TABLE, Rules

#: In place of the former index of a node that has just joined.
_NEWCOMER = -1


def former_indices(old: Network, new: Network) -> Indices:
    """For each node of the new network, its index in the old one."""
    index = {label: node for node, label in enumerate(old.labels)}
    found = [index.pop(label, _NEWCOMER) for label in new.labels]
    # A network that went through a file has its labels as text, also those that were numbers.
    by_text = {str(label): node for label, node in index.items()}
    for node, label in enumerate(new.labels):
        if found[node] == _NEWCOMER:
            found[node] = by_text.pop(str(label), _NEWCOMER)
    if max(found) == _NEWCOMER:
        warn(
            f"the new network has none of the game's labels, such as {old.labels[0]!r}, so all its "
            "nodes are newcomers and defect"
        )
    return np.array(found)


def carried(values: ArrayLike, before: Indices, default: float) -> NDArray[Any]:
    """Values by node of the old network, in the order of the new one."""
    return read_only(np.where(before == _NEWCOMER, default, np.asarray(values)[before]))


def carried_rules(given: Rules, fitted: Rules, before: Indices, new: Network) -> Rules:
    """The given rules for the new nodes. What was given by label is still by label.

    A word, such as "degree" or "file", stays, and now speaks of the new network.
    """
    fields: dict[str, Any] = {}
    for name, value in rulebook.by_node(given).items():
        if isinstance(value, str):
            continue
        by_index = getattr(fitted, name)
        if isinstance(by_index, Demand):
            fields[name] = _demand(by_index, before, new, by_label=isinstance(value, Mapping))
        elif TABLE[name].kind == "group":
            members = carried(by_index, before, False)
            if name == "gateways" and given.demand == "gateways" and not members.any():
                raise wrong_value("the new network has none of the rules' " + named("gateways"))
            labels = set(itertools.compress(new.labels, members))
            fields[name] = labels if isinstance(value, Set) else members
        else:
            numbers = carried(by_index, before, 1.0).tolist()
            by_label = dict(zip(new.labels, numbers, strict=True))
            fields[name] = by_label if isinstance(value, Mapping) else numbers
    return dataclasses.replace(given, **fields)


def _demand(demand: Demand, before: Indices, new: Network, *, by_label: bool) -> object:
    stays = before != _NEWCOMER
    new_index = np.full(demand.n_nodes, -1)
    new_index[before[stays]] = np.flatnonzero(stays)
    demand = demand.renumbered(new_index, new.n_nodes)
    if not len(demand):
        raise wrong_value("the new network has no pair of nodes of the rules' " + named("demand"))
    if not by_label:
        return demand
    pairs = zip(demand.sources.tolist(), demand.targets.tolist(), demand.amounts, strict=True)
    return {(new.labels[source], new.labels[to]): amount for source, to, amount in pairs}
