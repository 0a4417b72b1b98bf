"""`pgr recruit`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click import option

import pgr_rs as pgr

from .._reports.layout import command_line
from . import _game, _options, _outputs, _scheduler, _values
from ._command import command
from ._network_flags import NetworkFlags
from ._options import refuse
from ._printing import note, report
from ._routing_flags import network_files

if TYPE_CHECKING:
    import xarray as xr

_SUFFIXES = (".html", ".csv", ".nc")


@command
@_options.file
@_options.listed(
    "--b",
    _values.numbers,
    help="Rewards for a delivery. A hop costs 1.  [default: 2 to 8 times the break-even reward]",
)
@option("--goal", default=0.9, show_default=True, help="The share of runs that must succeed.")
@option("--confidence", default=0.95, show_default=True, help="How sure that must be.")
@_options.listed(
    "--placement",
    _values.words,
    help="Rank nodes by income (earners) or by links (hubs).  [default: the better of both]",
)
@_options.path("--ranking", help="In place of --placement: names, one to a line, best first.")
@option("--stress/--no-stress", default=True, help="Also try the recruits under other assumptions.")
@_options.path(
    "-o",
    "--output",
    multiple=True,
    help="Save the advice: .html is a page to send, .csv has every name, .nc keeps all. "
    "It may be repeated.",
)
@_options.output_map
@_options.together(_game.rule_flags, _game.round_flags, _scheduler.flag, _options.seed)
@_options.together(_options.as_json, network_files(default_objective="tree"))
@_options.together(_options.threads, _options.progress)
def recruit(
    output: tuple[Path, ...],
    output_map: Path | None,
    ranking: Path | None,
    stress: bool,
    scheduler: str | None,
    as_json: bool,
    **game: Any,
) -> None:
    """Find what reward, and which nodes to recruit.

    For each reward, names a small set of first adopters from which most messages end up delivered,
    and tests them on fresh runs. Without --routing, a graph without coordinates gets a tree map,
    on which every message can arrive. A LIST is written 10,20,30 or start:stop:step.

    \b
    Examples:
      pgr recruit links.txt
      pgr recruit links.txt --b 25,50 -o advice.html -o names.csv --output-map map.txt
      pgr recruit meshviewer.json --routing cost --demand gateways
      pgr recruit links.txt --fee 2 --refusers holdouts.txt --goal 0.95 --no-stress
    """
    from .._reports.advice import text
    from .._reports.advice.summary import summarised

    network_flags = NetworkFlags(game, default_objective="tree")
    if network_flags.edges is None:
        raise click.UsageError("give the FILE of your network; pgr generate writes a synthetic one")
    rules = _game.RuleFlags(game, network_flags)
    _check(game, ranking)
    _check_outputs(
        output, output_map, {**network_flags.inputs, **rules.inputs, "--ranking": ranking}
    )

    with _scheduler.client(scheduler) as client:
        network = network_flags.read(game["threads"], game["progress"])
        if ranking is not None:
            game["ranking"] = pgr.read_ranking(ranking, network, encoding=network_flags.encoding)
        game |= {"rules": rules.on(network), "client": client}
        advice = pgr.recruit(network, **{name: v for name, v in game.items() if v is not None})
        summary = summarised(advice, network, network_flags.origin)
        # The stress table takes longest, so the advice is shown first, and is kept if that fails.
        try:
            if not as_json:
                report(summary, as_json, text.advice_lines)
            if stress and advice["adopters"].notnull().any():
                advice, notes = _stressed(advice, network_flags, network, game)
                summary = summarised(advice, network, network_flags.origin, notes)
                if not as_json:
                    report({**summary, "caveats": []}, as_json, text.stress_lines)
        finally:
            try:
                _save(advice, summary, network, output, output_map)
            finally:  # neither a full disk nor a closed pipe may take both
                if as_json:
                    report(summary, as_json, text.advice_lines)


def _check(game: dict[str, Any], ranking: Path | None) -> None:
    """Find mistakes before a large network is read and mapped."""
    from .._studies.advice.orders import checked_placements
    from .._studies.advice.pass_mark import PassMark
    from .._studies.advice.recruit import checked_rewards

    if ranking is not None:
        refuse({"placement": game["placement"]}, "does not go with --ranking")
        ranking.stat()
    if game["placement"] is not None:
        checked_placements(game["placement"])
    if game["b"] is not None:
        checked_rewards(game["b"])
    PassMark.checked(game["goal"], game["confidence"])
    _game.schedule(game)


def _check_outputs(
    outputs: tuple[Path, ...], output_map: Path | None, inputs: dict[str, Path | None]
) -> None:
    _outputs.check_map(output_map, inputs)
    for path in outputs:
        _outputs.check(path, {**inputs, "--output-map": output_map}, _SUFFIXES)


def _stressed(
    advice: xr.Dataset, network_flags: NetworkFlags, network: pgr.Network, game: dict[str, Any]
) -> tuple[xr.Dataset, list[str]]:
    """The advice with its stress table, and why that lacks any row."""
    from .._game.rulebook import fitted
    from .._studies.advice import scenarios
    from .._studies.advice.runs import Resources
    from .._studies.advice.stress import stressed

    rules = fitted(game["rules"], network)
    names, notes = scenarios.built_in(rules), []
    if network_flags.graph is not None and network.fit and network.fit.objective != "likelihood":
        names[scenarios.LIKELIHOOD_MAP] = scenarios.LIKELIHOOD_MAP
    if network.fit and network.fit.objective == "tree":
        if why_not := scenarios.why_not_shortest_paths(network):
            notes.append(why_not)
        else:
            names[scenarios.SHORTEST_PATHS] = scenarios.SHORTEST_PATHS
    resources = Resources.checked(game["threads"], game["progress"], game["client"])
    return stressed(advice, network, rules, names, resources), notes


def _save(
    advice: xr.Dataset,
    summary: dict[str, Any],
    network: pgr.Network,
    outputs: tuple[Path, ...],
    output_map: Path | None,
) -> None:
    for path in outputs:
        if path.suffix.lower() == ".html":
            from .._reports.advice import page

            page.write(path, advice, summary, network, _command_line(summary["seed"]))
            note(f"wrote {path}")
        else:
            _outputs.save_result(advice, path)
    _outputs.save_map(network, output_map)


def _command_line(seed: int) -> str:
    context = click.get_current_context()
    drawn = ["--seed", str(seed)] if context.params["seed"] is None else []
    return command_line(["pgr", "recruit", *drawn, *context.meta["arguments"]])
