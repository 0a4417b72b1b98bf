"""The rules of the game, as one value."""

from dataclasses import dataclass

from .. import _core
from .._support import checks


@dataclass(frozen=True, kw_only=True)
class Rules:
    """What the nodes do."""

    noise: float = 1.0

    def __post_init__(self) -> None:
        noise = checks.real("noise", self.noise, low=0, high=_core.MAX_AMOUNT)
        object.__setattr__(self, "noise", noise)
