"""How a network routes, and all that defines a routing outside the hyperbolic plane."""

import dataclasses
import hashlib
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._support.arrays import Indices

SPACES = ("euclidean", "sphere", "ring", "xor")


@dataclass(frozen=True, repr=False)
class Routing:
    """How a network's nodes find the next hop. Fields that do not apply are None.

    Attributes
    ----------
    kind
        ``"hyperbolic"``, ``"cost"``, ``"position"`` or ``"table"``.
    metric
        By cost: what a link's length is, such as ``"hops"`` or the name of an attribute.
    amount
        By Lightning's fees: the payment that they were worked out for, in satoshi.
    seed
        By cost: the seed of the hash that chooses among equal next hops.
    space, period
        By position: the space, and for a ring its length.
    """

    kind: Literal["hyperbolic", "cost", "position", "table"] = "hyperbolic"
    metric: str | None = None
    amount: float | None = None
    seed: int | None = None
    space: str | None = None
    period: float | None = None

    def _fields(self) -> dict[str, Any]:
        return {
            name: value for name, value in dataclasses.asdict(self).items() if value is not None
        }

    def __repr__(self) -> str:
        return f"Routing({', '.join(f'{k}={v!r}' for k, v in self._fields().items())})"

    def __str__(self) -> str:
        match self.kind:
            case "cost":
                payment = "" if self.amount is None else f" for {self.amount:,.10g} satoshi"
                return f"cheapest paths by {self.metric}{payment}"
            case "position":
                return f"greedy routing in the {self.space} space"
            case "table":
                return "a given table of next hops"
        return "greedy routing in the hyperbolic plane"


@dataclass(frozen=True, eq=False)
class Blueprint:
    """What the engine makes such a network from."""

    routing: Routing
    n_nodes: int
    #: The usable links, a row for each direction.
    arcs: NDArray[np.uint32]
    #: By cost, each arc's length. By position, a row for each node: real coordinates, or for XOR
    #: four 64-bit words, the most significant first. By table, the next hops as 32-bit integers.
    values: NDArray[Any]

    def build(self) -> tuple[_core.Network, NDArray[np.bool_]]:
        """The network, and which nodes it keeps."""
        routing, everyone = self.routing, np.ones(self.n_nodes, dtype=bool)
        if routing.kind == "cost":
            return _core.by_cost(self.n_nodes, self.arcs, self.values, routing.seed or 0)
        if routing.kind == "table":
            return _core.by_table(self.arcs, self.values), everyone
        space = str(routing.space), routing.period or 1
        return _core.by_position(self.arcs, self.values, *space), everyone

    def of_nodes(self, nodes: Indices) -> Self:
        """For these nodes, in that order. No link may join one of them to another."""
        # The last entry stands for the next hop −1.
        new_index = np.full(self.n_nodes + 1, -1, dtype=np.int32)
        new_index[nodes] = np.arange(len(nodes))
        kept = new_index[self.arcs[:, 0]] >= 0
        if self.routing.kind == "table":
            values = new_index[self.values[np.ix_(nodes, nodes)]]
        else:
            values = self.values[kept if self.routing.kind == "cost" else nodes]
        arcs = new_index[self.arcs[kept]].astype(np.uint32)
        return type(self)(self.routing, len(nodes), arcs, values)

    def digest(self) -> str:
        """The SHA-256 of all that routes depend on."""
        routing = dataclasses.replace(self.routing, metric=None, amount=None)
        shapes = routing._fields(), self.n_nodes, self.arcs.shape, self.values.shape
        digest = hashlib.sha256(repr(shapes).encode())
        for values in (self.arcs, self.values):
            digest.update(np.ascontiguousarray(values, values.dtype.newbyteorder("<")).data)
        return digest.hexdigest()
