"""Work that cannot fit is refused with an estimate, and work that barely fits is done."""

import json
import sys

import pytest
import xarray as xr
from engine_cases import run_python

import pgr_rs as pgr
from pgr_rs import _core
from pgr_rs._game import engine
from pgr_rs._support import limits

TOO_LARGE = {
    "pgr.H2(n=10**12)": ("ValueError", "n must be from 2 to 100,000,000"),
    "pgr.H2(n=10**8, mean_degree=1000)": ("ValueError", "edges, above the limit"),
    "pgr.H2(n=10**7).generate()": ("MemoryError", "GB of memory, but only"),
    "pgr.simulate(pgr.H2(n=10**7), b=1, c0=1)": ("MemoryError", "GB of memory, but only"),
    "pgr.simulate(b=1, c0=1, rounds=10**12)": ("ValueError", "rounds must be from 1 to"),
    "pgr.simulate(b=1, c0=1, rounds=10**8)": ("MemoryError", "rounds=100000000"),
    "pgr.simulate(b=1, c0=1, rounds=10**7)": ("MemoryError", "needs about"),
    "pgr.simulate(b=1, c0=1, realizations=10**7)": ("ValueError", "above the limit of 68.7 GB"),
    "pgr.simulate(b=1, c0=1, realizations=99, snapshots=range(500))": ("MemoryError", "snapshots"),
    "pgr.Network(numpy.broadcast_to([0, 1], (10**11, 2)), r=[1, 1], theta=[0, 1])": (
        "MemoryError",
        "edges needs about",
    ),
    "pgr.Network([(0, 1)], r=[1, 1], theta=range(10**30))": ("MemoryError", "theta"),
}
# The stacks and heaps of this many threads would fill the address space.
FITTING = [
    "pgr.simulate(b=1, c0=1, rounds=1, realizations=16, threads=300).cooperation.mean().item()",
    "pgr.navigability(pgr.Network([(0, 1)], r=[1, 1], theta=[0, 1]), threads=300).success_rate",
]


@pytest.fixture(scope="module")
def under_a_cap():
    """How each call ends in a process that may take 700 MB more."""
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on address space")
    code = """
        import json, resource, sys
        import numpy, psutil, xarray
        import pgr_rs as pgr

        cap = psutil.Process().memory_info().vms + 700_000_000
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        for call in sys.argv[1:]:
            try:
                print(json.dumps(["done", str(eval(call))]))
            except (ValueError, MemoryError) as error:
                print(json.dumps([type(error).__name__, str(error)]))
    """
    calls = [*TOO_LARGE, *FITTING]
    return [json.loads(line) for line in run_python(code, *calls).splitlines()]


@pytest.mark.parametrize("call", TOO_LARGE)
def test_work_too_large_is_refused(under_a_cap, call):
    kind, message = under_a_cap[list(TOO_LARGE).index(call)]
    assert kind == TOO_LARGE[call][0]
    assert TOO_LARGE[call][1] in message


def test_work_that_fits_is_done_on_as_many_threads_as_fit(under_a_cap):
    assert under_a_cap[len(TOO_LARGE) :] == [["done", "1.0"]] * len(FITTING)


def test_work_is_refused_where_not_one_thread_fits(monkeypatch):
    monkeypatch.setattr(limits, "_rlimit_room", lambda *_: iter([50_000_000]))
    monkeypatch.setattr(limits, "_thread_heaps", 0)
    with pytest.raises(MemoryError, match=r"about \d+ MB of address space, but only 50 MB"):
        pgr.simulate(b=1, c0=1)


