"""One run, as advice keeps it for a replay.

A node's strategies are the bits of one number. A further dimension would multiply the rows of
every table that is made from the advice.
"""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import xarray as xr

#: So few that the numbers stay exact where a selection turns them into floats.
_MOST_FRAMES = 52
_FEWEST_FRAMES = 4
_MOST_STRATEGIES = 2**22


class Replay(NamedTuple):
    """A frame is one of the rounds that are kept."""

    realization: int
    #: By frame: the round, counted from 0, and the share of its messages that arrived.
    rounds: list[int]
    success: list[float]
    #: By frame and node.
    cooperators: NDArray[np.bool_]


def kept_rounds(rounds: int, n_nodes: int) -> list[int]:
    """Every round at first, when most changes, and then ever fewer up to the last."""
    frames = min(rounds, _MOST_FRAMES, max(_FEWEST_FRAMES, _MOST_STRATEGIES // n_nodes))
    return [k + (rounds - frames) * k**5 // max(frames - 1, 1) ** 5 for k in range(frames)]


def stored(advice: xr.Dataset, replay: Replay) -> xr.Dataset:
    figures = replay._asdict()
    bits = figures.pop("cooperators").astype(np.int64) << np.arange(len(replay.rounds))[:, None]
    return advice.assign(replay=("node", bits.sum(axis=0))).assign_attrs(replay=json.dumps(figures))


def replay_of(advice: xr.Dataset) -> Replay | None:
    """None if nothing is recommended, or if the advice is older than replays."""
    if "replay" not in advice:
        return None
    figures = json.loads(advice.attrs["replay"])
    bits = advice["replay"].values.astype(np.int64) >> np.arange(len(figures["rounds"]))[:, None]
    return Replay(**figures, cooperators=bits & 1 == 1)
