"""Sweeps on a Dask cluster of real processes on loopback."""

import os
import signal
import threading

import psutil
import pytest
import xarray as xr
from study_cases import MODEL, pieces, small_sweep, wait_until

from pgr_rs._results import provenance
from pgr_rs._studies import _cluster
from pgr_rs._studies._checkpoint import Checkpoint

distributed = pytest.importorskip("distributed")
LOOPBACK = {
    "protocol": "tcp://",
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": None,
    "scheduler_kwargs": {"dashboard": False},
    "threads_per_worker": 1,
}


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(n_workers=2, **LOOPBACK) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def after_piece(monkeypatch, count, action):
    """Do `action` once `count` pieces are stored. Returns the realizations stored."""
    stored, store = [], Checkpoint.store

    def store_then_act(self, position, realization, values):
        store(self, position, realization, values)
        stored.append(realization)
        if len(stored) == count:
            action()

    monkeypatch.setattr(Checkpoint, "store", store_then_act)
    return stored


def test_a_cluster_gives_the_local_result_and_gets_each_network_once(client, monkeypatch):
    networks = {"model": MODEL, "fixed": MODEL.generate(seed=1)}
    submitted, submit = [], client.submit

    def recording(function, *args, **kwargs):
        submitted.append(args)
        return submit(function, *args, **kwargs)

    monkeypatch.setattr(client, "submit", recording)
    monkeypatch.setattr(_cluster, "_QUEUED_TASKS", 1)
    xr.testing.assert_identical(small_sweep(networks, client=client), small_sweep(networks))
    tasks = [args for args in submitted if isinstance(args[0], distributed.Future)]
    assert (len(submitted) - len(tasks), len(tasks)) == (2, 12)
    assert {threads for _, _, threads, _ in tasks} == {1}
    wait_until(lambda: not client.cluster.scheduler.tasks)


def test_an_interrupted_sweep_resumes_on_the_cluster(client, tmp_path, monkeypatch, capsys):
    def interrupt():
        raise KeyboardInterrupt

    stored = after_piece(monkeypatch, 2, interrupt)
    with pytest.raises(KeyboardInterrupt):
        small_sweep(client=client, checkpoint=tmp_path)
    assert len(pieces(tmp_path)) == 2
    grid = small_sweep(client=client, checkpoint=tmp_path, seed=None, progress=True)
    assert "sweep" in capsys.readouterr().err
    xr.testing.assert_identical(grid, small_sweep())
    assert sorted(stored) == list(range(6))


def test_ctrl_c_frees_the_workers_in_the_middle_of_a_realization(client):
    def executing():
        return sum(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

    def press_ctrl_c():
        try:
            wait_until(lambda: executing() == 2)
        finally:
            os.kill(os.getpid(), signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Thread(target=press_ctrl_c).start()
            # Many minutes a realization, unless the tasks stop themselves.
            small_sweep(b=range(20, 400), rounds=10**7, client=client)
    finally:
        signal.signal(signal.SIGINT, handler)
    wait_until(lambda: executing() == 0)
    xr.testing.assert_identical(small_sweep(client=client), small_sweep())


def test_workers_of_another_stream_version_are_refused(client, monkeypatch):
    monkeypatch.setattr(provenance, "STREAM_VERSION", 99)
    with pytest.raises(ValueError, match="the caller 99; install the same release"):
        small_sweep(client=client)


def test_a_sweep_waits_for_workers_that_are_still_queued():
    with (
        distributed.LocalCluster(n_workers=0, processes=False, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):

        def start_worker():
            wait_until(lambda: len(cluster.scheduler.tasks) == 7)
            cluster.scale(1)

        threading.Thread(target=start_worker).start()
        xr.testing.assert_identical(small_sweep(client=client), small_sweep())
    with pytest.raises(ValueError, match="client is closed"):
        small_sweep(client=client)


def test_a_lost_connection_is_an_error_and_keeps_the_pieces(client, tmp_path, monkeypatch):
    second = distributed.Client(client.cluster, set_as_default=False)
    monkeypatch.setattr(_cluster, "_QUEUED_TASKS", 1)
    after_piece(monkeypatch, 2, second.close)
    with pytest.raises(ConnectionError, match="client lost its scheduler"):
        small_sweep(client=second, checkpoint=tmp_path, realizations=20)
    assert 2 <= len(pieces(tmp_path)) < 20


def test_a_worker_killed_mid_sweep_changes_nothing(client, tmp_path, monkeypatch):
    network = MODEL.generate(seed=1)
    before = set(client.run(os.getpid).values())
    monkeypatch.setattr(_cluster, "_QUEUED_TASKS", 8)  # so that work remains at the kill
    after_piece(monkeypatch, 3, lambda: os.kill(min(before), signal.SIGKILL))
    grid = small_sweep(network, realizations=40, client=client, checkpoint=tmp_path)
    xr.testing.assert_identical(grid, small_sweep(network, realizations=40))
    wait_until(lambda: not psutil.pid_exists(min(before)))
