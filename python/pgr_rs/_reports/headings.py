"""A network and the rules of a game, each in a line. This file loads no NumPy."""

from collections.abc import Mapping
from typing import Any

from .._game.rules import PAPER, TABLE
from .._support.wording import counted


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
    if (read := described.get("nodes_read", 0)) > described["n_nodes"]:
        size += f" (the largest connected part of {read:,} nodes)"
    return f"{described.get('file', 'synthetic')}, {size}"


def rules_in_words(parameters: Mapping[str, Any]) -> str:
    """The rules in a result's parameters, in a few words. Those that vary are left out."""
    fields = {"noise": parameters.get("noise", PAPER["noise"]), **parameters.get("rules", {})}
    words = [
        counted(sum(value), name.removesuffix("s"))
        if TABLE[name].kind == "group"
        else f"{name} {shown(value)}"
        for name, value in fields.items()
        if name not in parameters.get("vary", ())
    ]
    return "".join(f"{each}, " for each in words)


def setting(varied: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {shown(value)}" for name, value in varied.items())


def shown(value: object) -> str:
    if isinstance(value, list):
        return "by node"
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
