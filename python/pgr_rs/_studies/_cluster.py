"""A sweep's realizations as tasks on a Dask cluster."""

from __future__ import annotations

import concurrent.futures
import itertools
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._game import engine
from .._game.setup import Setup
from .._results import provenance
from .study import OnResult, Study

if TYPE_CHECKING:
    from .._networks.h2 import H2
    from .._networks.network import Network

#: Tasks kept on the scheduler, or twice the cluster's threads if that is more: enough for an
#: adaptive cluster to grow, and bounded however many realizations there are.
_QUEUED_TASKS = 1000
#: How long a failing sweep waits for a finished result, whose worker may be dying too.
_RESCUE_SECONDS = 30


def check_client(client: Any) -> None:
    # Whoever holds a Client has imported distributed, which is optional and slow to import.
    distributed = sys.modules.get("distributed")
    if distributed is None or not isinstance(client, distributed.Client):
        raise TypeError(
            f"client must be a dask.distributed.Client (from pgr-rs's extra 'cluster'), "
            f"not {client!r}; pass Client(cluster) or Client(address)"
        )
    if client.asynchronous:
        raise ValueError("client is asynchronous; sweep needs Client(..., asynchronous=False)")
    if client.status != "running":
        raise ValueError(f"client is {client.status}; pass one that is connected to a scheduler")


def play(
    study: Study,
    missing: Sequence[Sequence[int]],
    on_result: OnResult,
    advance: Callable[[float], None],
    *,
    client: Any,
    threads: int,
    folder: str | os.PathLike[str] | None,
) -> None:
    """Play `missing[position]` of each network, reporting on the calling thread.

    `folder` is the checkpoint in which `on_result` stores, for an error to say what was kept.
    """
    import distributed
    from distributed.comm.core import CommClosedError

    token = uuid.uuid4().hex
    waiting = ((position, k) for position, indices in enumerate(missing) for k in indices)
    n_missing = sum(map(len, missing))
    setups: dict[int, Any] = {}
    running: dict[Any, tuple[int, int]] = {}
    completed: Any = distributed.as_completed(loop=client.loop)  # type: ignore[no-untyped-call]

    def top_up() -> None:
        room = max(_QUEUED_TASKS, 2 * sum(client.nthreads().values())) - len(running)
        for position, k in itertools.islice(waiting, max(room, 0)):
            if position not in setups:
                setups[position] = _send(client, study, position, f"pgr-setup-{token}-{position}")
            future = client.submit(
                _play_realization,
                setups[position],
                k,
                threads,
                provenance.STREAM_VERSION,
                key=f"pgr-realization-{token}-{position}-{k}",
            )
            running[future] = position, k
            completed.add(future)

    def deliver(future: Any, values: NDArray[np.float64]) -> None:
        nonlocal n_missing
        on_result(*running[future], values)
        n_missing -= 1
        del running[future]
        future.release()
        advance(1.0)

    try:
        top_up()
        for batch in completed.batches():
            for future in batch:
                try:
                    values = future.result()
                except Exception:
                    for other, values in _finished(list(running)):
                        deliver(other, values)
                    raise
                deliver(future, values)
            top_up()
    except distributed.KilledWorker as error:
        raise OSError(
            f"{error.allowed_failures + 1} worker(s) died {_doing(study, error.task)}, and Dask "
            "gave it up. Most likely they ran out of memory: give each worker more, or fewer Dask "
            f"threads; their logs tell the cause. {_kept(study, n_missing, folder)}"
        ) from error
    except Exception as error:
        # What Dask raises for a lost scheduler depends on which call meets the loss first.
        lost = concurrent.futures.CancelledError, CommClosedError
        if client.status == "running" and not isinstance(error, lost):
            raise
        raise ConnectionError(
            "client lost its scheduler, or the cluster cancelled the sweep's tasks. "
            + _kept(study, n_missing, folder)
        ) from error
    finally:
        # A task that nobody wants is cancelled. Unlike Client.cancel this waits for no reply.
        for future in (*running, *setups.values()):
            future.release()


def _finished(futures: Sequence[Any]) -> Iterator[tuple[Any, NDArray[np.float64]]]:
    """The results that can still be fetched."""
    for future in futures:
        if future.status == "finished":
            try:
                values = future.result(timeout=_RESCUE_SECONDS)
            except Exception:  # it must not hide the failure that ends the sweep
                continue
            yield future, values


def _doing(study: Study, key: Any) -> str:
    """What the task of this key does. A realization fails with the key of a failed setup."""
    _, kind, _, position, *realization = key.split("-")
    network = study.case_name(int(position))
    if kind == "setup":
        return f"while loading {network}"
    return f"under realization {realization[0]} of {network}"


def _kept(study: Study, n_missing: int, folder: str | os.PathLike[str] | None) -> str:
    if folder is None:
        return "Nothing was kept, because the sweep has no checkpoint"
    total = len(study.cases) * study.realizations
    return (
        f"The checkpoint {os.fspath(folder)!r} holds {total - n_missing} of the {total} "
        "realizations, and the same call resumes"
    )


def _send(client: Any, study: Study, position: int, key: str) -> Any:
    """Send a network and the sweep's settings once, as a task that the others depend on.

    Scattered data would need a worker to be up already, and would die with its holders. A task
    waits out a batch queue, and the scheduler can run it again.
    """
    import dask.config

    game = pickle.dumps(study.cases[position])
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize}):
        return client.submit(pickle.loads, game, key=key)


def _play_realization(
    game: tuple[H2 | Network, Setup],
    realization: int,
    threads: int,
    stream_version: int,
) -> NDArray[np.float64]:
    import distributed

    if stream_version != provenance.STREAM_VERSION:
        raise ValueError(
            f"a worker of client has stream version {provenance.STREAM_VERSION} and the caller "
            f"{stream_version}; install the same release of pgr-rs on every machine"
        )
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled(_: float) -> None:
        # Dask only marks a running task as cancelled; the task has to end itself.
        if task.state == "cancelled":
            raise concurrent.futures.CancelledError

    results: dict[int, NDArray[np.float64]] = {}
    work = engine.Work([realization], threads, stop_if_cancelled)
    engine.play_grid(*game, work, results.__setitem__)
    return results[realization]
