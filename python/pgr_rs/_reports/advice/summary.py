"""The advice as plain values: the command's JSON, from which its text and its page are made.

Advice that an earlier version saved lacks some variables. Their values here are None.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._networks.network import Network
from ..._results.income import at_a_loss, richest_tenth
from .. import key_nodes
from ..layout import Summary
from ..origin import Origin, Subject
from ..plain_words import node_names

if TYPE_CHECKING:
    import xarray as xr

#: How many of those who earn most, and who lose most, are named.
_NAMED = 5


def summarised(advice: xr.Dataset, network: Subject, origin: Origin) -> Summary:
    parameters = json.loads(advice.attrs["parameters"])
    del parameters["network"]
    caveats, names = origin.graph_caveats(network), node_names(advice)
    if advice["adopters"].isnull().all() and isinstance(network, Network):
        caveats += origin.map_caveats(network, None, parameters["rules"])
    rewards = [_of_reward(own, names) for own in by_reward(advice)]
    recommended = _number(advice.get("recommended"))
    return {
        "caveats": caveats,
        "seed": int(advice.attrs["seed"]),
        "network": origin.describe(network),
        "parameters": parameters,
        "recommended": recommended,
        "recommended_rule": advice.attrs.get("recommended_rule"),
        "agreed_names": [names[node] for node in np.flatnonzero(advice.get("agreed", ()))],
        "refuser_names": [names[node] for node in np.flatnonzero(advice.get("refuser", ()))],
        "delivered": _number(advice["delivered"]),
        "break_even": _number(advice["break_even"]),
        "stress_runs": int(advice.get("stress_runs", 0)),
        "stress_notes": [note] if (note := advice.attrs.get("stress_note")) else [],
        "advice": rewards,
        "key_runs": int(advice.get("key_runs", 0)),
        "key_nodes": _key_nodes(advice, names),
        "commitment": _commitment(advice),
    }


def by_reward(advice: xr.Dataset) -> list[xr.Dataset]:
    if "b" not in advice.dims:
        return [advice]
    return [advice.isel(b=row) for row in range(advice.sizes["b"])]


def _of_reward(own: xr.Dataset, names: Sequence[str]) -> dict[str, Any]:
    priority, income, labels = (own[name].values for name in ("priority", "income", "label"))
    nodes = sorted(priority.nonzero()[0].tolist(), key=priority.__getitem__)
    nobody = np.zeros(len(names), dtype=bool)
    agreed, refuses = (own[key].values if key in own else nobody for key in ("agreed", "refuser"))
    busiest = None
    if nodes and "forwarded" in own:
        busiest = names[nodes[own["forwarded"].values[nodes].argmax()]]

    def with_income(order: Iterable[int], sign: int) -> list[dict[str, Any]]:
        return [
            {"label": labels[node], "name": names[node], "income": float(income[node])}
            for node in order
            if sign * income[node] > 0
        ]

    return {
        "b": float(own["b"]),
        "adopters": None if own["adopters"].isnull() else len(nodes),
        "recruits": labels[nodes].tolist(),
        "recruit_names": [names[node] for node in nodes],
        "to_persuade": [names[node] for node in nodes if not agreed[node]],
        "busiest_recruit": busiest,
        "p_functional": _number(own["p_functional"]),
        "low": _number(own["low"]),
        "runs": int(own["runs"]),
        **{
            name: own[name].item() or None if name in own else None
            for name in ("placement", "reason", "lever", "binding")
        },
        "paid": _number(own.get("paid")),
        "gini": _number(own.get("gini")),
        "richest_tenth": richest_tenth(income),
        "at_a_loss": at_a_loss(income),
        "earn_most": with_income(np.argsort(-income, kind="stable")[:_NAMED], 1),
        "lose_most": with_income(np.argsort(income, kind="stable")[:_NAMED], -1),
        "recruits_at_a_loss": with_income(sorted(nodes, key=income.__getitem__), -1),
        "top_refuser_income": _number(income[refuses].max()) if refuses.any() else None,
        "stressed": _by_scenario(own, "p_stressed"),
        "success_stressed": _by_scenario(own, "success_stressed"),
    }


def _by_scenario(own: xr.Dataset, variable: str) -> dict[str, float | None]:
    if variable not in own:
        return {}
    scenarios, values = (own[name].values.ravel().tolist() for name in ("scenario", variable))
    return dict(zip(scenarios, map(_number, values), strict=True))


def _key_nodes(advice: xr.Dataset, names: Sequence[str]) -> list[dict[str, Any]]:
    if "key_at_once" not in advice:
        return []
    order = np.argsort(-advice["forwarded"].values, kind="stable")
    tried = order[advice["key_at_once"].notnull().values[order]]
    return key_nodes.rows(advice, names, tried.tolist(), prefix="key_")


def _commitment(advice: xr.Dataset) -> dict[str, Any] | None:
    if "committed_b" not in advice:
        return None
    adopters = _number(advice["committed_adopters"])
    return {
        "rounds": int(advice["committed_rounds"]),
        "b": _number(advice["committed_b"]),
        "adopters": None if adopters is None else int(adopters),
    }


def _number(value: Any) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
