"""The bytes of a checkpoint's two kinds of file.

Both are one line of JSON, a payload, and a last line with the SHA-256 of all before it. This
envelope is the same in every format version, so that a newer file is told from a damaged one.
"""

from __future__ import annotations

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._results import provenance
from .._support.mistakes import wrong_value

MANIFEST_NAME = "pgr-checkpoint.txt"
_PIECE_NAME = re.compile(r"network-(0|[1-9][0-9]*)-realization-(0|[1-9][0-9]*)\.piece")
_SEAL_BYTES = 65


class DamagedError(Exception):
    """A file is not what was written."""


@dataclass(frozen=True)
class Manifest:
    """Says which sweep a folder belongs to."""

    seed: int
    parameters: dict[str, Any]

    @property
    def digest(self) -> str:
        """Ties a piece to its sweep."""
        order = list(self.parameters.get("vary", ()))  # which sorting the keys would lose
        text = json.dumps([self.seed, self.parameters, *order], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def encode(self) -> bytes:
        return _seal({"seed": str(self.seed), "parameters": self.parameters}, b"")

    @classmethod
    def read(cls, path: Path) -> Manifest:
        header, _ = _unseal(path)
        try:
            return cls(int(header["seed"]), dict(header["parameters"]))
        except (KeyError, TypeError, ValueError):
            raise DamagedError from None


@dataclass(frozen=True)
class Piece:
    """One finished realization. `position` is its case's place in the sweep."""

    digest: str
    seed: int
    position: int
    realization: int
    values: NDArray[np.float64]
    stream_version: int

    def encode(self) -> bytes:
        header = {
            "sweep": self.digest,
            "seed": str(self.seed),
            "network": self.position,
            "realization": self.realization,
            "shape": self.values.shape,
            "stream_version": self.stream_version,
        }
        return _seal(header, self.values.astype("<f8").tobytes())

    @classmethod
    def read(cls, path: Path) -> Piece:
        header, payload = _unseal(path)
        try:
            return cls(
                header["sweep"],
                int(header["seed"]),
                header["network"],
                header["realization"],
                np.frombuffer(payload, dtype="<f8").reshape(header["shape"]),
                header["stream_version"],
            )
        except (KeyError, TypeError, ValueError):
            raise DamagedError from None


def piece_name(position: int, realization: int) -> str:
    return f"network-{position}-realization-{realization}.piece"


def list_pieces(folder: Path) -> list[tuple[int, int]]:
    """The (network position, realization) of each file named like a piece, in order."""
    matches = (_PIECE_NAME.fullmatch(path.name) for path in folder.iterdir())
    return sorted((int(match[1]), int(match[2])) for match in matches if match)


def _versions() -> dict[str, int]:
    return {
        "format_version": provenance.FORMAT_VERSION,
        "stream_version": provenance.STREAM_VERSION,
    }


def _checksum(body: bytes) -> bytes:
    return hashlib.sha256(body).hexdigest().encode() + b"\n"


def _seal(header: dict[str, Any], payload: bytes) -> bytes:
    body = json.dumps({**_versions(), **header}).encode() + b"\n" + payload
    return body + _checksum(body)


def _unseal(path: Path) -> tuple[dict[str, Any], bytes]:
    content = path.read_bytes()
    body = content[:-_SEAL_BYTES]
    if content[-_SEAL_BYTES:] != _checksum(body):
        raise DamagedError
    line, _, payload = body.partition(b"\n")
    try:
        header = json.loads(line)
        found = {name: int(header[name]) for name in _versions()}
    except (KeyError, TypeError, ValueError):
        raise DamagedError from None
    for name, known in _versions().items():
        if found[name] > known:
            raise wrong_value(
                f"checkpoint file {str(path)!r} has {name.replace('_', ' ')} {found[name]}, newer "
                f"than this release's {known}; upgrade pgr-rs, or use another folder"
            )
    return header, payload
