"""The stress table: the same recruits when one assumption is wrong."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..._game.rules import Rules
from ..._game.setup import Schedule
from ..._networks.network import Network
from ..._support.progress import progress_bar
from .runs import Conditions, Resources, RunCounter, Start
from .scenarios import Scenario, scenarios

if TYPE_CHECKING:
    import xarray as xr

RUNS = 100


def stressed(
    advice: xr.Dataset, network: Network, rules: Rules, stress: object, resources: Resources
) -> xr.Dataset:
    """Advice for this network and its fitted rules, with the table of `recruit` for `stress`."""
    return with_table(advice, scenarios(stress, network, rules, resources), resources)


def with_table(
    advice: xr.Dataset, by_name: Mapping[str, Scenario], resources: Resources
) -> xr.Dataset:
    """The advice, and how its recruits fare in each scenario."""
    if not by_name:
        return advice
    parameters = json.loads(advice.attrs["parameters"])
    schedule = Schedule(parameters["rounds"], parameters["burn_in"], int(advice.attrs["seed"]))
    starts = {}
    for row in np.flatnonzero(advice["adopters"].notnull()).tolist():
        priority = advice["priority"].values[row]
        nodes = np.flatnonzero(priority).astype(np.uint32)
        starts[row] = (parameters["b"][row], nodes[np.argsort(priority[nodes])])
    shares = np.full((advice.sizes["b"], len(by_name)), np.nan)
    with progress_bar(resources.progress, total=RUNS * len(by_name), label="stress") as advance:
        counter = RunCounter(schedule, resources, advance)
        for column, scenario in enumerate(by_name.values()):
            for row, share in _shares(scenario, starts, counter).items():
                shares[row, column] = share
    parameters["stress"] = {name: scenario.recorded for name, scenario in by_name.items()}
    return (
        advice.assign(p_stressed=(("b", "scenario"), shares), stress_runs=RUNS)
        .assign_coords(scenario=np.array(list(by_name), dtype=object))
        .assign_attrs(parameters=json.dumps(parameters, allow_nan=False))
    )


def _shares(
    scenario: Scenario, starts: Mapping[int, Start], counter: RunCounter
) -> dict[int, float]:
    """The share of functional runs, by row. A start of no nodes has no first one to refuse."""
    by_refuser: dict[int | None, list[int]] = {}
    for row, (_, nodes) in starts.items():
        if len(nodes) or not scenario.first_refuses:
            by_refuser.setdefault(int(nodes[0]) if scenario.first_refuses else None, []).append(row)
    if not by_refuser:
        counter.advance(RUNS)
        return {}
    conditions = Conditions.of(scenario.network, scenario.rules, counter.resources.threads)
    shares = {}
    part = dataclasses.replace(
        counter, advance=lambda runs: counter.advance(runs / len(by_refuser))
    )
    for refuser, rows in by_refuser.items():
        refuses = np.zeros(scenario.network.n_nodes, dtype=bool)
        if scenario.rules.refusers is not None:
            refuses |= np.asarray(scenario.rules.refusers)
        if refuser is not None:
            refuses[refuser] = True
        rules = dataclasses.replace(scenario.rules, refusers=refuses if refuses.any() else None)
        if rules.demand == "gateways" and refuses[np.asarray(rules.gateways)].all():
            shares.update(dict.fromkeys(rows, 0.0))  # no node has anyone to talk to
            part.advance(RUNS)
            continue
        willing = [(b, nodes[~refuses[nodes]]) for b, nodes in (starts[row] for row in rows)]
        hits = part.count(dataclasses.replace(conditions, rules=rules), willing, range(RUNS))
        shares.update({row: own / RUNS for row, own in zip(rows, hits, strict=True)})
    return shares
