"""A network: in its hyperbolic disc, at its places, or arranged by its links."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, Normalize

from .._drawing import style
from .._drawing.colours import Colours, chosen
from .._drawing.names import name_points
from .._networks.by_label import Directory
from .._networks.network import Network, Route
from .._results.parts import is_advice
from .._support import checks
from .._support.arrays import Group
from .._support.mistakes import marked, named, wrong_type, wrong_value
from ._marks import FRAME, Disc
from ._routes import draw_route, path_of
from ._scene import Nodes, network_of, nodes_of, recruits_of
from ._shades import Values, shades_of

_MAX_NAMED_NODES = 40
_NAMED_RECRUITS = 8


def disc(
    source: xr.Dataset | Network,
    *,
    b: float | None = None,
    snapshot: int | None = None,
    realization: int | None = None,
    network: Network | None = None,
    cooperators: Group | None = None,
    route: Route | None = None,
    links: bool | None = None,
    labels: bool | Iterable[int] | None = None,
    even_angles: bool = False,
    values: Values | None = None,
    values_label: str | None = None,
    cmap: str | Colormap | None = None,
    norm: str | Normalize | None = None,
    colors: Colours | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a network's nodes, coloured by strategy and sized by degree.

    A hyperbolic network is drawn at its polar coordinates. Any other is drawn at its places if
    most nodes have one, or else at its positions in a plane or on a ring, or else by its links.

    Parameters
    ----------
    source : xarray.Dataset or Network
        A result of `simulate` with snapshots, a result of `recruit`, or a network.
    b : float, optional
        With a result of `recruit`, the reward whose recruits to draw. By default the smallest
        that works.
    snapshot : int, optional
        The round to draw. By default the latest snapshot.
    realization : int, optional
        By default the first.
    network : Network, optional
        The fixed network that a result was played on, for its links, which a result does not
        hold. It is needed unless it is hyperbolic. The network of an `H2` run is generated again
        from its seed.
    cooperators : array of bool, optional
        With a network as `source`, each node's strategy.
    route : Route, optional
        A result of `Network.route` to draw on top.
    links : bool, optional
        Whether to draw the links. By default they are drawn where they are known. Of more
        than 100,000, an even sample is drawn.
    labels : bool or iterable of int, optional
        The nodes to name: all, none, or those with these indices. By default a route's nodes,
        the first 8 recruits, or all nodes of a labelled network of up to 40. Names never
        overprint: where room runs out, those of the later or smaller nodes are left out.
    even_angles : bool
        Space the angles evenly, in their order. This opens up a tree map, whose branches lie
        on rays; distances in the picture are then not the map's. Only for a hyperbolic network.
    values : array, mapping or str, optional
        Colour the nodes by these: a number or a category for each node, in order or by label
        or name; ``"degree"``; or the name of one of the result's variables, such as ``"income"``.
        Cooperators and recruits are then outlined.
    values_label : str, optional
        The title of the colour scale. By default the name of `values`.
    cmap : str or matplotlib.colors.Colormap, optional
        The colours of numeric `values`.
    norm : {"linear", "log", "symlog"} or matplotlib.colors.Normalize, optional
        Their scale. By default it is logarithmic if they span decades, and centred on zero
        if they have both signs.
    colors : mapping, optional
        Colours for ``"link"``, ``"boundary"``, ``"route"`` and the kinds of node drawn:
        ``"cooperator"`` and ``"defector"``, ``"recruit"`` and ``"other"``, ``"node"``, or
        the categories in `values`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    nodes = _nodes(source, b, snapshot, realization, cooperators)
    network = resolve_network(source, nodes, network, links)
    layout = nodes.layout(network, even_angles=checks.flag("even_angles", even_angles))
    path = path_of(route, nodes.count, network)
    directory = nodes.directory(network)
    labelled = _named_nodes(labels, directory, path, nodes, network)
    shades = shades_of(values, nodes, network, cmap=cmap, norm=norm, title=values_label)
    roles = _roles(nodes) if shades is None else shades.categories
    colours = chosen(colors, {**FRAME, "route": style.BLACK, **roles})
    ax = style.panel(ax, (5.6, 6.3) if shades is None or shades.categories else (6.4, 5.9))

    drawn = Disc(ax, nodes, layout, network, colours, links=links is not False)
    entries: list[tuple[Artist, object]] = []
    if shades is not None:
        drawn.fill(shades.fill(colours))
        entries += shades.explain(ax, colours)
        if nodes.cooperators is not None:
            drawn.ring(nodes.cooperators)
            name = "Cooperator" if nodes.recruits is None else "Recruit"
            entries.append((style.dot(style.BLACK, fillstyle="none"), name))
    elif nodes.cooperators is None:
        drawn.marks.set(facecolor=colours["node"])
    else:
        drawn.split(nodes.cooperators, *(colours[role] for role in roles))
        entries += [(style.dot(colours[role]), role.capitalize()) for role in roles]
    if route is not None:
        entries += draw_route(ax, layout.points[path], str(route.outcome), colours["route"])
    ranks = {node: f" (#{rank})" for rank, node in enumerate(nodes.recruits or (), 1)}
    texts = [f"{directory.shown(node)}{ranks.get(node, '')}" for node in labelled]
    name_points(ax, layout.points[labelled], texts, others=layout.points)
    style.legend_below(ax, entries + drawn.entries)
    return ax


def _nodes(
    source: xr.Dataset | Network,
    b: float | None,
    snapshot: int | None,
    realization: int | None,
    cooperators: Group | None,
) -> Nodes:
    if not (isinstance(source, xr.Dataset) and is_advice(source)):
        if b is not None:
            raise wrong_value(
                named("b") + " goes with a result of recruit, whose reward it chooses"
            )
        return nodes_of(source, snapshot, realization, cooperators)
    given = {"snapshot": snapshot, "realization": realization, "cooperators": cooperators}
    for name, value in given.items():
        if value is not None:
            raise wrong_value(
                named(name) + marked(" does not go with a result of recruit; choose with `b=`")
            )
    return recruits_of(source, b)


def _roles(nodes: Nodes) -> dict[str, str]:
    """The kinds of node that this disc tells apart, with their colours."""
    if nodes.recruits is not None:
        return {"recruit": style.VERMILION, "other": "#999999"}
    return {"node": "#444444"} if nodes.cooperators is None else style.STRATEGIES


def resolve_network(
    source: xr.Dataset | Network, nodes: Nodes, network: Network | None, links: bool | None
) -> Network | None:
    """The network behind `source`, if it can be had."""
    if links is not None:
        links = checks.flag("links", links)
    if isinstance(source, Network):
        if network is not None:
            raise wrong_value(
                named("network") + " goes with a result of simulate; source is a Network already"
            )
        return source
    network = network_of(source, nodes, network, regenerate=links is not False)
    if links and network is None:
        raise wrong_value(
            marked("`links=True` needs ")
            + named("the run's network", "network=, the Network that this run was played on")
        )
    return network


def _named_nodes(
    labels: bool | Iterable[int] | None,
    directory: Directory,
    path: list[int],
    nodes: Nodes,
    network: Network | None,
) -> list[int]:
    """The nodes to name, in the order in which they get room."""
    recruits = nodes.recruits or []
    if labels is None:
        if nodes.recruits is not None:
            return list(dict.fromkeys(recruits[:_NAMED_RECRUITS] + path))
        if isinstance(directory.labels if network is None else network.names, range):
            return []
        labels = True if nodes.count <= _MAX_NAMED_NODES else path
    if isinstance(labels, bool | np.bool_):
        degree = nodes.degree(network)
        order = nodes.require_polar(named("labels")).r if degree is None else -degree
        hubs_first = np.argsort(order, kind="stable").tolist()
        return list(dict.fromkeys(path + recruits + hubs_first)) if labels else []
    if not isinstance(labels, Iterable):
        raise wrong_type(
            named("labels") + f" must be True, False or a list of node indices, got {labels!r}"
        )
    asked = (checks.integer("labels", node, high=nodes.count - 1) for node in labels)
    return list(dict.fromkeys(asked))
