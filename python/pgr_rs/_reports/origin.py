"""Where a network came from, and so what a report says of it."""

from __future__ import annotations

import json
from collections.abc import Container
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._networks import caveats
from .._networks.caveats import WaysOut
from .._networks.h2 import H2
from .._networks.network import Network
from .._results import provenance
from .layout import command_line

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True)
class Origin:
    """By default, no file: the network is synthetic, or was made in Python."""

    file: str | None = None
    #: The size of the file's graph, if it was given its map or routing on the way.
    nodes_read: int | None = None
    links_read: int | None = None
    #: What the file says of its links, if the choice of their lengths was left to its format.
    passed_over: tuple[str, ...] = ()

    def describe(self, network: H2 | Network) -> dict[str, Any]:
        described = provenance.describe(network)
        if isinstance(network, Network) and self.file is not None:
            fit = network.fit
            described["file"] = self.file
            described["map"] = fit and {"objective": fit.objective, "seed": fit.seed}
            described["nodes_read"] = self.nodes_read or network.n_nodes
            described["links_read"] = self.links_read or network.n_edges
        if isinstance(network, Network) and not network._is_hyperbolic:
            described["routed_by"] = str(network.routing)
        return described

    def caveats(self, network: Network, threads: int | None) -> list[str]:
        return self.graph_caveats(network) + self.map_caveats(network, threads)

    def graph_caveats(self, network: H2 | Network) -> list[str]:
        if self.file is None or not isinstance(network, Network):
            return []
        ignored = caveats.of_ignored(network, self.file, self._ways_out, self.passed_over)
        return _listed(ignored) + _listed(caveats.of_parts(network, self.file, self.nodes_read))

    def map_caveats(
        self, network: Network, threads: int | None, rules: Container[str] = ()
    ) -> list[str]:
        return _listed(caveats.of_map(network, threads, rules, self._ways_out))

    def run_caveats(
        self, network: H2 | Network, result: xr.Dataset, threads: int | None
    ) -> list[str]:
        """Those of the map, if none of a result's runs was functional."""
        if result["functional"].any():
            return []
        parameters = json.loads(result.attrs["parameters"])
        rules = [*parameters.get("rules", ()), *parameters.get("vary", ())]
        seed, count = int(result.attrs["seed"]), result.sizes["realization"]
        return _listed(caveats.of_runs(network, seed, count, threads, rules, self._ways_out))

    @property
    def _ways_out(self) -> WaysOut:
        remap = ["pgr", "embed", self.file or "FILE", "--objective", "tree", "-o", "tree.txt"]
        tree_map = "--objective tree gives" if self.nodes_read else f"'{command_line(remap)}' makes"
        return WaysOut(tree_map, "--routing cost", "--length or --quality")


def _listed(caveat: str | None) -> list[str]:
    return [] if caveat is None else [caveat]
