"""Networks with positions in the hyperbolic plane, and single routes on them."""

from __future__ import annotations

import hashlib
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._support import arrays, checks, limits
from .._support.arrays import Group
from .._support.mistakes import named, wrong_type, wrong_value
from . import by_label, conversions

if TYPE_CHECKING:
    import networkx

    from .fit import Fit

_PICKLE_VERSION = 1


@dataclass(frozen=True)
class Route:
    """The way one message went.

    Attributes
    ----------
    path
        Every node reached, in order. It ends on the target, the defector or the repeated node.
    outcome
        ``"delivered"``, ``"loop"``, ``"defector"`` or ``"dead_end"``.
    """

    path: list[int]
    outcome: Literal["delivered", "loop", "defector", "dead_end"]


def checked_labels(labels: Iterable[Hashable] | None, n_nodes: int) -> Sequence[Hashable]:
    if labels is None or (isinstance(labels, range) and labels == range(n_nodes)):
        return range(n_nodes)
    wanted = "a sequence of one name a node"
    if isinstance(labels, set | frozenset):
        raise wrong_type(named("labels") + f" must be {wanted}, but a set has no order")
    given = labels.tolist() if isinstance(labels, np.ndarray) else labels
    names: tuple[Any, ...] = checks.items("labels", given, wanted, most=n_nodes)
    if len(names) != n_nodes:
        raise wrong_value(
            named("labels") + f" has {len(names)} values, but r and theta have {n_nodes}"
        )
    try:
        distinct = len(set(names))
    except TypeError as error:
        raise wrong_type(named("labels") + f" must be hashable, such as strings: {error}") from None
    if distinct < n_nodes:
        name, count = Counter(names).most_common(1)[0]
        raise wrong_value(
            named("labels") + f" must be distinct, but {name!r} appears {count} times"
        )
    return names


