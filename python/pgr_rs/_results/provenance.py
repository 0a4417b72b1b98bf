"""The attributes from which a result can be run again."""

import dataclasses
import json
from collections.abc import Mapping
from typing import Any

from .. import _core
from .._networks.by_label import as_text
from .._networks.h2 import H2
from .._networks.network import Network

FORMAT_VERSION = 1
STREAM_VERSION = _core.STREAM_VERSION


def describe(network: H2 | Network) -> dict[str, Any]:
    if isinstance(network, H2):
        return {"kind": "H2", **dataclasses.asdict(network)}
    return {
        "kind": "Network",
        "fingerprint": network.fingerprint,
        "n_nodes": network.n_nodes,
        "n_edges": network.n_edges,
        # Left out for a hyperbolic one: a checkpoint is known by this description.
        **({} if network._is_hyperbolic else {"routing": network.routing._fields()}),
    }


def node_coordinates(network: Network) -> dict[str, Any]:
    """The coordinates of a result that say which node is which."""
    coordinates = {"label": ("node", as_text(network.labels))}
    if network._annotations.names is not None:
        coordinates["name"] = ("node", as_text(network.names))
    return coordinates


def attributes(kind: str, seed: int | None, parameters: Mapping[str, Any]) -> dict[str, str | int]:
    # netCDF attributes take no bool, None or dict, and not every reader keeps 64-bit integers.
    return {
        "kind": kind,
        **({} if seed is None else {"seed": str(seed)}),
        "parameters": json.dumps(parameters, allow_nan=False),
        "pgr_version": _core.VERSION,
        "format_version": FORMAT_VERSION,
        "stream_version": STREAM_VERSION,
    }
