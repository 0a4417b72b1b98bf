"""The kinds of graph that can be given a routing, each brought to links and labels."""

import os
import reprlib
import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._io.contents import EdgeList
from .._io.node_facts import chosen_names
from .._io.read import read_edges
from .._io.records import Records
from .._networks import conversions
from .._networks.annotations import Annotations
from .._networks.network import Network, checked_labels
from .._support import arrays, limits
from .._support.mistakes import keyword, named, wrong_type, wrong_value
from . import _objects
from .places import warn_of_impossible_places

_KINDS = (
    "a path, an EdgeList, an array of shape (m, 2), a networkx or igraph graph, "
    "a SciPy sparse matrix or a Network"
)


@dataclass(frozen=True)
class Graph:
    """A graph as it was given. Its `edges` are indices into the labels."""

    edges: NDArray[np.uint32]
    labels: Sequence[Hashable]
    annotations: Annotations
    _read_records: Callable[[], Records]
    #: Whether the caller sees the `edges`, and not the records, so that numbers follow those.
    shows_edges: bool = False

    @cached_property
    def records(self) -> Records:
        """Its links as they were listed. Only some routings need them."""
        return self._read_records()

    def node(self, index: int) -> str:
        """A node as a message names it."""
        label, names = self.labels[index], self.annotations.names
        return repr(label) if not names or names[index] == label else f"{names[index]!r} ({label})"

    def link(self, record: int) -> str:
        source, target = map(self.node, self.records.ends[record].tolist())
        where = self.records.where(record)
        return f"the link from {source} to {target}" + (where and f" ({where})")


def as_graph(
    graph: Any, names: str | None = None, layer: int | str | None = None, n_nodes: int | None = None
) -> Graph:
    """With `n_nodes`, an array of node numbers below that may leave out the nodes without links."""
    is_path = isinstance(graph, str | os.PathLike)
    if is_path:
        graph = read_edges(graph, layer=layer)
    elif layer is not None:
        raise wrong_value(
            keyword("layer", layer)
            + f" picks rows of a file, but graph is a {type(graph).__name__}: pass a path, or "
            "leave layer out"
        )
    if isinstance(graph, EdgeList):
        warn_of_impossible_places(graph)
    edges, labels, annotations, read_records = _parts(graph, n_nodes)
    if len(labels) > limits.MAX_NODES:
        raise wrong_value(
            named("graph") + f" has {len(labels):,} nodes, above the limit of {limits.MAX_NODES:,}"
        )
    edges, labels = arrays.edges(edges, len(labels)), checked_labels(labels, len(labels))
    shows_edges = isinstance(graph, EdgeList | Network) and not is_path
    given = Graph(edges, labels, annotations, read_records or partial(Records, edges), shows_edges)
    if names is not None:
        chosen = chosen_names(names, given.records.node_attributes, labels)
        given = replace(given, annotations=replace(annotations, names=chosen))
    return given


def _parts(
    graph: Any, n_nodes: int | None
) -> tuple[Any, Sequence[Hashable], Annotations, Callable[[], Records] | None]:
    if isinstance(graph, EdgeList):
        if (listed := graph._records) is None:
            return graph.edges, graph.labels, graph._annotations, None
        return graph.edges, graph.labels, graph._annotations, lambda: listed
    if isinstance(graph, Network):
        annotations = replace(graph._annotations, ignored=())
        return graph.edges, graph.labels, annotations, partial(_objects.of_network, graph)
    # An object of one of these libraries means that it is imported, so none is imported here.
    if (networkx := sys.modules.get("networkx")) and isinstance(graph, networkx.Graph):
        pairs, labels = conversions.index_pairs(graph), tuple(graph)
        return pairs, labels, *_objects.of_networkx(graph, pairs)
    if (igraph := sys.modules.get("igraph")) and isinstance(graph, igraph.Graph):
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        return graph.get_edgelist(), names, *_objects.of_igraph(graph, names)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise wrong_value(
                named("graph") + f" must be a square adjacency matrix, got shape {graph.shape}"
            )
        linked = _objects.linked_pairs(graph)
        return linked, range(graph.shape[0]), Annotations(), partial(_objects.of_sparse, graph)
    ends, values = _from_pairs(graph)
    if n_nodes and len(values) < n_nodes and all(value in range(n_nodes) for value in values):
        ends, values = np.asarray(values, dtype=np.int64)[ends], range(n_nodes)
    return ends, values, Annotations(), None


def _from_pairs(graph: Any) -> tuple[Any, Sequence[Hashable]]:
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
