"""`--routing`, and the flags of `route_by_cost`, `route_by_position` and `route_by_table`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click
from click import option

import pgr_rs as pgr

from . import _options, _values
from ._options import refuse

#: The flags that each routing takes. Any other of them is refused.
_FLAGS = {
    "hyperbolic": ("coordinates", "columns", "mu", "angles", "objective", "map_seed"),
    "cost": ("length", "quality", "missing", "amount", "directed", "routing_seed"),
    "position": ("positions", "space", "period", "order", "directed", "coordinates", "columns"),
    "table": ("next_hops",),
}
_ALL = tuple(dict.fromkeys(name for names in _FLAGS.values() for name in names))


def _names(flag: str, meaning: str, metavar: str = "NAME[,BACK]") -> _options.Decorator:
    return _options.listed(flag, _values.words, metavar=metavar, help=meaning)


def network_files(default_objective: str = "likelihood") -> _options.Decorator:
    """All flags that make a network from files."""
    return _options.together(
        _options.edge_file(),
        option(
            "--routing",
            type=click.Choice(list(_FLAGS)),
            help="How a node finds the next hop: greedily on a hyperbolic map, on cheapest paths, "
            "greedily in another space, or in a table.  [default: as saved, or hyperbolic]",
        ),
        _options.hyperbolic_map(default_objective),
        _names(
            "--length",
            "By cost: the link attribute to add up; none counts hops.  "
            "[default: auto, the format's own metric or hops]",
        ),
        _names("--quality", "In place of --length: the chance that a packet crosses a link."),
        option("--missing", type=float, help="Stands in where a link has no such value."),
        option("--amount", type=float, help="Lightning's payment, in satoshi.  [default: 100000]"),
        option("--routing-seed", type=int, help="Chooses among equal next hops.  [default: 0]"),
        option(
            "--directed/--no-directed",
            default=None,
            help="Whether each link leads one way.  [default: as FILE declares]",
        ),
        _names(
            "--positions",
            "By position: node attributes, columns of --coordinates, places or labels.",
            metavar="NAMES",
        ),
        option(
            "--space",
            type=click.Choice(["euclidean", "sphere", "ring", "xor"]),
            help="The space of those positions.  [default: euclidean]",
        ),
        option("--period", type=float, help="The length of the ring.  [default: 1]"),
        option("--order", type=click.Choice(["lat,lon", "lon,lat"]), help="On the sphere."),
        _options.path("--next-hops", help="By table: rows of holder, target and next hop."),
    )


class RoutingFlags:
    """Takes the routing's flags out of a command's `options`."""

    def __init__(self, options: dict[str, Any]) -> None:
        #: None if the flag is left out.
        self.kind: str | None = options.pop("routing", None)
        self.given = {name: v for name in _ALL if (v := options.pop(name, None)) is not None}

    def check(self) -> None:
        """Find mistakes before a large network is read."""
        from .._support import checks

        given, kind = self.given, self.kind or "hyperbolic"
        for name in (name for name in given if name not in _FLAGS[kind]):
            kinds = " or ".join(other for other, names in _FLAGS.items() if name in names)
            instead = "" if self.kind is None else f", not {kind}"
            refuse({name: given[name]}, f"is for --routing {kinds}{instead}")
        for name in given.keys() & {"map_seed", "routing_seed"}:
            checks.integer(name, given[name], high=2**64 - 1)
        if "quality" in given:
            refuse({"length": given.get("length")}, "does not go with --quality")
        if kind == "table" and "next_hops" not in given:
            raise click.UsageError("--routing table needs --next-hops, the file of that table")
        if kind == "position":
            self._check_positions()
        if kind != "hyperbolic":
            for path in filter(None, self.inputs.values()):
                path.stat()

    def _check_positions(self) -> None:
        from .._maps.places import PLACES, order_by_names

        given, space = self.given, self.given.get("space")
        for name, its_space in (("period", "ring"), ("order", "sphere")):
            if space != its_space:
                refuse({name: given.get(name)}, f"is for --space {its_space}")
        if "coordinates" not in given:
            refuse({"columns": given.get("columns")}, "needs --coordinates")
        if "positions" not in given and (space != "sphere" or "coordinates" in given):
            raise click.UsageError(
                "--routing position needs --positions: the node attributes or the columns of "
                "--coordinates that hold them, such as x,y"
            )
        names = given.get("positions", [PLACES])
        order_by_names(names[0] if len(names) == 1 else names, given.get("order"))

    @property
    def inputs(self) -> dict[str, Path | None]:
        given = self.given
        return {"--coordinates": given.get("coordinates"), "--next-hops": given.get("next_hops")}

    def passed_over(self, graph: pgr.EdgeList) -> tuple[str, ...]:
        """What the file says of its links, if routing is by cost and no flag chose a length."""
        is_chosen = "quality" in self.given or self.given.get("length", ["auto"]) != ["auto"]
        if self.kind != "cost" or is_chosen or graph._records is None:
            return ()
        return graph._records.ignored_by_maps()

    def network(
        self, graph: pgr.EdgeList, encoding: str | None, threads: int | None, progress: bool | None
    ) -> pgr.Network:
        """The graph with any routing but the hyperbolic one."""
        from .._io.node_facts import has_longitude_first

        given = dict(self.given)
        if self.kind == "cost":
            if given.get("length") in (["auto"], ["none"]):
                given["length"] = None if given["length"] == ["none"] else "auto"
            seed = given.pop("routing_seed", 0)
            return pgr.route_by_cost(graph, **given, seed=seed, threads=threads, progress=progress)
        if self.kind == "table":
            table = pgr.read_next_hops(given["next_hops"], graph, encoding=encoding)
            return pgr.route_by_table(graph, table)
        names, file = given.pop("positions", ["places"]), given.pop("coordinates", None)
        space, columns = given.get("space", "euclidean"), given.pop("columns", None)
        positions: object = names[0] if len(names) == 1 else names
        if file is not None:
            positions = pgr.read_positions(
                file, graph, names, columns=columns, space=space, encoding=encoding
            )
            if has_longitude_first(names):
                given.pop("order", None)  # the reader has put the latitude first
        elif positions == "labels":
            positions = {label: label for label in graph.labels}
        return pgr.route_by_position(graph, positions, **given)
