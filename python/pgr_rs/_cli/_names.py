"""Nodes as people name them: on the command line, and in lists and tables."""

from __future__ import annotations

from collections.abc import Hashable
from pathlib import Path
from typing import TYPE_CHECKING

import pgr_rs as pgr

from ._printing import counted

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Names:
    """Finds nodes by their names as typed, which for a synthetic network are its indices."""

    def __init__(self, network: pgr.Network, encoding: str | None = None, dropped: int = 0) -> None:
        self._encoding, self._dropped = encoding, dropped
        self._labels = network.labels
        self._indices = {str(label): index for index, label in enumerate(network.labels)}

    def index(self, name: str, where: str) -> int:
        from .._io.unknown_name import no_node_named

        if name not in self._indices:
            raise ValueError(f"{where}: {no_node_named(name, self._indices)}")
        return self._indices[name]

    def values_in(self, file: Path, quantity: str) -> dict[Hashable, float]:
        """The numbers that a table gives, by label."""
        from .._io.node_tables import read_values

        values = read_values(str(file), quantity, self._indices, self._encoding)
        return {self._labels[self._indices[name]]: value for name, value in values.items()}

    def ranked_in(self, file: Path) -> list[Hashable]:
        """The labels that a file names, in its order."""
        return [self._labels[node] for node in self._nodes_in(file, ranked=True)]

    def listed_in(self, file: Path) -> NDArray[np.bool_]:
        """Which nodes a file names."""
        import numpy as np

        listed = np.zeros(len(self._labels), dtype=bool)
        listed[self._nodes_in(file)] = True
        return listed

    def _nodes_in(self, file: Path, ranked: bool = False) -> list[int]:
        from .._io.node_lists import read_names

        try:
            names = read_names(str(file), self._indices, self._encoding, ranked)
        except ValueError as error:
            if not (self._dropped and "no node is named" in str(error)):
                raise
            raise ValueError(
                f"{error} (the map leaves out the {counted(self._dropped, 'node')} outside the "
                "largest component)"
            ) from None
        return [self._indices[name] for name in names]
