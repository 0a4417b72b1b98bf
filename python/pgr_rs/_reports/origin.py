"""Where a network came from, and so what a report says of it."""

from __future__ import annotations

import json
from collections.abc import Container
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from .._networks import caveats
from .._networks.caveats import WaysOut
from .._networks.h2 import H2
from .._networks.network import Network
from .._networks.protocol import Routing
from .._results import provenance
from .layout import command_line

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True)
class Recorded:
    """A network that is not at hand, as a result describes it."""

    described: dict[str, Any]

    @property
    def n_nodes(self) -> int:
        return int(self.described["n_nodes"])


#: What a report is about.
Subject: TypeAlias = H2 | Network | Recorded


@dataclass(frozen=True)
class Origin:
    """By default, no file: the command has drawn a synthetic network."""

    file: str | None = None
    #: The size of the file's graph, if it was given its map or routing on the way.
    nodes_read: int | None = None
    links_read: int | None = None
    #: What the file says of its links, if the choice of their lengths was left to its format.
    passed_over: tuple[str, ...] = ()
    #: Whether the network was handed to `report`, and may have come from anywhere.
    in_python: bool = False

    def describe(self, network: Subject) -> dict[str, Any]:
        if isinstance(network, Recorded):
            described: dict[str, Any] = {**network.described, "file": None}
        else:
            described = provenance.describe(network)
        if isinstance(network, Network) and (self.file is not None or self.in_python):
            fit = network.fit
            described["file"] = self.file
            described["map"] = fit and {"objective": fit.objective, "seed": fit.seed}
            in_source = network.n_nodes + self.in_python * len(network._annotations.left_out)
            described["nodes_read"] = self.nodes_read or in_source
            described["links_read"] = self.links_read or network.n_edges
        if "routing" in described:
            described["routed_by"] = str(Routing(**described["routing"]))
        if isinstance(network, Network) and network.routing.space == "sphere":
            assert network._coordinates is not None
            # One node shows which number was taken for which.
            latitude, longitude = network._coordinates[0].tolist()
            described["first_position"] = {
                "name": network._directory.shown(0),
                "latitude": latitude,
                "longitude": longitude,
            }
        return described

    def caveats(self, network: Network, threads: int | None) -> list[str]:
        return self.graph_caveats(network) + self.map_caveats(network, threads)

    def graph_caveats(self, network: Subject) -> list[str]:
        if self.file is None or not isinstance(network, Network):
            return []
        ignored = caveats.of_ignored(network, self.file, self._ways_out, self.passed_over)
        return _listed(ignored) + _listed(caveats.of_parts(network, self.file, self.nodes_read))

    def map_caveats(
        self, network: Network, threads: int | None, rules: Container[str] = ()
    ) -> list[str]:
        return _listed(caveats.of_map(network, threads, rules, self._ways_out))

    def run_caveats(self, network: Subject, result: xr.Dataset, threads: int | None) -> list[str]:
        """Those of the map, if none of a result's runs was functional."""
        if isinstance(network, Recorded) or result["functional"].any():
            return []
        parameters = json.loads(result.attrs["parameters"])
        rules = [*parameters.get("rules", ()), *parameters.get("vary", ())]
        seed, count = int(result.attrs["seed"]), result.sizes["realization"]
        return _listed(caveats.of_runs(network, seed, count, threads, rules, self._ways_out))

    @property
    def _ways_out(self) -> WaysOut:
        if self.in_python:
            return caveats._IN_PYTHON
        remap = ["pgr", "embed", self.file or "FILE", "--objective", "tree", "-o", "tree.txt"]
        tree_map = "--objective tree gives" if self.nodes_read else f"'{command_line(remap)}' makes"
        return WaysOut(tree_map, "--routing cost", "--length or --quality")


def _listed(caveat: str | None) -> list[str]:
    return [] if caveat is None else [caveat]
