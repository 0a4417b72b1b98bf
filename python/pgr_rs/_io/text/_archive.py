"""Zip archives, read in memory: no member is ever written to disk."""

from __future__ import annotations

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from . import _members, _sizes, marks
from .errors import fault, shown

MAGIC = (b"PK\x03\x04", b"PK\x05\x06")

_PIECE_BYTES = 2**18
# Folders, and what file managers and editors leave in them.
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$|$)")


class Archive:
    """A zip file whose members are held to the size limits."""

    def __init__(self, file: str, data: bytes) -> None:
        self.file = file
        self.size = len(data)
        with self._damage_reported():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        # Some programs on Windows write its own separator.
        self.members = {each.filename.replace("\\", "/"): each for each in self._zip.infolist()}
        if len(self.members) < len(self._zip.infolist()):
            raise fault(file, "the archive has two members of one name; pack it again")

    def choose(self, wanted: _members.Wanted) -> str:
        """The name of the member that holds what is wanted."""
        names = [name for name in self.members if not _LITTER.search(name)]
        listed = "".join(f"{name}\n" for name in names).encode(errors="replace")
        marks.refuse_others(self.file, listed, "members")
        starts = {name: next(self._pieces(name, _members.SAMPLE_BYTES), b"") for name in names}
        return _members.choose(self.file, starts, wanted, "member", "unpack the one to read")

    def read(self, name: str) -> bytes:
        """A member's bytes. No more are ever taken than it states, so its word is checked first."""
        member = self.members[name]
        _sizes.check_expansion(self.file, member.file_size, min(member.compress_size, self.size))
        data = io.BytesIO()
        data.writelines(self._pieces(name, _PIECE_BYTES))
        return data.getvalue()

    def _pieces(self, name: str, size: int) -> Iterator[bytes]:
        member = self.members[name]
        if member.flag_bits & 1:
            raise fault(self.file, f"the member {shown(name)} has a password; unpack it first")
        # zipfile expands the other methods without any bound, whatever is asked of it.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise fault(
                self.file, f"the member {shown(name)} is not packed with deflate; unpack it first"
            )
        with self._damage_reported(), self._zip.open(member) as stream:
            while piece := stream.read(size):
                yield piece

    @contextmanager
    def _damage_reported(self) -> Iterator[None]:
        try:
            yield
        except (
            zipfile.BadZipFile,
            zlib.error,
            struct.error,
            EOFError,
            NotImplementedError,
            OverflowError,
            ValueError,
        ) as error:
            raise fault(
                self.file,
                f"the zip archive or spreadsheet is damaged or cut short ({shown(str(error))}); "
                "get a fresh copy, or unpack it or save the sheet as CSV",
            ) from None
