"""Guards against a latitude and a longitude that are swapped."""

from typing import Any

import numpy as np

from .._io.contents import EdgeList
from .._io.node_facts import has_longitude_first, stated_places
from .._support.mistakes import keyword, warn, wrong_value
from .._support.wording import counted

ORDERS = ("lat,lon", "lon,lat")
#: Stands for the latitudes and longitudes that the graph's file gives.
PLACES = "places"


def order_by_names(names: Any, order: object) -> str | None:
    """The order that the names of two attributes or columns tell. Another `order` is refused."""
    if isinstance(names, str):
        names = ("latitude", "longitude") if names == PLACES else ()
    is_listed = isinstance(names, list | tuple) or getattr(names, "ndim", 0) == 1
    if not (is_listed and len(names) == 2):
        return None
    pairs = zip(ORDERS, (list(names)[::-1], list(names)), strict=True)
    told = next((own for own, each in pairs if has_longitude_first(each)), None)
    if told is not None and order not in (None, told):
        raise wrong_value(
            keyword("order", order)
            + f" contradicts the positions' names, {' and '.join(map(repr, names))}; leave it out, "
            "and if the file has the two swapped, exchange their names there"
        )
    return told


def warn_of_impossible_places(graph: EdgeList) -> None:
    """They count as unknown, so that a file with the two numbers swapped may lose its whole map."""
    records = graph._records
    if records is None or (places := stated_places(records.node_attributes)) is None:
        return
    if len(beyond := np.flatnonzero((np.abs(places) > (90, 180)).any(axis=1))):
        name = (graph._annotations.names or graph.labels)[beyond[0]]
        warn(
            f"{records.file}: no map can show the place of {counted(len(beyond), 'node')}, such as "
            f"{name!r} at latitude {places[beyond[0], 0]:g}, longitude {places[beyond[0], 1]:g}; "
            "if the two are swapped, exchange their names in the file"
        )
