"""Writing a file so that it is either whole or as it was."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# How a file system says that it has no such operation.
_UNSUPPORTED = {errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP}
_IN_USE = "it is locked, or open in another program"
_WINDOWS = os.name == "nt"
# Signs that Windows allows in no name, and the names of its devices, with any ending.
_RESERVED = re.compile(r'[<>:"|?*\0-\x1f]|^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(?=\.|$)', re.I)


def _create_beside(path: str | os.PathLike[str]) -> tuple[Path, Path]:
    """The real destination, and a new empty file in its folder with the same suffix."""
    try:
        if _WINDOWS and (reserved := _RESERVED.search(Path(path).name)):
            raise OSError(errno.EINVAL, f"Windows does not allow {reserved[0]!r} in a file's name")
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "it is not a regular file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if not target.parent.exists():
            raise OSError(errno.ENOENT, "its folder does not exist")
        temporary = target.with_name(f".{secrets.token_hex(8)}.tmp{target.suffix}")
        temporary.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, f"cannot write {os.fspath(path)}: {error.strerror}") from None
    return target, temporary


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raises now the `OSError` that writing `path` would raise after the work."""
    target, temporary = _create_beside(path)
    temporary.unlink()
    try:
        # This changes nothing, but Windows refuses it just as it would refuse the replacement.
        target.replace(target)
    except PermissionError as error:
        raise OSError(error.errno, f"cannot write {os.fspath(path)}: {_IN_USE}") from None
    except OSError:  # there is no such file yet, or the file system has no use for the question
        pass


def is_same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Whether two paths lead to one file, or will once they are written."""
    first, second = Path(os.path.realpath(one)), Path(os.path.realpath(other))
    if first.exists() and second.exists():
        return first.samefile(second)
    if first == second or str(first).casefold() != str(second).casefold():
        return first == second
    # Whether letter case counts depends on the folder, and on macOS mostly it does not.
    probe = _create_beside(one)[1]
    try:
        return second.with_name(probe.name.upper()).exists()
    finally:
        probe.unlink()


def flush_to_disk(path: Path) -> None:
    """Waits until a file is stored, if its file system can tell. A failed write still raises."""
    with path.open("rb+") as file:
        try:
            os.fsync(file.fileno())
        except OSError as error:
            if error.errno not in _UNSUPPORTED:
                raise


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yields a temporary path to write, which replaces `path` if the block succeeds.

    If `path` has been locked meanwhile, the work is kept beside it, and the error says where.
    """
    target, temporary = _create_beside(path)
    try:
        yield temporary
        flush_to_disk(temporary)
        with suppress(OSError):  # there is no earlier file, or the mount fixes all modes
            shutil.copymode(target, temporary)
        try:
            temporary.replace(target)
        except PermissionError as error:
            # The mark goes first, since the endings of a name such as map.txt.gz tell its format.
            kept = temporary.replace(target.with_name(f"new-{secrets.token_hex(3)}-{target.name}"))
            problem = f"cannot write {os.fspath(path)}: {_IN_USE}; it was saved as {kept} instead"
            raise OSError(error.errno, problem) from None
    finally:
        temporary.unlink(missing_ok=True)
