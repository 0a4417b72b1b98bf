"""Sweeps on a Dask cluster of real processes on loopback."""

import os
import re
import signal
import threading

import psutil
import pytest
import xarray as xr
from study_cases import LOOPBACK, MODEL, pieces, small_sweep, wait_until

import pgr_rs as pgr
from pgr_rs._results import provenance
from pgr_rs._studies import _cluster
from pgr_rs._studies._checkpoint import Checkpoint

distributed = pytest.importorskip("distributed")
config = pytest.importorskip("dask.config")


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


def test_a_cluster_gives_the_local_advice(client):
    network = pgr.H2(n=200, calibrate=True, keep="giant").generate(seed=3)
    asked = {"b": [1, 40], "goal": 0.6, "stress": {"x": "first_refuses"}, "rounds": 20, "seed": 1}
    local = pgr.recruit(network, **asked)
    assert local.adopters.notnull().values.tolist() == [False, True]
    assert pgr.recruit(network, **asked, client=client).identical(local)


def test_a_cluster_warns_of_drift_and_replays_for_a_checkpoint(client, tmp_path):
    def warned(**more):
        with pytest.warns(pgr.UnsettledWarning) as caught:
            small_sweep(rounds=8, burn_in=0, realizations=5, **more)
        return [str(warning.message) for warning in caught]

    local = warned()
    assert warned(client=client, checkpoint=tmp_path) == local
    assert warned(client=client, checkpoint=tmp_path) == local


def test_a_cluster_gives_the_local_points_and_times(client, tmp_path):
    points = {"b": [30, 8, 20], "c0": [0.6, 0.1, 0.3], "noise": [1, 0.2, 1]}
    asked = {"b": None, "c0": None, "points": points, "times": True}
    local = small_sweep(**asked)
    assert local.collapse.notnull().any()
    xr.testing.assert_identical(small_sweep(**asked, client=client, checkpoint=tmp_path), local)
    xr.testing.assert_identical(small_sweep(**asked, checkpoint=tmp_path), local)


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


def test_rules_and_varied_fields_travel_to_the_workers(client):
    network = MODEL.generate(seed=1)
    rules = pgr.Rules(cost=dict(enumerate(network.degree % 3)), refusers={0}, detour=0.5)
    call = {"rules": rules, "vary": {"update": ["imitate", "best_response"]}}
    call |= {"c0": None, "cooperators": set(range(1, 99))}
    xr.testing.assert_identical(
        small_sweep(network, **call, client=client), small_sweep(network, **call)
    )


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


@pytest.mark.skipif(os.name == "nt", reason="there os.kill ends the process without a signal")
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
    with pytest.raises(ConnectionError, match="client lost its scheduler") as caught:
        small_sweep(client=second, checkpoint=tmp_path, realizations=20)
    assert 2 <= len(pieces(tmp_path)) < 20
    assert f"holds {len(pieces(tmp_path))} of the 20 runs" in str(caught.value)


def test_a_worker_killed_mid_sweep_changes_nothing(client, tmp_path, monkeypatch):
    network = MODEL.generate(seed=1)
    before = set(client.run(os.getpid).values())
    monkeypatch.setattr(_cluster, "_QUEUED_TASKS", 8)  # so that work remains at the kill
    after_piece(monkeypatch, 3, lambda: psutil.Process(min(before)).kill())
    grid = small_sweep(network, realizations=40, client=client, checkpoint=tmp_path)
    xr.testing.assert_identical(grid, small_sweep(network, realizations=40))
    wait_until(lambda: not psutil.pid_exists(min(before)))


@pytest.fixture(scope="module")
def impatient_client():
    """Gives up on a task at the second death. Nannies replace the dead workers."""
    # With one task on a worker at a time, Dask blames no bystander.
    settings = {"allowed-failures": 1, "worker-saturation": 1.0}
    with (
        config.set({f"distributed.scheduler.{name}": value for name, value in settings.items()}),
        distributed.LocalCluster(n_workers=1, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def kill_workers_under(client, monkeypatch, key_pattern):
    submit = client.submit

    def started(dask_worker):
        return dask_worker.process.status.name == "running"

    def die(*_):
        # A nanny can hang for good if its worker dies before it has seen it start.
        while not all(distributed.get_client().run(started, nanny=True).values()):
            pass
        psutil.Process().kill()

    def submit_or_die(function, *args, key):
        fatal = re.fullmatch(key_pattern, key)
        # Last in line, so that the others have finished by then.
        return submit(die if fatal else function, *args, key=key, priority=-bool(fatal))

    monkeypatch.setattr(client, "submit", submit_or_die)


def test_workers_that_keep_dying_are_an_error_that_says_what_was_kept(
    impatient_client, tmp_path, monkeypatch
):
    networks = {"first": MODEL, "second": MODEL}
    small_sweep(networks, realizations=2, checkpoint=tmp_path)
    kill_workers_under(impatient_client, monkeypatch, r"pgr-realization-\w+-1-4")
    with pytest.raises(OSError, match=r"^2 worker.* run 4 of network 'second'") as caught:
        small_sweep(networks, client=impatient_client, checkpoint=tmp_path)
    assert len(pieces(tmp_path)) >= 4
    caught.match(rf"memory.* holds {len(pieces(tmp_path))} of the 12 runs.* resumes")
    monkeypatch.undo()
    resumed = small_sweep(networks, client=impatient_client, checkpoint=tmp_path)
    xr.testing.assert_identical(resumed, small_sweep(networks))


def test_workers_that_die_of_the_network_with_no_checkpoint(impatient_client, monkeypatch):
    kill_workers_under(impatient_client, monkeypatch, r"pgr-setup-.*")
    with pytest.raises(OSError, match=r"^2 worker.* loading the network.*Nothing was kept"):
        small_sweep(client=impatient_client)


def test_what_finishes_behind_a_failure_is_stored_first(client, tmp_path, monkeypatch):
    futures, submit = [], client.submit

    def fail(*_):
        raise MemoryError("too large")

    def failing_first(function, *args, key):
        futures.append(submit(fail if len(futures) == 1 else function, *args, key=key))
        return futures[-1]

    def one_at_a_time(_):
        wait_until(lambda: all(future.done() for future in futures))
        return ([future] for future in futures[1:])

    monkeypatch.setattr(client, "submit", failing_first)
    monkeypatch.setattr(distributed.as_completed, "batches", one_at_a_time)
    with pytest.raises(MemoryError, match="too large"):
        small_sweep(client=client, checkpoint=tmp_path)
    assert len(pieces(tmp_path)) == 5
