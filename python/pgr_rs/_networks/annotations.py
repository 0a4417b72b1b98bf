"""What a network's source says of its nodes, beyond their links."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .._support.arrays import Floats, Indices, read_only
from .demand import Demand


@dataclass(frozen=True, eq=False)
class Annotations:
    """Each part by node is None if the source says nothing of it. No route depends on any."""

    #: What people call the nodes. Names may repeat.
    names: tuple[str, ...] | None = None
    #: Latitude and longitude in degrees, and NaN where they are unknown.
    places: Floats | None = None
    gateways: NDArray[np.bool_] | None = None
    demands: Demand | None = None
    #: The label and the name of each node of the source that the network does not have.
    left_out: tuple[tuple[Hashable, str], ...] = ()
    #: What the source says of its links that a hyperbolic map does not use, such as "directions".
    ignored: tuple[str, ...] = ()

    def with_more_nodes(self, labels: Sequence[str]) -> Self:
        """With further nodes after the last, of which nothing is known."""
        places, gateways, demands, more = self.places, self.gateways, self.demands, len(labels)
        return replace(
            self,
            names=self.names and (*self.names, *labels),
            places=None if places is None else np.vstack([places, np.full((more, 2), np.nan)]),
            gateways=None if gateways is None else np.append(gateways, np.zeros(more, bool)),
            demands=demands and replace(demands, n_nodes=demands.n_nodes + more),
        )

    def of_nodes(self, nodes: Indices, labels: Sequence[Hashable]) -> Self:
        """For these of the nodes with these labels, in that order. The others are left out."""
        new_index = np.full(len(labels), -1)
        new_index[nodes] = np.arange(len(nodes))
        names, others = self.names, np.flatnonzero(new_index < 0).tolist()
        return type(self)(
            names and tuple(names[node] for node in nodes.tolist()),
            None if self.places is None else read_only(self.places[nodes]),
            None if self.gateways is None else read_only(self.gateways[nodes]),
            self.demands and self.demands.renumbered(new_index, len(nodes)),
            self.left_out + tuple((labels[node], str((names or labels)[node])) for node in others),
            self.ignored,
        )
