"""`sweep`: the game over a grid of rewards, initial shares, placements and networks."""

from __future__ import annotations

import functools
import json
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._game import engine
from .._game.doubts import warn_of_doubts
from .._game.rulebook import given_rules
from .._game.rules import Rules
from .._game.setup import Schedule, warn_of_empty_starts
from .._networks.h2 import H2
from .._results import provenance
from .._support import checks
from .._support.arrays import Group
from .._support.mistakes import marked, named, wrong_value
from .._support.progress import progress_bar
from . import _cluster
from ._checkpoint import Checkpoint
from .study import OnResult, Study

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from distributed import Client

    from .._networks.network import Network

_PAPER_MODEL = H2()


def sweep(
    network: H2 | Network | Mapping[Any, H2 | Network] = _PAPER_MODEL,
    *,
    b: float | Iterable[float] | None = None,
    c0: float | Iterable[float] | None = None,
    placement: str | Iterable[str] = "random",
    cooperators: Group | None = None,
    noise: float | None = None,
    rules: Rules | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    points: pd.DataFrame | Mapping[str, Iterable[Any]] | None = None,
    times: bool = False,
    rounds: int = 500,
    burn_in: int | None = None,
    realizations: int = 50,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    """Play the game in every cell of a grid, or at given points, and keep the stationary values.

    A run's messages are routed once for all its cells, and each cell equals
    `simulate` with the same arguments.

    Parameters
    ----------
    network : H2, Network, or a mapping of names to them
        An `H2` gives each run a fresh network; a `Network` is shared by all.
        A mapping, whose names are all strings or all numbers, adds the leading
        dimension ``network``.
    b, c0, placement : one value or several
        The reward for a delivery, the share of recruits, and how they are picked
        (``"random"``, ``"clustered"``, ``"sector"``, ``"hubs"`` or ``"earners"``). Each axis
        keeps the order given, and may not repeat a value.
    cooperators : booleans by node, or a set of labels, optional
        Named recruits on a `Network`, in place of `c0` and `placement` and their dimensions.
    noise : float, optional
        Short for ``rules=Rules(noise=...)``.
    rules : Rules, optional
        What the nodes do. By default, the paper's game.
    vary : mapping, optional
        Fields of `Rules`, or of the `H2`, each with a list of single values. Each becomes a
        dimension of that name, in the order given, before ``placement``.
    points : DataFrame, or a mapping of equally long columns, optional
        A row for each cell, in place of the grid and of `vary`. The columns are ``b``, ``c0``,
        ``placement`` and any field that `vary` takes. Where one of the first three is no column,
        its argument gives one value for all rows. Rows may repeat.
    times : bool
        Also keep the rounds of ``takeover`` and ``collapse``.
    rounds : int
        Rounds in a run.
    burn_in : int, optional
        Rounds left out of the stationary means. Half of `rounds` by default.
    realizations : int
        Independent runs of each cell.
    seed : int, optional
        By default one is drawn, or taken from `checkpoint`, and recorded in the result.
    threads : int, optional
        All cores by default. With `client`, the threads of each task, one by default.
    progress : bool, optional
        By default a bar shows on a terminal or in a notebook after a second.
    checkpoint : path, optional
        A folder that keeps each finished run. The same call resumes from it, and
        a larger `realizations` extends it.
    client : dask.distributed.Client, optional
        Play the runs on this cluster. The numbers are the same.

    Returns
    -------
    xarray.Dataset
        ``stationary_success``, ``stationary_cooperation``, ``stationary_hops`` and
        ``functional`` over (placement, b, c0, realization), and ``p_functional``, the
        share of functional runs, over (placement, b, c0).

        With `points`, the one dimension ``point`` replaces those three. It counts the rows
        from 0, and has their values as coordinates.

        With `times`, ``takeover`` is the first round in which all nodes of the largest component
        cooperate, refusers aside, and ``collapse`` the first in which none does. The start is
        round 0, and NaN stands for a round that never came.

    Warns
    -----
    UnsettledWarning, CaveatWarning
        As `simulate` does. A checkpoint does not keep whether its runs drifted, so where the
        warning depends on that, up to five of them are played again for each network and setting.

    Examples
    --------
    >>> model = H2(n=500, calibrate=True)
    >>> grid = sweep(model, b=[10, 30], c0=[0.1, 0.9], rounds=50, realizations=4, seed=1)
    >>> grid.p_functional.shape
    (1, 2, 2)
    >>> points = {"b": [12.5, 30], "c0": [0.2, 0.7], "noise": [0.3, 2]}
    >>> sweep(model, points=points, times=True, rounds=50, realizations=4, seed=1).takeover.shape
    (2, 4)
    """
    for name, fields in (("vary", vary), ("points", points)):
        if noise is not None and "noise" in getattr(fields, "keys", tuple)():
            twice = named("noise") + marked(" is given twice, as `noise=` and in ")
            raise wrong_value(twice + f"{name}; keep one")
    cells: dict[str, object] = {
        "b": b,
        "c0": c0,
        "placement": placement,
        "cooperators": cooperators,
    }
    cells |= {"vary": vary, "points": points, "times": times}
    schedule = Schedule.checked(rounds, burn_in, seed)
    study = Study.checked(network, given_rules(rules, noise), cells, schedule, realizations)
    for case in sorted(study.cases, key=lambda case: engine.most_nodes(case.network)):
        if warn_of_empty_starts(case.network, case.setup.grid):
            break
    if progress is not None:
        checks.flag("progress", progress)
    if client is None:
        play = functools.partial(_play_here, threads=checks.threads(threads))
    else:
        per_task = _cluster.task_threads(client, threads)
        play = functools.partial(_play_there, client=client, threads=per_task, folder=checkpoint)

    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray  # noqa: F401

    values = np.empty((len(study.quantities), math.prod(study.shape), study.realizations))
    drift = np.full(values.shape[1:], np.nan, dtype=np.float32)
    finished = np.zeros((len(study.cases), study.realizations), dtype=bool)

    def keep(position: int, realization: int, piece: NDArray[np.float64]) -> None:
        values[:, study.cells[position], realization] = piece.reshape(len(piece), -1)
        finished[position, realization] = True

    def keep_replayed(position: int, realization: int, piece: NDArray[np.float64]) -> None:
        # A stored run of an older stream is not the one that is played again.
        stored = values[:, study.cells[position], realization]
        if np.array_equal(piece[:-1].ravel(), stored.ravel(), equal_nan=True):
            drift[study.cells[position], realization] = piece[-1].ravel()

    folder = None
    if checkpoint is not None:
        folder = Checkpoint.resume(checkpoint, study, seed_given=seed is not None, on_piece=keep)
        study = folder.study

    def store_and_keep(position: int, realization: int, piece: NDArray[np.float64]) -> None:
        if folder is not None:
            folder.store(position, realization, piece[:-1])
        keep(position, realization, piece[:-1])
        drift[study.cells[position], realization] = piece[-1].ravel()

    def run(label: str, on_result: OnResult, realizations: Sequence[Sequence[int]]) -> None:
        if total := sum(map(len, realizations)):
            with progress_bar(progress, total=total, label=label) as advance:
                play(study, realizations, on_result, advance)

    run("sweep", store_and_keep, [_missing(row) for row in finished])
    replay = functools.partial(run, "replay", keep_replayed)
    warn_of_doubts(study.cases, study.cells, values[:3], drift, threads, replay)

    result = _dataset(study, values)
    if folder is not None and folder.older_streams:
        result.attrs["older_streams"] = json.dumps(folder.older_streams)
    return result


def _missing(finished: NDArray[np.bool_]) -> Sequence[int]:
    return np.flatnonzero(~finished).tolist() if finished.any() else range(len(finished))


def _play_here(
    study: Study,
    missing: Sequence[Sequence[int]],
    on_result: OnResult,
    advance: Callable[[float], None],
    *,
    threads: int,
) -> None:
    def play(position: int, realizations: Sequence[int]) -> None:
        work = engine.Work(realizations, threads, advance)
        engine.play_grid(*study.cases[position], work, functools.partial(on_result, position))

    unfinished = [position for position, realizations in enumerate(missing) if realizations]
    for position in unfinished[1:]:
        if isinstance(study.cases[position].network, H2):
            play(position, [])  # refuses a model too large now, not after the earlier networks
    for position in unfinished:
        play(position, missing[position])


def _play_there(
    study: Study,
    missing: Sequence[Sequence[int]],
    on_result: OnResult,
    advance: Callable[[float], None],
    *,
    client: Client,
    threads: int,
    folder: str | os.PathLike[str] | None,
) -> None:
    def kept(n_missing: int) -> str:
        if folder is None:
            return "Nothing was kept, because the sweep has no checkpoint"
        total = len(study.cases) * study.realizations
        return (
            f"The checkpoint {os.fspath(folder)!r} holds {total - n_missing} of the {total} "
            "runs, and the same call resumes"
        )

    job = _cluster.Job(engine.play_grid, study.cases, study.case_name, kept)
    _cluster.play(job, missing, on_result, advance, client=client, threads=threads)


def _dataset(study: Study, values: NDArray[np.float64]) -> xr.Dataset:
    import xarray as xr

    coords: dict[str, Any] = {**study.dimensions, "realization": np.arange(study.realizations)}
    values = values.reshape(-1, *study.shape, study.realizations)
    dims = tuple(coords)
    functional = engine.is_functional(values[0])
    variables = {name: (dims, array) for name, array in zip(study.quantities, values, strict=True)}
    variables["functional"] = (dims, functional)
    variables["p_functional"] = (dims[:-1], functional.mean(axis=-1))
    parameters = {**study.parameters, "realizations": study.realizations}
    coords |= study.further_coordinates
    return xr.Dataset(variables, coords, provenance.attributes("sweep", study.seed, parameters))
