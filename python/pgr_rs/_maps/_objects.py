"""The records of graphs that come as objects: networkx, igraph, SciPy and our own networks."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from .._io.attributes import Attribute, Fields
from .._io.node_facts import annotations_of
from .._io.records import Metric, Records, of_matrix
from .._networks.annotations import Annotations
from .._networks.network import Network
from .._support.arrays import Indices
from .._support.mistakes import named, warn
from .._support.wording import counted

_Read = tuple[Annotations, Callable[[], Records]]


def of_networkx(graph: Any, ends: Indices) -> _Read:
    nodes = Fields(list(graph.nodes.values()))

    def records() -> Records:
        links = Fields([data for *_, data in graph.edges(data=True)])
        return Records(ends, np.full(len(ends), graph.is_directed()), None, links, nodes)

    return annotations_of(nodes, tuple(graph)), records


def of_igraph(graph: Any, labels: Sequence[Hashable]) -> _Read:
    nodes = {name: Attribute(graph.vs[name]) for name in graph.vs.attributes()}

    def records() -> Records:
        ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
        links = {name: Attribute(graph.es[name]) for name in graph.es.attributes()}
        return Records(ends, np.full(len(ends), graph.is_directed()), None, links, nodes)

    return annotations_of(nodes, labels), records


def linked_pairs(matrix: Any) -> Indices:
    """The places of a sparse matrix's entries. 0, NaN and infinity stand for no link."""
    entries = matrix.tocoo()
    is_finite = np.isfinite(entries.data)
    is_unknown = np.isnan(entries.data) & (entries.row != entries.col)
    for entry in np.flatnonzero(is_unknown)[:1]:
        warn(
            named("graph") + f" has NaN in {counted(int(is_unknown.sum()), 'place')}, such as "
            f"[{entries.row[entry]}, {entries.col[entry]}]; each was taken for no link"
        )
    is_link = is_finite & (entries.data != 0)
    return np.column_stack([entries.row[is_link], entries.col[is_link]])


def of_sparse(matrix: Any) -> Records:
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.data[~np.isfinite(entries.data)] = 0
    entries.eliminate_zeros()
    entries = entries.tocoo()
    return of_matrix(np.column_stack([entries.row, entries.col]), Attribute(entries.data * 1))


def of_network(network: Network) -> Records:
    if network._is_hyperbolic:
        return Records(network.edges)
    arcs, routing = network._arcs(), network.routing
    one_way = np.ones(len(arcs), dtype=bool)
    if routing.kind != "cost":
        return Records(arcs, one_way)
    lengths = {"length": Attribute(network._native.lengths())}
    metric = Metric(str(routing).removeprefix("cheapest paths by "), "length", ("length",))
    return Records(arcs, one_way, None, lengths, metric=metric)
