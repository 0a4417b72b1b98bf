"""Whether a saved network is still the same after a trip through another program.

Such programs reorder rows and round numbers, so these sums go by names, ignore order, and allow
for rounding. They are part of the file format: changing one needs a new format version.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from .._support.arrays import Floats

Hashes = NDArray[np.uint64]

# Several times the error that rounding one node's coordinates to six decimals leaves.
_ROUNDING = 3e-6


def name_hashes(labels: Sequence[str]) -> Hashes:
    """64 bits for each name, whether its accents are part of their letters or not."""
    texts = (normalize("NFC", label).encode(errors="surrogatepass") for label in labels)
    digests = (hashlib.blake2b(text, digest_size=8).digest() for text in texts)
    return np.frombuffer(b"".join(digests), "<u8").astype(np.uint64)


def of_names(names: Hashes) -> str:
    """Eight hexadecimal digits that depend on the set of names."""
    return f"{int(names.sum()) >> 32:08x}"


def of_links(names: Hashes, edges: NDArray[np.int64]) -> str:
    """Eight hexadecimal digits that depend on which names are linked."""
    # A plain sum would depend on the degrees alone.
    return of_names(_mixed(names[edges[:, 0]] + names[edges[:, 1]]))


def of_bits(names: Hashes, r: Floats, theta: Floats) -> str:
    """Eight hexadecimal digits that depend on every bit of each name's coordinates."""
    return of_names(_mixed(_mixed(names + r.view(np.uint64)) + theta.view(np.uint64)))


def _mixed(words: Hashes) -> Hashes:
    """In place, as in SplitMix64."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        words ^= words >> np.uint64(shift)
        words *= np.uint64(factor)
    return words


def of_positions(names: Hashes, r: Floats, theta: Floats) -> float:
    """The coordinates summed with weights from -1 to 1, which each node takes from its name."""
    halves = np.array([names >> np.uint64(32), names & np.uint64(0xFFFFFFFF)])
    # An angle may be of any size, and a large one is rounded in proportion.
    terms = (halves / 2.0**31 - 1) * np.array([r, np.arcsinh(theta)])
    return round(math.fsum(terms.ravel().tolist()), 7)


def same_positions(saved: float, names: Hashes, r: Floats, theta: Floats) -> bool:
    """Whether coordinates are, but for rounding, those that gave the sum `saved`."""
    return abs(of_positions(names, r, theta) - saved) <= _ROUNDING * math.sqrt(len(names))
