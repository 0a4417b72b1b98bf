"""`pgr sweep`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from click import option

import pgr_rs as pgr

from .._game.rules import TABLE
from .._support.mistakes import wrong_value
from . import _game, _options, _outputs, _scheduler, _values
from ._command import command
from ._network_flags import MODEL_FLAGS, NetworkFlags
from ._options import refuse
from ._printing import report
from ._routing_flags import network_files

# Fine near 0, where a few hubs can be enough. 1 is left out: there nobody has a defector to copy.
SURVEY_C0 = "0,0.001,0.002,0.005,0.01,0.02,0.03,0.05,0.075,0.1:0.5:0.05,0.6:0.9:0.1"
SURVEY_B = "5:40:5"
SURVEY_PLACEMENTS = ("random", "clustered", "hubs")


@command
@_options.file
@_options.listed(
    "--b",
    _values.numbers,
    help=f"Rewards for a delivery. A hop costs 1.  [default: {SURVEY_B}]",
)
@_options.listed(
    "--c0",
    _values.numbers,
    help="Shares of recruits, who cooperate in round 0.  [default: 22 values from 0 to 0.9]",
)
@_options.listed(
    "--placement",
    _values.words,
    help=f"Where they are: {_options.PLACEMENTS}.  "
    f"[default: {','.join(SURVEY_PLACEMENTS)}; with --c0, random]",
)
@_options.path(
    "--cooperators", help="In place of --c0 and --placement: their names, one to a line."
)
@option(
    "--vary",
    type=_values.varied,
    multiple=True,
    metavar="FIELD=LIST",
    help="Try these values of a rule or of the synthetic network. It may be repeated.",
)
@_options.path(
    "--points",
    help="In place of the grid: a table with a row for each cell, and columns such as b and c0.",
)
@option("--times", is_flag=True, help="Also keep the rounds of takeover and collapse.")
@_options.together(_game.rule_flags, _game.schedule_flags(realizations=50))
@option("--confidence", default=0.95, show_default=True, help="The level of the intervals.")
@_options.path("--checkpoint", metavar="DIR", help="Keep finished work here, and resume from it.")
@_scheduler.flag
@_options.together(_options.seed, _options.result_file, _options.as_json, network_files())
@_options.together(_options.model(several=True), _options.threads, _options.progress)
def sweep(
    output: Path | None,
    cooperators: Path | None,
    points: Path | None,
    confidence: float,
    scheduler: str | None,
    as_json: bool,
    **game: Any,
) -> None:
    """Play a grid of rewards, shares of recruits and placements.

    Prints the critical masses: the share of recruits at which half of the runs end with most
    messages delivered. For named nodes and a tested promise, see pgr recruit. A LIST is
    written 10,20,30 or start:stop:step; 2:40:2 includes 40.

    \b
    Examples:
      pgr sweep links.txt
      pgr sweep --b 2:40:2 --c0 0.025:0.975:0.05 --placement random,sector -o grid.nc
      pgr sweep links.txt --fee 2 --vary update=imitate,best_response
      pgr sweep --gamma 2.1:2.9:0.2 --calibrate --realizations 200 --checkpoint study
      pgr sweep links.txt --points design.csv --times -o design.nc
    """
    from .._game.setup import EmptyStartWarning
    from .._reports import grid_summary, grid_text

    network_flags = NetworkFlags(game)
    rules = _game.RuleFlags(game, network_flags)
    flagged = rules.given | network_flags.model
    game["vary"] = _varied(game["vary"], flagged)
    if network_flags.edges is None:  # so that no model is made, and warned of, that is not played
        first = {name: values[0] for name, values in game["vary"].items() if name in MODEL_FLAGS}
        network_flags.model |= first | ({"gamma": [first["gamma"]]} if "gamma" in first else {})
    if cooperators is not None:
        refuse({name: game[name] for name in ("c0", "placement")}, "does not go with --cooperators")
        refuse(
            {"cooperators": cooperators if network_flags.edges is None else None}, "needs --edges"
        )
    surveys = not (game["c0"] or points or cooperators)
    if surveys:
        game["c0"] = _values.numbers(SURVEY_C0)
    game["placement"] = game["placement"] or (SURVEY_PLACEMENTS if surveys else "random")
    if points is None:
        game["b"] = game["b"] or _values.numbers(SURVEY_B)
    else:
        game["points"] = _points(points, flagged, network_flags)
    _check(game | {"cooperators": cooperators}, rules.without_files, confidence)
    inputs = {"--checkpoint": game["checkpoint"], "--cooperators": cooperators, "--points": points}
    _outputs.check(output, {**network_flags.inputs, **rules.inputs, **inputs}, _outputs.RESULT)

    with _scheduler.client(scheduler) as client, warnings.catch_warnings():
        if surveys:  # its finest shares are meant for large networks
            warnings.simplefilter("ignore", EmptyStartWarning)
        with warnings.catch_warnings():
            if game.get("points", {}).keys() & MODEL_FLAGS:  # the model is not played as it stands
                warnings.simplefilter("ignore", UserWarning)
            networks = _networks(network_flags, game["threads"], game["progress"])
        network = networks.get(None, networks)
        if cooperators is not None and isinstance(network, pgr.Network):
            game["cooperators"] = network_flags.nodes_in(cooperators, network)
        grid = pgr.sweep(network, **game, rules=rules.on(network), client=client)
    try:
        _outputs.save_result(grid, output)
    finally:  # a full disk must not take the summary too
        summary = grid_summary.summary(
            grid, confidence, networks, network_flags.origin, game["threads"]
        )
        report(summary, as_json, grid_text.lines)


def _varied(given: Sequence[tuple[str, list[object]]], fixed: Mapping[str, Any]) -> dict[str, Any]:
    varied: dict[str, list[object]] = {}
    for name, values in given:
        refuse({name: fixed.get(name)}, f"does not go with --vary {name}")
        varied.setdefault(name, []).extend(values)
    return varied


def _points(file: Path, flagged: Mapping[str, Any], network_flags: NetworkFlags) -> dict[str, Any]:
    try:
        points = pgr.read_points(file)
    except ValueError:  # --encoding may be meant for the network's file alone
        if network_flags.encoding is None or not file.is_file():
            raise
        points = pgr.read_points(file, encoding=network_flags.encoding)
    refuse({name: flagged.get(name) for name in points}, f"is also a column of {file}; keep one")
    if network_flags.edges is not None and (of_model := points.keys() & MODEL_FLAGS):
        raise wrong_value(
            f"{file}: the column {min(of_model)!r} describes a synthetic network, so it does not "
            "go with a network's file"
        )
    return points


def _check(game: dict[str, Any], rules: pgr.Rules, confidence: float) -> None:
    """Find mistakes before a large network is read and mapped."""
    from .._studies.points import Points
    from .._studies.study import Study
    from .._support import checks

    checks.real("confidence", confidence, above=0, below=1)
    cells = game | {"points": None, "cooperators": None}
    if "points" in game:
        Points.checked(game)
        cells |= {"b": 0, "c0": 0, "placement": "random"}
    # The model's fields depend on each other, and a demand on the network, so they are left out.
    cells["vary"] = {k: of for k, of in game["vary"].items() if k in TABLE and k != "demand"}
    cells["c0"] = cells["c0"] or 0
    Study.checked(pgr.H2(), rules, cells, _game.schedule(game), game["realizations"])


def _networks(
    network_flags: NetworkFlags, threads: int | None, progress: bool | None
) -> dict[float | None, pgr.H2 | pgr.Network]:
    if network_flags.edges is not None:
        return {None: network_flags.read(threads, progress)}
    gammas = network_flags.model.get("gamma", [pgr.H2.gamma])
    if len(set(gammas)) < len(gammas):
        raise wrong_value("--gamma repeats a value; give each value once")
    return {
        gamma if len(gammas) > 1 else None: pgr.H2(**network_flags.model | {"gamma": gamma})
        for gamma in gammas
    }
