"""Reading parts out of a result, for the measures and figures built on one."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._support.mistakes import named, wrong_type, wrong_value
from .no_grid import refuse_points


@dataclass(frozen=True)
class Snapshot:
    """One round of one realization, without the padding that evens out network sizes."""

    realization: int
    round: int
    r: NDArray[np.float64]
    theta: NDArray[np.float64]
    cooperators: NDArray[np.bool_]


def require(argument: str, result: object, variables: Sequence[str], source: str) -> xr.Dataset:
    """Return `result` if it has the variables; `source` names the call that gives them."""
    if not isinstance(result, xr.Dataset):
        raise wrong_type(
            named(argument) + f" must be the result of {source}, got {type(result).__name__}"
        )
    if is_advice(result) and not source.startswith("recruit"):
        raise wrong_value(
            named(argument)
            + f" must be the result of {source}, but is that of recruit; draw it with "
            "plot.adopters, plot.stress or plot.disc"
        )
    if "c0" in variables:
        refuse_points(argument, result)
        refuse_given_start(argument, result)
    missing = [name for name in variables if name not in result.variables]
    if missing:
        raise wrong_value(
            named(argument) + f" has no variable {missing[0]!r}; it must be the result of {source}"
        )
    return result


def is_advice(result: object) -> bool:
    """Whether this is a result of `recruit`, which shares variable names with a sweep."""
    return isinstance(result, xr.Dataset) and result.attrs.get("kind") == "recruit"


def parameters_of(result: xr.Dataset) -> dict[str, Any]:
    """The arguments that made a result; none if arithmetic has dropped its attributes."""
    return dict(json.loads(result.attrs.get("parameters", "{}")))


def refuse_given_start(argument: str, result: xr.Dataset) -> None:
    if (
        "p_functional" in result
        and "c0" not in result.variables
        and "cooperators" in result.attrs.get("parameters", "")
    ):
        raise wrong_value(
            named(argument)
            + " is a sweep of named recruits, so it has no axis c0; its p_functional gives the "
            "share of functional runs for each b"
        )


def require_snapshots(argument: str, result: object) -> xr.Dataset:
    """Return `result` if it is a run that kept snapshots."""
    if isinstance(result, xr.Dataset) and "cooperator" in result and "theta" not in result:
        raise wrong_value(named(argument) + " needs angles, but its network is no hyperbolic map")
    return require(argument, result, ("cooperator", "r", "theta"), "simulate(..., snapshots=[...])")


def values_of(result: xr.Dataset, dimension: str) -> list[Any]:
    """The labels along a dimension, also after `sel` has reduced it to a single one."""
    if dimension not in result.coords and dimension not in result.dims:
        raise wrong_value(
            f"the result has no {dimension!r} coordinate; select from it without drop=True"
        )
    labels: list[Any] = np.atleast_1d(result[dimension].values).tolist()
    if not labels:
        raise wrong_value(f"the result is empty along {dimension!r}; it needs one value at least")
    return labels


def along(result: xr.Dataset, dimension: str) -> xr.Dataset:
    """The result with this dimension in rising order, also after `sel` has reduced it."""
    values_of(result, dimension)
    return result.sortby(dimension) if dimension in result.dims else result.expand_dims(dimension)


def pick(result: xr.Dataset, dimension: str, label: Hashable) -> xr.Dataset:
    """Select one label of a dimension that the caller's argument is named after."""
    labels = values_of(result, dimension)
    if isinstance(label, bool | np.bool_) or np.ndim(label) != 0 or label not in labels:  # type: ignore[arg-type]
        shown = labels if len(labels) <= 12 else [*labels[:8], "...", labels[-1]]
        listing = ", ".join(str(each) for each in shown)
        raise wrong_value(
            named(dimension) + f" must be one of the result's ({listing}), got {label!r}"
        )
    return result.isel({dimension: labels.index(label)}) if dimension in result.dims else result


def snapshot_of(run: xr.Dataset, realization: int | None, snapshot: int | None) -> Snapshot:
    """One snapshot of a run: by default the latest of the first realization."""
    if realization is None:
        realization = values_of(run, "realization")[0]
    if snapshot is None:
        snapshot = max(values_of(run, "snapshot"))
    chosen = pick(
        pick(run[["cooperator", "r", "theta"]], "realization", realization), "snapshot", snapshot
    )
    strategies = chosen["cooperator"].values
    present = strategies >= 0
    return Snapshot(
        realization=int(realization),
        round=int(snapshot),
        r=chosen["r"].values[present],
        theta=chosen["theta"].values[present],
        cooperators=strategies[present] == 1,
    )


def cases(
    result: xr.Dataset, variable: str, *, shared: bool = True
) -> list[tuple[str, xr.Dataset]]:
    """A sweep's part for each network and combination of varied values, with its name.

    Without `shared`, the names leave out what all parts have in common, which `selection` gives.
    """
    known = _case_dimensions(result)
    cells = ("placement", "b", "c0", "realization")
    others = [str(name) for name in result[variable].dims if name not in (*known, *cells)]
    names, found = [*known, *others], []
    for places in itertools.product(*(enumerate(values_of(result, name)) for name in names)):
        chosen = dict(zip(names, places, strict=True))
        words = [
            _phrase(name, value)
            for name, (_, value) in chosen.items()
            if shared or name in others or result[name].size > 1
        ]
        part = result.isel({name: at for name, (at, _) in chosen.items() if name in result.dims})
        found.append((", ".join(words), part))
    return found


def selection(result: xr.Dataset, *, pooled: bool = False) -> str:
    """The network and varied values that hold for all of a result, and those `pooled` in it."""
    sizes = {name: result[name].size for name in _case_dimensions(result)}
    words = [_phrase(name, result[name].item()) for name, size in sizes.items() if size == 1]
    if pooled and (several := [name for name, size in sizes.items() if size > 1]):
        words.append(f"pooled over {' and '.join(several)}")
    return ", ".join(words)


def _case_dimensions(result: xr.Dataset) -> list[str]:
    varied = parameters_of(result).get("vary", {})
    return [name for name in ("network", *varied) if name in result.coords]


def _phrase(dimension: str, value: object) -> str:
    return str(value) if dimension == "network" else f"{dimension} = {_plain(value)}"


def _plain(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return "none" if math.isnan(value) else f"{value:g}"
