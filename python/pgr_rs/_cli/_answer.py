"""What a sweep says: the critical masses, and the smallest start that mostly worked."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import pgr_rs as pgr

from .._support.wording import counted
from . import _caveats, _game
from ._printing import Summary, number, table, wrapped
from ._source import Source, title

if TYPE_CHECKING:
    import xarray as xr

#: By γ, or under None if there is only one.
Networks: TypeAlias = "Mapping[float | None, pgr.H2 | pgr.Network]"

_RELIABLE = 0.9
_NAMED_HUBS = 5
_WHERE = {
    "random": "anywhere",
    "clustered": "neighbours on the map",
    "sector": "one sector of the map",
    "hubs": "the nodes with most links",
    "earners": "the nodes with the highest income",
}


def summary(
    grid: xr.Dataset, confidence: float, networks: Networks, source: Source, threads: int | None
) -> Summary:
    parameters = json.loads(grid.attrs["parameters"])
    del parameters["network"]
    answers = []
    varied = parameters.get("vary", {})
    for gamma, network in networks.items():
        for places in itertools.product(*(range(len(values)) for values in varied.values())):
            part = grid if gamma is None else grid.sel(network=gamma)
            part = part.isel(dict(zip(varied, places, strict=True)))
            setting = {name: varied[name][at] for name, at in zip(varied, places, strict=True)}
            described = source.describe(network)
            described |= {name: value for name, value in setting.items() if name in described}
            found = (
                _of_one_start(part)
                if "c0" not in part.dims
                else _of_grid(part, confidence, network, setting.get("n"))
            )
            answers.append({"network": described, "varied": setting, **found})
    if "cooperators" in parameters:
        parameters["cooperators"] = sum(parameters["cooperators"])
    first = next(iter(networks.values()))
    caveats, of_map = _caveats.of_graph(source, first), []
    # With several models, no one map stands for all.
    one_map = isinstance(first, pgr.Network) or (len(networks) == 1 and not varied)
    if one_map and not grid["functional"].any():
        of_map = _caveats.of_runs(source, first, grid, threads, varied)
    return {
        "caveats": caveats + of_map,
        "map_delivers_too_little": bool(of_map),
        "seed": int(grid.attrs["seed"]),
        "parameters": parameters,
        "confidence": confidence,
        "networks": answers,
    }


def _of_grid(
    grid: xr.Dataset, confidence: float, network: pgr.H2 | pgr.Network, varied_n: int | None
) -> dict[str, Any]:
    from .._game.engine import most_nodes

    masses = list(_masses(grid, confidence, varied_n or most_nodes(network)))
    refusers = json.loads(grid.attrs["parameters"]).get("rules", {}).get("refusers")
    n_nodes = network.n_nodes if isinstance(network, pgr.Network) else None
    return {
        "critical_mass": masses,
        "best": [_best(b, masses, n_nodes, sum(refusers or ())) for b in grid["b"].values.tolist()],
        "hubs": _hubs(network, refusers) if isinstance(network, pgr.Network) else None,
    }


def _of_one_start(grid: xr.Dataset) -> dict[str, Any]:
    shares = zip(grid["b"].values.tolist(), grid["p_functional"].values.tolist(), strict=True)
    return {"outcomes": [{"b": b, "p_functional": share} for b, share in shares]}


def _masses(grid: xr.Dataset, confidence: float, n_nodes: int) -> Iterator[dict[str, Any]]:
    estimates = pgr.critical_mass(grid, confidence=confidence)
    shares = grid["p_functional"].sortby("c0")
    for b in grid["b"].values.tolist():
        for placement in grid["placement"].values.tolist():
            estimate = estimates.sel(b=b, placement=placement)
            curve = shares.sel(b=b, placement=placement)
            reliable = its_share = None
            for c0, share in zip(curve["c0"].values[::-1], curve.values[::-1], strict=True):
                if share < _RELIABLE:
                    break
                reliable, its_share = float(c0), float(share)
            # Without a crossing the whole monotone fit, which keeps the mean, is on one side.
            side = "below" if curve.values.mean() > 0.5 else "above"
            outside = side if math.isnan(estimate["threshold"]) else None
            level = float(curve["c0"][0] if outside == "below" else estimate["threshold"])
            at_most = None
            if level * n_nodes < 1 and placement != "sector":
                at_most = _nodes(min(c0 for c0 in curve["c0"].values if c0 >= level), n_nodes)
            yield {
                "b": b,
                "placement": placement,
                **{name: float(estimate[name]) for name in ("threshold", "low", "high")},
                "outside_grid": outside,
                "nodes_at_most": at_most,
                "reliable_c0": reliable,
                "reliable_p_functional": its_share,
            }


def _nodes(c0: float, n_nodes: int) -> int:
    return math.floor(c0 * n_nodes + 0.5)


def _best(
    b: float, masses: list[dict[str, Any]], n_nodes: int | None, n_refusers: int
) -> dict[str, Any]:
    """The placement that worked in nine of ten of these runs with the fewest first adopters."""

    def cost(mass: dict[str, Any]) -> tuple[float, float]:
        return mass["reliable_c0"], 0 if mass["outside_grid"] else mass["threshold"]

    working = [mass for mass in masses if mass["b"] == b and mass["reliable_c0"] is not None]
    if not working:
        return {"b": b, "placement": None, "c0": None, "adopters": None, "p_functional": None}
    best = min(working, key=cost)
    c0 = best["reliable_c0"]
    # A sector holds a share of the circle, not a fixed number of nodes.
    adopters = None
    if n_nodes is not None and best["placement"] != "sector":
        adopters = min(_nodes(c0, n_nodes), n_nodes - n_refusers)
    found = {"placement": best["placement"], "c0": c0, "adopters": adopters}
    return {"b": b, **found, "p_functional": best["reliable_p_functional"]}


def _hubs(network: pgr.Network, refusers: list[int] | None) -> list[str]:
    order = (-network.degree).argsort(kind="stable")
    willing = (node for node in order.tolist() if not (refusers and refusers[node]))
    return [str(network.labels[node]) for node in itertools.islice(willing, _NAMED_HUBS)]


def lines(summary: Summary) -> Iterator[str]:
    game = summary["parameters"]
    cells = math.prod(len(game[axis]) for axis in ("b", "c0", "placement") if axis in game)
    yield (
        f"Sweep:   {counted(cells, 'cell')}, {counted(game['realizations'], 'realization')}, "
        f"{_game.described(game)}{counted(game['rounds'], 'round')}, seed {summary['seed']}"
    )
    for index, answer in enumerate(summary["networks"]):
        if index:
            yield ""
        yield f"Network: {title(answer['network'])}"
        if answer["varied"]:
            yield f"With:    {_game.setting(answer['varied'])}"
        yield ""
        if "outcomes" in answer:
            yield f"From {counted(game['cooperators'], 'named cooperator')}"
            shares = [(f"{row['b']:g}", f"{row['p_functional']:.0%}") for row in answer["outcomes"]]
            yield from table([("b", "runs that ended functional"), *shares])
            continue
        yield (
            "Critical mass: the share of first adopters at which half of the runs end functional "
            f"({100 * summary['confidence']:g}% interval)"
        )
        yield from _mass_table(answer["critical_mass"], game)
        yield ""
        if summary["map_delivers_too_little"]:
            yield "No start on this grid works; see the map's deliveries above."
        else:
            yield from _smallest_starts(answer, game)


def _mass_table(masses: list[dict[str, Any]], game: dict[str, Any]) -> Iterator[str]:
    edges = {"below": f"{min(game['c0']):g} or less", "above": f"{max(game['c0']):g} or more"}
    rows = {b: [f"{b:g}"] for b in game["b"]}
    for mass in masses:
        if (nodes := mass["nodes_at_most"]) is not None:
            rows[mass["b"]].append(counted(nodes, "node") + " or fewer" * (nodes > 1))
            continue
        if mass["outside_grid"]:
            rows[mass["b"]].append(edges[mass["outside_grid"]])
            continue
        style = ".3f" if mass["threshold"] >= 0.01 else ".4f"
        threshold, low, high = (
            "?" if mass[name] is None else format(mass[name], style)
            for name in ("threshold", "low", "high")
        )
        rows[mass["b"]].append(f"{threshold} ({low} to {high})")
    return table([["b", *game["placement"]], *rows.values()])


def _smallest_starts(answer: dict[str, Any], game: dict[str, Any]) -> Iterator[str]:
    chosen, runs = [best["placement"] for best in answer["best"]], game["realizations"]
    worked = f"worked in {_RELIABLE:.0%} or more of its {counted(runs, 'run')}"
    compared = f"Placements compared: {', '.join(game['placement'])}."
    if not any(chosen):
        yield from wrapped(f"No start on this grid {worked}; try a larger --b or --c0. {compared}")
        return
    yield f"The smallest start on this grid that {worked}"
    rows = [("b", "first adopters", "functional", "where")]
    for best in answer["best"]:
        placement, size = best["placement"], number(best["c0"], "g")
        if best["adopters"] is not None:
            size = f"{counted(best['adopters'], 'node')} (c0 = {size})"
        elif placement:
            size = f"c0 = {size}"
        hits = f"{round(best['p_functional'] * runs):,} of {runs:,}" if placement else "-"
        where = f"{placement}: {_WHERE[placement]}" if placement else "none worked"
        rows.append((f"{best['b']:g}", size, hits, where))
    yield from table(rows)
    yield ""
    if any(best["c0"] == 1 for best in answer["best"]):
        yield "At c0 = 1 nobody has a defector to copy, so imitation keeps any reward working."
    if "hubs" in chosen and answer["hubs"]:
        yield f"The nodes with most links begin: {', '.join(answer['hubs'])}"
    yield from wrapped(
        f"{compared} These runs also chose the starts, so fresh ones may do worse. "
        "'pgr recruit' names the nodes of a given network, and tests them on fresh runs."
    )
