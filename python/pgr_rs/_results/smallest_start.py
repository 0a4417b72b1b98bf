"""`smallest_start`: the least initial share of cooperators from which most runs were functional."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._support import checks
from .critical_mass import outcomes_of

if TYPE_CHECKING:
    import xarray as xr

GOAL = 0.9


def smallest_start(grid: xr.Dataset, *, goal: float = GOAL) -> xr.Dataset:
    """Find the smallest C0 on a grid that reached a goal, as every larger one did.

    This describes the grid's runs and promises nothing: the same runs chose the share, so fresh
    ones may do worse. `recruit` tests its advice on fresh runs.

    Parameters
    ----------
    grid : xarray.Dataset
        As for `critical_mass`.
    goal : float
        The share of runs that must be functional.

    Returns
    -------
    xarray.Dataset
        ``c0`` and its ``p_functional`` over the grid's other dimensions. Both are NaN where
        even the largest C0 falls short.
    """
    import xarray as xr

    goal = checks.real("goal", goal, above=0, high=1)
    shares = outcomes_of(grid).mean("realization")
    n_short = np.logical_or.accumulate(shares.values[..., ::-1] < goal, axis=-1).sum(axis=-1)
    reached = n_short < shares.sizes["c0"]
    first = xr.DataArray(np.where(reached, n_short, 0), dims=shares.dims[:-1])
    found = shares.isel(c0=first).to_dataset(name="p_functional").reset_coords("c0")
    found = found.where(first.copy(data=reached))
    return found.assign_attrs({**grid.attrs, "kind": "smallest_start", "goal": goal})
