"""The network that a command's flags describe: a model, or files, mapped if need be."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pgr_rs as pgr

from ._options import MAP_SEED
from ._printing import note

if TYPE_CHECKING:
    from .._reports.origin import Origin

MODEL_FLAGS = ("n", "gamma", "temperature", "mean_degree", "keep", "calibrate")
_READER = ("layer", "edge_columns", "header", "delimiter", "encoding", "format")
_COORDINATES = ("coordinates", "columns", "mu", "angles")
_MAP = ("objective", "map_seed")


def refuse(given: Mapping[str, Any], reason: str) -> None:
    """Refuse flags that would have no effect: ignoring one would answer another question."""
    for name, value in given.items():
        if value is not None:
            flag = f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
            raise click.UsageError(f"{flag} {reason}", click.get_current_context())


class NetworkFlags:
    """Takes the network's flags out of a command's `options`."""

    def __init__(self, options: dict[str, Any], default_objective: str = "likelihood") -> None:
        def take(names: tuple[str, ...]) -> dict[str, Any]:
            return {name: value for name in names if (value := options.pop(name, None)) is not None}

        file, flagged = options.pop("file", None), options.pop("edges", None)
        if file is not None:
            refuse({"edges": flagged}, f"names a second network beside {file}; give one")
        self.edges: Path | None = file or flagged
        #: The graph as it was read, if it was mapped here.
        self.graph: pgr.EdgeList | None = None
        self.default_objective = default_objective
        self.model, self.reader = take(MODEL_FLAGS), take(_READER)
        self.positions, self.mapping = take(_COORDINATES), take(_MAP)
        self.encoding: str | None = self.reader.get("encoding")
        if self.edges is None:
            refuse(self.reader | self.positions | self.mapping, "needs --edges")
        else:
            refuse(self.model, "describes a synthetic network, so it does not go with --edges")

    @property
    def origin(self) -> Origin:
        from .._reports.origin import Origin

        file = None if self.edges is None else str(self.edges)
        return Origin(file, None if self.graph is None else self.graph.n_nodes)

    @property
    def inputs(self) -> dict[str, Path | None]:
        return {"--edges": self.edges, "--coordinates": self.positions.get("coordinates")}

    def nodes_in(self, file: Path, network: pgr.Network) -> list[bool]:
        """Whether a file lists each node."""
        listed = pgr.read_nodes(file, network, encoding=self.encoding)
        return [label in listed for label in network.labels]

    def load(self, threads: int | None, progress: bool | None) -> pgr.H2 | pgr.Network:
        return pgr.H2(**self.model) if self.edges is None else self.read(threads, progress)

    def read(self, threads: int | None, progress: bool | None) -> pgr.Network:
        from .._support import checks

        assert self.edges is not None
        seed = checks.integer("map_seed", self.mapping.get("map_seed", MAP_SEED), high=2**64 - 1)
        try:
            network = pgr.read_network(self.edges, **self.reader, **self.positions)
        except pgr.MissingCoordinates as missing:
            graph = missing.edges
        else:
            refuse(self.mapping, "is for a graph without coordinates; pgr embed maps one anew")
            return network
        objective = self.mapping.get("objective", self.default_objective)
        note(
            f"{self.edges} has no coordinates, so it is embedded in the hyperbolic plane first "
            f"(--objective {objective}, --map-seed {seed})"
        )
        self.graph = graph
        return pgr.embed(graph, objective=objective, seed=seed, threads=threads, progress=progress)
