"""The flags that describe a game, as the library's values. Each field of `Rules` is a flag."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click import option

import pgr_rs as pgr

from .._game.rules import PAPER, TABLE, Rule, Rules
from .._reports.headings import shown
from . import _options, _values
from ._network_flags import NetworkFlags
from ._options import refuse

if TYPE_CHECKING:
    from .._game.setup import Schedule


def _weights(text: str) -> str | Path:
    return text if text in ("equal", "degree") else _values.path(text)


def _demand(text: str) -> str | Path:
    return text if text in ("file", "gateways") else _values.path(text)


def _cost(text: str) -> float | Path:
    try:
        return float(text)
    except ValueError:
        return _values.path(text)


def _optional(text: str) -> float | None:
    return None if text.lower() == "none" else click.FLOAT(text)


#: By the kind of a field: how its flag is read, and shown in the help.
_TYPES: dict[str, tuple[Any, str | None]] = {
    "rounds": (int, None),
    "optional amount": (_optional, "FLOAT|none"),
    "weights": (_weights, "degree|FILE"),
    "cost": (_cost, "FLOAT|FILE"),
    "demand": (_demand, "gateways|file|FILE"),
    "group": (_values.path, "FILE"),
}


def _flag(name: str, rule: Rule) -> _options.Decorator:
    kind, metavar = _TYPES.get(
        rule.kind, (click.Choice(rule.choices) if rule.choices else float, None)
    )
    default = "" if PAPER[name] is None else f"  [default: {shown(PAPER[name])}]"
    return option(f"--{name}", type=kind, metavar=metavar, help=rule.meaning + default)


rule_flags = _options.together(*(_flag(name, rule) for name, rule in TABLE.items()))


round_flags = _options.together(
    option("--rounds", default=500, show_default=True, help="Rounds in a run."),
    option("--burn-in", type=int, help="Rounds left out of the means.  [default: half]"),
)


def schedule_flags(*, realizations: int) -> _options.Decorator:
    return _options.together(
        round_flags,
        option("--realizations", default=realizations, show_default=True, help="Independent runs."),
    )


def schedule(flags: Mapping[str, Any]) -> Schedule:
    from .._game.setup import Schedule

    return Schedule.checked(flags["rounds"], flags["burn_in"], flags["seed"])


class RuleFlags:
    """Takes the rules' flags out of a command's `options`, and checks what needs no network."""

    def __init__(self, options: dict[str, Any], network_flags: NetworkFlags) -> None:
        self.given = {name: value for name in TABLE if (value := options.pop(name)) is not None}
        self._files = {name: path for name, path in self.given.items() if isinstance(path, Path)}
        self._network_flags = network_flags
        if network_flags.edges is None:
            refuse(self._files, "gives nodes in a file, which needs --edges")
            refuse({"demand": self.given.get("demand")}, "needs --edges")
        if "demand" in self.given:
            weights = {name: self.given.get(name) for name in ("sends", "receives")}
            refuse(weights, "does not go with --demand")
        self.without_files = Rules(**{k: v for k, v in self.given.items() if k not in self._files})
        for path in self._files.values():
            path.stat()  # a missing file is found before a large network is read and mapped

    @property
    def inputs(self) -> dict[str, Path]:
        return {f"--{name}": path for name, path in self._files.items()}

    def on(self, network: object) -> Rules:
        """The rules, with their files read for this network."""
        if not (self._files and isinstance(network, pgr.Network)):
            return self.without_files
        network_flags, read = self._network_flags, dict[str, Any]()
        for name, path in self._files.items():
            if TABLE[name].kind == "group":
                read[name] = network_flags.nodes_in(path, network, name)
            elif TABLE[name].kind == "demand":
                read[name] = pgr.read_demand(path, network, encoding=network_flags.encoding)
            else:
                read[name] = pgr.read_node_values(
                    path, network, name, encoding=network_flags.encoding
                )
        return dataclasses.replace(self.without_files, **read)
