"""Greedy routing in other spaces than the hyperbolic plane."""

import dataclasses
from typing import Any

import numpy as np

from .. import _core
from .._networks.network import Network
from .._networks.protocol import SPACES, Blueprint, Routing
from .._support import arrays, checks
from .._support.mistakes import marked, wrong_value
from ._inputs import as_graph
from ._links import all_arcs
from ._positions import count_rows, rows_of


def route_by_position(
    graph: object,
    positions: Any,
    *,
    space: str = "euclidean",
    period: float = 1.0,
    order: str | None = None,
    directed: bool | None = None,
    names: str | None = None,
) -> Network:
    """Make a network whose nodes pass a message to the neighbour nearest its target.

    Among equally near neighbours the lowest index wins. A message that reaches a node twice ends
    in a loop.

    Parameters
    ----------
    graph
        Any graph that `embed` takes.
    positions
        An array in the nodes' order, a mapping from labels, or the name or names of node
        attributes. ``"places"`` takes the latitudes and longitudes that the graph's file gives.
    space
        ``"euclidean"``, with any number of coordinates; ``"sphere"``, with latitude and longitude
        in degrees; ``"ring"``, with one number; or ``"xor"``, with an integer of up to 256 bits or
        its hex string.
    period
        The length of the ring.
    order
        On the sphere, ``"lat,lon"`` or ``"lon,lat"``. An attribute that holds a bare pair needs
        it. Otherwise the latitude comes first, unless the names are such as ``("lon", "lat")``.
    directed
        Whether each link leads only from its first node to its second. By default the graph's own
        declaration decides, and without one each link serves both ways.
    names
        The node attribute that holds what people call the nodes, as for `read_edges`.

    Examples
    --------
    >>> ring = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]
    >>> route_by_position(ring, range(5), space="ring", period=5).route(1, 4).path
    [1, 0, 4]
    """
    checks.choice("space", space, SPACES)
    period = checks.real("period", period, above=0, high=_core.MAX_AMOUNT)
    if period != 1 and space != "ring":
        raise wrong_value(marked("`period` is only for `space='ring'`"))
    given = as_graph(graph, names, n_nodes=count_rows(positions))
    rows, annotations = rows_of(given, positions, space, order), given.annotations
    if space == "sphere" and annotations.places is None:
        wrapped = np.where(np.abs(rows) > 180, (rows + 180) % 360 - 180, rows)
        annotations = dataclasses.replace(annotations, places=arrays.read_only(wrapped))
    routing = Routing("position", space=space, period=period if space == "ring" else None)
    blueprint = Blueprint(routing, len(rows), all_arcs(given, directed), rows)
    return Network._from_blueprint(blueprint, given.labels, annotations)
