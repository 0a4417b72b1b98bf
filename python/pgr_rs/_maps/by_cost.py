"""Routing by cheapest paths."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._networks import caveats
from .._networks.network import Network
from .._networks.protocol import Blueprint, Routing
from .._support import checks, limits
from .._support.mistakes import warn
from .._support.progress import progress_bar
from .._support.wording import counted
from ._inputs import Graph, as_graph
from ._lengths import Request, lengths_of


def route_by_cost(
    graph: object,
    *,
    length: str | Sequence[str] | ArrayLike | None = "auto",
    quality: str | Sequence[str] | ArrayLike | None = None,
    missing: float | None = None,
    amount: float | None = None,
    directed: bool | None = None,
    names: str | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> Network:
    """Make a network whose messages take cheapest paths.

    A route has the least total length, and among those the fewest hops. Where several next hops
    remain, a seeded hash picks one. Of parallel links the shortest counts.

    Parameters
    ----------
    graph
        Any graph that `embed` takes.
    length
        The name of a link attribute or column, two names for there and back, or numbers of shape
        (m,) or (m, 2) in the order of the given links. Infinity marks a direction that cannot be
        used. None counts hops. ``"auto"`` takes the format's own metric, and otherwise hops.
    quality
        In place of `length`, and given in the same ways: the chance that a packet crosses. The
        length is 1 / q, or 1 / (q there × q back) in both directions. 0 marks a dead link.
    missing
        Stands in for a length or quality that is missing or NaN. Without it, that is an error.
    amount
        The payment that Lightning's fees are worked out for, in satoshi. By default 100,000.
    directed
        Whether each link leads only from its first node to its second. By default the graph's own
        declaration decides, and without one each link serves both ways.
    names
        The node attribute that holds what people call the nodes, as for `read_edges`.
    seed
        Chooses among equal next hops.
    threads, progress
        As for `embed`.

    Returns
    -------
    Network
        The largest part in which every node reaches every other, with its nodes' order and labels.

    Warns
    -----
    UserWarning
        If nodes are left out, and if a graph that declares no directions lists a pair both ways
        with different lengths.
    CaveatWarning
        If ``"auto"`` counts hops although the links have values that may be lengths.

    Examples
    --------
    >>> triangle = route_by_cost([(0, 1), (1, 2), (0, 2)], length=[1, 1, 5])
    >>> triangle.route(0, 2).path, triangle.distance(0, 2)
    ([0, 1, 2], 2.0)
    """
    seed, threads = checks.integer("seed", seed, high=2**64 - 1), checks.threads(threads)
    if progress is not None:
        checks.flag("progress", progress)
    given = as_graph(graph, names)
    network = unbuilt(given, Request(length, quality, missing, amount, directed), seed)
    what = f"the routing table of {network.n_nodes:,} nodes"
    threads = limits.require_threads(threads, network._table_bytes(), what)
    if nodes := len(given.labels) - network.n_nodes:
        pairs = np.sort(given.edges[given.edges[:, 0] != given.edges[:, 1]]).astype(np.int64)
        links = len(np.unique(pairs @ [1 << 32, 1])) - network.n_edges
        warn(
            f"not every node reaches every other over the usable links: the largest part that does "
            f"has {counted(network.n_nodes, 'node')}, which leaves out {counted(nodes, 'node')} "
            f"and {counted(links, 'link')}"
        )
    if isinstance(length, str) and length == "auto" and quality is None:
        passed_over = given.records.ignored_by_maps()
        if caveat := caveats.of_ignored(network, "the graph", passed_over=passed_over):
            warn(caveat, caveats.CaveatWarning)
    with progress_bar(progress, total=network.n_nodes, label="routes") as advance:
        network._native.build_table(threads, advance)
    return network


def unbuilt(graph: Graph, request: Request, seed: int) -> Network:
    """The network, which builds its table when it is first needed."""
    arcs, lengths, metric, amount = lengths_of(graph, request)
    blueprint = Blueprint(Routing("cost", metric, amount, seed), len(graph.labels), arcs, lengths)
    return Network._from_blueprint(blueprint, graph.labels, graph.annotations)
