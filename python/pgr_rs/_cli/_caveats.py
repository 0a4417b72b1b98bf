"""What a reader must know beside an answer: of the network, and of the runs."""

from __future__ import annotations

import json
import shlex
from collections.abc import Container, Iterable
from typing import TYPE_CHECKING, Any

import pgr_rs as pgr

from .._support.wording import counted
from ._printing import note
from ._source import Source

if TYPE_CHECKING:
    import xarray as xr

_SMALL_PART = 0.75
_PAIRS = 10_000
_MOST_NETWORKS = 10
#: Mean cooperation between the two states, in which runs on the paper's networks do not stay.
_BETWEEN = (0.1, 0.75)
#: A cell's result is in doubt from this share of such runs.
_DOUBTFUL = 0.05


def of_graph(source: Source, network: pgr.H2 | pgr.Network) -> list[str]:
    """That the graph falls apart, as one does that was read wrongly."""
    if source.edges is None or not isinstance(network, pgr.Network):
        return []
    read = source.nodes_read or network.n_nodes
    largest = int(network._native.in_largest_component().sum())
    if largest >= _SMALL_PART * read:
        return []
    effect = (
        "What follows is about that part alone"
        if source.nodes_read
        else "No message crosses to the rest"
    )
    return [
        f"The largest connected part has only {largest:,} of the {read:,} nodes in "
        f"{source.edges}. {effect}. If the network should be connected, check how the file is read."
    ]


def of_map(
    source: Source, network: pgr.Network, threads: int | None, rules: Container[str] = ()
) -> list[str]:
    """That the map delivers too little. `rules` are the fields that differ from the paper's."""
    if (success := _success(network, threads)) > 0.5:
        return []
    return [_too_little(source, f"This map delivers only {success:.0%}", rules)]


def of_runs(
    source: Source,
    network: pgr.H2 | pgr.Network,
    result: xr.Dataset,
    threads: int | None,
    varied: Iterable[str] = (),
) -> list[str]:
    """The same for a result. The networks of a model differ widely, so its own are measured."""
    rules = [*json.loads(result.attrs["parameters"]).get("rules", ()), *varied]
    if isinstance(network, pgr.Network):
        return of_map(source, network, threads, rules)
    best, count = 0.0, min(result.sizes["realization"], _MOST_NETWORKS)
    for realization in range(count):
        drawn = network.generate(int(result.attrs["seed"]), realization, threads)
        if (best := max(best, _success(drawn, threads))) > 0.5:
            return []
    finding = f"The best of the first {count} networks of these runs delivers only {best:.0%}"
    if count == 1:
        finding = f"The network of this run delivers only {best:.0%}"
    return [_too_little(source, finding, rules)]


def of_network(source: Source, network: pgr.Network, threads: int | None) -> list[str]:
    return of_graph(source, network) + of_map(source, network, threads)


def _success(network: pgr.Network, threads: int | None) -> float:
    if network.fit is not None and network.fit.objective == "tree":
        return 1
    pairs: Any = "all" if network.n_nodes <= _PAIRS else _PAIRS
    return pgr.navigability(network, pairs=pairs, seed=0, threads=threads).success_rate


def _too_little(source: Source, finding: str, rules: Container[str]) -> str:
    way_out = "--objective tree gives a map on which every message arrives"
    if source.nodes_read is None:
        file = "FILE" if source.edges is None else shlex.quote(str(source.edges))
        remap = f"pgr embed {file} --objective tree -o tree.txt"
        way_out = f"'{remap}' makes a map on which every message arrives"
    weighted = "sends" in rules or "receives" in rules
    verdict = "Your traffic may fare otherwise" if weighted else "No reward mends that"
    return (
        f"{finding} of messages between random nodes even if all cooperate, and a functional run "
        f"needs over half. {verdict}; {way_out}."
    )


def warn_of_unsettled(result: xr.Dataset, map_fails: bool) -> int:
    """Count the runs that lie between the two states, and warn if they weigh in some cell."""
    parameters, cooperation = json.loads(result.attrs["parameters"]), result.stationary_cooperation
    refusers = parameters.get("rules", {}).get("refusers")
    willing = 1 - sum(refusers) / len(refusers) if refusers else 1
    between = (cooperation > _BETWEEN[0] * willing) & (cooperation < _BETWEEN[1] * willing)
    by_cell, runs = between.sum("realization"), result.sizes["realization"]
    if not map_fails and (doubtful := int((by_cell >= _DOUBTFUL * runs).sum())):
        found = f"{int(by_cell.max()):,} of {counted(runs, 'run')}"
        if by_cell.size > 1:
            found = f"in {doubtful:,} of {by_cell.size:,} cells, up to {found}"
        note(
            f"warning: {found} lay between cooperation and collapse, and may not have settled by "
            f"round {parameters['rounds']:,}; --rounds {10 * parameters['rounds']} would show"
        )
    return int(between.sum())
