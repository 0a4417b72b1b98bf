"""A folder that keeps a sweep's finished realizations.

No lock is needed. The manifest is created exclusively, so processes that start together agree
on one sweep and one seed; after that, any two writers of a piece rename the same bytes into place.
"""

from __future__ import annotations

import contextlib
import os
import textwrap
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._results import provenance
from .._support.atomic import atomic_path, flush_to_disk
from .._support.mistakes import named, warn, wrong_type, wrong_value
from ._checkpoint_files import MANIFEST_NAME, DamagedError, Manifest, Piece, list_pieces, piece_name
from .study import OnResult, Study

_WAY_OUT = "Repeat the original call to resume it, or use another folder"


class Checkpoint:
    """An open checkpoint folder. `study` carries the seed that the folder holds."""

    def __init__(self, folder: Path, study: Study, manifest: Manifest) -> None:
        self.study = study.with_seed(manifest.seed)
        #: [case's position, realization, stream version] of pieces from an older stream.
        self.older_streams: list[tuple[int, int, int]] = []
        self._folder = folder
        self._digest = manifest.digest

    @classmethod
    def resume(
        cls, path: object, study: Study, *, seed_given: bool, on_piece: OnResult
    ) -> Checkpoint:
        """Open or start a folder, and pass each sound piece of `study` to `on_piece`.

        Nothing is written to a folder that is refused.
        """
        folder = _make_folder(path)
        manifest_path = folder / MANIFEST_NAME
        wanted = Manifest(study.seed, study.parameters)
        # Listed first: pieces are younger than their manifest, even with another writer at work.
        stored = list_pieces(folder)
        if not stored and not manifest_path.exists():
            with _writing(folder):
                _create_exclusively(manifest_path, wanted.encode())

        manifest_lost = False
        try:
            manifest = Manifest.read(manifest_path)
        except (DamagedError, FileNotFoundError):
            manifest, manifest_lost = _recover_manifest(folder, stored, wanted), True
        _require_same(folder, manifest, wanted, seed_given=seed_given)

        checkpoint = cls(folder, study, manifest)
        n_sound, damaged = checkpoint._read_pieces(stored, on_piece)
        with _writing(folder):
            if manifest_lost:
                with atomic_path(manifest_path) as temporary:
                    temporary.write_bytes(manifest.encode())
            if n_sound < len(study.cases) * study.realizations:
                # A real write, since a full disk still lets an empty file be made.
                with _draft(folder, manifest.encode()):
                    pass
        checkpoint._warn(manifest_lost=manifest_lost, damaged=damaged)
        return checkpoint

    def store(self, position: int, realization: int, values: NDArray[np.float64]) -> None:
        seed, stream = self.study.seed, provenance.STREAM_VERSION
        piece = Piece(self._digest, seed, position, realization, values, stream)
        path = self._folder / piece_name(position, realization)
        with _writing(self._folder), atomic_path(path) as temporary:
            temporary.write_bytes(piece.encode())

    def _read_pieces(
        self, stored: list[tuple[int, int]], on_piece: OnResult
    ) -> tuple[int, list[str]]:
        """Return the number of sound pieces and the names of the others."""
        n_sound, damaged = 0, []
        for position, realization in stored:
            if position >= len(self.study.cases) or realization >= self.study.realizations:
                continue
            name = piece_name(position, realization)
            try:
                piece = Piece.read(self._folder / name)
            except (DamagedError, FileNotFoundError):
                damaged.append(name)
                continue
            identity = (piece.digest, piece.position, piece.realization)
            if identity != (self._digest, position, realization):
                damaged.append(name)
                continue
            if piece.stream_version < provenance.STREAM_VERSION:
                self.older_streams.append((position, realization, piece.stream_version))
            on_piece(position, realization, piece.values)
            n_sound += 1
        return n_sound, damaged

    def _warn(self, *, manifest_lost: bool, damaged: list[str]) -> None:
        where = named("checkpoint") + f" {str(self._folder)!r}"
        if manifest_lost:
            warn(where + f": {MANIFEST_NAME} was missing or corrupt, and is written again")
        if damaged:
            names = ", ".join(damaged[:3]) + (", ..." if len(damaged) > 3 else "")
            warn(
                where + f": computing {len(damaged)} truncated, corrupt or misplaced "
                f"piece(s) again ({names})"
            )
        if self.older_streams:
            versions = ", ".join(map(str, sorted({entry[2] for entry in self.older_streams})))
            warn(
                where + f": keeping {len(self.older_streams)} run(s) from stream version "
                f"{versions}. This release has stream version {provenance.STREAM_VERSION}, so "
                "they are valid samples but differ from a fresh run with the same seed"
            )


