"""Small made-up files in the shapes that routers, map servers and Lightning nodes write."""

# fmt: off

MESHVIEWER = {
    "timestamp": "2020-01-01T00:00:00+0000",
    "nodes": [
        {"node_id": "a1", "hostname": "mill", "is_gateway": True, "location": {}},
        {"node_id": "b2", "hostname": "barn", "is_gateway": False, "gateway": "a1",
         "location": {"longitude": 8.5, "latitude": 53.25}},
        {"node_id": "c3", "hostname": "barn", "is_gateway": False, "gateway": "a1",
         "location": {"longitude": 0, "latitude": 0}},
        {"node_id": "d4", "hostname": "shed", "is_gateway": False},
    ],
    "links": [
        {"type": "wifi", "source": "a1", "target": "b2", "source_tq": 0.5, "target_tq": 0.25},
        {"type": "vpn", "source": "a1", "target": "c3", "source_tq": 1, "target_tq": 1},
        {"type": "wifi", "source": "c3", "target": "b2", "source_tq": 1, "target_tq": 0.5},
        {"type": "wifi", "source": "c3", "target": "d4", "source_tq": 0, "target_tq": 0.9},
    ],
}
NETJSON = {
    "type": "NetworkGraph", "protocol": "olsr", "version": "1", "metric": "etx",
    "nodes": [
        {"id": "a", "label": "mill", "properties": {"gateway": True}},
        {"id": "b", "local_addresses": ["b1", "b2"],
         "properties": {"location": {"lat": "50.5", "lng": "-3"}}},
        {"id": "c"},
    ],
    "links": [
        {"source": "a", "target": "b1", "cost": 2},
        {"source": "b2", "target": "a", "cost": 3},
        {"source": "b", "target": "c", "cost": 1.5},
    ],
}
GRAPH_JSON = {
    "version": 1,
    "batadv": {
        "directed": False, "graph": [], "multigraph": False,
        "nodes": [{"id": "a", "node_id": "x"}, {"id": "b", "node_id": "y"}, {"id": "c"}],
        "links": [
            {"source": 0, "target": 1, "tq": 1.25, "bidirect": True, "vpn": False},
            {"source": 1, "target": 2, "tq": 4, "bidirect": True, "vpn": False},
        ],
    },
}
TOPOHUB = {
    "directed": False, "multigraph": False,
    "graph": {"name": "vale", "demands": {"0": {"2": 7.0}, "2": {"1": 1.5}}},
    "nodes": [
        {"id": 0, "name": "Ashby", "pos": [10.5, 50.25]},
        {"id": 1, "name": "Brill", "pos": [11, 50]},
        {"id": 2, "name": "Corve", "pos": [11, 51]},
    ],
    "edges": [{"source": 0, "target": 1, "dist": 45.5}, {"source": 1, "target": 2, "dist": 111}],
}


def _policy(base, rate, disabled=False):
    return {"fee_base_msat": str(base), "fee_rate_milli_msat": str(rate), "disabled": disabled}


LND = {
    "nodes": [{"pub_key": "a", "alias": "ant\0"}, {"pub_key": "b", "alias": ""},
              {"pub_key": "c", "alias": "cat"}],
    "edges": [
        {"node1_pub": "a", "node2_pub": "b", "capacity": "9",
         "node1_policy": _policy(1000, 1), "node2_policy": _policy(0, 50)},
        {"node1_pub": "b", "node2_pub": "c", "capacity": "9",
         "node1_policy": _policy(7, 0), "node2_policy": _policy(0, 0, disabled=True)},
        {"node1_pub": "a", "node2_pub": "c", "capacity": "9",
         "node1_policy": None, "node2_policy": _policy(2, 2)},
    ],
}
CORE_LIGHTNING = {
    "channels": [
        {"source": u, "destination": v, "active": active, "base_fee_millisatoshi": base,
         "fee_per_millionth": rate}
        for u, v, base, rate, active in [
            ("a", "b", 1000, 1, True), ("b", "a", 0, 50, True), ("b", "c", 7, 0, True),
            ("c", "b", 0, 0, False), ("c", "a", 2, 2, True),
        ]
    ]
}
OLSR = {
    "topology": [
        {"lastHopIP": u, "destinationIP": v, "tcEdgeCost": cost}
        for u, v, cost in [("a", "b", 2048), ("b1", "a", 3072), ("b", "c", 1536), ("a", "c", 2**22)]
    ],
    "mid": [{"ipAddress": "b", "aliases": [{"ipAddress": "b1"}]}],
}
BATADV_VIS = {
    "algorithm": 4,
    "vis": [
        {"primary": "a", "neighbors": [{"router": "a", "neighbor": "b1", "metric": "2.000"}],
         "clients": ["f"]},
        {"primary": "b", "secondary": ["b1"], "neighbors": [
            {"router": "b1", "neighbor": "a", "metric": "3.000"},
            {"router": "b", "neighbor": "c", "metric": "1.500"}]},
    ],
}
