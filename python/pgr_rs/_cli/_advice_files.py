"""The files of `pgr recruit`. Each is tried whatever became of the others, the cheapest first."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pgr_rs as pgr

from . import _outputs, _signals
from ._printing import note

if TYPE_CHECKING:
    import xarray as xr

#: By what they take to write. A page may first have to lay out the network.
_SUFFIXES = (".csv", ".nc", ".html")


class AdviceFiles:
    def __init__(
        self, outputs: Sequence[Path], output_map: Path | None, inputs: dict[str, Path | None]
    ) -> None:
        _outputs.check_map(output_map, inputs)
        for path in outputs:
            _outputs.check(path, {**inputs, "--output-map": output_map}, (".html", ".csv", ".nc"))
        self._outputs = sorted(outputs, key=lambda path: _SUFFIXES.index(path.suffix.lower()))
        self._map = output_map
        #: What each file holds, so that none is written twice with the same content.
        self._held: dict[Path, object] = {}

    def save(
        self, advice: xr.Dataset, network: pgr.Network, write_page: Callable[[Path], None]
    ) -> list[Exception]:
        """Brings the files up to date, and returns what went wrong."""
        jobs: list[tuple[Path, object, Callable[[Path], None]]] = []
        for path in self._outputs:
            is_page = path.suffix.lower() == ".html"
            jobs.append(
                (path, advice, write_page if is_page else functools.partial(pgr.save, advice))
            )
        if self._map is not None:
            before_pages = sum(write is not write_page for _, _, write in jobs)
            jobs.insert(
                before_pages, (self._map, network, functools.partial(pgr.write_network, network))
            )
        errors = []
        with _signals.held_back():
            for path, content, write in jobs:
                if self._held.get(path) is content:
                    continue
                try:
                    write(path)
                except Exception as error:
                    errors.append(error)
                    continue
                with contextlib.suppress(OSError):  # after a hangup there is no terminal
                    note(f"{'updated' if path in self._held else 'wrote'} {path}")
                self._held[path] = content
        return errors
