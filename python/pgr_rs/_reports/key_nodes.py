"""What a result of `key_nodes` says, and the same table for advice."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._networks.network import Network
from .._support.wording import counted
from . import plain_words
from .blocks import Block, Table, as_lines, percent
from .headings import network_lines
from .layout import Summary
from .origin import Origin, Subject

if TYPE_CHECKING:
    import xarray as xr

_FIGURES = ("at_once", "long_run", "p_functional")


def summary(result: xr.Dataset, network: Subject, origin: Origin) -> Summary:
    parameters = json.loads(result.attrs["parameters"])
    del parameters["network"]
    names = plain_words.node_names(result)
    if isinstance(network, Network):  # a name may be shared with a node that was not tried
        names = list(map(network._directory.shown, result["node"].values.tolist()))
    return {
        "caveats": origin.graph_caveats(network),
        "seed": int(result.attrs["seed"]),
        "network": origin.describe(network),
        "parameters": parameters,
        "delivered": float(result["delivered"]),
        "key_nodes": rows(result, names, range(len(names))),
    }


def rows(
    result: xr.Dataset, names: Sequence[str], nodes: Sequence[int], prefix: str = ""
) -> list[dict[str, Any]]:
    return [
        {
            "label": result["label"].values[node],
            "name": names[node],
            "forwarded": float(result["forwarded"].values[node]),
            **{name: float(result[prefix + name].values[node]) for name in _FIGURES},
        }
        for node in nodes
    ]


def lines(summary: Summary) -> Iterator[str]:
    parameters = summary["parameters"]
    yield from network_lines(summary["network"])
    yield from as_lines([f"Game:    reward {parameters['b']:g}; {plain_words.game(summary)}"])
    yield ""
    yield from as_lines(blocks(summary, parameters["realizations"]))


def blocks(summary: Mapping[str, Any], runs: int) -> Iterator[Block]:
    yield (
        f"Once {plain_words.everyone(summary['parameters'])} forward, "
        f"{percent(summary['delivered'])} of the messages arrive. Suppose that one of the busiest "
        "nodes then quits for good. The table shows how many messages still arrive: at once, and "
        f"in the long run ({plain_words.judged_rounds(summary['parameters'])} after it quits), "
        "when others may have quit too. A node that never takes part can do more harm than this, "
        f"since forwarding may then not spread at all. Each row comes from {counted(runs, 'run')}."
    )
    heading = ["if this node quits", "at once", "in the long run", "functional runs"]
    found = [[row["name"], *(percent(row[f]) for f in _FIGURES)] for row in summary["key_nodes"]]
    yield Table([heading, *found])
