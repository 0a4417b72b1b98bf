"""Traffic that is given pair by pair."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support.arrays import Floats, Indices, read_only


@dataclass(frozen=True, eq=False, repr=False)
class Demand:
    """Pairs of different nodes, each once and by rising indices, with amounts above 0."""

    n_nodes: int
    sources: NDArray[np.uint32]
    targets: NDArray[np.uint32]
    amounts: Floats
    #: Whether it came with the network, so that `demand="file"` gives it again.
    from_file: bool = False

    @classmethod
    def of(
        cls,
        n_nodes: int,
        sources: ArrayLike,
        targets: ArrayLike,
        amounts: ArrayLike,
        from_file: bool = False,
    ) -> Self:
        """From checked entries. Those of one pair add up, and those of a node −1 are left out."""
        starts, ends = np.asarray(sources, np.int64), np.asarray(targets, np.int64)
        given = np.asarray(amounts, np.float64)
        counts = (starts != ends) & (given > 0) & (starts >= 0) & (ends >= 0)
        pairs, which = np.unique(starts[counts] * n_nodes + ends[counts], return_inverse=True)
        starts, ends = np.divmod(pairs, n_nodes)
        return cls(
            n_nodes,
            read_only(starts.astype(np.uint32)),
            read_only(ends.astype(np.uint32)),
            read_only(np.bincount(which, given[counts], len(pairs)).astype(np.float64)),
            from_file,
        )

    def renumbered(self, new_index: Indices, n_nodes: int) -> Self:
        ends = new_index[self.sources], new_index[self.targets]
        return self.of(n_nodes, *ends, self.amounts, self.from_file)

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(self.n_nodes.to_bytes(8, "little"))
        for ends in (self.sources, self.targets):
            digest.update(ends.astype("<u4", copy=False).data)
        digest.update(self.amounts.astype("<f8", copy=False).data)
        return digest.hexdigest()

    def __len__(self) -> int:
        return len(self.amounts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Demand) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<{len(self):,} pairs>"
