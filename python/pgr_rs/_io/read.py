"""read_edges and read_network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .._networks import caveats
from .._networks.network import Network
from .._networks.protocol import Blueprint
from .._support.mistakes import joined, marked, prefixed, warn
from .._support.wording import counted
from ._join import in_radians, join
from .contents import Contents, EdgeList, MissingCoordinates, Positions
from .formats import own, tables
from .formats.choice import is_table, read_graph
from .formats.coordinate_table import read_coordinate_table, refuse_mu
from .options import (
    CoordinateOptions,
    EdgeOptions,
    PathLike,
    checked_encoding,
    coordinate_options,
    edge_options,
    file_name,
)
from .text.errors import fault
from .text.source import Source, load, suffix
from .text.table import Table


def read_edges(
    path: PathLike,
    *,
    layer: int | str | None = None,
    edge_columns: Sequence[int | str] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    names: str | None = None,
) -> EdgeList:
    """Read a graph without coordinates.

    The file may be an edge list (plain, CSV, TSV, SNAP, KONECT, CAIDA, hypergirgs), an adjacency
    matrix or list, METIS, Matrix Market, GraphML, GEXF, GML, JSON, Pajek, Mini-NDN or an Excel
    workbook, and may be packed with gzip, bzip2 or zip.

    Its `edges` have no directions, self-loops or repeats. What else the file says of links and
    nodes stays with the result, for `route_by_cost` and its like. The options are needed only
    where a file is ambiguous; the error then names the one to pass.

    Parameters
    ----------
    path : str or path
        The file.
    layer : int or str, optional
        Read only this layer, from rows ``layer u v`` or a column named ``layer``.
    edge_columns : pair of int or str, optional
        The columns that hold a link's two ends, by name or counted from 0.
    header : bool, optional
        Whether the first row is a header rather than a link.
    delimiter : {",", ";", "|", ``"\\t"``, " "}, optional
        What separates the columns; ``" "`` stands for any run of spaces and tabs.
    encoding : str, optional
        The text encoding, for files in none of UTF-8, UTF-16, UTF-32 and Windows-1252.
    format : str, optional
        The format, in any letter case, where the content does not show it: ``"edgelist"``,
        ``"adjlist"``, ``"matrix"``, ``"metis"``, ``"graphml"``, ``"gexf"``, ``"gml"``, ``"json"``,
        ``"pajek"``, ``"mtx"`` or ``"minindn"``. Of an archive or a workbook, it describes the
        member or sheet.
    names : str, optional
        The node attribute that holds what people call the nodes. By default the first of
        ``hostname``, ``name``, ``label`` and ``alias`` that the file has.

    Returns
    -------
    EdgeList
        The links, with the nodes' names as string labels.

    Raises
    ------
    ValueError
        If the file is malformed, ambiguous or beyond the limits.
    OSError
        If it cannot be opened.
    MemoryError
        If it would not fit in memory.
    """
    options = edge_options(layer, edge_columns, header, delimiter, format)
    source = load(file_name("path", path), checked_encoding(encoding), "links")
    contents = read_graph(source, options, with_positions=False)
    _report(contents.notes)
    return contents.graph._named_by(names)


def read_network(
    path: PathLike,
    *,
    coordinates: PathLike | None = None,
    columns: Sequence[str | None] | None = None,
    mu: float | None = None,
    angles: str | None = None,
    layer: int | str | None = None,
    edge_columns: Sequence[int | str] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    names: str | None = None,
) -> Network:
    """Read a graph and its hyperbolic coordinates.

    Whole components without coordinates, and positioned nodes without links, are dropped with one
    warning. What `write_network` wrote comes back exactly, with its linkless nodes and its
    routing, which may be of any kind.

    Parameters
    ----------
    path : str or path
        The links, in any format of `read_edges`.
    coordinates : str or path, optional
        The positions: a Mercator ``.inf_coord`` file, a table with a header, the output of
        Bläsius et al.'s embedder or of hypergirgs, or a bare table described by `columns`. Not
        needed if `path` is GraphML, GEXF, GML or JSON with ``r`` and ``theta``, a Mini-NDN
        topology with ``radius`` and ``angle``, or one file from `write_network`.
    columns : sequence of str, optional
        The columns of a coordinate file without a header, such as ``("id", "theta", "r")``:
        ``"id"``, ``"r"``, ``"theta"``, ``"kappa"``, or ``"_"`` to skip one. Without ``"id"``, a
        node's name is its row, counted from 0.
    mu : float, optional
        The map's μ, needed to turn hidden degrees κ into radii.
    angles : {"radians", "degrees"}, optional
        The unit of the angles. By default radians, unless the file says otherwise.
    layer, edge_columns, header, delimiter, format, names
        As in `read_edges`; they describe `path`. `delimiter` is also used for a coordinate file
        whose own is ambiguous.
    encoding : str, optional
        As in `read_edges`, for both files.

    Returns
    -------
    Network
        Its nodes are in the coordinate file's order, with their names as string labels.

    Raises
    ------
    MissingCoordinates
        If `path` holds a graph only and `coordinates` is not given. This is a ValueError.
    ValueError
        If a file is malformed, ambiguous or beyond the limits, or the two do not match.
    OSError
        If a file cannot be opened.
    MemoryError
        If it would not fit in memory.
    """
    of_edges = edge_options(layer, edge_columns, header, delimiter, format)
    options = coordinate_options(columns, mu, angles)
    file, encoding = file_name("path", path), checked_encoding(encoding)
    other = None if coordinates is None else file_name("coordinates", coordinates)

    contents, source = _read_both(file, other, encoding, of_edges)
    contents = replace(contents, graph=contents.graph._named_by(names))
    if contents.blueprint and not source:
        return _as_routed(file, contents, contents.blueprint, options)
    if source:
        positions, unit = _read_positions(source, options, delimiter, contents)
    elif contents.positions is not None:
        positions, unit = _self_described(contents.positions, options), None
    else:
        raise _missing_coordinates(file, options, contents)
    positions = in_radians(positions, options.angles or unit, options.columns is not None)
    keep_linkless = contents.exact and positions.exact
    network = join(file, contents.graph, positions, keep_linkless, contents.notes)
    _report(contents.notes)
    for caveat in (caveats.of_ignored(network, file), caveats.of_parts(network, file)):
        if caveat:
            warn(caveat, caveats.CaveatWarning)
    return network


def _read_both(
    file: str, other: str | None, encoding: str | None, options: EdgeOptions
) -> tuple[Contents, Source | None]:
    """The graph, and the text of the coordinate file."""
    links = load(file, encoding, "links")
    if other is None:
        return read_graph(links, options, with_positions=True), None
    if suffix(file) != own.BARE_SUFFIX or own.own_kind(links):
        contents = read_graph(links, options, with_positions=False)
        del links
        return contents, load(other, encoding, "coordinates")
    # Only the file beside a bare edge list can show that write_network wrote it.
    nodes = load(other, encoding, "coordinates")
    if (
        own.own_kind(nodes) == "coordinates"
        and (table := Table.split(links)).widths.max(initial=0) == 2
    ):
        return own.read_bare(table), nodes
    return read_graph(links, options, with_positions=False), nodes


def _as_routed(
    file: str, contents: Contents, blueprint: Blueprint, options: CoordinateOptions
) -> Network:
    if options != CoordinateOptions(None, None, None):
        raise fault(
            file,
            f"this network uses {blueprint.routing}; "
            + marked("leave out `columns=...`, `mu=...` and `angles=...`"),
        )
    graph = contents.graph
    with prefixed(f"{file}: "):
        network = Network._from_blueprint(blueprint, graph.labels, graph._annotations)
    if dropped := graph.n_nodes - network.n_nodes:
        warn(f"{file}: dropped {counted(dropped, 'node')} that the others do not reach both ways")
    return network


def _report(notes: list[str]) -> None:
    if notes:
        warn(joined("; ", notes))


def _missing_coordinates(file: str, options: CoordinateOptions, contents: Contents) -> ValueError:
    if options != CoordinateOptions(None, None, None):
        return fault(
            file,
            marked(
                "`columns=...`, `mu=...` and `angles=...` describe coordinates, and this file has "
                "none; pass `coordinates=...` too"
            ),
        )
    _report(contents.notes)
    error = MissingCoordinates(
        f"{file}: the file has no coordinates; "
        + marked("pass `coordinates=...` with the file that has them, or map the graph with embed")
    )
    error.edges = contents.graph
    return error


def _read_positions(
    source: Source, options: CoordinateOptions, delimiter: str | None, edges: Contents
) -> tuple[Positions, str | None]:
    kind = own.own_kind(source)
    if kind in ("network", "coordinates"):
        return _self_described(own.read_own_positions(source), options), None
    if not kind and is_table(source):
        table = tables.as_table(source, None, if_ambiguous=delimiter)
        return read_coordinate_table(table, options, edges.stated_nodes, edges.notes)
    contents = read_graph(source, EdgeOptions(None, None, None, None), with_positions=True)
    edges.notes.extend(note for note in contents.notes if note not in edges.notes)
    if (positions := contents.positions) is None:
        raise fault(
            source.file,
            marked(
                "this file holds links but no r and theta; pass `coordinates=...` with one that "
                "does"
            ),
        )
    return _self_described(positions, options), None


def _self_described(positions: Positions, options: CoordinateOptions) -> Positions:
    """Positions from a format that names them, after refusing options that contradict it."""
    refuse_mu(positions.file, options)
    if options.columns not in (None, ("id", "r", "theta")):
        raise fault(
            positions.file, marked("the file names its r and theta; leave out `columns=...`")
        )
    if positions.exact and options.angles == "degrees":
        raise fault(
            positions.file, marked("the file's angles are radians; leave out `angles='degrees'`")
        )
    return positions
