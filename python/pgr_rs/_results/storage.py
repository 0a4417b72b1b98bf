"""`save` and `load`: results as netCDF files."""

from __future__ import annotations

import io
import math
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support import limits
from .._support.atomic import atomic_path
from .._support.mistakes import named, wrong_type, wrong_value
from . import _netcdf_text, _seal, _tidy_csv, provenance

if TYPE_CHECKING:
    import xarray as xr

_HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_CHUNK_VALUES = 2**17


def save(result: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Write a result to one file, which appears whole or not at all.

    Parameters
    ----------
    result : xarray.Dataset
        A result, such as that of `simulate`, `sweep` or `recruit`, or a selection from one.
    path : path
        Ending in ``.nc`` for netCDF, which keeps everything and which `load` and plain
        xarray open, or in ``.csv`` for a tidy table for R and spreadsheets. An existing
        file is replaced.
    """
    import xarray as xr

    if not isinstance(result, xr.Dataset):
        raise wrong_type(
            named("result") + " must be an xarray.Dataset from simulate, sweep or the like, not a "
            f"{type(result).__name__}; select variables with a list, as in result[['functional']]"
        )
    target = _as_path(path)
    if target.suffix.lower() not in (".nc", ".csv"):
        raise wrong_value(
            named("path") + f" must end in .nc (netCDF) or .csv (a table), not {str(target)!r}"
        )
    with atomic_path(target) as temporary:
        if target.suffix.lower() == ".csv":
            _tidy_csv.write(result, temporary)
        else:
            temporary.write_bytes(_netcdf_bytes(result))


def load(path: str | os.PathLike[str]) -> xr.Dataset:
    """Read a result that `save` wrote as netCDF.

    Parameters
    ----------
    path : path
        A ``.nc`` file. It is read into memory and closed.

    Returns
    -------
    xarray.Dataset
        The result, with the attributes that record how it was made.
    """
    import xarray as xr

    source = _as_path(path)
    where = named("the path to load", "path ") + repr(str(source))
    if source.suffix.lower() == ".csv":
        raise wrong_value(
            where + " is a CSV table, which does not keep a whole result; load reads the .nc "
            "files of save, and pandas.read_csv reads this one"
        )
    with source.open("rb") as file:
        if file.read(len(_HDF5_SIGNATURE)) != _HDF5_SIGNATURE:
            raise wrong_value(where + " is not a netCDF-4 file; load reads the .nc files of save")
        if _seal.is_broken(file):
            raise wrong_value(where + " is truncated or corrupt: its checksum does not match")
        file.seek(0)
        try:
            with xr.open_dataset(file, engine="h5netcdf", phony_dims="sort") as stored:
                attrs = {name: _plain(value) for name, value in stored.attrs.items()}
                problem = _version_problem(attrs)
                if problem is None:
                    limits.require_memory(stored.nbytes, f"the result in {str(source)!r}")
                    result = _netcdf_text.restored(stored.load().drop_encoding())
        except MemoryError:
            raise
        except Exception as error:  # HDF5 reports damage through many types of exception
            raise wrong_value(where + f" is truncated or corrupt: {error}") from error
    if problem is not None:
        raise wrong_value(where + f" {problem}")
    result.attrs = attrs
    return result


def may_be_a_result(file: Path) -> bool:
    """Results are netCDF, whatever their name, or CSV with a last column of their own."""
    if file.suffix.lower() == ".nc" or not file.is_file():
        return True
    with file.open("rb") as opened:
        start = opened.readline(2**16).rstrip()
    is_table = start.endswith(b",format_version") and b"source" not in start
    return is_table or start.startswith(b"\x89HDF")


def _as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise wrong_type(named("path") + f" must be a string or a Path, not {path!r}")
    return Path(path).expanduser()


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _version_problem(attrs: dict[Any, Any]) -> str | None:
    version = attrs.get("format_version")
    if isinstance(version, str) and version.isdecimal():
        version = int(version)
    if not isinstance(version, int) or version < 1:
        return f"was not written by pgr_rs.save: its format_version is {version!r}"
    if version > provenance.FORMAT_VERSION:
        return (
            f"has format version {version} (from pgr-rs {attrs.get('pgr_version', '?')}), and "
            f"this release reads up to version {provenance.FORMAT_VERSION}; upgrade pgr-rs"
        )
    return None


def _netcdf_bytes(result: xr.Dataset) -> memoryview:
    """Build the file in memory: HDF5 does not recover from a write that fails on a full disk."""
    limits.require_memory(result.nbytes, "saving result")
    stored = _netcdf_text.escaped(result.drop_encoding())
    stored.attrs = {"format_version": provenance.FORMAT_VERSION, **result.attrs}
    # Every reader checks these sums. HDF5 has none for a scalar or for text.
    checksums = {
        name: {"fletcher32": True, "chunksizes": _chunk_shape(variable.shape)}
        for name, variable in stored.variables.items()
        if variable.ndim and variable.size and variable.dtype.kind in "biufcmM"
    }
    buffer = io.BytesIO()
    try:
        stored.to_netcdf(buffer, engine="h5netcdf", encoding=checksums)
    except (TypeError, ValueError, NotImplementedError) as error:
        raise wrong_value(
            named("result") + f" holds something that netCDF cannot store: {error}"
        ) from error
    _seal.append(buffer)
    return buffer.getbuffer()


def _chunk_shape(shape: tuple[int, ...]) -> tuple[int, ...]:
    """Cut one axis into even parts. HDF5 pads chunks at the edge, and h5py would cut every axis."""
    first, *rest = shape
    if (row := math.prod(rest)) > _CHUNK_VALUES:
        return (1, *_chunk_shape(tuple(rest)))
    parts = math.ceil(first * row / _CHUNK_VALUES)
    return (math.ceil(first / parts), *rest)
