"""A result as one tidy table: a column for each variable, a row for each observation."""

from __future__ import annotations

import math
from collections.abc import Hashable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._support import spreadsheet
from .._support.mistakes import named, warn, wrong_value
from . import _advice_rows, provenance

if TYPE_CHECKING:
    import xarray as xr

_ROWS_AT_ONCE = 20_000


def write(result: xr.Dataset, path: Path) -> None:
    columns = _advice_rows.columns(result) if _advice_rows.fits(result) else _tidy(result)
    shape = next(iter(columns.values())).shape
    constants = {"format_version": provenance.FORMAT_VERSION}
    if "confidence" in result.attrs:
        constants = {"confidence": result.attrs["confidence"], **constants}
    columns.update({name: np.broadcast_to(value, shape) for name, value in constants.items()})

    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(map(_heading, columns)) + "\n")
        for start in range(0, math.prod(shape), _ROWS_AT_ONCE):
            block = {
                name: column.flat[start : start + _ROWS_AT_ONCE] for name, column in columns.items()
            }
            real = _observed(block)
            fields = [_fields(values[real]) for values in block.values()]
            file.writelines(",".join(row) + "\n" for row in zip(*fields, strict=True))


def _observed(block: dict[Hashable, NDArray[Any]]) -> NDArray[np.bool_] | slice:
    """The rows that are no padding for the smaller networks of a model."""
    if "cooperator" in block:
        return np.asarray(block["cooperator"] != -1)
    padded = [np.isnan(block[name]) for name in ("r", "theta", "payoff") if name in block]
    return ~np.all(padded, axis=0) if padded else slice(None)


def _tidy(result: xr.Dataset) -> dict[Hashable, NDArray[Any]]:
    dims = _row_dimensions(result)
    shape = tuple(result.sizes[dim] for dim in dims)
    fitting = [name for name in (*result.coords, *result) if set(result[name].dims) <= set(dims)]
    if left_out := [name for name in result if name not in fitting]:
        warn(
            f"a CSV is one table, here with a row for each {' and '.join(map(str, dims))}, so "
            f"{len(left_out)} variable(s) are left out. Save result[{left_out!r}] to a second "
            "CSV, or use .nc, which keeps everything"
        )
    sizes = dict(zip(dims, shape, strict=True))
    return {
        name: result[name].variable.set_dims(sizes).to_numpy()  # type: ignore[no-untyped-call]
        for name in dict.fromkeys((*dims, *fitting))
    }


def _row_dimensions(result: xr.Dataset) -> tuple[Hashable, ...]:
    """The dimensions of the time series if there are any, or else of the widest variable."""
    if not result.data_vars:
        raise wrong_value(named("result") + " has no variables, so there is no table to write")
    candidates = [variable.dims for variable in result.data_vars.values()]
    return max(candidates, key=lambda dims: ("round" in dims, len(dims)))


def _heading(name: Hashable) -> str:
    return name if isinstance(name, str) and name.isidentifier() else _text(str(name))


def _fields(values: NDArray[Any]) -> list[str]:
    if np.ma.is_masked(values):
        known = iter(_fields(np.ma.compressed(values)))
        return ["" if missing else next(known) for missing in np.ma.getmaskarray(values)]
    if values.dtype.kind == "b":
        return ["TRUE" if value else "FALSE" for value in values.tolist()]
    if values.dtype.kind in "iuf":
        return ["" if math.isnan(value) else repr(value) for value in values.tolist()]
    return [_text(str(value)) for value in values.tolist()]


def _text(text: str) -> str:
    return spreadsheet.quoted(spreadsheet.guarded(spreadsheet.escaped(text)))
