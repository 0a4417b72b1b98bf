"""The flags that several commands share. Each is named after the library's argument."""

from collections.abc import Callable
from typing import Any

import click
from click import option

from . import _values

Function = Callable[..., None]
Decorator = Callable[[Function], Function]

PLACEMENTS = "random, clustered (neighbours in angle), sector or hubs (most links first)"
#: Not drawn, so that every command, and a resumed sweep, gets the same map of a graph.
MAP_SEED = 1


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def path(*names: str, metavar: str = "FILE", **settings: Any) -> Decorator:
    return option(*names, type=_values.path, metavar=metavar, **settings)


def edge_file(*, required: bool = False) -> Decorator:
    return together(
        path("--edges", required=required, help="Your network: edge list, CSV, GraphML, GML, ..."),
        option("--format", help="Its layout, if the content does not tell, such as adjlist."),
        option("--layer", help="The layer to read from rows 'layer u v'."),
        option(
            "--edge-columns",
            type=_values.columns,
            metavar="A,B",
            help="The columns of a link's ends, by name or counted from 0.",
        ),
        option("--header/--no-header", default=None, help="Whether the first row is a header."),
        option("--delimiter", type=_values.delimiter, metavar="TEXT", help=", ; | tab or space."),
        option("--encoding", help="The files' text encoding, such as cp1251."),
    )


objective = option(
    "--objective",
    type=click.Choice(["likelihood", "routing"]),
    help="What the map of --edges is best at.  [default: likelihood]",
)

network_files = together(
    edge_file(),
    path("--coordinates", help="The nodes' positions. Without any, the graph is mapped first."),
    option(
        "--columns",
        type=_values.words,
        metavar="NAMES",
        help="The columns of coordinates without a header, such as id,r,theta.",
    ),
    option("--mu", type=float, help="The map's mu, for coordinates with kappa in place of r."),
    option("--angles", type=click.Choice(["radians", "degrees"]), help="The angles' unit."),
    objective,
    option("--map-seed", type=int, help=f"The seed of that map.  [default: {MAP_SEED}]"),
)


def model(*, several: bool = False) -> Decorator:
    return together(
        option("--n", type=int, help="Synthetic network: nodes.  [default: 10000]"),
        option(
            "--gamma",
            type=_values.numbers if several else float,
            metavar="LIST" if several else None,
            help="Its degree exponent, above 2.  [default: 2.5]",
        ),
        option("--temperature", type=float, help="Its temperature, below 1.  [default: 0.4]"),
        option("--mean-degree", type=float, help="Its mean degree.  [default: 6]"),
        option(
            "--keep",
            type=click.Choice(["linked", "giant", "all"]),
            help="Its nodes that stay.  [default: linked]",
        ),
        option("--calibrate", is_flag=True, default=None, help="Meet the mean degree at this --n."),
    )


seed = option("--seed", type=int, help="By default one is drawn, and reported.")
threads = option("--threads", type=int, help="By default all. Results do not depend on it.")
progress = option(
    "--progress/--no-progress", default=None, help="By default a bar shows on a terminal."
)
as_json = option("--json", "as_json", is_flag=True, help="Print one JSON object, for scripts.")
result_file = path("-o", "--output", help="Save the result: .nc keeps all, .csv is a table.")
