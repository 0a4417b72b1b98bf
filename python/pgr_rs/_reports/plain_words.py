"""The rules and the scenarios, for a reader who knows neither the paper nor the fields' names."""

from collections.abc import Mapping
from typing import Any

from .._game.rules import TABLE
from .._networks.annotations import Annotations
from .._networks.by_label import Directory
from .._studies.advice.scenario_words import CLAUSES, clause
from .._support.wording import counted
from .headings import shown
from .layout import Summary

_CHOICES = {
    ("update", "imitate_best"): "nodes copy their richest neighbour",
    ("update", "best_response"): CLAUSES["best_response"],
    ("compare", "per_link"): CLAUSES["per_link"],
    ("sends", "degree"): "nodes with more links send more",
    ("receives", "degree"): "nodes with more links receive more",
    ("demand", "gateways"): "traffic goes to and from the nearest gateway",
    ("demand", "file"): "traffic is as in the network's file",
}
_NUMBERS = {
    "noise": "earnings must differ by about {:g} to sway a node",
    "mutation": "{:.3g}% of choices are a coin toss",
    "revision": "a node thinks again in {:.3g}% of rounds",
    "commitment": "the recruits keep forwarding for {:,} rounds",
    "fee": "the sender pays each relay {:g} and keeps the rest of the reward",
    "detour": "a node that does not forward is routed round in {:.3g}% of rounds",
    "boycott": "a node that does not forward is sent nothing in {:.3g}% of rounds",
    "messages": "a round has {:g} messages for each node",
    "cost": "passing a message on costs {:g}",
}
_BY_NODE = {
    "sends": "nodes send in the amounts that were given",
    "receives": "nodes receive in the amounts that were given",
    "cost": "each node has its own cost of passing a message on",
    "demand": "traffic is as in the table that was given",
}


def scenario(parameters: Mapping[str, Any], argument: str, name: str) -> str:
    """A clause. One of the user's own goes by its name, even if a built-in one has that too."""
    return clause(parameters, argument, name) or f"the scenario “{name}” applies"


def judged_rounds(parameters: Mapping[str, Any]) -> str:
    """Those that decide whether a run is functional, counted from 1."""
    last = parameters["rounds"]
    first = parameters.get("burn_in", last // 2) + 1
    return f"round {last:,}" if first == last else f"rounds {first:,} to {last:,}"


def rules(recorded: Mapping[str, Any]) -> list[str]:
    """A clause for each rule that differs from the paper's."""
    return [_rule(name, value) for name, value in recorded.items()]


def game(summary: Summary) -> str:
    parameters = summary["parameters"]
    clauses = rules(parameters["rules"]) or ["the paper's rules"]
    return "; ".join(
        [*clauses, f"{counted(parameters['rounds'], 'round')}, seed {summary['seed']}"]
    )


def everyone(parameters: Mapping[str, Any]) -> str:
    """Who cooperates at best."""
    return "all but the refusers" if any(parameters["rules"].get("refusers", ())) else "all"


def node_names(result: Any) -> list[str]:
    """What people call the nodes of a result, with the label where a name is shared."""
    labels = result["label"].values.tolist()
    names = tuple(result["name"].values.tolist()) if "name" in result.coords else None
    return list(map(Directory(labels, Annotations(names)).shown, range(len(labels))))


def _rule(name: str, value: Any) -> str:
    if name == "refusers":
        return f"{counted(sum(value), 'node')} will never forward"
    if name == "gateways":
        return f"the network has {counted(sum(value), 'gateway')}"
    if isinstance(value, list | dict) and name in _BY_NODE:
        return _BY_NODE[name]
    if name in _NUMBERS:
        return _NUMBERS[name].format(100 * value if TABLE[name].kind == "chance" else value)
    return _CHOICES.get((name, shown(value)), f"{name} {shown(value)}")
