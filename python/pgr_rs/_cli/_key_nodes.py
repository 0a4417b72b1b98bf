"""`pgr key-nodes`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click
from click import option

import pgr_rs as pgr

from . import _game, _options, _outputs
from ._command import command
from ._network_flags import NetworkFlags
from ._printing import report
from ._routing_flags import network_files


@command
@_options.file
@option("--b", type=float, required=True, help="The reward for a delivery. A hop costs 1.")
@option("--top", default=10, show_default=True, help="How many of the busiest nodes to try.")
@_game.rule_flags
@option("--rounds", default=500, show_default=True, help="Rounds in a run.")
@option("--realizations", default=100, show_default=True, help="Runs for each node.")
@_options.together(_options.seed, _options.result_file, _options.as_json)
@_options.together(network_files(default_objective="tree"), _options.threads, _options.progress)
def key_nodes(output: Path | None, as_json: bool, **game: Any) -> None:
    """Find whose leaving hurts, at once and in the long run.

    Each of the nodes that forward most quits in turn, once all others cooperate. Without
    --routing, a graph without coordinates gets a tree map, as in pgr recruit.

    \b
    Examples:
      pgr key-nodes links.txt --b 25
      pgr key-nodes meshviewer.json --routing cost --demand gateways --b 40 --top 5 -o key.csv
    """
    from .._game.setup import Schedule, check_b
    from .._reports import key_nodes as wording

    network_flags = NetworkFlags(game, default_objective="tree")
    if network_flags.edges is None:
        raise click.UsageError("give the FILE of your network; pgr generate writes a synthetic one")
    rules = _game.RuleFlags(game, network_flags)
    check_b(game["b"])
    Schedule.checked(game["rounds"], None, game["seed"])
    _outputs.check(output, {**network_flags.inputs, **rules.inputs}, _outputs.RESULT)

    network = network_flags.read(game["threads"], game["progress"])
    result = pgr.key_nodes(network, rules=rules.on(network), **game)
    try:
        _outputs.save_result(result, output)
    finally:  # a full disk must not take the summary too
        report(wording.summary(result, network, network_flags.origin), as_json, wording.lines)
