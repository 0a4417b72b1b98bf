"""`pgr simulate`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click import option

import pgr_rs as pgr

from . import _game, _options, _outputs, _values
from ._command import command
from ._network_flags import NetworkFlags
from ._options import refuse
from ._printing import note, report
from ._routing_flags import network_files

if TYPE_CHECKING:
    import xarray as xr


@command
@_options.file
@option("--b", type=float, required=True, help="The reward for a delivery. A hop costs 1.")
@option("--c0", type=float, help="The share of recruits, who cooperate in round 0.")
@option("--placement", help=f"Where they are: {_options.PLACEMENTS}.  [default: random]")
@_options.path("--cooperators", help="In place of --c0: their names, one to a line.")
@_options.together(_game.rule_flags, _game.schedule_flags(realizations=1))
@_options.listed(
    "--snapshots",
    _values.integers,
    help="Rounds at which --output keeps every node's state, such as 0:499:10.",
)
@_options.together(_options.seed, _options.result_file, _options.as_json)
@_options.together(network_files(), _options.model(), _options.threads, _options.progress)
def simulate(output: Path | None, cooperators: Path | None, as_json: bool, **game: Any) -> None:
    """Play the game for one reward and one group of recruits.

    Without a FILE, each run plays on a fresh synthetic network.

    \b
    Examples:
      pgr simulate --b 25 --c0 0.3 --realizations 50 --seed 1
      pgr simulate air.edge --coordinates air.inf_coord --b 30 --c0 0.5
      pgr simulate --b 25 --c0 0.3 --snapshots 0:499:10 -o run.nc
    """
    from .._reports import runs

    network_flags = NetworkFlags(game)
    rules = _game.RuleFlags(game, network_flags)
    _check(game, network_flags, cooperators, output)
    _outputs.check(
        output,
        {**network_flags.inputs, **rules.inputs, "--cooperators": cooperators},
        _outputs.RESULT,
    )

    network = network_flags.load(game["threads"], game["progress"])
    if cooperators is not None and isinstance(network, pgr.Network):
        game["cooperators"] = network_flags.nodes_in(cooperators, network)
    game["rules"] = rules.on(network)
    run = pgr.simulate(network, **{name: v for name, v in game.items() if v is not None})
    try:
        _outputs.save_result(_part_to_save(run, output), output)
    finally:  # a full disk must not take the summary too
        report(
            runs.summary(run, network, network_flags.origin, game["threads"]), as_json, runs.lines
        )


def _check(
    game: dict[str, Any], network_flags: NetworkFlags, cooperators: Path | None, output: Path | None
) -> None:
    """Find mistakes before a large network is read and mapped."""
    from .._game import setup

    if cooperators is not None:
        refuse({name: game[name] for name in ("c0", "placement")}, "does not go with --cooperators")
    elif game["c0"] is None:
        raise click.UsageError("give --c0, the share of recruits, such as --c0 0.3")
    else:
        setup.check_c0(game["c0"])
    if network_flags.edges is None:
        refuse({"cooperators": cooperators}, "needs --edges")
    if output is None:
        refuse({"snapshots": game["snapshots"]}, "needs --output, which keeps them")
    if game["placement"] is not None:
        setup.check_placement(game["placement"])
    setup.check_b(game["b"])
    _game.schedule(game)


def _part_to_save(run: xr.Dataset, output: Path | None) -> xr.Dataset:
    if output is not None and output.suffix.lower() == ".csv" and "snapshot" in run.dims:
        note("a CSV is one table, so it gets the snapshots; .nc keeps the time series too")
        return run[[name for name in ("cooperator", "payoff", "r", "theta") if name in run]]
    return run
