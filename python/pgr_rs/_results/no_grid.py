"""A sweep of points has `b` and `c0` too, but not as axes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._support.mistakes import named, wrong_value

if TYPE_CHECKING:
    import xarray as xr


def refuse_points(argument: str, result: xr.Dataset) -> None:
    if "point" in result.dims:
        raise wrong_value(
            named(argument)
            + " is a sweep of points, but this needs a grid of b and c0; sweep again with lists "
            "for those, or read each point's p_functional"
        )
