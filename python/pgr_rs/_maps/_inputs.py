"""The kinds of graph that `embed` takes, each brought to links and labels."""

import os
import reprlib
import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._io.contents import EdgeList
from .._io.read import read_edges
from .._networks import conversions
from .._networks.network import Network, checked_labels
from .._support import arrays, limits
from .._support.mistakes import keyword, named, wrong_type, wrong_value

_KINDS = (
    "a path, an EdgeList, an array of shape (m, 2), a networkx or igraph graph, "
    "a SciPy sparse matrix or a Network"
)

_Parts = tuple[Any, Sequence[Hashable]]


def as_graph(graph: Any, layer: int | str | None) -> tuple[NDArray[np.uint32], Sequence[Hashable]]:
    """The links, as indices into the labels, and the labels."""
    if isinstance(graph, str | os.PathLike):
        graph = read_edges(graph, layer=layer)
    elif layer is not None:
        raise wrong_value(
            keyword("layer", layer)
            + f" picks rows of a file, but graph is a {type(graph).__name__}: pass a path, or "
            "leave layer out"
        )
    edges, labels = _parts(graph)
    if len(labels) > limits.MAX_NODES:
        raise wrong_value(
            named("graph") + f" has {len(labels):,} nodes, above the limit of {limits.MAX_NODES:,}"
        )
    return arrays.edges(edges, len(labels)), checked_labels(labels, len(labels))


def _parts(graph: Any) -> _Parts:
    if isinstance(graph, EdgeList | Network):
        return graph.edges, graph.labels
    # An object of one of these libraries means that it is imported, so none is imported here.
    if (networkx := sys.modules.get("networkx")) and isinstance(graph, networkx.Graph):
        return conversions.index_pairs(graph), tuple(graph)
    if (igraph := sys.modules.get("igraph")) and isinstance(graph, igraph.Graph):
        has_names = "name" in graph.vs.attributes()
        return graph.get_edgelist(), graph.vs["name"] if has_names else range(graph.vcount())
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise wrong_value(
                named("graph") + f" must be a square adjacency matrix, got shape {graph.shape}"
            )
        return np.column_stack(graph.nonzero()), range(graph.shape[0])
    return _from_pairs(graph)


def _from_pairs(graph: Any) -> _Parts:
    """The nodes of an edge array are the values in it, in sorted order."""
    if np.ma.is_masked(graph):  # type: ignore[no-untyped-call, unused-ignore]
        raise wrong_value(named("graph") + " has masked values: fill or drop them")
    try:
        # Left to itself NumPy would make one node of 1 and "1".
        pairs = np.asarray(graph, dtype=None if hasattr(graph, "__array__") else object)
    except ValueError:
        raise wrong_value(
            named("graph") + " must have rows of two nodes, got rows of several shapes"
        ) from None
    if pairs.ndim == 0:
        raise wrong_type(named("graph") + f" must be {_KINDS}, got {reprlib.repr(graph)}")
    if pairs.size == 0:
        return np.empty((0, 2), np.uint32), ()
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        square = pairs.ndim == 2 and pairs.shape[0] == pairs.shape[1]
        raise wrong_value(
            named("graph")
            + f" must have shape (m, 2), one row a link, got {pairs.shape}"
            + ("; pass an adjacency matrix as scipy.sparse.csr_array(matrix)" if square else "")
        )

    types = set(map(type, pairs.flat)) if pairs.dtype == object else {pairs.dtype.type}
    integers = all(issubclass(kind, int | np.integer) and kind is not bool for kind in types)
    if not integers and not all(issubclass(kind, str) for kind in types):
        found = " and ".join(sorted(kind.__name__ for kind in types))
        raise wrong_type(
            named("graph") + f" must name its nodes all by integers or all by strings, got {found}"
        )
    limits.require_memory(64 * len(pairs), f"numbering the nodes of {len(pairs):,} edges")
    if pairs.dtype.kind in "iu":
        # In steps, since `np.unique` would not answer Ctrl-C for a second at a million nodes.
        ordered = np.sort(pairs, axis=None)
        names = ordered[np.r_[True, ordered[1:] != ordered[:-1]]]
        blocks = np.array_split(pairs, 1 + len(pairs) // 2**17)
        ends = np.concatenate([np.searchsorted(names, block) for block in blocks])
        labels = names.tolist()
    else:
        values = list(map(int if integers else str, pairs.flat))
        labels = sorted(set(values))
        index = {label: i for i, label in enumerate(labels)}
        ends = np.fromiter(map(index.__getitem__, values), np.int64)
    whole_range = integers and (labels[0], labels[-1]) == (0, len(labels) - 1)
    return ends.reshape(-1, 2), range(len(labels)) if whole_range else labels
