"""Writing a file so that it is either whole or as it was."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# How a file system says that it has no such operation.
_UNSUPPORTED = {errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP}


def _create_beside(path: str | os.PathLike[str]) -> tuple[Path, Path]:
    """The real destination, and a new empty file in its folder with the same suffix."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp{target.suffix}")
    try:
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "it is not a regular file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if not target.parent.exists():
            raise OSError(errno.ENOENT, "its folder does not exist")
        temporary.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, f"cannot write {os.fspath(path)}: {error.strerror}") from None
    return target, temporary


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raises now the `OSError` that writing `path` would raise after the work."""
    _create_beside(path)[1].unlink()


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
    """Yields a temporary path to write, which replaces `path` if the block succeeds."""
    target, temporary = _create_beside(path)
    try:
        yield temporary
        flush_to_disk(temporary)
        with suppress(OSError):  # there is no earlier file, or the mount fixes all modes
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
