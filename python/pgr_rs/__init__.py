"""Participatory greedy routing on networks in the hyperbolic plane.

Nodes forward messages greedily at a cost, share a reward on delivery, and imitate richer
neighbours (Kleineberg and Helbing, Scientific Reports 7, 2897, 2017).
"""

import importlib as _importlib
import typing as _typing

from ._core import VERSION as _VERSION

__version__: str = _VERSION

# Names load on first use, so that `pgr --help` does not wait for xarray or Matplotlib.
_HOMES = {
    "EdgeList": "_io",
    "Fit": "_fit",
    "H2": "_h2",
    "MissingCoordinates": "_io",
    "Navigability": "_routing",
    "Network": "_network",
    "Route": "_network",
    "Stretch": "_routing",
    "angular_concentration": "_concentration",
    "critical_mass": "_critical_mass",
    "embed": "_embed",
    "load": "_storage",
    "navigability": "_routing",
    "payoffs": "_payoffs",
    "read_edges": "_io",
    "read_network": "_io",
    "save": "_storage",
    "simulate": "_simulate",
    "stretch": "_routing",
    "sweep": "_sweep",
    "write_network": "_io",
}
_SUBMODULES = ("plot", "reference")

if _typing.TYPE_CHECKING:
    from . import plot as plot
    from . import reference as reference
    from ._concentration import angular_concentration as angular_concentration
    from ._critical_mass import critical_mass as critical_mass
    from ._embed import embed as embed
    from ._fit import Fit as Fit
    from ._h2 import H2 as H2
    from ._io import EdgeList as EdgeList
    from ._io import MissingCoordinates as MissingCoordinates
    from ._io import read_edges as read_edges
    from ._io import read_network as read_network
    from ._io import write_network as write_network
    from ._network import Network as Network
    from ._network import Route as Route
    from ._payoffs import payoffs as payoffs
    from ._routing import Navigability as Navigability
    from ._routing import Stretch as Stretch
    from ._routing import navigability as navigability
    from ._routing import stretch as stretch
    from ._simulate import simulate as simulate
    from ._storage import load as load
    from ._storage import save as save
    from ._sweep import sweep as sweep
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
