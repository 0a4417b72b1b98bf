"""The network that a command's flags describe: a model, or files and a routing."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pgr_rs as pgr

from ._options import MAP_SEED, refuse
from ._printing import note
from ._routing_flags import RoutingFlags

if TYPE_CHECKING:
    from .._reports.origin import Origin

MODEL_FLAGS = ("n", "gamma", "temperature", "mean_degree", "keep", "calibrate")
_READER = ("layer", "edge_columns", "header", "delimiter", "encoding", "format", "names")


class NetworkFlags:
    """Takes the network's flags out of a command's `options`."""

    def __init__(self, options: dict[str, Any], default_objective: str = "likelihood") -> None:
        def take(names: tuple[str, ...]) -> dict[str, Any]:
            return {name: value for name in names if (value := options.pop(name, None)) is not None}

        file, flagged = options.pop("file", None), options.pop("edges", None)
        if file is not None:
            refuse({"edges": flagged}, f"names a second network beside {file}; give one")
        self.edges: Path | None = file or flagged
        #: The graph as it was read, if it was given its routing here.
        self.graph: pgr.EdgeList | None = None
        self.default_objective = default_objective
        self.model, self.reader = take(MODEL_FLAGS), take(_READER)
        self.routing = RoutingFlags(options)
        self.encoding: str | None = self.reader.get("encoding")
        if self.edges is None:
            refuse(
                self.reader | {"routing": self.routing.kind} | self.routing.given, "needs --edges"
            )
        else:
            refuse(self.model, "describes a synthetic network, so it does not go with --edges")
            self.routing.check()

    @property
    def origin(self) -> Origin:
        from .._reports.origin import Origin

        file = None if self.edges is None else str(self.edges)
        if (graph := self.graph) is None:
            return Origin(file)
        return Origin(file, graph.n_nodes, graph.n_edges, self.routing.passed_over(graph))

    @property
    def inputs(self) -> dict[str, Path | None]:
        return {"--edges": self.edges, **self.routing.inputs}

    def nodes_in(self, file: Path, network: pgr.Network, group: str = "cooperators") -> list[bool]:
        """Whether a file puts each node in the group."""
        listed = pgr.read_nodes(file, network, group=group, encoding=self.encoding)
        return [label in listed for label in network.labels]

    def load(self, threads: int | None, progress: bool | None) -> pgr.H2 | pgr.Network:
        return pgr.H2(**self.model) if self.edges is None else self.read(threads, progress)

    def read(self, threads: int | None, progress: bool | None) -> pgr.Network:
        assert self.edges is not None
        if self.routing.kind not in (None, "hyperbolic"):
            self.graph = pgr.read_edges(self.edges, **self.reader)
            return self.routing.network(self.graph, self.encoding, threads, progress)
        positions = dict(self.routing.given)
        mapping = {name: positions.pop(name, None) for name in ("objective", "map_seed")}
        try:
            network = pgr.read_network(self.edges, **self.reader, **positions)
        except pgr.MissingCoordinates as missing:
            self.graph = missing.edges
        else:
            if network.routing.kind == "hyperbolic":
                refuse(mapping, "is for a graph without coordinates; pgr embed maps one anew")
                return network
            if self.routing.kind is None:
                refuse(mapping, f"needs --routing hyperbolic, since {self.edges} holds a routing")
                return network
            self.graph = pgr.read_edges(self.edges, **self.reader)
        objective: Any = mapping["objective"] or self.default_objective
        seed = MAP_SEED if mapping["map_seed"] is None else mapping["map_seed"]
        note(
            f"{self.edges} has no coordinates, so it is embedded in the hyperbolic plane first "
            f"(--objective {objective}, --map-seed {seed})"
        )
        return pgr.embed(
            self.graph, objective=objective, seed=seed, threads=threads, progress=progress
        )
