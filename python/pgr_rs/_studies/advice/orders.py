"""The orders in which nodes are recruited, and the rewards that are tried by default."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ..._game.rules import Rules
from ..._networks import by_label
from ..._networks.network import Network
from ..._support import checks
from ..._support.mistakes import named, wrong_type, wrong_value
from ..axes import as_sequence, axis

PLACEMENTS = ("earners", "hubs")
#: With everyone recruited nobody has a defector to copy, and any reward would seem to do.
MOST_RECRUITED = 0.9
_MULTIPLES = (2, 3, 4, 6, 8)


@dataclass(frozen=True)
class Orders:
    """The placements to compare, or the caller's ranking as indices."""

    names: tuple[str, ...]
    ranking: tuple[int, ...] | None = None

    @classmethod
    def checked(cls, network: Network, placement: object, ranking: object) -> Self:
        names = checked_placements(placement)
        if ranking is None:
            return cls(names)
        if names != PLACEMENTS:
            raise wrong_value("give placement or ranking, not both")
        return cls(("ranking",), _indices(network, ranking))

    def of(
        self, network: Network, rules: Rules, income: NDArray[np.float64]
    ) -> dict[str, NDArray[np.uint32]]:
        """Each order's willing nodes, as far as they may be recruited."""
        willing = np.ones(network.n_nodes, dtype=bool)
        if rules.refusers is not None:
            willing = ~np.asarray(rules.refusers)
        orders = {
            "earners": np.lexsort((-network.degree, -income)),
            "hubs": np.argsort(-network.degree, kind="stable"),
            "ranking": np.array(self.ranking or (), dtype=np.int64),
        }
        most = most_recruited(network, rules)
        return {
            name: orders[name][willing[orders[name]]][:most].astype(np.uint32)
            for name in self.names
        }

    def parameters(self, network: Network) -> dict[str, Any]:
        if self.ranking is None:
            return {"placement": list(self.names)}
        return {"ranking": [str(network.labels[node]) for node in self.ranking]}


def most_recruited(network: Network, rules: Rules) -> int:
    refusers = 0 if rules.refusers is None else np.count_nonzero(np.asarray(rules.refusers))
    return int(MOST_RECRUITED * (network.n_nodes - refusers))


def default_rewards(break_even: float) -> tuple[float, ...]:
    """Round multiples of the reward at which the incomes add up to 0."""
    unit = break_even if 0 < break_even < _core.MAX_AMOUNT / 10 else 1  # else no reward stands out
    rewards = [multiple * unit for multiple in _MULTIPLES]
    return tuple(float(round(b)) if 5 <= b < 100 else float(f"{b:.2g}") for b in rewards)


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
