"""The payoffs of given messages."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._networks.network import Network, require_network
from .._networks.routing import routing_threads
from .._support import arrays
from .setup import check_b


def payoffs(
    network: Network, *, cooperators: ArrayLike, sources: ArrayLike, targets: ArrayLike, b: float
) -> NDArray[np.float64]:
    """Each node's payoff from the messages ``sources[k]`` to ``targets[k]``. Nothing is random.

    Every node that passes a message on pays 1. On delivery the nodes of the chain, source and
    target included, share the reward `b` equally.

    Parameters
    ----------
    cooperators
        One boolean a node. A defector drops every message that it holds for another node.
    sources, targets
        Node indices, which differ within each message.
    """
    network = require_network(network)
    return network._native.payoffs(
        arrays.cooperators(cooperators, network.n_nodes),
        arrays.nodes("sources", sources, network.n_nodes),
        arrays.nodes("targets", targets, network.n_nodes),
        check_b(b),
        routing_threads(network, None),
    )