def test_fewer_realizations_run_at_once_when_memory_is_short(monkeypatch):
    model, plans = pgr.H2(n=3000, calibrate=True), []
    fit = engine._fit_in_memory

    def recorded(*arguments):
        plans.append(fit(*arguments))
        return plans[-1]

    def run():
        return pgr.simulate(model, b=20, c0=0.5, rounds=5, realizations=4, seed=1, threads=4)

    monkeypatch.setattr(engine, "_fit_in_memory", recorded)
    roomy = run()
    size = 3000, 9000
    each = limits.network_bytes(*size) + limits.table_bytes(*size)
    each += _core.shared_bytes(*size) + _core.working_bytes(3000, 1, 1)
    for room in (2.5, 1.5):
        monkeypatch.setattr(limits, "available_memory", lambda room=room: room * each)
        xr.testing.assert_identical(run(), roomy)
    assert plans == [(4, 4), (4, 2), (4, 1)]


def test_the_estimate_counts_the_covers_and_a_second_table(monkeypatch):
    network, needs = pgr.H2(2000).generate(1), []
    size = network.n_nodes, network.n_edges
    monkeypatch.setattr(limits, "require_memory", lambda n_bytes, what: needs.append(n_bytes))

    def needed(**rules):
        needs.clear()
        pgr.simulate(network, b=20, c0=0.5, rules=pgr.Rules(**rules), rounds=1, seed=1)
        return max(needs)

    assert needed(refusers={0}, detour=0.5) == needed(refusers={0}) + limits.table_bytes(*size)
    assert needed() > limits.table_bytes(*size) + 1024 * network.n_nodes


def room_in(folder, membership, files):
    (folder / "membership").write_text(membership)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"{content}\n")
    return list(limits._cgroup_room(folder / "membership", folder))


def test_a_batch_jobs_cap_is_found_above_its_own_group(tmp_path):
    files = {
        "job/step/memory.max": "max",
        "job/step/memory.current": 100,
        "job/memory.max": 1000,
        "job/memory.current": 700,
        "job/memory.stat": "anon 500\nactive_file 50\ninactive_file 150",
    }
    assert room_in(tmp_path, "0::/job/step\n", files) == [500]


def test_a_containers_cap_of_version_1_is_found_at_the_root_of_its_mount(tmp_path):
    files = {
        "memory/memory.limit_in_bytes": 2000,
        "memory/memory.usage_in_bytes": 500,
        "memory/memory.stat": "inactive_file 1\ntotal_inactive_file 30",
    }
    membership = "5:cpu,cpuacct:/docker/abc\n4:memory:/docker/a:b\n1:name=systemd:/\n0::/\n"
    assert room_in(tmp_path, membership, files) == [1530]


def test_a_cap_counts_even_without_statistics(tmp_path):
    assert room_in(tmp_path, "0::/\n", {"memory.max": 1000, "memory.current": 400}) == [600]


def test_a_system_without_control_groups_has_no_such_cap(tmp_path):
    assert list(limits._cgroup_room(tmp_path / "absent", tmp_path)) == []


def test_the_tightest_cap_decides(monkeypatch):
    monkeypatch.setattr(limits, "_cgroup_room", lambda: iter([10**12, 30_000_000]))
    with pytest.raises(MemoryError, match=r"n=1,000,000 nodes needs about \d+ MB.*only 30 MB"):
        pgr.H2(n=10**6).generate()


@pytest.mark.parametrize(
    ("membership", "names"),
    [
        ("0::/", ("memory.max", "memory.current", "memory.stat", "")),
        (
            "4:memory:/",
            (
                "memory/memory.limit_in_bytes",
                "memory/memory.usage_in_bytes",
                "memory/memory.stat",
                "total_",
            ),
        ),
    ],
    ids=["version 2", "version 1"],
)
def test_a_container_full_of_active_page_cache_has_room(tmp_path, membership, names):
    limit, usage, statistics, prefix = names
    cache = f"{prefix}active_file 7700000000\n{prefix}inactive_file 60000000"
    files = {limit: 8_000_000_000, usage: 7_960_000_000, statistics: cache}
    assert room_in(tmp_path, membership, files) == [7_800_000_000]
