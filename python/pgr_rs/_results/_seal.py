"""The checksum that follows the end of a netCDF file, where readers ignore it and editors drop it.

HDF5 has checksums for arrays of numbers, but not for text, for scalars or for the index of an
array's chunks. The seal covers every byte.
"""

import hashlib
import os
from typing import BinaryIO

_MARK = b"\npgr-rs sha256 "
_LENGTH = len(_MARK) + 64
_BLOCK = 2**20
# By the version of HDF5's superblock: where it gives the width of an address, and its first one.
_SUPERBLOCKS = {0: (13, 24), 1: (13, 28), 2: (9, 12), 3: (9, 12)}


def append(file: BinaryIO) -> None:
    file.write(_seal(file, file.seek(0, os.SEEK_END)))


def is_broken(file: BinaryIO) -> bool:
    """False also for a file with no seal, which is one that another program has written."""
    size, end = file.seek(0, os.SEEK_END), _recorded_end(file)
    if end is None or end > size:
        return True
    file.seek(end)
    found = file.read(_LENGTH)
    # The netCDF library pads a file that it builds in memory with zeros.
    if not any(found) and size - end != _LENGTH:
        return False
    return found != _seal(file, end)


def _recorded_end(file: BinaryIO) -> int | None:
    """Where HDF5's part ends, by its own account. A seal is found there however damaged it is."""
    file.seek(0)
    superblock = file.read(128)
    if len(superblock) < 128 or superblock[8] not in _SUPERBLOCKS:
        return None
    width_at, addresses_at = _SUPERBLOCKS[superblock[8]]
    width = superblock[width_at]
    start = addresses_at + 2 * width  # the third address
    return int.from_bytes(superblock[start : start + width], "little")


def _seal(file: BinaryIO, length: int) -> bytes:
    file.seek(0)
    digest = hashlib.sha256()
    for start in range(0, length, _BLOCK):
        digest.update(file.read(min(_BLOCK, length - start)))
    return _MARK + digest.hexdigest().encode()
