"""The stress table: the same recruits when one assumption is wrong."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..._game.setup import Schedule
from ..._support.progress import progress_bar
from .runs import Arena, Means, Player, Start
from .scenarios import Scenario

if TYPE_CHECKING:
    import xarray as xr

RUNS = 100


def with_table(advice: xr.Dataset, scenarios: Mapping[str, Scenario], means: Means) -> xr.Dataset:
    """The advice, and how its recruits fare in each scenario."""
    if not scenarios:
        return advice
    parameters = json.loads(advice.attrs["parameters"])
    schedule = Schedule(parameters["rounds"], parameters["burn_in"], int(advice.attrs["seed"]))
    starts = {}
    for row in np.flatnonzero(advice["adopters"].notnull()).tolist():
        priority = advice["priority"].values[row]
        nodes = np.flatnonzero(priority).astype(np.uint32)
        starts[row] = (parameters["b"][row], nodes[np.argsort(priority[nodes])])
    shares = np.full((advice.sizes["b"], len(scenarios)), np.nan)
    with progress_bar(means.progress, total=RUNS * len(scenarios), label="stress") as advance:
        for column, scenario in enumerate(scenarios.values()):
            for row, share in _shares(scenario, starts, Player(schedule, means, advance)).items():
                shares[row, column] = share
    parameters["stress"] = {name: scenario.recorded for name, scenario in scenarios.items()}
    return (
        advice.assign(p_stressed=(("b", "scenario"), shares), stress_runs=RUNS)
        .assign_coords(scenario=np.array(list(scenarios), dtype=object))
        .assign_attrs(parameters=json.dumps(parameters, allow_nan=False))
    )


def _shares(scenario: Scenario, starts: Mapping[int, Start], player: Player) -> dict[int, float]:
    """The share of functional runs, by row. A start of no nodes has no first one to refuse."""
    by_refuser: dict[int | None, list[int]] = {}
    for row, (_, nodes) in starts.items():
        if len(nodes) or not scenario.first_refuses:
            by_refuser.setdefault(int(nodes[0]) if scenario.first_refuses else None, []).append(row)
    if not by_refuser:
        player.advance(RUNS)
        return {}
    arena, shares = Arena.of(scenario.network, scenario.rules, player.means.threads), {}
    part = dataclasses.replace(player, advance=lambda runs: player.advance(runs / len(by_refuser)))
    for refuser, rows in by_refuser.items():
        refuses = np.zeros(scenario.network.n_nodes, dtype=bool)
        if scenario.rules.refusers is not None:
            refuses |= np.asarray(scenario.rules.refusers)
        if refuser is not None:
            refuses[refuser] = True
        rules = dataclasses.replace(scenario.rules, refusers=refuses if refuses.any() else None)
        willing = [(b, nodes[~refuses[nodes]]) for b, nodes in (starts[row] for row in rows)]
        hits = part.count(dataclasses.replace(arena, rules=rules), willing, range(RUNS))
        shares.update({row: own / RUNS for row, own in zip(rows, hits, strict=True)})
    return shares
