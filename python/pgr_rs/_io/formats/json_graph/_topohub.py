"""TopoHub's backbones: networkx's node-link JSON, with distances, places and demands."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...._core import MAX_AMOUNT
from ...._networks.demand import Demand
from ...._support.arrays import Floats
from ...attributes import Attribute, NotANumber, number
from ...node_facts import on_earth
from ._values import brief


def is_topohub(header: dict[str, Any], links: list[dict[str, Any]]) -> bool:
    about, first = header.get("graph"), links[0] if links else {}
    has_mark = "ecmp_fwd" in first or (isinstance(about, dict) and "demands" in about)
    return has_mark and "dist" in first


def places(nodes: list[dict[str, Any]]) -> Floats | None:
    """From `pos`, which has the longitude first. Where it exceeds the globe, it is a drawing."""
    pairs = [pos if isinstance(pos := node.get("pos"), list) else [] for node in nodes]
    flat = [each for pair in pairs for each in (pair[::-1] if len(pair) == 2 else (None, None))]
    try:
        found = Attribute(flat).numbers().reshape(-1, 2)
    except NotANumber:
        return None
    return None if (np.abs(found) > (90, 180)).any() else on_earth(found)


def demands(
    file: str, header: dict[str, Any], labels: Sequence[str], notes: list[str]
) -> Demand | None:
    """Those under graph.demands, by source and target. A fault in them leaves the graph sound."""
    about = header.get("graph")
    listed = about.get("demands") if isinstance(about, dict) else None
    if not (isinstance(listed, dict) and listed and all(type(v) is dict for v in listed.values())):
        return None
    index = {label: node for node, label in enumerate(labels)}
    entries = []
    for source, amounts in listed.items():
        for target, given in amounts.items():
            try:
                amount = number(0, given)
            except NotANumber:
                amount = math.nan
            if source not in index or target not in index:
                problem = "names no node"
            elif not 0 <= amount <= MAX_AMOUNT:
                problem = f"is {brief(given)}, but must be a number from 0 to 1e100"
            else:
                entries.append((index[source], index[target], amount))
                continue
            notes.append(
                f"{file}: its demands are not read, since that from {brief(source)} to "
                f"{brief(target)} {problem}"
            )
            return None
    sources, targets, values = np.reshape(entries, (-1, 3)).T
    return Demand.of(len(labels), sources, targets, values) or None
