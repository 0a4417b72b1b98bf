"""Random numbers with addresses: (seed, realization, purpose, round, index).

No draw depends on those made before it, so the engine can make them in any order, on any number
of threads, and this plain code still sees the same ones.
"""

from dataclasses import dataclass
from enum import IntEnum

from . import _require

WORD = 2**64


class Purpose(IntEnum):
    POSITIONS = 0
    LINKS = 1
    PLACEMENT = 2
    MESSAGES = 3
    PARTNERS = 4
    DECISIONS = 5
    REPUTATIONS = 8
    WEIGHTED_MESSAGES = 9
    REVISIONS = 10
    MUTATIONS = 11
    COINS = 12
    DEMANDED_MESSAGES = 13
    TIES = 64


def mix(z: int) -> int:
    """The output function of SplitMix64."""
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9 % WORD
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB % WORD
    return z ^ (z >> 31)


@dataclass(frozen=True)
class Stream:
    """A SplitMix64 sequence that is read at any index."""

    state: int

    def bits(self, index: int) -> int:
        return mix((self.state + (index + 1) * 0x9E3779B97F4A7C15) % WORD)

    def child(self, index: int) -> "Stream":
        return Stream(self.bits(index))

    def uniform(self, index: int) -> float:
        """Uniform on (0, 1): an odd multiple of 2⁻⁵³."""
        return (self.bits(index) >> 11 | 1) / (1 << 53)

    def below(self, index: int, n: int) -> int:
        """Uniform on 0…n−1."""
        return self.bits(index) * n // WORD

    def pair(self, index: int, n: int) -> tuple[int, int]:
        """Two different values of 0…n−1. The second uses the bits that the first leaves."""
        first, rest = divmod(self.bits(index) * n, WORD)
        second = rest * (n - 1) // WORD
        return first, second if second < first else second + 1


def stream(seed: int, realization: int, purpose: Purpose) -> Stream:
    root = Stream(mix(_require.integer("seed", seed)))
    return root.child(_require.integer("realization", realization)).child(purpose)


class Draws:
    """The streams of one round."""

    def __init__(self, seed: int, realization: int, round: int) -> None:
        self._streams = {each: stream(seed, realization, each).child(round) for each in Purpose}

    def of(self, purpose: Purpose) -> Stream:
        return self._streams[purpose]
