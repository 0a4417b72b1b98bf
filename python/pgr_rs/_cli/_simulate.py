"""`pgr simulate`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click import option

import pgr_rs as pgr

from .._support.wording import counted
from . import _caveats, _game, _options, _outputs, _values
from ._command import command
from ._printing import Summary, note, number, report, table
from ._source import Source, refuse, title

if TYPE_CHECKING:
    import xarray as xr

_FIGURES = ("success", "cooperation", "hops")


@command
@_options.file
@option("--b", type=float, required=True, help="The reward for a delivery. A hop costs 1.")
@option("--c0", type=float, help="The share of nodes that cooperate at the start.")
@option("--placement", help=f"Where they are: {_options.PLACEMENTS}.  [default: random]")
@_options.path("--cooperators", help="In place of --c0: their names, one to a line.")
@_options.together(_game.rule_flags, _game.schedule_flags(realizations=1))
@_options.listed(
    "--snapshots",
    _values.integers,
    help="Rounds at which --output keeps every node's state, such as 0:499:10.",
)
@_options.together(_options.seed, _options.result_file, _options.as_json)
@_options.together(_options.network_files(), _options.model(), _options.threads, _options.progress)
def simulate(output: Path | None, cooperators: Path | None, as_json: bool, **game: Any) -> None:
    """Play the game for one reward and one start.

    Without a FILE, each realization plays on a fresh synthetic network.

    \b
    Examples:
      pgr simulate --b 25 --c0 0.3 --realizations 50 --seed 1
      pgr simulate air.edge --coordinates air.inf_coord --b 30 --c0 0.5
      pgr simulate --b 25 --c0 0.3 --snapshots 0:499:10 -o run.nc
    """
    source = Source(game)
    rules = _game.RuleFlags(game, source)
    _check(game, source, cooperators, output)
    _outputs.check(
        output, {**source.inputs, **rules.inputs, "--cooperators": cooperators}, _outputs.RESULT
    )

    network = source.load(game["threads"], game["progress"])
    if cooperators is not None and isinstance(network, pgr.Network):
        game["cooperators"] = source.nodes_in(cooperators, network)
    game["rules"] = rules.on(network)
    run = pgr.simulate(network, **{name: v for name, v in game.items() if v is not None})
    try:
        _outputs.save_result(_part_to_save(run, output), output)
    finally:  # a full disk must not take the summary too
        of_map = []
        if not run["functional"].any():
            of_map = _caveats.of_runs(source, network, run, game["threads"])
        summary = {
            "caveats": _caveats.of_graph(source, network) + of_map,
            **_summary(run, source.describe(network)),
            "unsettled": _caveats.warn_of_unsettled(run, bool(of_map)),
        }
        report(summary, as_json, _lines)


def _check(
    game: dict[str, Any], source: Source, cooperators: Path | None, output: Path | None
) -> None:
    """Find mistakes before a large network is read and mapped."""
    from .._game import setup

    if cooperators is not None:
        refuse({name: game[name] for name in ("c0", "placement")}, "does not go with --cooperators")
    elif game["c0"] is None:
        raise click.UsageError("give --c0, the share of first cooperators, such as --c0 0.3")
    else:
        setup.check_c0(game["c0"])
    if source.edges is None:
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
        return run[["cooperator", "payoff", "r", "theta"]]
    return run


def _summary(run: xr.Dataset, network: dict[str, Any]) -> Summary:
    from .._results.binomial import lower_bound, upper_bound

    parameters = json.loads(run.attrs["parameters"])
    del parameters["network"]
    if parameters["cooperators"] is not None:
        parameters["cooperators"] = sum(parameters["cooperators"])
    functional = run["functional"].values
    hits, misses = int(functional.sum()), int((~functional).sum())
    states = {}
    for state, chosen in (("functional", functional), ("not_functional", ~functional)):
        runs = run.isel(realization=chosen)
        means = {name: float(runs[f"stationary_{name}"].to_pandas().mean()) for name in _FIGURES}
        states[state] = {"runs": int(chosen.sum()), **means}
    return {
        "seed": int(run.attrs["seed"]),
        "network": network,
        "parameters": parameters,
        "p_functional": hits / (hits + misses),
        "p_functional_low": lower_bound(hits, hits + misses, 0.975),
        "p_functional_high": upper_bound(hits, hits + misses, 0.975),
        "states": states,
        "functional": functional.tolist(),
        **{f"stationary_{name}": run[f"stationary_{name}"].values.tolist() for name in _FIGURES},
    }


def _lines(summary: Summary) -> Iterator[str]:
    game, states = summary["parameters"], summary["states"]
    if game["c0"] is None:
        start = counted(game["cooperators"], "named cooperator")
    else:
        start = "c0 = {c0:g} ({placement})".format(**game)
    yield f"Network: {title(summary['network'])}"
    yield (
        f"Game:    b = {game['b']:g}, {start}, {_game.described(game)}"
        f"{counted(game['rounds'], 'round')}, seed {summary['seed']}"
    )
    yield ""
    yield (
        f"{states['functional']['runs']:,} of {counted(game['realizations'], 'run')} ended "
        f"functional, with over half of the messages delivered: {summary['p_functional']:.0%} "
        f"(95% interval {summary['p_functional_low']:.0%} to {summary['p_functional_high']:.0%})."
    )
    yield ""
    rows = [
        (
            name.replace("_", " "),
            f"{state['runs']:,}",
            number(state["success"], ".1%"),
            number(state["cooperation"], ".1%"),
            number(state["hops"], ".2f"),
        )
        for name, state in states.items()
        if state["runs"]
    ]
    heading = f"means from round {game['burn_in']}"
    yield from table([(heading, "runs", "success", "cooperation", "hops"), *rows])
