"""The advice as plain values: the command's JSON, from which its text and its page are made."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..._networks.network import Network
from ..._results.income import at_a_loss, richest_tenth
from ..layout import Summary
from ..origin import Origin

if TYPE_CHECKING:
    import xarray as xr


def summarised(
    advice: xr.Dataset, network: Network, origin: Origin, stress_notes: Sequence[str] = ()
) -> Summary:
    parameters = json.loads(advice.attrs["parameters"])
    del parameters["network"]
    caveats = origin.graph_caveats(network)
    if advice["adopters"].isnull().all():
        caveats += origin.map_caveats(network, None, parameters["rules"])
    return {
        "caveats": caveats,
        "seed": int(advice.attrs["seed"]),
        "network": origin.describe(network),
        "parameters": parameters,
        "delivered": _number(advice["delivered"]),
        "break_even": _number(advice["break_even"]),
        "stress_runs": int(advice.get("stress_runs", 0)),
        "stress_notes": list(stress_notes),
        "advice": [_of_reward(advice.isel(b=row), network) for row in range(advice.sizes["b"])],
    }


def _of_reward(own: xr.Dataset, network: Network) -> dict[str, Any]:
    priority, income = own["priority"].values, own["income"].values
    nodes = sorted(priority.nonzero()[0].tolist(), key=priority.__getitem__)
    stressed = {}
    if "p_stressed" in own:
        shares = map(_number, own["p_stressed"].values)
        stressed = dict(zip(own["scenario"].values.tolist(), shares, strict=True))
    return {
        "b": float(own["b"]),
        "adopters": None if own["adopters"].isnull() else len(nodes),
        "recruits": own["label"].values[nodes].tolist(),
        "recruit_names": [network._directory.shown(node) for node in nodes],
        "placement": own["placement"].item() or None,
        "p_functional": _number(own["p_functional"]),
        "low": _number(own["low"]),
        "runs": int(own["runs"]),
        "reason": own["reason"].item() or None,
        "richest_tenth": richest_tenth(income),
        "at_a_loss": at_a_loss(income),
        "stressed": stressed,
    }


def _number(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None
