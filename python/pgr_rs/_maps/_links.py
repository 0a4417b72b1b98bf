"""Which way a graph's links lead, and the attributes that a routing asks of it."""

import reprlib
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._io.attributes import Attribute, NotANumber
from .._support import checks
from .._support.arrays import Floats
from .._support.mistakes import wrong_value
from ._inputs import Graph


def leads_back(graph: Graph, directed: object) -> NDArray[np.bool_]:
    """Whether each record serves from its second end to its first too."""
    records = graph.records
    if directed is None and records.one_way is not None:
        return ~records.one_way
    return np.full(len(records.ends), directed is None or not checks.flag("directed", directed))


def usable(graph: Graph, ways: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """`ways` has a column for there and one for back. Disabled records and loops serve neither."""
    ends, disabled = graph.records.ends, graph.records.disabled
    serves = ends[:, 0] != ends[:, 1]
    return np.asarray(ways & (serves if disabled is None else serves & ~disabled)[:, None])


def arcs_of(graph: Graph, ways: NDArray[np.bool_]) -> NDArray[np.uint32]:
    """The one-way links, in the order of `values[ways]` for any values of that shape."""
    ends = graph.records.ends.astype(np.uint32)
    arcs: NDArray[np.uint32] = np.stack([ends, ends[:, ::-1]], axis=1)[ways]
    return arcs


def all_arcs(graph: Graph, directed: object) -> NDArray[np.uint32]:
    back = leads_back(graph, directed)
    return arcs_of(graph, usable(graph, np.column_stack([np.ones_like(back), back])))


def numbers_of(found: Attribute, name: str, owner: Callable[[int], str]) -> Floats:
    try:
        return found.numbers()
    except NotANumber as error:
        problem = error.problem + "; write 90% as 0.9" * str(error.value).endswith("%")
        raise wrong_value(
            f"{name!r} of {owner(error.row)} is {reprlib.repr(error.value)}, which " + problem
        ) from None
