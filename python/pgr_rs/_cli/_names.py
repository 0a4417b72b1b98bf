"""Nodes as people name them: on the command line, and in lists and tables."""

from __future__ import annotations

import difflib
from collections.abc import Hashable
from pathlib import Path
from typing import TYPE_CHECKING

import pgr_rs as pgr

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Names:
    """Finds nodes by their names as typed, which for a synthetic network are its indices."""

    def __init__(self, network: pgr.Network, encoding: str | None = None) -> None:
        self._encoding = encoding
        self._labels = network.labels
        self._indices = {str(label): index for index, label in enumerate(network.labels)}

    def index(self, name: str, where: str) -> int:
        if name not in self._indices:
            first = ", ".join(map(repr, list(self._indices)[:3]))
            # Comparing with every name of a large network would delay the error.
            if len(self._indices) <= 20_000 and len(name) > 3:
                for close in difflib.get_close_matches(name[:60], self._indices, 1, 0.7):
                    first += f". Did you mean {close!r}?"
            raise ValueError(f"{where}: no node is named {name[:60]!r}; the names begin {first}")
        return self._indices[name]

    def values_in(self, file: Path, quantity: str) -> dict[Hashable, float]:
        """The numbers that a table gives, by label."""
        from .._io.node_tables import read_values

        values = read_values(str(file), quantity, self._indices, self._encoding)
        return {self._labels[self.index(name, str(file))]: value for name, value in values.items()}

    def listed_in(self, file: Path) -> NDArray[np.bool_]:
        """Which nodes a text file names, one to a line."""
        import numpy as np

        from .._io.text.source import MAX_LINE_BYTES

        listed = np.zeros(len(self._indices), dtype=bool)
        with file.open(encoding="utf-8-sig", errors="replace") as text:
            for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_BYTES), ""), 1):
                name = line.removesuffix("\n")
                if name in self._indices or (name := name.strip()):
                    listed[self.index(name, f"{file}, line {number}")] = True
        return listed
