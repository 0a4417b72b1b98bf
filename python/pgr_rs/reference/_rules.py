"""The rules as one value. Their defaults are the paper's game."""

import dataclasses
import numbers
from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any

from . import _require
from ._network import Network


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The fields of `pgr_rs.Rules`, which is taken wherever this is."""

    noise: float = 1.0
    update: str = "imitate"
    compare: str = "total"
    mutation: float = 0.0
    revision: float = 1.0
    commitment: int = 0
    fee: float | None = None
    detour: float = 0.0
    boycott: float = 0.0
    messages: float = 1.0
    sends: Any = None
    receives: Any = None
    cost: Any = 1.0
    refusers: Any = None
    demand: Any = None
    gateways: Any = None


def fitted(given: object, network: Network, noise: float | None = None) -> Rules:
    """Checked rules whose values by node are lists. Weights that were not given stay None."""
    if given is None or isinstance(given, Mapping):
        given = Rules(**(given or {}))
    names = [field.name for field in dataclasses.fields(Rules)]
    if not all(hasattr(given, name) for name in names):
        raise TypeError(f"rules must be a Rules, got {type(given).__name__}")
    fields = {name: getattr(given, name) for name in names}
    if noise is not None:
        if fields["noise"] != 1:
            raise ValueError("noise is given twice, as noise= and in rules; keep one")
        fields["noise"] = noise
    for name in ("noise", "messages") if fields["fee"] is None else ("noise", "messages", "fee"):
        fields[name] = _require.real(name, fields[name], 0, _require.LARGEST_AMOUNT)
    for name in ("mutation", "revision", "detour", "boycott"):
        _require.real(name, fields[name], 0, 1)
    _require.integer("commitment", fields["commitment"])
    _require.choice("update", fields["update"], "imitate", "imitate_best", "best_response")
    _require.choice("compare", fields["compare"], "total", "per_link")
    for name in ("sends", "receives", "cost"):
        fields[name] = _numbers(name, fields[name], network)
    refusers = fields["refusers"]
    fields["refusers"] = group("refusers", set() if refusers is None else refusers, network)
    if fields["demand"] is not None:
        if fields["sends"] or fields["receives"]:
            raise ValueError("demand replaces sends and receives; give only one kind")
        fields["demand"] = _amounts(fields, network)
    return Rules(**fields)


class Amounts(dict[tuple[int, int], float]):
    """A demand by the indices of source and target. It holds only pairs that send."""


def _amounts(fields: Mapping[str, Any], network: Network) -> Amounts:
    demand, nodes = fields["demand"], range(network.n_nodes)
    if isinstance(demand, Amounts):
        return demand
    if isinstance(demand, str):
        _require.choice("demand", demand, "gateways")
        gateways = group("gateways", fields["gateways"] or set(), network)
        amounts = _to_gateways(network, gateways, fields["refusers"])
    elif isinstance(demand, Mapping):
        _require_labels("demand", {label for pair in demand for label in pair}, network)
        index = network.labels.index
        amounts = {(index(source), index(to)): each for (source, to), each in demand.items()}
    elif hasattr(demand, "amounts"):  # as `pgr_rs.Rules` keeps a matrix
        pairs = zip(demand.sources.tolist(), demand.targets.tolist(), strict=True)
        amounts = dict(zip(pairs, demand.amounts.tolist(), strict=True))
    else:
        amounts = {(source, to): demand[source][to] for source in nodes for to in nodes}
    found = Amounts(
        ((source, target), _require.real("demand", each, 0, _require.LARGEST_AMOUNT))
        for (source, target), each in amounts.items()
        if source != target and each
    )
    if not found:
        raise ValueError("demand is 0 for every pair of two different nodes")
    return found


def _to_gateways(
    network: Network, gateways: list[bool], refusers: list[bool]
) -> dict[tuple[int, int], float]:
    """Each other node talks to the willing gateways that it reaches at least cost."""
    nodes, amounts = range(network.n_nodes), {}
    costs = {node: network.costs_to(node) for node in nodes if gateways[node] > refusers[node]}
    for client in nodes:
        lengths = {gateway: to[client][0] for gateway, to in costs.items() if client in to}
        nearest = [gateway for gateway in lengths if lengths[gateway] == min(lengths.values())]
        for gateway in () if gateways[client] else nearest:
            amounts[client, gateway] = amounts[gateway, client] = 1 / len(nearest)
    return amounts


def group(name: str, value: Any, network: Network) -> list[bool]:
    """One boolean a node, from as many booleans or from a set of labels."""
    if not isinstance(value, Set):
        return _require.booleans(name, _in_order(name, value, network), network.n_nodes)
    _require_labels(name, value, network)
    return [label in value for label in network.labels]


def _numbers(name: str, value: Any, network: Network) -> list[float] | None:
    if isinstance(value, str) or value is None:
        _require.choice(name, value or "equal", "equal", "degree")
        return [float(len(own)) for own in network.neighbours] if value == "degree" else None
    if isinstance(value, Mapping):
        _require_labels(name, value.keys(), network)
        value = [value.get(label, 1) for label in network.labels]
    elif isinstance(value, numbers.Real):
        value = [value] * network.n_nodes
    _require.length(name, value, network.n_nodes)
    value = _in_order(name, value, network)
    return [_require.real(name, each, 0, _require.LARGEST_AMOUNT) for each in value]


def _in_order(name: str, value: Any, network: Network) -> Any:
    """A Series or a DataArray goes by its labels. Those of cooperators may only name rows."""
    if "label" in getattr(value, "coords", ()):
        given = value["label"].values.tolist()
    elif hasattr(value, "iloc"):
        given = value.index.tolist()
    else:
        return value
    by_text = dict(zip(map(str, given), value.values.tolist(), strict=True))
    names_all = len(given) == network.n_nodes and set(by_text) == set(map(str, network.labels))
    if name == "cooperators" and (not names_all or given == list(range(len(given)))):
        return value
    if not names_all:
        raise ValueError(f"{name} has labels, so it must have each node's once")
    return [by_text[str(label)] for label in network.labels]


def _require_labels(name: str, labels: Set[Any], network: Network) -> None:
    for label in labels - set(network.labels):
        raise ValueError(f"{name} has the label {label!r}, which names no node")
