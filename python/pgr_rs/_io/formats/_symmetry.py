"""Links that are listed from both ends, which a table of anything else hardly ever has."""

from __future__ import annotations

import numpy as np

from ..._support.arrays import Indices


def one_way(pairs: Indices) -> Indices:
    """The places of the pairs (u, v) for which (v, u) is missing."""
    first, second = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    return np.flatnonzero(~np.isin(second << 32 | first, first << 32 | second))
