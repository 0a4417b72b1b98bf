"""The length of each link in each direction, from lengths, qualities or fees."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._io.attributes import attribute
from .._io.column_names import is_quality
from .._io.records import Metric
from .._support import arrays, checks
from .._support.arrays import Floats
from .._support.mistakes import marked, named, warn, wrong_value
from ._inputs import Graph
from ._links import arcs_of, leads_back, numbers_of, usable

#: The payment that Lightning's fees are worked out for, in satoshi.
DEFAULT_AMOUNT = 100_000.0
_MOST = {"length": _core.MAX_AMOUNT, "fee": _core.MAX_AMOUNT, "quality": 1}


class Lengths(NamedTuple):
    """The usable one-way links, their lengths, and where those came from."""

    arcs: NDArray[np.uint32]
    lengths: Floats
    metric: str
    amount: float | None


class Request(NamedTuple):
    """The arguments of `route_by_cost` that say what a length is."""

    length: object
    quality: object
    missing: object
    amount: object
    directed: object


def lengths_of(graph: Graph, request: Request) -> Lengths:
    metric, values = _values(graph, request)
    values = _completed(graph, metric, values, request.missing)
    amount = None
    if metric.kind == "fee":
        amount = DEFAULT_AMOUNT
        if request.amount is not None:
            amount = checks.real("amount", request.amount, above=0, high=1e18)
        # A satoshi is 1,000 millisatoshi, and the rate is in millionths.
        values = values[:, :1] + values[:, 1:] * amount / 1000
    elif request.amount is not None:
        raise wrong_value(
            named("amount") + f" is for Lightning's fees, but the lengths here are {metric.name}"
        )
    # Two values say what the way back is like, whatever else the graph declares.
    back = leads_back(graph, request.directed) | (values.shape[1] == 2)
    if metric.kind == "quality":
        with np.errstate(divide="ignore", over="ignore"):
            values = 1 / np.abs(values.prod(axis=1, keepdims=True))
        values[values > _core.MAX_AMOUNT] = np.inf
    values = np.broadcast_to(values, (len(values), 2))
    ways = usable(graph, np.column_stack([np.ones_like(back), back]))
    if request.directed is None and graph.records.one_way is None:
        _warn_of_two_lengths(graph, values)
    ways &= values < np.inf
    return Lengths(arcs_of(graph, ways), values[ways], metric.name, amount)


def _values(graph: Graph, request: Request) -> tuple[Metric, Floats]:
    """A row for each record, with one value or two."""
    is_auto = isinstance(request.length, str) and request.length == "auto"
    records, given = graph.records, request.length
    metric = Metric("hops", "length", ())
    if request.quality is not None:
        if not (is_auto or request.length is None):
            raise wrong_value(marked("give `length` or `quality`, not both"))
        metric, given = Metric("quality", "quality", ()), request.quality
    elif is_auto and records.metric:
        metric, given = records.metric, records.metric.attributes
    elif is_auto or given is None:
        return metric, np.ones((len(records.ends), 1))
    # A column without a name goes by its number.
    names = (str(given),) if isinstance(given, str) or type(given) is int else given
    if not (isinstance(names, tuple | list) and {type(name) for name in names} == {str}):
        return Metric(f"a given {metric.kind}", metric.kind, ()), _numbers(
            graph, metric.kind, given
        )
    if len(names) > 2:
        raise wrong_value(named(metric.kind) + f" takes one name or two, got {len(names)}")
    if not metric.attributes:
        shown = " and ".join(names)
        shown = shown if metric.kind == "length" else f"the quality in {shown}"
        metric = Metric(shown, metric.kind, tuple(names))
        if metric.kind == "length" and all(map(is_quality, names)):
            warn(
                named("length")
                + f" is {names[0]!r}, so routes prefer the links with its lowest values; if "
                + marked("higher ones are better, give it as `quality`")
            )
    found = [attribute(metric.kind, name, "link", records.link_attributes) for name in names]
    columns = [numbers_of(*each, graph.link) for each in zip(found, names, strict=True)]
    return metric, np.column_stack(columns)


def _numbers(graph: Graph, name: str, given: object) -> Floats:
    values = arrays.table(name, given, "numbers, or be the name of a link attribute", "iuf")
    ends = graph.records.ends.astype(np.int64)
    count = len(graph.edges if graph.shows_edges else ends)
    if values.shape not in ((count,), (count, 2)):
        raise wrong_value(
            named(name) + f" must have the shape ({count},) or ({count}, 2), a row for each of the "
            f"given links, got {values.shape}"
        )
    values = values.reshape(count, -1).astype(np.float64)
    if not graph.shows_edges:
        return values
    # The edges rise, and each has its lower end first. A self-loop gets any row, and is not used.
    keys = graph.edges.astype(np.int64) @ [1 << 32, 1]
    rows = np.searchsorted(keys, np.sort(ends) @ [1 << 32, 1]).clip(max=count - 1)
    return np.where(ends[:, :1] > ends[:, 1:], values[rows, ::-1], values[rows])


def _completed(graph: Graph, metric: Metric, values: Floats, missing: object) -> Floats:
    """The values with `missing` for those that lack. All that are used must be in their range."""
    most = _MOST[metric.kind]
    if missing is not None:
        is_dead = metric.kind != "quality" and isinstance(missing, float) and missing == np.inf
        stand_in = np.inf if is_dead else checks.real("missing", missing, low=0, high=most)
        values = np.where(np.isnan(values), stand_in, values)
    is_used = usable(graph, np.ones(values.shape, dtype=bool))
    is_right = (values >= 0) & ((values <= most) | (values == np.inf) & (most > 1))
    wrong = np.argwhere(is_used & ~is_right)
    for record, column in wrong[:1].tolist():
        value = values[record, column]
        what = f"the {metric.kind}" + (
            f" {metric.attributes[column]!r}" if metric.attributes else ""
        )
        if np.isnan(value):
            count = int((is_used & np.isnan(values)).any(axis=1).sum())
            raise wrong_value(
                f"{what} of {graph.link(record)} is missing or NaN"
                + (f", as it is for {count:,} links in all" * (count > 1))
                + marked("; give a value for such links with `missing=...`")
            )
        limits = "from 0 to 1" if most == 1 else "from 0 to 1e100, or infinite for a dead link"
        if most == 1 and 1 < value <= 100:
            limits += "; if these are percentages, divide them by 100"
        raise wrong_value(f"{what} of {graph.link(record)} is {value:g}, but must be {limits}")
    return np.where(is_used, values, 1)


def _warn_of_two_lengths(graph: Graph, values: Floats) -> None:
    """Of a pair that is listed both ways with different lengths, the shorter would serve both."""
    ends = graph.records.ends.astype(np.int64)
    keys, first, pair = np.unique(ends @ [1 << 32, 1], return_index=True, return_inverse=True)
    there, back = np.full((2, len(keys)), np.inf)
    np.minimum.at(there, pair, values[:, 0])
    np.minimum.at(back, pair, values[:, 1])
    turned = ends[first, ::-1] @ [1 << 32, 1]
    other = np.searchsorted(keys, turned).clip(max=len(keys) - 1)
    differs = (
        (keys[other] == turned)
        & (keys < turned)
        & ((there != back[other]) | (back != there[other]))
    )
    if differs.any():
        warn(
            f"{np.count_nonzero(differs):,} of the pairs of nodes are listed both ways with "
            f"different lengths, such as {graph.link(int(first[differs].min()))}, and the shorter "
            + marked("serves both ways; pass `directed=True` if each record leads one way")
        )
