"""The flags that several commands share. Each is named after the library's argument."""

from collections.abc import Callable, Mapping
from typing import Any

import click
from click import option

from . import _values

Function = Callable[..., None]
Decorator = Callable[[Function], Function]

PLACEMENTS = (
    "random, clustered (near each other), sector, hubs (most links first) or earners "
    "(highest income first)"
)
#: Not drawn, so that every command, and a resumed sweep, gets the same map of a graph.
MAP_SEED = 1


def refuse(given: Mapping[str, Any], reason: str) -> None:
    """Refuse flags that would have no effect: ignoring one would answer another question."""
    for name, value in given.items():
        if value is not None:
            flag = f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
            raise click.UsageError(f"{flag} {reason}", click.get_current_context())


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def path(*names: str, metavar: str = "FILE", **settings: Any) -> Decorator:
    return option(*names, type=_values.path, metavar=metavar, **settings)


def listed(name: str, parse: Callable[[str], list[Any]], **settings: Any) -> Decorator:
    """A flag that takes a list, to which a repeat adds."""

    def joined(_: click.Context, __: click.Parameter, parts: Any) -> list[Any] | None:
        return [item for part in parts for item in part] or None

    settings.setdefault("metavar", "LIST")
    return option(name, type=parse, multiple=True, callback=joined, **settings)


file = click.argument("file", type=_values.path, required=False)


def edge_file() -> Decorator:
    return together(
        path("--edges", help="Your network, as FILE is: edge list, CSV, JSON, GraphML, ..."),
        option("--format", help="Its layout, if the content does not tell, such as adjlist."),
        option("--layer", help="The layer to read from rows 'layer u v'."),
        listed(
            "--edge-columns",
            _values.columns,
            metavar="A,B",
            help="The columns of a link's ends, by name or counted from 0.",
        ),
        option("--header/--no-header", default=None, help="Whether the first row is a header."),
        option("--delimiter", type=_values.delimiter, metavar="TEXT", help=", ; | tab or space."),
        option("--encoding", help="The files' text encoding, such as cp1251."),
        option("--names", metavar="NAME", help="The node attribute to show as the nodes' names."),
    )


def objective(default: str = "likelihood") -> Decorator:
    return option(
        "--objective",
        type=click.Choice(["likelihood", "routing", "tree"]),
        help="What the map of FILE is best at. On a tree map every message arrives."
        f"  [default: {default}]",
    )


def hyperbolic_map(default_objective: str) -> Decorator:
    return together(
        path("--coordinates", help="The nodes' positions. Without any, the graph is mapped first."),
        listed(
            "--columns",
            _values.words,
            metavar="NAMES",
            help="The columns of coordinates without a header, such as id,r,theta.",
        ),
        option("--mu", type=float, help="The map's mu, for coordinates with kappa in place of r."),
        option("--angles", type=click.Choice(["radians", "degrees"]), help="The angles' unit."),
        objective(default_objective),
        option("--map-seed", type=int, help=f"The seed of that map.  [default: {MAP_SEED}]"),
    )


def model(*, several: bool = False) -> Decorator:
    gamma = "Its degree exponent, above 2.  [default: 2.5]"
    return together(
        option("--n", type=int, help="Synthetic network: nodes.  [default: 10000]"),
        listed("--gamma", _values.numbers, help=gamma)
        if several
        else option("--gamma", type=float, help=gamma),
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
output_map = path("--output-map", help="Write the network with its routing, to give as a FILE.")
result_file = path("-o", "--output", help="Save the result: .nc keeps all, .csv is a table.")
