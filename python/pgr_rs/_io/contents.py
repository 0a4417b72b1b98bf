"""What a file holds, whatever its format: a graph, positions, or both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np
from numpy.typing import NDArray

from .._networks.annotations import Annotations
from .._networks.protocol import Blueprint
from .._support.arrays import Floats, Indices
from .._support.limits import MAX_EDGES, MAX_NODES
from ._saved_fit import SavedFit
from .node_facts import annotations_of, chosen_names
from .records import Records
from .text.errors import fault
from .text.table import Table


@dataclass(frozen=True, eq=False, repr=False)
class EdgeList:
    """An undirected graph without coordinates, as `read_edges` returns it.

    Attributes
    ----------
    edges : ndarray of int, shape (n_edges, 2)
        Each link once, as indices into `labels`, the smaller first. Read-only.
    labels : tuple of str
        The nodes' ids, in the order in which the file first mentions them.
    """

    edges: NDArray[np.int64]
    labels: tuple[str, ...]
    # No fields, so that a copy with other edges does not inherit them.
    _annotations = Annotations()
    _records = cast(Records | None, None)

    def _with(self, records: Records | None, annotations: Annotations) -> EdgeList:
        graph = EdgeList(self.edges, self.labels)
        graph.__dict__.update(_records=records, _annotations=annotations)
        return graph

    def _named_by(self, attribute: str | None) -> EdgeList:
        """With the names in the node attribute that the argument `names` gives, if it does."""
        if attribute is None:
            return self
        attributes = self._records.node_attributes if self._records else {}
        names = chosen_names(attribute, attributes, self.labels)
        return self._with(self._records, replace(self._annotations, names=names))

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @property
    def n_edges(self) -> int:
        """The number of links."""
        return len(self.edges)

    def __repr__(self) -> str:
        return f"EdgeList(n_nodes={self.n_nodes}, n_edges={self.n_edges})"


class MissingCoordinates(ValueError):
    """A file holds a sound graph but no coordinates, and no coordinate file was given.

    Attributes
    ----------
    edges : EdgeList
        The graph that was read, ready for `embed`.
    """

    edges: EdgeList


@dataclass(frozen=True)
class Positions:
    """Named nodes and their coordinates. A name may occur more than once."""

    file: str
    labels: Sequence[str]
    r: Floats
    theta: Floats
    lines: Indices | None = None
    # Written by write_network: radians for certain, and linkless nodes are meant.
    exact: bool = False
    fit: SavedFit | None = None
    annotations: Annotations | None = None

    def line(self, node: int) -> int | None:
        """The line that gives a node's position, in formats that have lines."""
        return None if self.lines is None else int(self.lines[node])


@dataclass(frozen=True)
class Guess:
    """How an edge table was read, and what of that its caller left open."""

    body: Table
    ends: list[int]
    names: list[str] | None
    of_columns: bool
    #: That it is a link, and no header.
    of_first_row: bool


@dataclass(frozen=True)
class Contents:
    """A graph, with whatever else its file says."""

    graph: EdgeList
    positions: Positions | None = None
    # From a leading "n m" line, which marks the edge file of a hypergirgs pair.
    stated_nodes: int | None = None
    exact: bool = False
    #: The routing of a saved network that is no map.
    blueprint: Blueprint | None = None
    guess: Guess | None = None
    # What was left out, for the one warning of the call.
    notes: list[str] = field(default_factory=list)


def edge_list(file: str, pairs: Indices, labels: Sequence[str]) -> EdgeList:
    """The graph of these index pairs, of which the file says nothing more."""
    return graph_of(Records(pairs, file=file), labels)


def graph_of(records: Records, labels: Sequence[str]) -> EdgeList:
    """Its edges have no self-loops, directions or repeats. It keeps the records, which do."""
    file, pairs = records.file, records.ends
    check_size(file, len(labels), len(pairs))
    first, second = pairs[:, 0], pairs[:, 1]
    keys = np.minimum(first, second).astype(np.int64) << 32
    keys |= np.maximum(first, second)
    keys = keys[first != second]
    if not len(keys):
        found = "only self-loops" if len(pairs) else "no links"
        raise fault(file, f"the file has {found}; a network needs a link between two nodes")
    keys.sort()
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    edges = np.column_stack((keys >> 32, keys & 0xFFFFFFFF))
    edges.flags.writeable = False
    annotations = annotations_of(records.node_attributes, labels)
    return EdgeList(edges, tuple(labels))._with(records, annotations)


def check_size(file: str, n_nodes: int, n_edges: int = 0) -> None:
    """Refuse a graph beyond the library's limits."""
    for count, limit, noun in ((n_nodes, MAX_NODES, "nodes"), (n_edges, MAX_EDGES, "links")):
        if count > limit:
            raise fault(file, f"{count:,} {noun} are more than the limit of {limit:,}")
