"""What a sweep says: the critical masses, and the smallest start that mostly worked."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._game.engine import most_nodes
from .._game.setup import CELL_CHECKS
from .._networks.network import Network
from .._results.critical_mass import critical_mass
from .._results.settling import count_between
from .._results.smallest_start import smallest_start
from .._support.mistakes import named, wrong_value
from . import grid_cells
from .layout import Summary
from .origin import Origin, Recorded, Subject

if TYPE_CHECKING:
    import xarray as xr

#: By their names in the sweep, or under None if there is only one.
Networks: TypeAlias = Mapping[Any, Subject]

_NAMED_HUBS = 5


def summary(
    grid: xr.Dataset, confidence: float, networks: Networks, origin: Origin, threads: int | None
) -> Summary:
    parameters = json.loads(grid.attrs["parameters"])
    del parameters["network"]
    answers = []
    varied, points = parameters.get("vary", {}), parameters.get("points", {})
    if points and not np.array_equal(grid.coords.get("point", ()), range(len(points["b"]))):
        raise wrong_value(
            named("result") + " has been cut or sorted along 'point'; a report needs it as it was"
        )
    for key, network in networks.items():
        for places in itertools.product(*(range(len(values)) for values in varied.values())):
            part = grid if key is None else grid.sel(network=key)
            part = part.isel(dict(zip(varied, places, strict=True)))
            setting = {name: varied[name][at] for name, at in zip(varied, places, strict=True)}
            described = origin.describe(network)
            described |= {name: value for name, value in setting.items() if name in described}
            described |= {name: None for name in points if name in described}
            if points:
                found = {"points": grid_cells.of_points(part, points)}
            elif "c0" in part.dims:
                found = _of_grid(part, confidence, network, setting.get("n"))
            else:
                found = _of_one_start(part)
            if "takeover" in part and not points:
                found["times"] = grid_cells.times_of_grid(part)
            answers.append({"network": described, "varied": setting, **found})
    if "cooperators" in parameters:
        parameters["cooperators"] = sum(parameters["cooperators"])
    first = next(iter(networks.values()))
    # With several models, no one map stands for all.
    settings = varied or {name: of for name, of in points.items() if name not in CELL_CHECKS}
    one_map = len(networks) == 1 and (isinstance(first, Network) or not settings)
    as_varied = grid.assign_attrs(parameters=json.dumps(parameters | {"vary": list(settings)}))
    of_map = origin.run_caveats(first, as_varied, threads) if one_map else []
    return {
        "caveats": origin.graph_caveats(first) + of_map,
        "map_delivers_too_little": bool(of_map),
        "seed": int(grid.attrs["seed"]),
        "parameters": parameters,
        "confidence": confidence,
        "networks": answers,
        "unsettled": count_between(grid),
    }


def _of_grid(
    grid: xr.Dataset, confidence: float, network: Subject, varied_n: int | None
) -> dict[str, Any]:
    most = network.n_nodes if isinstance(network, Recorded) else most_nodes(network)
    masses = list(_masses(grid, confidence, varied_n or most))
    refusers = json.loads(grid.attrs["parameters"]).get("rules", {}).get("refusers")
    n_nodes = most if isinstance(network, Network | Recorded) else None
    return {
        "critical_mass": masses,
        "best": [_best(b, masses, n_nodes, sum(refusers or ())) for b in grid["b"].values.tolist()],
        **_hubs(network, refusers),
    }


def _of_one_start(grid: xr.Dataset) -> dict[str, Any]:
    shares = zip(grid["b"].values.tolist(), grid["p_functional"].values.tolist(), strict=True)
    return {"outcomes": [{"b": b, "p_functional": share} for b, share in shares]}


def _masses(grid: xr.Dataset, confidence: float, n_nodes: int) -> Iterator[dict[str, Any]]:
    estimates, starts = critical_mass(grid, confidence=confidence), smallest_start(grid)
    shares = grid["p_functional"].sortby("c0")
    for b in grid["b"].values.tolist():
        for placement in grid["placement"].values.tolist():
            estimate = estimates.sel(b=b, placement=placement)
            curve = shares.sel(b=b, placement=placement)
            start = starts.sel(b=b, placement=placement)
            reliable, its_share = (
                None if start[name].isnull() else float(start[name])
                for name in ("c0", "p_functional")
            )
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
    """The placement that worked in nine of ten of these runs with the fewest recruits."""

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


def _hubs(network: Subject, refusers: list[int] | None) -> dict[str, list[str] | None]:
    if not isinstance(network, Network):
        return {"hubs": None, "hub_names": None}
    order = (-network.degree).argsort(kind="stable")
    willing = (node for node in order.tolist() if not (refusers and refusers[node]))
    nodes = list(itertools.islice(willing, _NAMED_HUBS))
    return {
        "hubs": [str(network.labels[node]) for node in nodes],
        "hub_names": [network._directory.shown(node) for node in nodes],
    }
