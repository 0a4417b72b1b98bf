"""The payoffs of given messages."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._networks.network import Network, require_network
from .._support.arrays import Group
from .._support.mistakes import named, warn, wrong_type
from . import rulebook
from .rules import Rules
from .stepping import Game


def payoffs(
    network: Network,
    *,
    cooperators: Group,
    sources: ArrayLike,
    targets: ArrayLike,
    b: float,
    rules: Rules | None = None,
) -> NDArray[np.float64]:
    """Each node's payoff from the messages ``sources[k]`` to ``targets[k]``. Nothing is random.

    By default every node that passes a message on pays 1, and on delivery the nodes of the chain,
    source and target included, share the reward `b` equally.

    Parameters
    ----------
    cooperators
        One boolean a node, or a set of labels. A defector drops every message that it holds for
        another node.
    sources, targets
        Node indices, which differ within each message.
    rules
        Its `fee` and `cost` apply. Reputations are drawn, so they take `Game.play`.
    """
    network, rules = require_network(network), rulebook.given_rules(rules)
    for name, value in {"cooperators": cooperators, "sources": sources, "targets": targets}.items():
        if value is None:
            raise wrong_type(named(name) + " must be given, got None")
    if rules.detour or rules.boycott:
        warn("payoffs leaves out detour and boycott, which are drawn; Game.play has them")
    if rules.refusers is not None:
        warn("payoffs leaves out refusers: cooperators alone says who passes messages on")
    payment = Rules(fee=rules.fee, cost=rules.cost)
    game = Game(network, b=b, cooperators=cooperators, rules=payment, seed=0)
    return game.play(sources=sources, targets=targets).payoff
