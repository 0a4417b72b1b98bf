"""The dumps of routing daemons. All but graph.json are brought into the shape of NetJSON."""

import contextlib
import math
from typing import Any

from ...attributes import NotANumber, number
from ._layouts import Graph, node_link
from ._links import Links
from ._values import LayoutError, brief, name

_NETJSON = {"type": "NetworkGraph"}
# olsrd's fixed point for an ETX of 1, and the cost that it gives a broken link.
_OLSR_UNIT = 1024
_OLSR_BROKEN = 2**22


def find_graph(document: Any) -> Graph | None:
    """The graph of OLSR's jsoninfo, batadv-vis or Freifunk's older graph.json."""
    if not isinstance(document, dict):
        return None
    if any("lastHopIP" in link for link in _objects(document, "topology")):
        return _of_olsr(document)
    if any("primary" in node for node in _objects(document, "vis")):
        return _of_batadv_vis(_objects(document, "vis"))
    if isinstance(inner := document.get("batadv"), dict) and _objects(inner, "links"):
        return node_link(inner | {"type": "batadv"})
    return None


def by_main_address(nodes: list[dict[str, Any]], ends: list[Any]) -> list[Any]:
    """NetJSON's links may name a node by any of its addresses. An id wins over an address."""
    owners: dict[str, set[str]] = {}
    for node in nodes:
        if "id" in node and isinstance(addresses := node.get("local_addresses"), list):
            for address in addresses:
                owners.setdefault(str(address), set()).add(name(node["id"]))
    if not owners:
        return ends
    owners |= {name(node["id"]): {name(node["id"])} for node in nodes if "id" in node}
    found = [owners.get(end, {end}) if isinstance(end, str) else [end] for end in ends]
    for end, own in zip(ends, found, strict=True):
        if len(own) > 1:
            raise LayoutError(
                f"a link names {brief(end)}, an address of both {' and '.join(sorted(own)[:2])}; "
                "remove it from one of them"
            )
    return [next(iter(own)) for own in found]


def _objects(item: dict[str, Any], key: str) -> list[dict[str, Any]]:
    listed = item.get(key)
    if not isinstance(listed, list):
        return []
    return [each if isinstance(each, dict) else {"value": each} for each in listed]


def _required(item: dict[str, Any], key: str) -> str:
    if key not in item:
        raise LayoutError(f'{brief(item)} has no "{key}"; dump the topology again')
    return name(item[key])


def _of_olsr(document: dict[str, Any]) -> Graph:
    links = _objects(document, "topology")
    ends = [_required(link, key) for link in links for key in ("lastHopIP", "destinationIP")]
    costs: list[Any] = [link.get("tcEdgeCost") for link in links]
    for row, cost in enumerate(costs):
        with contextlib.suppress(NotANumber):
            costs[row] = math.inf if cost == "INFINITE" else number(row, cost)
    known = [cost for cost in costs if isinstance(cost, float) and cost > 0]
    # Later versions divide by the unit themselves.
    unit = _OLSR_UNIT if min(known, default=0) >= _OLSR_UNIT else 1
    for link, cost in zip(links, costs, strict=True):
        if isinstance(cost, float):
            cost = math.inf if cost >= _OLSR_BROKEN else cost / unit
        link["cost"] = cost
    main = {}
    for entry in _objects(document, "mid"):
        owner = entry["main"] if isinstance(entry.get("main"), dict) else entry
        for alias in _objects(entry, "aliases"):
            main[_required(alias, "ipAddress")] = _required(owner, "ipAddress")
    return Graph(None, Links([main.get(end, end) for end in ends], links), _NETJSON)


def _of_batadv_vis(routers: list[dict[str, Any]]) -> Graph:
    main: dict[str, str] = {}
    ends: list[str] = []
    rows = []
    for router in routers:
        primary = _required(router, "primary")
        main |= {_required(each, "value"): primary for each in _objects(router, "secondary")}
        for link in _objects(router, "neighbors"):
            ends += primary, _required(link, "neighbor")
            rows.append(link | {"cost": link.get("metric")})
    primaries = [_required(router, "primary") for router in routers]
    main |= {primary: primary for primary in primaries}
    ends = [main.get(end, end) for end in ends]
    # A neighbour that runs no vis server is a node all the same.
    return Graph(list(dict.fromkeys(primaries + ends)), Links(ends, rows), _NETJSON)
