"""Participatory greedy routing on networks in the hyperbolic plane.

Nodes forward messages greedily at a cost, share a reward on delivery, and imitate richer
neighbours (Kleineberg and Helbing, Scientific Reports 7, 2897, 2017).
"""

import importlib as _importlib
import sys as _sys
import typing as _typing

from ._core import VERSION as _VERSION

__version__: str = _VERSION

# Names load on first use, so that `pgr --help` does not wait for xarray or Matplotlib.
_HOMES = {
    "CaveatWarning": "_networks.caveats",
    "EdgeList": "_io.contents",
    "Fit": "_networks.fit",
    "Game": "_game.stepping",
    "H2": "_networks.h2",
    "MissingCoordinates": "_io.contents",
    "Navigability": "_networks.routing",
    "Network": "_networks.network",
    "Played": "_game.stepping",
    "Report": "_reports.report",
    "Route": "_networks.network",
    "Routing": "_networks.protocol",
    "Rules": "_game.rules",
    "Stretch": "_networks.routing",
    "UnsettledWarning": "_results.settling",
    "angular_concentration": "_results.concentration",
    "critical_mass": "_results.critical_mass",
    "earnings": "_game.earnings",
    "embed": "_maps.embed",
    "explore": "_notebook.explore",
    "key_nodes": "_studies.advice.key_nodes",
    "load": "_results.storage",
    "navigability": "_networks.routing",
    "payoffs": "_game.payoffs",
    "read_demand": "_io.read_nodes",
    "read_next_hops": "_io.routing_tables",
    "read_points": "_io.point_tables",
    "read_positions": "_io.routing_tables",
    "read_edges": "_io.read",
    "read_network": "_io.read",
    "read_node_values": "_io.read_nodes",
    "read_nodes": "_io.read_nodes",
    "read_ranking": "_io.read_nodes",
    "recruit": "_studies.advice.recruit",
    "report": "_reports.report",
    "route_by_cost": "_maps.by_cost",
    "route_by_position": "_maps.by_position",
    "route_by_table": "_maps.by_table",
    "save": "_results.storage",
    "simulate": "_game.simulate",
    "smallest_start": "_results.smallest_start",
    "stretch": "_networks.routing",
    "sweep": "_studies.sweep",
    "write_network": "_io.write",
}
_SUBMODULES = ("plot", "reference")

# Module paths that stored pickles name. The package answers for them.
_PICKLED_PATHS = ("_network", "_h2", "_routing", "_fit", "_io._contents", "_io._errors")
_sys.modules.update({f"{__name__}.{path}": _sys.modules[__name__] for path in _PICKLED_PATHS})

if "IPython" in _sys.modules:
    _importlib.import_module("._notebook.summaries", __name__).register()

if _typing.TYPE_CHECKING:
    from . import plot as plot
    from . import reference as reference
    from ._game.earnings import earnings as earnings
    from ._game.payoffs import payoffs as payoffs
    from ._game.rules import Rules as Rules
    from ._game.simulate import simulate as simulate
    from ._game.stepping import Game as Game
    from ._game.stepping import Played as Played
    from ._io.contents import EdgeList as EdgeList
    from ._io.contents import MissingCoordinates as MissingCoordinates
    from ._io.point_tables import read_points as read_points
    from ._io.read import read_edges as read_edges
    from ._io.read import read_network as read_network
    from ._io.read_nodes import read_demand as read_demand
    from ._io.read_nodes import read_node_values as read_node_values
    from ._io.read_nodes import read_nodes as read_nodes
    from ._io.read_nodes import read_ranking as read_ranking
    from ._io.routing_tables import read_next_hops as read_next_hops
    from ._io.routing_tables import read_positions as read_positions
    from ._io.write import write_network as write_network
    from ._maps.by_cost import route_by_cost as route_by_cost
    from ._maps.by_position import route_by_position as route_by_position
    from ._maps.by_table import route_by_table as route_by_table
    from ._maps.embed import embed as embed
    from ._networks.caveats import CaveatWarning as CaveatWarning
    from ._networks.fit import Fit as Fit
    from ._networks.h2 import H2 as H2
    from ._networks.network import Network as Network
    from ._networks.network import Route as Route
    from ._networks.protocol import Routing as Routing
    from ._networks.routing import Navigability as Navigability
    from ._networks.routing import Stretch as Stretch
    from ._networks.routing import navigability as navigability
    from ._networks.routing import stretch as stretch
    from ._notebook.explore import explore as explore
    from ._reports.report import Report as Report
    from ._reports.report import report as report
    from ._results.concentration import angular_concentration as angular_concentration
    from ._results.critical_mass import critical_mass as critical_mass
    from ._results.settling import UnsettledWarning as UnsettledWarning
    from ._results.smallest_start import smallest_start as smallest_start
    from ._results.storage import load as load
    from ._results.storage import save as save
    from ._studies.advice.key_nodes import key_nodes as key_nodes
    from ._studies.advice.recruit import recruit as recruit
    from ._studies.sweep import sweep as sweep
else:
    __all__ = sorted([*_HOMES, *_SUBMODULES])

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return _importlib.import_module(f".{name}", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = getattr(_importlib.import_module(f".{_HOMES[name]}", __name__), name)
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
