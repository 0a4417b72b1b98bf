"""Advice as a table with a row for each recruit: most nodes are none, and would only be noise."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import xarray as xr

_OF_RECRUIT = ("priority", "label", "degree", "income")
_OF_REWARD = ("adopters", "placement", "p_functional", "low", "runs", "reason")
#: These follow, as far as the advice has them.
_MORE_OF_RECRUIT = ("name", "agreed", "revenue", "forwarded")
_MORE_OF_REWARD = ("paid", "binding", "lever")
_OF_SCENARIO = {"p_stressed": "stressed", "success_stressed": "success"}


def fits(result: xr.Dataset) -> bool:
    """Whether this is advice, whole or for some of its rewards."""
    whole = {"b", *_OF_RECRUIT, *_OF_REWARD} <= set(result.variables) and "node" in result.dims
    # Masking by node spreads what belongs to a reward over the nodes.
    unmasked = whole and not any("node" in result[name].dims for name in _OF_REWARD)
    return unmasked and result.attrs.get("kind") == "recruit"


def columns(advice: xr.Dataset) -> dict[Hashable, NDArray[Any]]:
    """A reward without recruits has one row, which names none."""
    rewards = (
        [advice.isel(b=k) for k in range(advice.sizes["b"])] if "b" in advice.dims else [advice]
    )
    found: dict[Hashable, list[Any]] = {name: [] for name in ("b", *_OF_RECRUIT, *_OF_REWARD)}
    for own in rewards:
        priority = own["priority"].values
        nodes = sorted(np.flatnonzero(priority).tolist(), key=priority.__getitem__)
        for name, value in _of_reward(own).items():
            found.setdefault(name, []).extend([value] * max(len(nodes), 1))
        for name in (*_OF_RECRUIT, *(name for name in _MORE_OF_RECRUIT if name in own)):
            found.setdefault(name, []).extend(own[name].values[nodes].tolist() or [None])
    # Masked, so that a missing value leaves whole numbers whole.
    return {name: _masked(values) for name, values in found.items()}


def _of_reward(own: xr.Dataset) -> dict[str, Any]:
    def by_scenario(variable: str) -> dict[str, Any]:
        if variable not in own:
            return {}
        names, values = (np.ravel(own[key]).tolist() for key in ("scenario", variable))
        return {
            f"{_OF_SCENARIO[variable]}_{name}": v for name, v in zip(names, values, strict=True)
        }

    shared = {name: own[name].item() for name in ("b", *_OF_REWARD)}
    shared["adopters"] = None if np.isnan(shared["adopters"]) else int(shared["adopters"])
    shared |= by_scenario("p_stressed") | by_scenario("success_stressed")
    if "recommended" in own:
        shared["recommended"] = own["recommended"].item() == shared["b"]
    return shared | {name: own[name].item() for name in _MORE_OF_REWARD if name in own}


def _masked(values: list[Any]) -> NDArray[Any]:
    is_text = any(isinstance(value, str) for value in values)
    filled = [False if value is None else value for value in values]  # it widens no type
    missing = [value is None for value in values]
    return np.ma.array(filled, mask=missing, dtype=object if is_text else None)