class Network:
    """An undirected network whose nodes 0…n−1 have positions in the hyperbolic plane.

    A network never changes, can be shared between threads, and pickles.

    Parameters
    ----------
    edges
        Integers of shape (m, 2). Self-loops and repeats are dropped; one link must remain.
    r, theta
        Each node's radius, from 0 to 300, and its angle in radians, read modulo 2π.
    labels
        A distinct name for each node. By default, its index.
    """

    _native: _core.Network
    _labels: Sequence[Hashable]
    _fit: Fit | None = None
    #: The nodes of the graph that `embed` left out of this map.
    _n_left_out: int = 0

    def __init__(
        self,
        edges: ArrayLike,
        *,
        r: ArrayLike,
        theta: ArrayLike,
        labels: Iterable[Hashable] | None = None,
    ) -> None:
        radii, angles = arrays.reals("r", r), arrays.reals("theta", theta)
        if len(radii) != len(angles):
            raise wrong_value(named("r") + f" has {len(radii)} values but theta has {len(angles)}")
        links = arrays.edges(edges, len(radii))
        limits.require_memory(
            limits.network_bytes(len(radii), len(links)),
            f"a network of {len(radii):,} nodes and {len(links):,} edges",
        )
        self._labels = checked_labels(labels, len(radii))
        self._native = _core.Network(links, radii, angles, 1)

    @classmethod
    def _wrap(cls, native: _core.Network) -> Network:
        network = cls.__new__(cls)
        network._native, network._labels = native, range(native.n_nodes)
        return network

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return self._native.n_nodes

    @property
    def n_edges(self) -> int:
        """The number of links."""
        return self._native.n_edges

    @property
    def edges(self) -> NDArray[np.int64]:
        """Each link once, as rows (i, j) with i < j, in ascending order."""
        return self._edges

    @property
    def degree(self) -> NDArray[np.int64]:
        """Each node's number of links."""
        return self._degree

    @property
    def r(self) -> NDArray[np.float64]:
        """Each node's radius."""
        return self._positions[0]

    @property
    def theta(self) -> NDArray[np.float64]:
        """Each node's angle, as it was given."""
        return self._positions[1]

    @property
    def labels(self) -> Sequence[Hashable]:
        """Each node's name."""
        return self._labels

    @property
    def fit(self) -> Fit | None:
        """What `embed` estimated, if it made this map."""
        return self._fit

    @property
    def fingerprint(self) -> str:
        """The SHA-256 of the links and coordinates, by which a result names its network."""
        return self._fingerprint

    @cached_property
    def _edges(self) -> NDArray[np.int64]:
        limits.require_memory(24 * self.n_edges, f"the array of {self.n_edges:,} edges")
        return arrays.read_only(self._native.edge_ends().reshape(-1, 2).astype(np.int64))

    @cached_property
    def _degree(self) -> NDArray[np.int64]:
        return arrays.read_only(self._native.degrees().astype(np.int64))

    @cached_property
    def _positions(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return arrays.read_only(self._native.r()), arrays.read_only(self._native.theta())

    @cached_property
    def _fingerprint(self) -> str:
        digest = hashlib.sha256(self.n_nodes.to_bytes(8, "little"))
        digest.update(self._native.r().astype("<f8", copy=False).data)
        digest.update(self._native.theta().astype("<f8", copy=False).data)
        digest.update(self._native.edge_ends().astype("<u4", copy=False).data)
        return digest.hexdigest()

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {label: index for index, label in enumerate(self._labels)}

    def _node(self, name: str, value: object) -> int:
        return checks.integer(name, value, high=self.n_nodes - 1)

    def _group(self, name: str, value: object) -> NDArray[np.bool_]:
        return by_label.group(name, value, self._labels, self.index)

    def index(self, label: Hashable) -> int:
        """The index of the node with this label."""
        try:
            return self._indices[label]
        except (TypeError, ValueError):  # it has no hash
            raise wrong_type(
                named("label") + f" must be one node's name, got {reprlib.repr(label)}"
            ) from None
        except KeyError:
            like = ", ".join(map(repr, self._labels[:3]))
            raise wrong_value(f"label {label!r} names no node; the labels begin {like}") from None

    def distance(self, i: int, j: int) -> float:
        """The hyperbolic distance between two nodes."""
        return self._native.distance(self._node("i", i), self._node("j", j))

    def route(self, source: int, target: int, *, cooperators: Group | None = None) -> Route:
        """Route one message greedily between two different nodes.

        `cooperators` holds one boolean a node, or is a set of labels. By default all cooperate.
        """
        ends = self._node("source", source), self._node("target", target)
        given = None if cooperators is None else self._group("cooperators", cooperators)
        return Route(*self._native.route(*ends, given))

    def largest_component(self) -> Network:
        """The largest connected part, with its nodes' order and labels.

        Among parts of equal size it is the one with the lowest index.
        """
        kept = self._native.in_largest_component()
        if kept.all():
            return self
        renumbered = np.cumsum(kept) - 1
        return Network(
            renumbered[self.edges[kept[self.edges[:, 0]]]],
            r=self.r[kept],
            theta=self.theta[kept],
            labels=[self._labels[index] for index in np.flatnonzero(kept).tolist()],
        )

    def to_networkx(self) -> networkx.Graph:
        """A networkx graph on the labels, with the node attributes ``r`` and ``theta``."""
        return conversions.to_networkx(self.edges, self.r, self.theta, self.labels)

    @classmethod
    def from_networkx(cls, graph: networkx.Graph, *, r: str = "r", theta: str = "theta") -> Network:
        """The network of a networkx graph, with coordinates from the named node attributes.

        Directions and weights are ignored. The graph's nodes become the labels. Where no node has
        ``r``, or that is a colour, ``radius`` is read.
        """
        edges, radii, angles, labels = conversions.parts(graph, r, theta)
        return cls(edges, r=radii, theta=angles, labels=labels)

    def __repr__(self) -> str:
        return f"Network(n_nodes={self.n_nodes}, n_edges={self.n_edges})"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _PICKLE_VERSION,
            "edges": self._native.edge_ends().reshape(-1, 2),
            "r": self._native.r(),
            "theta": self._native.theta(),
            "labels": self._labels,
            "fit": self._fit,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        checks.pickle_version("network", state["version"], _PICKLE_VERSION)
        Network.__init__(
            self, state["edges"], r=state["r"], theta=state["theta"], labels=state["labels"]
        )
        self._fit = state["fit"]


def in_order_of(labels: Sequence[Hashable], network: Network) -> Network:
    """The same network, with its nodes numbered as they stand in `labels`."""
    order = np.array([network.index(label) for label in labels])
    links = np.argsort(order)[network.edges]
    return Network(links, r=network.r[order], theta=network.theta[order], labels=labels)


def require_network(value: object) -> Network:
    if not isinstance(value, Network):
        raise wrong_type(
            named("network")
            + f" must be a Network, got {reprlib.repr(value)}: make one with H2().generate(), "
            "read_network() or embed()"
        )
    return value
