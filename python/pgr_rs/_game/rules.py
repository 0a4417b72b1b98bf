"""The rules of the game, as one value.

The fields of `Rules` are the one table from which checks, provenance, `vary` and the command's
flags are made. This file loads no NumPy, so that `pgr --help` can read it.
"""

from __future__ import annotations

import dataclasses
import reprlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from .._support import display
from .._support.mistakes import marked, wrong_value

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._support.arrays import Group

#: Numbers by node: a sequence in the nodes' order, or a mapping from labels.
ByNode: TypeAlias = "ArrayLike | Mapping[Any, float]"
#: Numbers by source and target: a dense or sparse matrix, or a mapping from pairs of labels.
ByPair: TypeAlias = Any
Kind = Literal[
    "amount",
    "optional amount",
    "rate",
    "chance",
    "rounds",
    "choice",
    "weights",
    "cost",
    "group",
    "demand",
]

_PICKLE_VERSION = 1


@dataclass(frozen=True)
class Rule:
    """What a field of `Rules` takes, and its meaning in a line."""

    kind: Kind
    meaning: str
    choices: tuple[str, ...] = ()


def _rule(default: Hashable, kind: Kind, meaning: str, *choices: str) -> Any:
    return dataclasses.field(default=default, metadata={"rule": Rule(kind, meaning, choices)})


@dataclass(frozen=True, kw_only=True, repr=False)
class Rules:
    """What the nodes do. ``Rules()`` is the paper's game; no other setting is in the paper.

    Each field changes one thing, and any fields combine. A value by node needs a `Network`.
    Numbers by node come as a sequence, or as a mapping from labels.

    Parameters
    ----------
    noise
        The paper's K: the payoff difference over which a choice goes from chance to certain.
    update
        ``"imitate"`` compares with a random neighbour, and ``"imitate_best"`` with the richest.
        ``"best_response"`` weighs what cooperating would have earned in this round.
    compare
        ``"total"``, or ``"per_link"`` to divide payoffs by the node's degree first.
    mutation
        The chance that a revising node tosses a coin for its strategy instead.
    revision
        The chance that a node revises its strategy in a round.
    commitment
        The number of rounds for which the recruits keep their strategy.
    fee
        What the source pays each relay on delivery; it keeps the rest of the reward. With None
        the chain shares the reward equally.
    detour
        The chance that a defector is routed round in a round.
    boycott
        The chance that messages to a defector are not sent in a round.
    messages
        Messages a round, as a multiple of the number of nodes.
    sends, receives
        Each node's weight as a source and as a target: None (or ``"equal"``), ``"degree"``, or
        numbers by node.
    cost
        What passing a message on costs: one number, or numbers by node.
    refusers
        Nodes that never cooperate: one boolean a node, a set of labels, or a list of names.
    demand
        How much each node sends to each other, in place of `sends` and `receives`: an array or
        SciPy sparse matrix ``[source, target]``, or a mapping from pairs of labels. ``"file"``
        takes the demands in the network's file. With ``"gateways"`` each other node talks to its
        nearest gateway, equally in both directions.
    gateways
        The gateways of ``demand="gateways"``. By default, those that the network's file names.

    Examples
    --------
    >>> Rules(update="best_response", fee=2)
    Rules(update='best_response', fee=2.0)
    """

    noise: float = _rule(1.0, "amount", "The noise K of a node's choice.")
    update: str = _rule(
        "imitate", "choice", "How a node chooses.", "imitate", "imitate_best", "best_response"
    )
    compare: str = _rule("total", "choice", "Which payoffs it compares.", "total", "per_link")
    mutation: float = _rule(0.0, "chance", "The chance that it tosses a coin instead.")
    revision: float = _rule(1.0, "chance", "The chance that a node revises in a round.")
    commitment: int = _rule(0, "rounds", "Rounds for which the recruits keep cooperating.")
    fee: float | None = _rule(
        None, "optional amount", "The source pays each relay this, and keeps the rest of b."
    )
    detour: float = _rule(0.0, "chance", "The chance that a defector is routed round.")
    boycott: float = _rule(0.0, "chance", "The chance that nothing is sent to a defector.")
    messages: float = _rule(1.0, "rate", "Messages a round, for each node.")
    sends: ByNode | str | None = _rule(None, "weights", "Each node's weight as a source.")
    receives: ByNode | str | None = _rule(None, "weights", "Each node's weight as a target.")
    cost: ByNode | float = _rule(1.0, "cost", "What passing a message on costs.")
    refusers: Group | None = _rule(None, "group", "The nodes that never cooperate.")
    demand: ByPair | str | None = _rule(None, "demand", "How much each node sends to each other.")
    gateways: Group | None = _rule(None, "group", "The nodes that a demand for gateways leads to.")

    def __post_init__(self) -> None:
        from ._rule_checks import checked

        for name, rule in TABLE.items():
            object.__setattr__(
                self, name, checked(name, getattr(self, name), rule.kind, rule.choices)
            )
        if self.demand is not None and (self.sends, self.receives) != (None, None):
            raise wrong_value(
                marked("`demand` replaces `sends` and `receives`; give only one kind")
            )

    def __repr__(self) -> str:
        shown = (f"{name}={_brief(value)}" for name, value in departures(self).items())
        return f"Rules({', '.join(shown)})"

    def _repr_html_(self) -> str:
        rows = [(name, _brief(v), TABLE[name].meaning) for name, v in departures(self).items()]
        rest = "All else is as in the paper." if rows else "This is the paper's game."
        return display.table("Rules", rows, footer=rest)

    def __getstate__(self) -> dict[str, Any]:
        fields = departures(self).items()
        plain = {name: dict(v) if isinstance(v, Mapping) else v for name, v in fields}
        return {"version": _PICKLE_VERSION, "fields": plain}

    def __setstate__(self, state: dict[str, Any]) -> None:
        from .._support import checks

        checks.pickle_version("set of rules", state["version"], _PICKLE_VERSION)
        Rules.__init__(self, **state["fields"])


TABLE: dict[str, Rule] = {field.name: field.metadata["rule"] for field in dataclasses.fields(Rules)}
PAPER: dict[str, Any] = {field.name: field.default for field in dataclasses.fields(Rules)}


def departures(rules: Rules) -> dict[str, Any]:
    """The fields that differ from the paper's."""
    return {name: value for name in TABLE if (value := getattr(rules, name)) != PAPER[name]}


def _brief(value: object) -> str:
    if isinstance(value, frozenset):
        return reprlib.repr(set(value))
    return reprlib.repr(dict(value) if isinstance(value, Mapping) else value)
