"""Routing by the caller's own table."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._networks.network import Network
from .._networks.protocol import Blueprint, Routing
from .._support import arrays
from .._support.mistakes import named, wrong_value
from ._inputs import Graph, as_graph
from ._links import all_arcs


def route_by_table(graph: object, next_hops: ArrayLike, *, names: str | None = None) -> Network:
    """Make a network whose messages follow a given table, such as dumped routing tables.

    A message that reaches a node twice ends in a loop. The rule ``detour`` is refused.

    Parameters
    ----------
    graph
        Any graph that `embed` takes. Its links lead one way only if it declares that.
    next_hops
        Node indices, ``[holder, target]``, with −1 where the holder has no next hop. Each must be
        the far end of one of the holder's links. The diagonal is ignored.
    names
        The node attribute that holds what people call the nodes, as for `read_edges`.

    Examples
    --------
    >>> path = route_by_table([(0, 1), (1, 2)], [[-1, 1, 1], [0, -1, 2], [-1, 1, -1]])
    >>> path.route(0, 2).path, path.route(2, 0).outcome
    ([0, 1, 2], 'dead_end')
    """
    table = arrays.table("next_hops", next_hops, "integer node indices", "iu")
    given = as_graph(graph, names, n_nodes=len(table) if table.ndim else None)
    n = len(given.labels)
    if table.shape != (n, n):
        raise wrong_value(
            named("next_hops")
            + f" must have a row and a column for each of the {n} nodes, got shape {table.shape}"
        )
    arcs = all_arcs(given, None)
    _require_links(given, arcs, table)
    blueprint = Blueprint(Routing("table"), n, arcs, table.astype(np.int32, copy=False))
    return Network._from_blueprint(blueprint, given.labels, given.annotations)


def _require_links(graph: Graph, arcs: NDArray[np.uint32], table: NDArray[np.int64]) -> None:
    n, arcs = len(table), arcs[np.argsort(arcs[:, 0])]
    ends = np.split(arcs[:, 1], np.searchsorted(arcs[:, 0], np.arange(1, n)))
    for holder, (row, linked) in enumerate(zip(table, ends, strict=True)):
        is_wrong = ~np.isin(row, linked) & (row != -1)
        is_wrong[holder] = False
        for target in np.flatnonzero(is_wrong)[:1].tolist():
            to = int(row[target])
            problem = f"{to}, which is no node; use -1 for none"
            if 0 <= to < n:
                problem = f"{graph.node(to)}, but no link leads there"
            raise wrong_value(
                named("next_hops")
                + f"[{holder}, {target}] sends a message for {graph.node(target)} from "
                f"{graph.node(holder)} to {problem}"
            )
