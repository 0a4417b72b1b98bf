"""The stress table: the same recruits when one assumption is wrong."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..._results.income import total
from ..._support.arrays import Floats
from ..._support.progress import progress_bar
from .runs import Conditions, Player, Start
from .scenarios import Scenario

if TYPE_CHECKING:
    import xarray as xr

RUNS = 100
#: A row, and a scenario's name or the recruit that refuses. Two scenarios often pick the same one.
_Case = tuple[int, str | int]


def with_table(advice: xr.Dataset, by_name: Mapping[str, Scenario], player: Player) -> xr.Dataset:
    """The advice, and how its recruits fare in each scenario."""
    starts = _starts(advice)
    shares, means = np.full((2, advice.sizes["b"], len(by_name)), np.nan)
    progress = player.resources.progress
    found: dict[_Case, Floats] = {}
    with progress_bar(progress, total=RUNS * len(by_name), label="stress") as advance:
        for column, (name, (conditions, _)) in enumerate(by_name.items()):
            cases = _cases(name, conditions, starts)
            new = {case: starts[row] for row, case in cases.items() if case not in found}
            played = player.reporting_to(advance).successes(conditions, list(new.values()), RUNS)
            found.update(zip(new, played, strict=True))
            for row, case in cases.items():
                shares[row, column] = np.count_nonzero(found[case] > player.min_success) / RUNS
                means[row, column] = total(found[case]) / RUNS
    parameters = json.loads(advice.attrs["parameters"])
    parameters["stress"] = {name: scenario.recorded for name, scenario in by_name.items()}
    by_cell = ("b", "scenario")
    return (
        advice.assign(
            p_stressed=(by_cell, shares), success_stressed=(by_cell, means), stress_runs=RUNS
        )
        .assign_coords(scenario=np.array(list(by_name), dtype=object))
        .assign_attrs(parameters=json.dumps(parameters, allow_nan=False))
    )


def _cases(name: str, conditions: Conditions, starts: Mapping[int, Start]) -> dict[int, _Case]:
    if not (holdout := conditions.holdout):
        return {row: (row, name) for row in starts}
    # A start of no nodes has none that could refuse.
    return {row: (row, holdout(nodes)) for row, (_, nodes) in starts.items() if len(nodes)}


def _starts(advice: xr.Dataset) -> dict[int, Start]:
    """By row, of the rewards that have recruits."""
    starts = {}
    for row in np.flatnonzero(advice["adopters"].notnull()).tolist():
        priority = advice["priority"].values[row]
        nodes = np.flatnonzero(priority).astype(np.uint32)
        starts[row] = (float(advice["b"].values[row]), nodes[np.argsort(priority[nodes])])
    return starts
