"""A sweep cell by cell: how its points ended, and the times of takeover and collapse."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support.wording import counted
from .headings import shown
from .layout import number, table, wrapped

if TYPE_CHECKING:
    import xarray as xr

Row = dict[str, Any]

_TIMES = ("takeover", "collapse")
_MOST_ROWS = 40


def of_points(result: xr.Dataset, columns: Mapping[str, Sequence[Any]]) -> list[Row]:
    """`result` is of one network, and `columns` are the points as its parameters have them."""
    result = result.transpose("point", "realization")
    figures = {"p_functional": result["p_functional"].values.tolist()}
    for name in ("success", "cooperation"):
        figures[name] = result[f"stationary_{name}"].values.mean(axis=-1).tolist()
    return _rows({"point": range(result.sizes["point"]), **columns, **figures, **_times(result)})


def times_of_grid(result: xr.Dataset) -> list[Row]:
    """`result` is of one network and one combination of varied values."""
    axes = [name for name in ("placement", "b", "c0") if name in result.dims]
    places = np.meshgrid(*(result[name].values for name in axes), indexing="ij")
    cells = {name: of.ravel().tolist() for name, of in zip(axes, places, strict=True)}
    return _rows(cells | _times(result.transpose(*axes, "realization")))


def _times(result: xr.Dataset) -> dict[str, list[float]]:
    """By cell: the share of runs in which each time came, and its median among those."""
    found: dict[str, list[float]] = {}
    for name in _TIMES if "takeover" in result else ():
        rounds = result[name].values.reshape(-1, result.sizes["realization"])
        came = ~np.isnan(rounds)
        medians, some = np.full(len(rounds), math.nan), came.any(axis=1)
        medians[some] = np.nanmedian(rounds[some], axis=1)
        found |= {f"p_{name}": came.mean(axis=1).tolist(), f"median_{name}": medians.tolist()}
    return found


def _rows(columns: Mapping[str, Sequence[Any]]) -> list[Row]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def lines(rows: Sequence[Row], names: Sequence[str], runs: int) -> Iterator[str]:
    """A table of the first rows, which begins with the columns `names`."""
    some, columns = rows[:_MOST_ROWS], dict[str, list[str]]()
    for name in names:
        columns[name] = [shown(row[name]) for row in some]
    # Counts, because a share would round a rare takeover to 0%.
    notes = [f"Each row has {counted(runs, 'run')}."]
    if "p_functional" in rows[0]:
        columns["functional"] = [f"{round(row['p_functional'] * runs):,}" for row in some]
        for name in ("success", "cooperation"):
            columns[name] = [number(row[name], ".1%") for row in some]
        notes.append(
            "Functional counts those that ended with over half of the messages delivered; success "
            "and cooperation are means over all of them."
        )
    if "p_takeover" in rows[0]:
        for name in _TIMES:
            columns[name] = [_time(row[f"p_{name}"] * runs, row[f"median_{name}"]) for row in some]
        notes.append(
            "Takeover counts the runs with a round in which all willing nodes of the largest "
            "component cooperated, and collapse those with one in which none did. In brackets is "
            "the median of the first such round."
        )
    yield from table([list(columns), *zip(*columns.values(), strict=True)])
    if len(rows) > len(some):
        yield f"and {counted(len(rows) - len(some), 'more row')}; the saved result has all"
    yield ""
    yield from wrapped(" ".join(notes))


def _time(runs: float, median: float | None) -> str:
    return "0" if median is None else f"{round(runs):,} (round {median:,.10g})"
