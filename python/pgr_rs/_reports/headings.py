"""A network and the rules of a game, each in a line. This file loads no NumPy."""

from collections.abc import Iterator, Mapping
from typing import Any

from .._game.rules import PAPER, TABLE
from .._support.wording import counted

_DEMANDS = {"file": "as in the file", "gateways": "to and from gateways"}


def title(described: Mapping[str, Any]) -> str:
    """A network's description in one line."""
    if described["kind"] == "H2":
        return (
            "synthetic, n = {n:,}, gamma = {gamma:g}, temperature = {temperature:g}, "
            "mean degree {mean_degree:g}".format(**described)
            + (", calibrated" if described["calibrate"] else "")
            + ("" if described["keep"] == "linked" else f", keep {described['keep']}")
        )
    size = f"{described['n_nodes']:,} nodes, {counted(described['n_edges'], 'link')}"
    read = described.get("nodes_read", 0)
    if read > described["n_nodes"] and "routed_by" not in described:
        size += f" (the largest connected part of {read:,} nodes)"
    source = described.get("file", "synthetic")
    return size if source is None else f"{source}, {size}"


def routes(described: Mapping[str, Any]) -> str:
    """How a network outside the hyperbolic plane routes, and what of its file it goes without."""
    lost = {
        "node": described.get("nodes_read", 0) - described["n_nodes"],
        "link": described.get("links_read", 0) - described["n_edges"],
    }
    parts = " and ".join(counted(count, noun) for noun, count in lost.items() if count > 0)
    words = str(described["routed_by"])
    if first := described.get("first_position"):
        words += " ({name} is at latitude {latitude:g}, longitude {longitude:g})".format(**first)
    return words + (parts and f"; {parts} of the file cannot be used")


def network_lines(described: Mapping[str, Any], more: str = "") -> Iterator[str]:
    """The heading of an answer. `more` ends its first line."""
    yield f"Network: {title(described)}{more}"
    if "routed_by" in described:
        yield f"Routes:  {routes(described)}"


def rules_in_words(parameters: Mapping[str, Any]) -> str:
    """The rules in a result's parameters, in a few words. Those that vary are left out."""
    fields = {"noise": parameters.get("noise", PAPER["noise"]), **parameters.get("rules", {})}
    words = [
        counted(sum(value), name.removesuffix("s"))
        if TABLE[name].kind == "group"
        else f"{name} {_DEMANDS.get(shown(value), shown(value))}"
        for name, value in fields.items()
        if name not in parameters.get("vary", ())
    ]
    return "".join(f"{each}, " for each in words)


def setting(varied: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {shown(value)}" for name, value in varied.items())


def shown(value: object) -> str:
    if isinstance(value, list):
        return "by node"
    if isinstance(value, dict):
        return f"between {counted(value['pairs'], 'pair')}"
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
