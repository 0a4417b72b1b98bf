"""What a result of `simulate` says: how many runs were functional, and their means."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING

from .._results.settling import count_between
from .._support.binomial import lower_bound, upper_bound
from .._support.wording import counted
from .headings import network_lines, rules_in_words
from .layout import Summary, number, table
from .origin import Origin, Subject

if TYPE_CHECKING:
    import xarray as xr

_FIGURES = ("success", "cooperation", "hops")


def summary(run: xr.Dataset, network: Subject, origin: Origin, threads: int | None) -> Summary:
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
        "caveats": origin.graph_caveats(network) + origin.run_caveats(network, run, threads),
        "seed": int(run.attrs["seed"]),
        "network": origin.describe(network),
        "parameters": parameters,
        "p_functional": hits / (hits + misses),
        "p_functional_low": lower_bound(hits, hits + misses, 0.975),
        "p_functional_high": upper_bound(hits, hits + misses, 0.975),
        "states": states,
        "functional": functional.tolist(),
        **{f"stationary_{name}": run[f"stationary_{name}"].values.tolist() for name in _FIGURES},
        "unsettled": count_between(run),
    }


def lines(summary: Summary) -> Iterator[str]:
    game, states = summary["parameters"], summary["states"]
    if game["c0"] is None:
        start = counted(game["cooperators"], "named cooperator")
    else:
        start = "c0 = {c0:g} ({placement})".format(**game)
    yield from network_lines(summary["network"])
    yield (
        f"Game:    b = {game['b']:g}, {start}, {rules_in_words(game)}"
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
