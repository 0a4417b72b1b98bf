"""Realizations as tasks on a Dask cluster."""

from __future__ import annotations

import concurrent.futures
import itertools
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from .._game import engine
from .._results import provenance
from .._support import checks
from .._support.mistakes import named, wrong_type, wrong_value

#: Tasks kept on the scheduler, or twice the cluster's threads if that is more: enough for an
#: adaptive cluster to grow, and bounded however many realizations there are.
_QUEUED_TASKS = 1000
#: How long a failing job waits for a finished result, whose worker may be dying too.
_RESCUE_SECONDS = 30


@dataclass(frozen=True)
class Job:
    """What a cluster plays, and how its errors speak of that."""

    #: `engine.play_grid` or `engine.play_trials`, and its first two arguments for each case.
    play: Callable[..., None]
    cases: Sequence[tuple[Any, Any]]
    #: A case, by its position.
    name: Callable[[int], str]
    #: What is kept if this many realizations are still missing.
    kept: Callable[[int], str]


def task_threads(client: Any, threads: object) -> int:
    """The threads of each task, after checking the client."""
    # Whoever holds a Client has imported distributed, which is optional and slow to import.
    distributed = sys.modules.get("distributed")
    if distributed is None or not isinstance(client, distributed.Client):
        raise wrong_type(
            named("client")
            + " must be a dask.distributed.Client (from pgr-rs's extra 'cluster'), not "
            f"{client!r}; pass Client(cluster) or Client(address)"
        )
    if client.asynchronous:
        raise wrong_value(
            named("client") + " is asynchronous; pass Client(..., asynchronous=False)"
        )
    if client.status != "running":
        raise wrong_value(
            named("client") + f" is {client.status}; pass one that is connected to a scheduler"
        )
    # A task holds one of a worker's thread slots, and Dask does not cap the engine's pool.
    return 1 if threads is None else checks.threads(threads)


def play(
    job: Job,
    missing: Sequence[Sequence[int]],
    on_result: Callable[[int, int, NDArray[Any]], None],
    advance: Callable[[float], None],
    *,
    client: Any,
    threads: int,
) -> None:
    """Play the realizations `missing[position]` of each case, reporting on the calling thread."""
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
                setups[position] = _send(client, job, position, f"pgr-setup-{token}-{position}")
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

    def deliver(future: Any, values: NDArray[Any]) -> None:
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
            f"{error.allowed_failures + 1} worker(s) died {_doing(job, error.task)}, and Dask "
            "gave it up. Most likely they ran out of memory: give each worker more, or fewer Dask "
            f"threads; their logs tell the cause. {job.kept(n_missing)}"
        ) from error
    except Exception as error:
        # What Dask raises for a lost scheduler depends on which call meets the loss first.
        lost = concurrent.futures.CancelledError, CommClosedError
        if client.status == "running" and not isinstance(error, lost):
            raise
        raise ConnectionError(
            "client lost its scheduler, or the cluster cancelled the tasks. " + job.kept(n_missing)
        ) from error
    finally:
        # A task that nobody wants is cancelled. Unlike Client.cancel this waits for no reply.
        for future in (*running, *setups.values()):
            future.release()


def _finished(futures: Sequence[Any]) -> Iterator[tuple[Any, NDArray[Any]]]:
    """The results that can still be fetched."""
    for future in futures:
        if future.status == "finished":
            try:
                values = future.result(timeout=_RESCUE_SECONDS)
            except Exception:  # it must not hide the failure that ends the job
                continue
            yield future, values


def _doing(job: Job, key: Any) -> str:
    """What the task of this key does. A realization fails with the key of a failed setup."""
    _, kind, _, position, *realization = key.split("-")
    network = job.name(int(position))
    if kind == "setup":
        return f"while loading {network}"
    return f"under run {realization[0]} of {network}"


def _send(client: Any, job: Job, position: int, key: str) -> Any:
    """Send a network and its settings once, as a task that the others depend on.

    Scattered data would need a worker to be up already, and would die with its holders. A task
    waits out a batch queue, and the scheduler can run it again.
    """
    import dask.config

    game = pickle.dumps((job.play, *job.cases[position]))
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize}):
        return client.submit(pickle.loads, game, key=key)


def _play_realization(
    game: tuple[Callable[..., None], Any, Any],
    realization: int,
    threads: int,
    stream_version: int,
) -> NDArray[Any]:
    import distributed

    if stream_version != provenance.STREAM_VERSION:
        raise wrong_value(
            f"a worker of client has stream version {provenance.STREAM_VERSION} and the caller "
            f"{stream_version}; install the same release of pgr-rs on every machine"
        )
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled(_: float) -> None:
        # Dask only marks a running task as cancelled; the task has to end itself.
        if task.state == "cancelled":
            raise concurrent.futures.CancelledError

    results: dict[int, NDArray[Any]] = {}
    work = engine.Work([realization], threads, stop_if_cancelled)
    play_case, *case = game
    play_case(*case, work, results.__setitem__)
    return results[realization]
