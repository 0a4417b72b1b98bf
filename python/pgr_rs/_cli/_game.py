"""The flags that describe a game, as the library's values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .._game.rules import Rules
    from .._game.setup import Schedule


def rules(flags: Mapping[str, Any]) -> Rules:
    from .._game.rules import Rules

    return Rules(noise=flags["noise"])


def schedule(flags: Mapping[str, Any]) -> Schedule:
    from .._game.setup import Schedule

    return Schedule.checked(flags["rounds"], flags["burn_in"], flags["seed"])
