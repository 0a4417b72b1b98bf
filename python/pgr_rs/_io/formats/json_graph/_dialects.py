"""What the links of a JSON graph mean: their directions, and the format's own routing metric."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...attributes import Fields
from ...records import Metric, Records, is_listed_back
from ._topohub import is_topohub

_Rows = list[dict[str, Any]]
_FEES = "Lightning's fees"
_LND_POLICIES = ("node1_policy", "node2_policy")


def completed(records: Records, header: dict[str, Any], rows: _Rows) -> Records:
    """`header` is the object that lists the links, and `rows` are their attributes."""
    keys = set().union(*rows)
    if "node1_pub" in keys and not keys.isdisjoint(_LND_POLICIES):
        return _of_lnd(records, rows)
    records = replace(
        records, link_attributes=Fields(rows), one_way=_one_way(header, rows, records)
    )
    if {"base_fee_millisatoshi", "fee_per_millionth"} <= keys:  # Core Lightning
        return replace(
            records,
            one_way=np.ones(len(rows), bool),
            disabled=np.array([row.get("active") is False for row in rows]),
            metric=Metric(_FEES, "fee", ("base_fee_millisatoshi", "fee_per_millionth")),
        )
    if {"source_tq", "target_tq"} <= keys:  # Meshviewer
        return replace(
            records, metric=Metric("link quality", "quality", ("source_tq", "target_tq"))
        )
    if header.get("type") == "NetworkGraph" and "cost" in keys:
        # A cost is that of the way out. Many tools list a link once, and then it serves both ways.
        one_way = is_listed_back(records.ends) if records.one_way is None else records.one_way
        return replace(records, one_way=one_way, metric=Metric("link cost", "length", ("cost",)))
    if header.get("type") == "batadv" and "tq" in keys:
        # In Freifunk's older graph.json this is the inverse of a quality.
        return replace(records, metric=Metric("link cost", "length", ("tq",)))
    if is_topohub(header, rows):
        return replace(records, metric=Metric("distance", "length", ("dist",)))
    return records


def _one_way(header: dict[str, Any], rows: _Rows, records: Records) -> Any:
    """The declaration of the graph, which the JSON Graph Format lets a link override."""
    stated = header.get("directed")
    if not isinstance(stated, bool):
        return None
    own = [row.get("directed") for row in rows] or [None] * len(records.ends)
    return np.array([each if isinstance(each, bool) else stated for each in own], bool)


def _of_lnd(records: Records, channels: _Rows) -> Records:
    """A record for each direction, with the policy of the node that it leaves."""
    rows, disabled = [], []
    for channel in channels:
        shared = {key: value for key, value in channel.items() if key not in _LND_POLICIES}
        for policy in map(channel.get, _LND_POLICIES):
            is_known = isinstance(policy, dict) and bool(policy)
            rows.append(shared | policy if isinstance(policy, dict) else shared)
            disabled.append(not is_known or rows[-1].get("disabled") is True)
    return replace(
        records,
        ends=np.stack([records.ends, records.ends[:, ::-1]], axis=1).reshape(-1, 2),
        one_way=np.ones(len(rows), bool),
        disabled=np.array(disabled),
        link_attributes=Fields(rows),
        metric=Metric(_FEES, "fee", ("fee_base_msat", "fee_rate_milli_msat")),
    )
