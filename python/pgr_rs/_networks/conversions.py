"""Conversion to and from networkx graphs."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support.arrays import Floats, Indices
from .._support.mistakes import named, wrong_type, wrong_value
from .protocol import Blueprint


def to_networkx(edges: Indices, r: Floats, theta: Floats, labels: Sequence[Hashable]) -> Any:
    """A networkx Graph whose nodes are the labels, in order, with attributes r and theta."""
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(
        (label, {"r": radius, "theta": angle})
        for label, radius, angle in zip(labels, r.tolist(), theta.tolist(), strict=True)
    )
    graph.add_edges_from((labels[u], labels[v]) for u, v in edges.tolist())
    return graph


def to_directed(blueprint: Blueprint, labels: Sequence[Hashable]) -> Any:
    """A networkx DiGraph whose nodes are the labels, in order, with its lengths or positions."""
    import networkx

    graph, kind = networkx.DiGraph(), blueprint.routing.kind
    graph.add_nodes_from(labels)
    arcs = [(labels[u], labels[v]) for u, v in blueprint.arcs.tolist()]
    graph.add_edges_from(arcs)
    if kind == "cost":
        lengths = dict(zip(arcs, blueprint.values.tolist(), strict=True))
        networkx.set_edge_attributes(graph, lengths, "length")
    elif kind == "position":
        rows = blueprint.values
        positions = list(map(tuple, rows.tolist())) if rows.shape[1] > 1 else rows[:, 0].tolist()
        if blueprint.routing.space == "xor":
            positions = [int.from_bytes(row.astype(">u8").tobytes()) for row in rows]
        networkx.set_node_attributes(graph, dict(zip(labels, positions, strict=True)), "position")
    return graph


def index_pairs(graph: Any) -> NDArray[np.int64]:
    """A networkx graph's links, as indices in the order of its nodes."""
    index = {node: i for i, node in enumerate(graph)}
    ends = (index[node] for link in graph.edges() for node in link)
    return np.fromiter(ends, np.int64).reshape(-1, 2)


def parts(
    graph: Any, r: Hashable, theta: Hashable
) -> tuple[NDArray[np.int64], NDArray[np.float64], NDArray[np.float64], tuple[Hashable, ...]]:
    """The edges, radii, angles and labels of a graph. Directions and weights are ignored."""
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise wrong_type(named("graph") + f" must be a networkx graph, got {type(graph).__name__}")
    # write_network's GraphML calls it radius, and after a trip through Gephi r is the colour red.
    if r == "r" and len(graph) and all("radius" in data for data in graph.nodes.values()):
        coloured = all({"r", "g", "b"} <= data.keys() for data in graph.nodes.values())
        r = "radius" if coloured or not any("r" in data for data in graph.nodes.values()) else r
    radii, angles = _attribute(graph, "r", r), _attribute(graph, "theta", theta)
    return index_pairs(graph), radii, angles, tuple(graph)


def _attribute(graph: Any, argument: str, key: Hashable) -> NDArray[np.float64]:
    if not isinstance(key, Hashable):
        raise wrong_type(named(argument) + f" must name a node attribute, got {type(key).__name__}")
    values = np.empty(len(graph))
    for i, (node, data) in enumerate(graph.nodes(data=True)):
        if key not in data:
            raise wrong_value(
                f"node {node!r} has no attribute {key!r} (it has {list(data)}); pass "
                f"{argument}=... with the attribute's name, or map the graph with embed"
            )
        value = data[key]
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise wrong_type(f"attribute {key!r} of node {node!r} must be a number, got {value!r}")
        values[i] = value
        if not np.isfinite(values[i]):
            raise wrong_value(f"attribute {key!r} of node {node!r} must be finite, got {value!r}")
    return values
