"""Mapping a graph into the hyperbolic plane."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._networks import caveats
from .._networks.annotations import Annotations
from .._networks.fit import Fit
from .._networks.network import Network
from .._support import checks, limits
from .._support.mistakes import marked, warn
from .._support.progress import progress_bar
from ._inputs import Graph, as_graph

OBJECTIVES = ("likelihood", "routing", "tree")

# Even at T = 0.95 the model's clustering is several times this.
_LEAST_CLUSTERING = 0.05


def working_bytes(n_nodes: int, n_edges: int) -> int:
    """The peak while a graph is mapped, the result included."""
    return 10_000_000 + 250 * n_nodes + 60 * n_edges


def embed(
    graph: object,
    *,
    objective: Literal["likelihood", "routing", "tree"] = "likelihood",
    layer: int | str | None = None,
    names: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Network:
    """Map a graph into the hyperbolic plane.

    The model's parameters are estimated from the graph. By default radii come from degrees, and
    angles from maximum likelihood, with the hubs placed by their common neighbours.

    Parameters
    ----------
    graph
        The path of an edge file, an `EdgeList`, an array of shape (m, 2) whose rows name two nodes
        by integers or strings, a networkx or igraph graph, a square SciPy sparse matrix, or a
        `Network`, whose coordinates are ignored. So are directions and weights.
    objective
        ``"likelihood"`` for the map that explains the links best. ``"routing"`` then moves nodes
        so that more greedy routes arrive, at some cost in likelihood. ``"tree"`` lays out a
        spanning tree so that every message arrives, on any graph; it explains nothing.
    layer
        For a file of ``layer u v`` rows, the layer to map. For the other options of `read_edges`,
        call it first and pass its result.
    names
        The node attribute that holds what people call the nodes, as for `read_edges`.
    seed
        The same seed gives the same map on any number of threads. By default one is drawn; it is
        kept as ``fit.seed``.
    threads
        By default, all available processors.
    progress
        Whether to show a bar. By default it appears on a terminal or in a notebook after a second.

    Returns
    -------
    Network
        The graph's largest component, with its nodes' order and labels. Its `fit` holds the
        estimated parameters and the log-likelihood.

    Warns
    -----
    UserWarning
        If nodes outside the largest component are dropped, and if the model suits the graph badly
        or the map delivers at most half of the messages.
    """
    checks.choice("objective", objective, OBJECTIVES)
    seed, threads = checks.seed(seed), checks.threads(threads)
    if progress is not None:
        checks.flag("progress", progress)
    edges, labels, annotations = _undirected(as_graph(graph, names, layer))
    threads = limits.require_threads(
        threads,
        working_bytes(len(labels), len(edges)),
        f"mapping {len(labels):,} nodes and {len(edges):,} edges",
    )
    with progress_bar(progress, total=_core.EMBED_PROGRESS_UNITS, label="embed") as advance:
        native, kept, estimates, score = _core.embed(
            len(labels), edges, objective, seed, threads, advance
        )

    network = Network._wrap(native)
    gamma, temperature, clustering = estimates
    mean_degree = 2 * network.n_edges / network.n_nodes
    network._fit = Fit(objective, seed, gamma, temperature, mean_degree, clustering, *score)
    network._labels, network._annotations = labels, annotations
    if dropped := len(labels) - network.n_nodes:
        network._keep(np.flatnonzero(kept), labels, annotations)
        warn(
            f"the graph is not connected: its largest component ({network.n_nodes:,} nodes) was "
            f"mapped, and {dropped:,} other {'node was' if dropped == 1 else 'nodes were'} dropped"
        )
    if caveat := caveats.of_ignored(network, "the graph"):
        warn(caveat, caveats.CaveatWarning)
    if objective != "tree":
        _warn_of_a_poor_map(network, clustering, threads)
    return network


def _undirected(graph: Graph) -> tuple[NDArray[np.uint32], Sequence[Hashable], Annotations]:
    """Without the records, which would hold on to a file's text while the map is made."""
    ignored = graph.records.ignored_by_maps()
    return graph.edges, graph.labels, replace(graph.annotations, ignored=ignored)


def _warn_of_a_poor_map(network: Network, clustering: float, threads: int) -> None:
    reasons = []
    if clustering < _LEAST_CLUSTERING:
        reasons.append(f"has almost no triangles (clustering {clustering:.3f})")
    # Equal hidden degrees already give Poisson degrees, whose variance is their mean.
    degree = network.degree
    if degree.var() < 1.25 * degree.mean():
        reasons.append(f"has no hubs (degrees {degree.min()} to {degree.max()})")
    if reasons:
        warn(
            f"the hyperbolic model fits this graph badly, since it {' and '.join(reasons)}. "
            + marked(
                "The map is valid, but greedy routes may often fail on it: check with "
                "`navigability()`. With `objective='tree'` every message arrives"
            )
        )
    elif caveat := caveats.of_map(network, threads):
        warn(caveat, caveats.CaveatWarning)
