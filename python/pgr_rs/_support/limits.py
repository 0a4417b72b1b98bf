"""Size limits, and the refusal of work that would not fit in memory."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from .. import _core
from .mistakes import wrong_value

MAX_NODES = _core.MAX_NODES
MAX_EDGES = _core.MAX_EDGES
MAX_ROUNDS = 10**9
MAX_REALIZATIONS = 10**7
MAX_PAIRS = 10**16
MAX_RESULT_BYTES = 64 * 2**30

# Less than this is not worth the look at the system's counters.
_SMALL = 2**24
# A thread's stack and the heap that glibc reserves for it. Only `ulimit -v` counts them in full.
_THREAD_ADDRESSES = 67 * 2**20
# The most threads started at once under such a cap.
_thread_heaps = 0

# Control groups of version 2 and 1: folder, limit, usage, and the prefix of the statistics
# that include the groups below.
_CGROUP_FILES = {
    "": ("", "memory.max", "memory.current", ""),
    "memory": ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}
# Page cache counts as usage, but a group at its limit drops it, recently used or not.
_RECLAIMABLE = ("active_file", "inactive_file")


def network_bytes(n_nodes: float, n_edges: float) -> int:
    """The peak while a network is built."""
    return int(120 * n_nodes + 28 * n_edges)


def table_bytes(n_nodes: float, n_edges: float) -> int:
    """A network's next-hop table, with room for coordinates that fit the links badly."""
    return int(50 * n_nodes + 64 * n_edges)


def _cgroup_room(
    membership: Path = Path("/proc/self/cgroup"), root: Path = Path("/sys/fs/cgroup")
) -> Iterator[int]:
    """What is left under each cap of a container or batch job, from this group up to the root."""
    try:
        groups = [line.split(":", 2)[1:] for line in membership.read_text().splitlines()]
    except OSError:
        return
    for controllers, group in groups:
        for controller in _CGROUP_FILES.keys() & controllers.split(","):
            mount, limit, usage, prefix = _CGROUP_FILES[controller]
            own = Path(group.lstrip("/"))
            for folder in (root / mount / part for part in (own, *own.parents)):
                try:
                    room = int((folder / limit).read_text()) - int((folder / usage).read_text())
                except (OSError, ValueError):  # no such group, or the limit is "max"
                    continue
                with suppress(OSError, ValueError):  # some sandboxes keep no statistics
                    lines = (folder / "memory.stat").read_text().splitlines()
                    statistics = dict(line.split() for line in lines)
                    room += sum(int(statistics.get(prefix + name, 0)) for name in _RECLAIMABLE)
                yield room


def _rlimit_room(limit_name: str, usage_name: str) -> Iterator[int]:
    """What is left under one cap of `ulimit`, if it is set."""
    if sys.platform == "linux":
        import resource

        if (limit := resource.getrlimit(getattr(resource, limit_name))[0]) >= 0:
            yield limit - getattr(psutil.Process().memory_info(), usage_name)


def available_memory() -> int:
    """The bytes this process can still take: the least that the machine or any cap allows."""
    caps = [*_rlimit_room("RLIMIT_AS", "vms"), *_rlimit_room("RLIMIT_DATA", "data")]
    return max(0, min([int(psutil.virtual_memory().available), *caps, *_cgroup_room()]))


def available_beside(threads: int) -> int:
    """The memory available once this many threads have started."""
    addresses = [room - threads * _THREAD_ADDRESSES for room in _rlimit_room("RLIMIT_AS", "vms")]
    return min([available_memory(), *addresses])


def size_text(n_bytes: float) -> str:
    return f"{n_bytes / 1e9:,.1f} GB" if n_bytes >= 1e9 else f"{n_bytes / 1e6:,.0f} MB"


def require_memory(n_bytes: float, what: str) -> None:
    if n_bytes > _SMALL and n_bytes > (available := available_memory()):
        raise MemoryError(
            what + f" needs about {size_text(n_bytes)} of memory, "
            f"but only {size_text(available)} is available"
        )


def require_threads(threads: int, n_bytes: float, what: str) -> int:
    """Like `require_memory` for work in the engine, and gives the number of threads that fit."""
    global _thread_heaps
    require_memory(n_bytes, what)
    for room in _rlimit_room("RLIMIT_AS", "vms"):
        # Threads get half of what is spare: their heaps are never given back, only used again.
        threads = min(threads, max(_thread_heaps, int(room - n_bytes) // (2 * _THREAD_ADDRESSES)))
        if not threads:
            raise MemoryError(
                what + f" needs about {size_text(n_bytes + 2 * _THREAD_ADDRESSES)} of address "
                f"space, but only {size_text(room)} is available under ulimit -v"
            )
        _thread_heaps = max(_thread_heaps, threads)
    return threads


def require_result(n_bytes: float, what: str) -> None:
    if n_bytes > MAX_RESULT_BYTES:
        raise wrong_value(
            what + f" would take about {size_text(n_bytes)}, "
            f"above the limit of {size_text(MAX_RESULT_BYTES)} for one result"
        )
    require_memory(n_bytes, what)
