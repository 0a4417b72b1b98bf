"""`pgr plot`."""

from __future__ import annotations

import inspect
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click import option

import pgr_rs as pgr

from .._support.mistakes import wrong_value
from . import _options, _outputs, _values
from ._command import command
from ._network_flags import NetworkFlags
from ._options import refuse
from ._printing import report
from ._routing_flags import network_files

if TYPE_CHECKING:
    import xarray as xr

#: For each figure, the variables of which a result needs one, and the command that gives it.
_NEEDS = {
    "time-series": ({"success"}, "pgr simulate"),
    "phase-diagram": ({"p_functional"}, "pgr sweep"),
    "critical-mass": ({"p_functional", "threshold"}, "pgr sweep"),
    "success-histogram": ({"stationary_success"}, "pgr simulate or pgr sweep"),
    "disc": ({"cooperator"}, "pgr simulate --snapshots"),
    "angular-histogram": ({"cooperator"}, "pgr simulate --snapshots"),
    "animate": ({"cooperator"}, "pgr simulate --snapshots"),
    "adopters": ({"adopters"}, "pgr recruit"),
    "stress": ({"p_stressed"}, "pgr recruit with a stress test"),
}
_OF_ADVICE = ("adopters", "stress", "disc")
_OF_A_NETWORK = ("disc", "angular-histogram")


def _colours(_context: object, _flag: object, given: tuple[str, ...]) -> dict[str, str] | None:
    # From the right, since a legend's name such as "fee = 2" holds the sign too.
    pairs = [text.rpartition("=") for text in given]
    for text, (name, _, _) in zip(given, pairs, strict=True):
        if not name:
            raise click.BadParameter(f"give NAME=COLOUR, such as hubs=teal, not {text!r}")
    return {name.strip(): colour.strip() for name, _, colour in pairs} or None


@command
@click.argument("result", type=_values.path, required=False)
@option(
    "--kind",
    type=click.Choice(list(_NEEDS)),
    metavar="KIND",
    help=f"{', '.join(_NEEDS)}.  [default: the first that suits]",
)
@_options.path("-o", "--output", required=True, help=".png, .pdf or .svg; .gif or .mp4 to animate.")
@option("--realization", type=int, help="Draw the run with this index.")
@option("--snapshot", type=int, help="The round to draw.  [default: the latest kept]")
@option("--placement", help="Draw only this placement's phase diagram.")
@option(
    "--b", type=float, help="The reward whose recruits to draw.  [default: the least that works]"
)
@option("--bins", type=int, help="The bins of a histogram.  [default: 40]")
@option(
    "--log/--no-log", default=None, help="The scale of C0, rounds or counts.  [default: to suit]"
)
@option("--values", metavar="NAME", help="Colour a disc's nodes by degree, payoff or income.")
@option("--even-angles", is_flag=True, default=None, help="Space a disc's angles evenly.")
@option("--cmap", metavar="NAME", help="The colour map of a phase diagram, or of --values.")
@option(
    "--colors",
    metavar="NAME=COLOUR",
    multiple=True,
    callback=_colours,
    help="Such as hubs=teal; repeat it for more.",
)
@option("--links/--no-links", default=None, help="By default links are drawn where known.")
@option("--fps", type=float, help="Frames a second.  [default: 8]")
@option("--dpi", type=click.IntRange(20, 600), help="Resolution.  [default: 200; animated, 100]")
@_options.together(_options.as_json, network_files(), _options.threads, _options.progress)
def plot(
    result: Path | None,
    kind: str | None,
    output: Path,
    dpi: int | None,
    threads: int | None,
    progress: bool | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Draw a saved RESULT (a .nc file), or a network file given in its place.

    A result holds no links. To draw those of your own network, repeat the run's --edges.

    \b
    Examples:
      pgr plot grid.nc -o phases.png
      pgr plot grid.nc --kind critical-mass -o masses.pdf
      pgr plot run.nc --edges map.txt -o run.gif
      pgr plot map.txt -o disc.png
    """
    from .._results.storage import may_be_a_result

    if result is not None and options["edges"] is None and not may_be_a_result(result):
        options["edges"], result = result, None
    network_flags = NetworkFlags(options)
    if result is None and network_flags.edges is None:
        raise click.UsageError("give a RESULT that simulate, sweep or recruit saved, or --edges")
    if kind is None and output.suffix.lower() in _outputs.ANIMATION:
        kind = "animate"
    suffixes = _outputs.ANIMATION if kind == "animate" else _outputs.FIGURE
    _outputs.check(output, {**network_flags.inputs, "RESULT": result}, suffixes)

    loaded = None if result is None else _load(result)
    kind = _suitable(kind, loaded, result)
    if loaded is not None and loaded.attrs.get("kind") == "recruit":
        network_flags.default_objective = "tree"  # as the same flags gave there
    _outputs.draw_without_a_screen()
    draw = getattr(pgr.plot, kind.replace("-", "_"))
    taken = inspect.signature(draw).parameters
    unused = {name: value for name, value in options.items() if name not in taken}
    refuse(unused, f"does not go with --kind {kind}")
    settings = {name: value for name, value in options.items() if value is not None}

    if loaded is None:
        refuse({name: options[name] for name in ("realization", "snapshot", "b")}, "needs a RESULT")
    elif kind not in ("disc", "animate"):
        refuse({"edges": network_flags.edges}, f"does not go with --kind {kind}")
    elif network_flags.edges is not None:
        settings["network"] = network_flags.read(threads, progress)
    subject = network_flags.read(threads, progress) if loaded is None else loaded

    if kind == "animate":
        draw(subject, output, **settings, **({"dpi": dpi} if dpi else {}))
    else:
        _outputs.save_figure(draw(subject, **settings), output, dpi)
    drawn = settings.get("network", subject)
    caveats = network_flags.origin.caveats(drawn, threads) if isinstance(drawn, pgr.Network) else []
    summary = {"caveats": caveats, "kind": kind, "output": str(output)}
    report(summary, as_json, lambda _: [f"Wrote {output} ({kind})"])


def _load(result: Path) -> xr.Dataset:
    if result.suffix.lower() == ".csv":
        raise wrong_value(f"{result}: a CSV does not keep a whole result; save one with -o NAME.nc")
    return pgr.load(result)


def _suitable(kind: str | None, loaded: xr.Dataset | None, result: Path | None) -> str:
    if loaded is None:
        if kind not in (None, *_OF_A_NETWORK):
            raise click.UsageError(f"--kind {kind} needs a RESULT of {_NEEDS[kind][1]}")
        return kind or "disc"
    suitable = [name for name, (variables, _) in _NEEDS.items() if variables & set(loaded)]
    if loaded.attrs.get("kind") == "recruit":  # It shares p_functional with a sweep.
        suitable = [name for name in _OF_ADVICE if name in (*suitable, "disc")]
    # As from sweep --cooperators or --points.
    if "p_functional" in loaded and ("c0" not in loaded.coords or "point" in loaded.dims):
        suitable = [name for name in suitable if name not in ("phase-diagram", "critical-mass")]
    if not suitable:
        raise wrong_value(f"{result}: it holds nothing that pgr plot draws")
    if kind is not None and kind not in suitable:
        raise wrong_value(
            f"--kind {kind} needs a result of {_NEEDS[kind][1]}; "
            f"{result} suits {', '.join(suitable)}"
        )
    return kind or suitable[0]
