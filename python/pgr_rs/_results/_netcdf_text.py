"""Text that netCDF cannot hold, such as a name with NUL, is escaped on saving and restored."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support import spreadsheet

if TYPE_CHECKING:
    import xarray as xr

#: The attribute of a variable whose texts are escaped.
_MARK = "pgr_escaped"
# HDF5 ends a text at NUL, and UTF-8 has no form for half a character.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def escaped(result: xr.Dataset) -> xr.Dataset:
    for name, variable in result.variables.items():
        texts = variable.values.flat if variable.dtype.kind in "OU" else ()
        if any(isinstance(text, str) and _UNSTORABLE.search(text) for text in texts):
            result = _rewritten(result, name, spreadsheet.escaped, {**variable.attrs, _MARK: 1})
    return result


def restored(result: xr.Dataset) -> xr.Dataset:
    for name, variable in result.variables.items():
        attrs = dict(variable.attrs)
        if attrs.pop(_MARK, None) is not None:
            result = _rewritten(result, name, spreadsheet.unescaped, attrs)
    return result


def _rewritten(
    result: xr.Dataset, name: Hashable, change: Callable[[str], str], attrs: dict[Any, Any]
) -> xr.Dataset:
    old = result.variables[name]
    texts = [change(text) if isinstance(text, str) else text for text in old.values.flat]
    new = {name: (old.dims, np.array(texts, dtype=object).reshape(old.shape), attrs)}
    return result.assign_coords(new) if name in result.coords else result.assign(new)
