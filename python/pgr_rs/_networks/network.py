"""Networks, and single routes on them."""

from __future__ import annotations

import hashlib
import itertools
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._support import arrays, checks, display, limits
from .._support.arrays import Group, Indices
from .._support.mistakes import Message, named, wrong_type, wrong_value
from . import by_label, conversions
from .annotations import Annotations
from .protocol import Blueprint, Routing

if TYPE_CHECKING:
    import networkx

    from .fit import Fit

#: Version 2 adds the annotations, and the routings outside the hyperbolic plane.
_PICKLE_VERSION = 2


class NoCoordinates(AttributeError, ValueError):
    """Radii or angles were asked of a network that has none."""


@dataclass(frozen=True)
class Route:
    """The way one message went.

    Attributes
    ----------
    path
        Every node reached, in order. It ends on the target, the defector, the repeated node or
        the dead end.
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
    """A network of the nodes 0…n−1, with the routing that its messages follow.

    This constructor makes one that routes greedily in the hyperbolic plane. `route_by_cost`,
    `route_by_position` and `route_by_table` make the other kinds.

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
    _routing = Routing()
    _annotations = Annotations()
    #: The blueprint's values, if routing is by position.
    _coordinates: NDArray[Any] | None = None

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

    @classmethod
    def _from_blueprint(
        cls, blueprint: Blueprint, labels: Sequence[Hashable], annotations: Annotations
    ) -> Network:
        """The labels and annotations are those of all nodes, of which some may be left out."""
        network = cls.__new__(cls)
        network._build(blueprint, labels, annotations)
        return network

    def _build(
        self, blueprint: Blueprint, labels: Sequence[Hashable], annotations: Annotations
    ) -> None:
        limits.require_memory(
            limits.network_bytes(len(labels), 3 * len(blueprint.arcs)) + blueprint.values.nbytes,
            f"a network of {len(labels):,} nodes and {len(blueprint.arcs):,} one-way links",
        )
        self._native, kept = blueprint.build()
        self._routing, self._labels, self._annotations = blueprint.routing, labels, annotations
        if blueprint.routing.kind == "position":
            self._coordinates = arrays.read_only(blueprint.values.copy())
        if not kept.all():
            self._keep(np.flatnonzero(kept), labels, annotations)

    def _keep(self, nodes: Indices, labels: Sequence[Hashable], annotations: Annotations) -> None:
        """Takes the labels and annotations of these nodes of a larger graph."""
        self._labels = tuple(labels[node] for node in nodes.tolist())
        self._annotations = annotations.of_nodes(nodes, labels)

    @property
    def _is_hyperbolic(self) -> bool:
        return self._routing.kind == "hyperbolic"

    def _arcs(self) -> NDArray[np.uint32]:
        """Each link in each direction that it leads."""
        return self._native.arc_ends().reshape(-1, 2)

    def _blueprint(self) -> Blueprint:
        """Of a network outside the hyperbolic plane."""
        values = self._coordinates
        if values is None:
            values = self._native.lengths() if self._routing.kind == "cost" else self.next_hops()
        return Blueprint(self._routing, self.n_nodes, self._arcs(), values)

    @property
    def routing(self) -> Routing:
        """How its nodes find the next hop."""
        return self._routing

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return self._native.n_nodes

    @property
    def n_edges(self) -> int:
        """The number of pairs of nodes that a link joins, in either direction."""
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
        """Each node's radius. Only a hyperbolic network has one."""
        return self._positions[0]

    @property
    def theta(self) -> NDArray[np.float64]:
        """Each node's angle, as it was given. Only a hyperbolic network has one."""
        return self._positions[1]

    @property
    def labels(self) -> Sequence[Hashable]:
        """What identifies each node, such as its id in a file."""
        return self._labels

    @property
    def names(self) -> Sequence[Hashable]:
        """What people call each node. Names may repeat. By default they are the labels."""
        return self._annotations.names or self._labels

    @property
    def places(self) -> NDArray[np.float64]:
        """Each node's latitude and longitude in degrees, and NaN where they are unknown."""
        places = self._annotations.places
        return arrays.read_only(np.full((self.n_nodes, 2), np.nan) if places is None else places)

    @property
    def gateways(self) -> frozenset[Hashable]:
        """The labels of the nodes that its file calls gateways."""
        flags = self._annotations.gateways
        return frozenset(() if flags is None else itertools.compress(self._labels, flags))

    @property
    def fit(self) -> Fit | None:
        """What `embed` estimated, if it made this map."""
        return self._fit

    @property
    def fingerprint(self) -> str:
        """The SHA-256 of all that routes depend on, by which a result names its network."""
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
        if not self._is_hyperbolic:
            raise NoCoordinates(
                Message(f"this network has no r and theta, since it uses {self._routing}")
            )
        return arrays.read_only(self._native.r()), arrays.read_only(self._native.theta())

    @cached_property
    def _fingerprint(self) -> str:
        if not self._is_hyperbolic:
            return self._blueprint().digest()
        digest = hashlib.sha256(self.n_nodes.to_bytes(8, "little"))
        digest.update(self._native.r().astype("<f8", copy=False).data)
        digest.update(self._native.theta().astype("<f8", copy=False).data)
        digest.update(self._native.edge_ends().astype("<u4", copy=False).data)
        return digest.hexdigest()

    @cached_property
    def _directory(self) -> by_label.Directory:
        return by_label.Directory(self._labels, self._annotations)

    def _node(self, name: str, value: object) -> int:
        if isinstance(value, str):
            raise wrong_type(
                named(name) + f" must be an integer, a node's index; index({value!r}) gives it"
            )
        return checks.integer(name, value, high=self.n_nodes - 1)

    def _group(self, name: str, value: object) -> NDArray[np.bool_]:
        return by_label.group(name, value, self._directory)

    def index(self, label: Hashable) -> int:
        """The index of the node with this label, or else of the only one with this name.

        A result has each label as text, and that does as well.
        """
        if getattr(label, "ndim", None) == 0:  # one item of a result's coordinate
            label = np.asarray(label).item()
        if (index := self._directory.find(label)) == by_label.LEFT_OUT:
            raise wrong_value(f"node {label!r} was left out of this network with a smaller part")
        return index

    def distance(self, i: int, j: int) -> float:
        """The distance from one node to another, in the routing's own metric.

        By cost it is the length of the route, and by a table its hops, or infinity if the message
        does not arrive. On the sphere it is the angle in radians, and by XOR an exact integer.
        """
        i, j = self._node("i", i), self._node("j", j)
        if self._routing.space == "xor" and self._coordinates is not None:
            words = self._coordinates[i] ^ self._coordinates[j]
            return int.from_bytes(words.astype(">u8").tobytes())
        return self._native.distance(i, j)

    def next_hops(self) -> NDArray[np.int32]:
        """The whole routing table, ``[holder, target]``, with −1 for none and on the diagonal."""
        n = self.n_nodes
        needed = 4 * n * n + self._table_bytes()
        threads = limits.require_threads(checks.threads(None), needed, f"the next hops of {self!r}")
        return self._native.next_hops(threads).reshape(n, n).T

    def _table_bytes(self, *, for_bypass: bool = False) -> int:
        """What the engine's own table may still take, or a second one that leaves nodes out."""
        if self._is_hyperbolic:
            return limits.table_bytes(self.n_nodes, self.n_edges)
        return self._native.packed_table_bytes(for_bypass)

    def route(self, source: int, target: int, *, cooperators: Group | None = None) -> Route:
        """Route one message between two different nodes.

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
        return self if kept.all() else of_nodes(self, np.flatnonzero(kept))

    def to_networkx(self) -> networkx.Graph:
        """A networkx graph on the labels.

        That of a hyperbolic network has the node attributes ``r`` and ``theta``. Any other is
        directed, with the link attribute ``length`` or the node attribute ``position``.
        """
        if self._is_hyperbolic:
            return conversions.to_networkx(self.edges, self.r, self.theta, self.labels)
        return conversions.to_directed(self._blueprint(), self.labels)

    @classmethod
    def from_networkx(cls, graph: networkx.Graph, *, r: str = "r", theta: str = "theta") -> Network:
        """The network of a networkx graph, with coordinates from the named node attributes.

        Directions and weights are ignored. The graph's nodes become the labels. Where no node has
        ``r``, or that is a colour, ``radius`` is read.
        """
        edges, radii, angles, labels = conversions.parts(graph, r, theta)
        return cls(edges, r=radii, theta=angles, labels=labels)

    def __repr__(self) -> str:
        routing = "" if self._is_hyperbolic else f", routing={self._routing.kind!r}"
        return f"Network(n_nodes={self.n_nodes}, n_edges={self.n_edges}{routing})"

    def _repr_html_(self) -> str:
        placed = self._annotations.places
        counts = {
            "nodes with a place": 0 if placed is None else np.isfinite(placed).all(axis=1).sum(),
            "gateways": len(self.gateways),
            "nodes left out": len(self._annotations.left_out),
        }
        rows = [
            ("nodes", f"{self.n_nodes:,}"),
            ("links", f"{self.n_edges:,}"),
            ("routing", str(self._routing)),
            ("labels", display.some(self._labels, 4)),
            *([("names", display.some(self.names, 4))] if self._annotations.names else []),
            *((name, f"{count:,}") for name, count in counts.items() if count),
        ]
        return display.table("Network", rows)

    def __getstate__(self) -> dict[str, Any]:
        state = {"version": _PICKLE_VERSION, "labels": self._labels, "fit": self._fit}
        state["annotations"] = self._annotations
        if not self._is_hyperbolic:
            return {**state, "blueprint": self._blueprint()}
        edges = self._native.edge_ends().reshape(-1, 2)
        return {**state, "edges": edges, "r": self._native.r(), "theta": self._native.theta()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        checks.pickle_version("network", state["version"], _PICKLE_VERSION)
        labels, annotations = state["labels"], state.get("annotations", Annotations())
        if "blueprint" in state:
            self._build(state["blueprint"], labels, annotations)
        else:
            Network.__init__(
                self, state["edges"], r=state["r"], theta=state["theta"], labels=labels
            )
        self._fit, self._annotations = state["fit"], annotations


def of_nodes(network: Network, nodes: Indices) -> Network:
    """The network of these nodes, in that order. No link may join one of them to another."""
    if network._is_hyperbolic:
        new_index = np.full(network.n_nodes, -1)
        new_index[nodes] = np.arange(len(nodes))
        links = new_index[network.edges]
        part = Network(links[links[:, 0] >= 0], r=network.r[nodes], theta=network.theta[nodes])
    else:
        blueprint = network._blueprint().of_nodes(nodes)
        part = Network._from_blueprint(blueprint, range(len(nodes)), Annotations())
    part._keep(nodes, network.labels, network._annotations)
    return part


def in_order_of(labels: Sequence[Hashable], network: Network) -> Network:
    """The same network, with its nodes numbered as they stand in `labels`."""
    return of_nodes(network, np.array([network.index(label) for label in labels]))


def require_network(value: object) -> Network:
    if not isinstance(value, Network):
        raise wrong_type(
            named("network")
            + f" must be a Network, got {reprlib.repr(value)}: make one with H2().generate(), "
            "read_network(), embed() or route_by_cost()"
        )
    return value