def _make_folder(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise wrong_type(named("checkpoint") + f" must be the path of a folder, not {path!r}")
    if path == "":
        raise wrong_value(named("checkpoint") + " must be the path of a folder, not ''")
    # Absolute, so that a later change of the working directory cannot scatter the pieces.
    folder = Path(path).expanduser().absolute()
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(named("checkpoint") + f" {str(folder)!r} is a file; give a folder")
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextlib.contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"cannot write to checkpoint {str(folder)!r}: {error.strerror or error}"
        if os.access(folder / MANIFEST_NAME, os.R_OK):
            message += ". The runs stored so far are safe, and the same call resumes"
        arguments = (message,) if error.errno is None else (error.errno, message)
        raise type(error)(*arguments) from error


@contextlib.contextmanager
def _draft(folder: Path, content: bytes) -> Iterator[Path]:
    """A hidden file that holds `content` on disk while the block runs."""
    draft = folder / f".{uuid.uuid4().hex}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(content)
        flush_to_disk(draft)
        yield draft
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _create_exclusively(path: Path, content: bytes) -> None:
    """Make `path` appear whole, unless another process has made it first."""
    with _draft(path.parent, content) as draft:
        try:
            os.link(draft, path)
        except OSError:
            # Some file systems have no hard links. A race lost there costs work, never a wrong
            # number: each piece names its sweep.
            if not path.exists():
                draft.replace(path)


def _recover_manifest(folder: Path, stored: list[tuple[int, int]], wanted: Manifest) -> Manifest:
    """Rebuild a lost manifest: a sound piece knows the seed and can vouch for the parameters."""
    foreign = False
    for position, realization in stored:
        with contextlib.suppress(DamagedError):
            piece = Piece.read(folder / piece_name(position, realization))
            manifest = Manifest(piece.seed, wanted.parameters)
            if manifest.digest == piece.digest:
                return manifest
            foreign = True
    if foreign:
        raise wrong_value(
            named("checkpoint")
            + f" {str(folder)!r} holds pieces of a sweep with other parameters, and its "
            f"{MANIFEST_NAME}, which listed them, is missing or corrupt. {_WAY_OUT}"
        )
    return wanted


def _require_same(folder: Path, stored: Manifest, wanted: Manifest, *, seed_given: bool) -> None:
    differences = list(_differences("", stored.parameters, wanted.parameters))
    # Equal mappings may differ in their order, which is that of the pieces.
    fields = [list(each.parameters.get("vary", ())) for each in (stored, wanted)]
    differences = differences or list(_differences("the order of vary", *fields))
    if seed_given:
        differences += _differences("seed", stored.seed, wanted.seed)
    if differences:
        raise wrong_value(
            named("checkpoint")
            + f" {str(folder)!r} belongs to another sweep: {'; '.join(differences)}. "
            f"{_WAY_OUT}"
        )


def _differences(name: str, stored: Any, wanted: Any) -> Iterator[str]:
    """Describe where two JSON values part, as deep as they have the same form."""
    if stored == wanted:
        return
    if (
        isinstance(stored, dict)
        and isinstance(wanted, dict)
        and stored.get("kind") == wanted.get("kind")
    ):
        for key in wanted | stored:
            path = f"{name}.{key}" if name else key
            yield from _differences(path, stored.get(key), wanted.get(key))
    elif isinstance(stored, list) and isinstance(wanted, list) and len(stored) == len(wanted):
        first = next(i for i in range(len(stored)) if stored[i] != wanted[i])
        label = name if len(stored) == 1 else f"{name}[{first}]"
        yield from _differences(label, stored[first], wanted[first])
    else:
        yield f"{name or 'the call'} is {_brief(stored)} there and {_brief(wanted)} here"


def _brief(value: Any) -> str:
    if value is None:
        return "not given"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"a mapping of {_brief([member['name'] for member in value])}"
    if isinstance(value, list) and len(value) > 6:
        return f"[{value[0]!r}, {value[1]!r}, ..., {value[-1]!r}] ({len(value)} values)"
    return textwrap.shorten(repr(value), 200)
