"""How much text a file may hold, and how far it may expand."""

from __future__ import annotations

from ..._support.limits import require_memory
from .errors import fault

MAX_TEXT_BYTES = 4 * 10**9
# Real networks shrink 3 to 50 times. Judging by the ratio stops an endless file long before
# MAX_TEXT_BYTES would; small files are exempt, since they can do no harm.
MAX_EXPANSION = 250
EXEMPT_BYTES = 16 * 2**20

_MEMORY_PER_BYTE = 8


def check_room(file: str, size: int) -> None:
    """Refuse a text that is beyond the limit, or that could not be split in the memory left."""
    if size > MAX_TEXT_BYTES:
        raise fault(
            file,
            f"about {size / 1e9:,.1f} GB of text are more than the limit of "
            f"{MAX_TEXT_BYTES / 1e9:.0f} GB; build the Network from arrays instead",
        )
    require_memory(size * _MEMORY_PER_BYTE, f"reading {file}")


def check_expansion(
    file: str, size: int, stored_size: float, way_out: str = "decompress it first"
) -> None:
    """Like `check_room`, for a text that comes from fewer bytes."""
    expansion = size / max(stored_size, 1)
    if size >= EXEMPT_BYTES and expansion > MAX_EXPANSION:
        raise fault(
            file,
            f"the file decompresses to about {size / 1e6:,.0f} MB or more, "
            f"{expansion:,.0f} times its size, and the limit is {MAX_EXPANSION} times; "
            f"if it really is a network, {way_out}",
        )
    check_room(file, size)
