"""The records of graphs that come as objects: networkx, igraph, SciPy and our own networks."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from .._io.attributes import Attribute, Fields
from .._io.node_facts import annotations_of
from .._io.records import Metric, Records
from .._networks.annotations import Annotations
from .._networks.network import Network
from .._support.arrays import Indices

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


def of_sparse(matrix: Any) -> Records:
    """An entry is a link from its row to its column, and its value is the attribute "weight".

    Only a matrix with entries on both sides of its diagonal is taken to declare their directions.
    """
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    entries = entries.tocoo()
    ends = np.column_stack([entries.row, entries.col])
    declares = (entries.row < entries.col).any() and (entries.row > entries.col).any()
    weights = {"weight": Attribute(entries.data * 1)}
    return Records(ends, np.ones(len(ends), dtype=bool) if declares else None, None, weights)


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
