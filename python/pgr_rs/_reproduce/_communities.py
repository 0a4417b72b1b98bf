"""How far clusters of cooperators follow a graph's communities."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._networks.network import Network

_ROTATIONS = 200


@dataclass(frozen=True)
class Alignment:
    """Share of the variance in strategy that community membership explains."""

    observed: float
    shuffled: float
    rotated: float


def communities_of(network: Network, seed: int) -> NDArray[np.intp]:
    """Each node's Louvain community, found from the links alone."""
    import networkx as nx

    graph = nx.empty_graph(network.n_nodes)
    graph.add_edges_from(network.edges.tolist())
    membership = np.empty(network.n_nodes, dtype=np.intp)
    for index, members in enumerate(nx.community.louvain_communities(graph, seed=seed)):
        membership[list(members)] = index
    return membership


def alignment(
    cooperators: NDArray[np.bool_], communities: NDArray[np.intp], theta: NDArray[np.float64]
) -> Alignment:
    """Compare a snapshot with shuffled strategies, and with its own clusters moved elsewhere.

    A map puts a community's nodes side by side, so any arc of cooperators beats a shuffle.
    Rotating the strategies along the nodes' angular order keeps the arcs and asks whether
    they lie where the communities do.
    """
    n = len(theta)
    ring = np.argsort(np.mod(theta, 2 * np.pi), kind="stable")
    strategies, groups = cooperators[ring], communities[ring]
    shifts = np.unique(np.linspace(0, n, _ROTATIONS, endpoint=False).astype(np.intp))[1:]
    return Alignment(
        observed=_explained(strategies, groups),
        # The exact mean over all permutations.
        shuffled=(len(np.unique(groups)) - 1) / (n - 1),
        rotated=float(np.mean([_explained(np.roll(strategies, s), groups) for s in shifts])),
    )


def _explained(strategies: NDArray[np.bool_], groups: NDArray[np.intp]) -> float:
    """The correlation ratio η²: 0 if all groups cooperate alike, 1 if each is of one mind."""
    share = strategies.mean()
    if share in (0, 1):
        return float("nan")
    group_share = np.bincount(groups, weights=strategies)[groups] / np.bincount(groups)[groups]
    return float(np.mean((group_share - share) ** 2) / (share * (1 - share)))
