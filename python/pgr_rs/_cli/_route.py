"""`pgr route`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from click import option

import pgr_rs as pgr

from .._reports.headings import network_lines
from .._reports.layout import Summary, number
from .._support.mistakes import prefixed, wrong_value
from .._support.wording import counted
from . import _options, _outputs, _values
from ._command import command
from ._network_flags import NetworkFlags
from ._options import refuse
from ._printing import note, report
from ._routing_flags import network_files

_PAIRS = 100_000
_CAUSES = {"loop": "in a loop", "defector": "at a defector", "dead_end": "at a dead end"}
_OUTCOMES = {
    "delivered": "delivered after {hops}",
    "loop": "not delivered: a loop after {hops}",
    "defector": "not delivered: dropped by a defector after {hops}",
    "dead_end": "not delivered: a dead end after {hops}",
}


@command
@_options.file
@option("--source", metavar="NAME", help="The node that sends one message.")
@option("--target", metavar="NAME", help="The node it is for.")
@option(
    "--pairs",
    type=_values.pairs,
    metavar="COUNT|all",
    help=f"Without those two: how many pairs to try.  [default: {_PAIRS}]",
)
@_options.path("--cooperators", help="The names of those who pass messages on.  [default: all]")
@_options.path("-o", "--output", help="Draw the one route: .png, .pdf or .svg.")
@_options.together(_options.output_map, _options.seed, _options.as_json)
@_options.together(network_files(), _options.model(), _options.threads, _options.progress)
def route(
    source: str | None,
    target: str | None,
    pairs: Any,
    cooperators: Path | None,
    output: Path | None,
    output_map: Path | None,
    seed: int | None,
    threads: int | None,
    progress: bool | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Route one message, or measure how many arrive.

    \b
    Examples:
      pgr route map.txt --source Oslo --target Rome -o route.png
      pgr route map.txt --pairs all
      pgr route links.csv --routing cost --length km --output-map routed.txt
      pgr route --gamma 2.3 --calibrate --seed 1
    """
    from .._support import checks

    network_flags = NetworkFlags(options)
    if (source is None) != (target is None):
        raise click.UsageError("give both --source and --target, or neither")
    if source is None:
        refuse({"output": output}, "draws one route, so it needs --source and --target")
    else:
        refuse({"pairs": pairs}, "does not go with --source and --target")
    inputs = {**network_flags.inputs, "--cooperators": cooperators}
    _outputs.check(output, inputs, _outputs.FIGURE)
    _outputs.check_map(output_map, {**inputs, "--output": output})
    seed = checks.seed(seed)

    network = network_flags.load(threads, progress)
    if isinstance(network, pgr.H2):
        network = network.generate(seed, threads=threads)
    given = None if cooperators is None else network_flags.nodes_in(cooperators, network)
    _outputs.save_map(network, output_map)
    summary: Summary = {
        "caveats": network_flags.origin.caveats(network, threads),
        "seed": seed,
        "network": network_flags.origin.describe(network),
    }
    if source is None or target is None:
        sample: dict[str, Any] = {"pairs": _PAIRS if pairs is None else pairs, "seed": seed}
        routed = pgr.navigability(network, cooperators=given, **sample, threads=threads)
        # Stretch is defined for full cooperation only.
        stretch = pgr.stretch(network, **sample, threads=threads) if given is None else None
        summary |= {
            "pairs": sample["pairs"],
            **routing(routed),
            "stretch": stretch and {"mean": stretch.mean, "max": stretch.max},
            "score": stretch and stretch.score,
        }
        report(summary, as_json, _many)
        return

    ends = _node(network, source, "--source"), _node(network, target, "--target")
    if ends[0] == ends[1]:
        raise wrong_value(f"--source and --target must differ, but both are {source!r}")
    found = network.route(*ends, cooperators=given)
    if output is not None:
        _outputs.draw_without_a_screen()
        _outputs.save_figure(pgr.plot.disc(network, route=found, cooperators=given), output)
        note(f"wrote {output}")
    summary |= {
        "path": [str(network.labels[node]) for node in found.path],
        "path_names": [network._directory.shown(node) for node in found.path],
        "outcome": found.outcome,
        "hops": len(found.path) - 1,
    }
    if network.routing.kind == "cost" and found.outcome == "delivered":
        summary["length"] = network.distance(*ends)
    report(summary, as_json, _one)


def _node(network: pgr.Network, typed: str, flag: str) -> int:
    """A node by its label or name. The label in a synthetic network is the index."""
    from .._io.unknown_name import no_node_named

    known = network._directory.spellings()[0]
    with prefixed(f"{flag}: "):
        if typed not in known:
            raise wrong_value(no_node_named(typed, known))
        if (node := network._directory.find(typed)) < 0:
            raise wrong_value(f"node {typed!r} was left out with a smaller part of the network")
    return node


def routing(routed: pgr.Navigability) -> Summary:
    return {
        "success_rate": routed.success_rate,
        "success_low": routed.low,
        "success_high": routed.high,
        "mean_hops": routed.mean_hops,
        "failures": {cause: getattr(routed, cause) for cause in _CAUSES},
    }


def delivery(summary: Summary) -> str:
    low, high = summary["success_low"], summary["success_high"]
    interval = f" (95% interval {low:.2%} to {high:.2%})" if low < high else ""
    hops = number(summary["mean_hops"], ".2f")
    return f"{summary['success_rate']:.2%} delivered{interval}, in {hops} hops"


def _many(summary: Summary) -> Iterator[str]:
    pairs = summary["pairs"]
    tried = "all pairs" if pairs == "all" else counted(pairs, "random pair")
    seeded = pairs != "all" or "file" not in summary["network"]
    yield from network_lines(summary["network"])
    yield f"Tried:   {tried}" + (f", seed {summary['seed']}" if seeded else "")
    yield f"Routing: {delivery(summary)}"
    if failed := [
        f"{share:.2%} {_CAUSES[cause]}" for cause, share in summary["failures"].items() if share
    ]:
        yield f"Failed:  {', '.join(failed)}"
    if stretch := summary["stretch"]:
        mean, most = number(stretch["mean"], ".3f"), number(stretch["max"], ".2f")
        yield f"Stretch: {mean} times the fewest hops on average, {most} at most"
        yield f"Score:   {summary['score']:.4f} (mean of fewest over taken hops; failures 0)"


def _one(summary: Summary) -> Iterator[str]:
    seed = "" if "file" in summary["network"] else f", seed {summary['seed']}"
    yield from network_lines(summary["network"], seed)
    yield f"Route:   {' -> '.join(summary['path_names'])}"
    yield f"Outcome: {_OUTCOMES[summary['outcome']].format(hops=counted(summary['hops'], 'hop'))}"
    if "length" in summary:
        yield f"Length:  {summary['length']:,.10g}"
