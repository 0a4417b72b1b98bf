"""Finds out before the work whether a file's format can hold a network's labels and names."""

from __future__ import annotations

import contextlib
import tempfile
from pathlib import Path

import pgr_rs as pgr


def check_format_holds(network: pgr.Network, path: Path, coordinates: Path | None = None) -> None:
    # A full disk is no reason to refuse the work.
    with contextlib.suppress(OSError), tempfile.TemporaryDirectory() as folder:
        second = None if coordinates is None else Path(folder, "nodes" + _suffixes(coordinates))
        pgr.write_network(network, Path(folder, "links" + _suffixes(path)), coordinates=second)


def _suffixes(path: Path) -> str:
    return "".join(path.suffixes[-2:])
