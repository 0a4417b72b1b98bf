"""`pgr recruit`."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click import option

import pgr_rs as pgr

from .._reports.layout import Summary, command_line
from . import _game, _options, _scheduler, _values
from ._advice_files import AdviceFiles
from ._command import Command, command
from ._network_flags import NetworkFlags
from ._options import refuse
from ._printing import note, report
from ._routing_flags import network_files
from ._trial_write import check_format_holds

if TYPE_CHECKING:
    import xarray as xr

    from .._reports.origin import Origin


@command
@_options.file
@_options.listed(
    "--b",
    _values.numbers,
    help="Rewards for a delivery. A hop costs 1.  [default: 2 to 8 times the break-even reward]",
)
@option(
    "--budget",
    type=int,
    help="The most nodes that you can recruit. Without --b, finds the least reward for so many.",
)
@_options.path(
    "--agreed",
    help="The nodes that have said yes: names, one to a line, or a table with a column agreed.",
)
@option(
    "--robust",
    is_flag=True,
    default=None,
    help="The advice must also hold if nodes compare earnings per link, switch for no reason now "
    "and then, or weigh their own gain.",
)
@_options.listed(
    "--robust-to",
    _values.words,
    help="In place of --robust: the scenarios in which it must hold, as per_link,busiest_refuses.",
)
@option(
    "--min-success",
    default=0.5,
    show_default=True,
    help="A run succeeds if more than this share of its messages arrives.",
)
@option("--goal", default=0.9, show_default=True, help="The share of runs that must succeed.")
@option("--confidence", default=0.95, show_default=True, help="How sure that must be.")
@_options.listed(
    "--placement",
    _values.words,
    help="Rank nodes by income (earners) or by links (hubs).  [default: the better of both]",
)
@_options.path("--ranking", help="In place of --placement: names, one to a line, best first.")
@option(
    "--stress/--no-stress",
    default=True,
    help="After the advice, try other assumptions, key nodes that quit, and a commitment.",
)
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
    agreed: Path | None,
    robust_to: list[str] | None,
    stress: bool,
    scheduler: str | None,
    as_json: bool,
    **game: Any,
) -> None:
    """Find what reward, and which nodes to recruit.

    Recommends a reward, and names the recruits with whom most messages end up delivered, as tested
    on fresh runs. Without --routing, a graph without coordinates gets a tree map, on which every
    message can arrive. A LIST is written 10,20,30 or start:stop:step.

    \b
    Examples:
      pgr recruit links.txt
      pgr recruit links.txt --b 25,50 -o advice.html -o names.csv --output-map map.txt
      pgr recruit meshviewer.json --routing cost --demand gateways --budget 25 --robust
      pgr recruit links.txt --budget 25 --agreed yes.txt --refusers no.txt --min-success 0.8
      pgr recruit links.txt --fee 2 --goal 0.95 --no-stress
    """
    network_flags = NetworkFlags(game, default_objective="tree")
    if network_flags.edges is None:
        raise click.UsageError("give the FILE of your network; pgr generate writes a synthetic one")
    rules = _game.RuleFlags(game, network_flags)
    _check(game, ranking, agreed, robust_to)
    inputs = {**network_flags.inputs, **rules.inputs, "--ranking": ranking, "--agreed": agreed}
    files = AdviceFiles(output, output_map, inputs)

    with _scheduler.client(scheduler) as client:
        network = network_flags.read(game["threads"], game["progress"])
        if output_map is not None:
            check_format_holds(network, output_map)
        if ranking is not None:
            game["ranking"] = pgr.read_ranking(ranking, network, encoding=network_flags.encoding)
        if agreed is not None:
            game["agreed"] = pgr.read_nodes(
                agreed, network, group="agreed", encoding=network_flags.encoding
            )
        game |= {
            "rules": rules.on(network),
            "client": client,
            "robust": robust_to or game["robust"],
        }
        given = {name: value for name, value in game.items() if value is not None}
        answer = _Answer(network, network_flags.origin, files, as_json, goes_on=stress)
        try:
            pgr.recruit(network, **given, thorough=stress, on_step=answer.take)
        finally:
            answer.finish()


class _Answer:
    """Prints each part of the advice as it comes, and saves all that is finished."""

    def __init__(
        self, network: pgr.Network, origin: Origin, files: AdviceFiles, as_json: bool, goes_on: bool
    ) -> None:
        self._network, self._origin, self._files = network, origin, files
        self._as_json, self._goes_on = as_json, goes_on
        self._advice: xr.Dataset | None = None

    def take(self, step: str, advice: xr.Dataset) -> None:
        from .._reports.advice import text

        self._advice = advice
        if not self._as_json:
            summary = self._summary()
            if step != "advice":
                summary["caveats"] = []  # they opened the answer
            report(summary, False, functools.partial(text.of_step, step))
        if step == "advice" and self._goes_on:
            for error in self._save():
                note(f"warning: {_worded(error)}; it is tried again at the end")

    def finish(self) -> None:
        from .._reports.advice import text

        if self._advice is None:
            return
        try:
            if errors := self._save():
                for error in errors[:-1]:
                    note(f"error: {_worded(error)}")
                raise errors[-1]
        finally:  # neither a full disk nor a closed pipe may take both
            if self._as_json:
                report(self._summary(), True, text.lines)

    def _summary(self) -> Summary:
        from .._reports.advice.summary import summarised

        assert self._advice is not None
        return summarised(self._advice, self._network, self._origin)

    def _save(self) -> list[Exception]:
        assert self._advice is not None
        return self._files.save(self._advice, self._network, self._write_page)

    def _write_page(self, path: Path) -> None:
        from .._reports.report import of_advice

        assert self._advice is not None
        summary = self._summary()
        of_advice(self._advice, summary, self._network, _command_line(summary["seed"])).save(path)


def _check(
    game: dict[str, Any], ranking: Path | None, agreed: Path | None, robust_to: list[str] | None
) -> None:
    """Find mistakes before a large network is read and mapped."""
    from .._studies.advice.orders import checked_budget, checked_placements
    from .._studies.advice.pass_mark import PassMark
    from .._studies.advice.recruit import checked_min_success, checked_rewards
    from .._studies.advice.scenarios import NAMES
    from .._support import checks

    if ranking is not None:
        refuse({"placement": game["placement"]}, "does not go with --ranking")
        ranking.stat()
    if agreed is not None:
        agreed.stat()
    for name in robust_to or ():
        refuse(
            {"robust": game["robust"]}, "does not go with --robust-to, which names all scenarios"
        )
        checks.choice("robust_to", name, NAMES)
    if game["placement"] is not None:
        checked_placements(game["placement"])
    if game["b"] is not None:
        checked_rewards(game["b"])
    checked_budget(game["budget"])
    checked_min_success(game["min_success"])
    PassMark.checked(game["goal"], game["confidence"])
    _game.schedule(game)


def _worded(error: Exception) -> str:
    running = click.get_current_context().command
    assert isinstance(running, Command)
    return running.text(error)


def _command_line(seed: int) -> str:
    context = click.get_current_context()
    drawn = ["--seed", str(seed)] if context.params["seed"] is None else []
    return command_line(["pgr", "recruit", *drawn, *context.meta["arguments"]])
