"""The orders in which nodes are recruited: who comes first, and how many there may be."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..._networks import by_label
from ..._networks.network import Network
from ..._support import checks
from ..._support.mistakes import keyword, named, wrong_type, wrong_value
from ..._support.wording import counted
from ..axes import as_sequence, axis
from .runs import Conditions, Nodes

PLACEMENTS = ("earners", "hubs")
#: With everyone recruited nobody has a defector to copy, and any reward would seem to do.
MOST_RECRUITED = 0.9
_MOST_LISTED = 10


@dataclass(frozen=True)
class Orders:
    """The placements to compare, or the caller's ranking. Nodes are by index."""

    names: tuple[str, ...]
    ranking: tuple[int, ...] | None
    agreed: tuple[int, ...]
    budget: int | None

    @classmethod
    def checked(
        cls,
        conditions: Conditions,
        placement: object,
        ranking: object,
        agreed: object,
        budget: object,
    ) -> Self:
        names, most = checked_placements(placement), checked_budget(budget)
        first = () if agreed is None else _checked_agreed(conditions, agreed, most)
        if ranking is None:
            return cls(names, None, first, most)
        if names != PLACEMENTS:
            raise wrong_value("give placement or ranking, not both")
        return cls(("ranking",), _indices(conditions.network, ranking), first, most)

    def of(self, conditions: Conditions, income: NDArray[np.float64]) -> dict[str, Nodes]:
        """Each order's willing nodes, those who agreed first, as far as they may be recruited."""
        degree, willing = conditions.network.degree, ~conditions.refusers
        orders = {
            "earners": np.lexsort((-degree, -income)),
            "hubs": np.argsort(-degree, kind="stable"),
            "ranking": self._ranked,
        }

        def recruits(order: NDArray[np.int64]) -> Nodes:
            order = order[np.argsort(~np.isin(order, self.agreed), kind="stable")]
            return order[willing[order]][: self._most(conditions)].astype(np.uint32)

        return {name: recruits(orders[name]) for name in self.names}

    def ranking_is_short(self, conditions: Conditions) -> bool:
        """Whether more nodes could be recruited than it names."""
        named_nodes = np.count_nonzero(~conditions.refusers[self._ranked])
        return self.names == ("ranking",) and bool(named_nodes < self._most(conditions))

    @property
    def _ranked(self) -> NDArray[np.int64]:
        return np.array(list(dict.fromkeys((*(self.ranking or ()), *self.agreed))), dtype=np.int64)

    def _most(self, conditions: Conditions) -> int:
        most = int(MOST_RECRUITED * np.count_nonzero(~conditions.refusers))
        return max(min(most, self.budget or most), len(self.agreed))

    def parameters(self, network: Network) -> dict[str, Any]:
        found: dict[str, Any] = {"placement": list(self.names)}
        if self.ranking is not None:
            found = {"ranking": [str(network.labels[node]) for node in self.ranking]}
        if self.budget is not None:
            found["budget"] = self.budget
        if self.agreed:
            found["agreed"] = np.isin(np.arange(network.n_nodes), self.agreed).astype(int).tolist()
        return found


def checked_budget(budget: object) -> int | None:
    return None if budget is None else checks.integer("budget", budget, low=1)


def _checked_agreed(conditions: Conditions, agreed: object, budget: int | None) -> tuple[int, ...]:
    network = conditions.network

    def listed(nodes: NDArray[np.int64]) -> str:
        shown = [network._directory.shown(node) for node in nodes[:_MOST_LISTED].tolist()]
        return ", ".join(map(repr, shown)) + ", ..." * (len(nodes) > len(shown))

    nodes = np.flatnonzero(network._group("agreed", agreed))
    if len(both := nodes[conditions.refusers[nodes]]):
        raise wrong_value(
            named("agreed")
            + " and "
            + named("refusers")
            + f" both name {listed(both)}; a node can be in only one of them"
        )
    if budget is not None and len(nodes) > budget:
        raise wrong_value(
            named("agreed")
            + f" names {counted(len(nodes), 'node')} ({listed(nodes)}), more than "
            + keyword("budget", budget)
            + " allows; the budget counts those who have agreed"
        )
    return tuple(nodes.tolist())


def checked_placements(placement: object) -> tuple[str, ...]:
    names = axis("placement", as_sequence("placement", placement), _check_placement)
    if not names:
        raise wrong_value(named("placement") + " is empty; give 'earners', 'hubs' or both")
    return names


def _check_placement(value: object) -> str:
    if isinstance(value, str) and value in ("random", "clustered", "sector"):
        raise wrong_value(
            named("placement")
            + f" must be 'earners' or 'hubs', which rank the nodes; sweep tries {value!r}"
        )
    return checks.choice("placement", value, PLACEMENTS)


def _indices(network: Network, ranking: object) -> tuple[int, ...]:
    if isinstance(ranking, Set | Mapping):
        kind = type(ranking).__name__
        raise wrong_type(
            named("ranking") + f" must be a list of labels, best first, but a {kind} has no order"
        )
    if hasattr(ranking, "__array__") and np.ndim(ranking) == 1:
        ranking = np.asarray(ranking).tolist()
    most = network.n_nodes + len(network._annotations.left_out)
    given = checks.items("ranking", ranking, "a list of labels, best first", most=most)
    if not given:
        raise wrong_value(named("ranking") + " is empty; give at least one label")
    found = network._directory.indices("ranking", given).tolist()
    nodes: dict[int, None] = {}
    for label, node in zip(given, found, strict=True):
        if node == by_label.LEFT_OUT:
            continue
        if node in nodes:
            raise wrong_value(
                named("ranking") + f" repeats the label {label!r}; give each node once"
            )
        nodes[node] = None
    if not nodes:
        raise wrong_value(named("ranking") + " names only nodes that the network leaves out")
    return tuple(nodes)
