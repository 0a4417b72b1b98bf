"""How strongly the cooperators of a snapshot gather in angle."""

from __future__ import annotations

import json
import math

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._support import checks
from .parts import Snapshot, require_snapshots, snapshot_of, values_of

_MAX_SHUFFLES = 100_000
_VARIABLES = {
    "concentration": "angular concentration of cooperators",
    "baseline": "mean concentration of the shuffles",
    "baseline_low": "2.5% quantile of the shuffles",
    "baseline_high": "97.5% quantile of the shuffles",
    "p_value": "chance that a shuffle is at least as concentrated",
}


def angular_concentration(
    run: xr.Dataset, *, window: int = 10, shuffles: int = 199, seed: int | None = None
) -> xr.Dataset:
    """Measure how strongly cooperators gather in angle, against shuffled strategies.

    The nodes are put in a ring by angle. Let ``q`` be the share of cooperators among the
    `window` nodes on either side of a cooperator, averaged over cooperators, and
    ``e = (m - 1) / (n - 1)`` what chance gives for ``m`` cooperators among ``n`` nodes.
    The concentration is ``(q - e) / (1 - e)``: 0 for scattered cooperators and near 1 for
    solid arcs. It uses only the order of the angles, so it holds on real maps, whose angles
    are uneven, and clusters on opposite sides do not cancel.

    Parameters
    ----------
    run : xarray.Dataset
        A result of `simulate` with snapshots.
    window : int
        Nodes looked at on each side. Clusters much smaller than this are not seen. In a small
        network it is cut to a quarter of the nodes.
    shuffles : int
        How often the strategies are dealt out again at random for the baseline.
    seed : int, optional
        Seed of the shuffles and of the order among equal angles. By default the run's own.

    Returns
    -------
    xarray.Dataset
        Over ``realization`` and ``snapshot``: ``concentration``; the shuffles' mean
        ``baseline`` and central 95% from ``baseline_low`` to ``baseline_high``; and the
        one-sided ``p_value``, at least ``1 / (shuffles + 1)``. All are NaN where there are
        fewer than two cooperators or no defector.
    """
    run = require_snapshots("run", run)
    window = checks.integer("window", window, low=1)
    shuffles = checks.integer("shuffles", shuffles, low=1, high=_MAX_SHUFFLES)
    if seed is None and "seed" in run.attrs:
        seed = int(run.attrs["seed"])
    seed = checks.seed(seed)
    realizations, rounds = values_of(run, "realization"), values_of(run, "snapshot")

    values = np.stack(
        [
            _measure([snapshot_of(run, k, t) for t in rounds], window, shuffles, seed)
            for k in realizations
        ],
        axis=1,
    )
    return xr.Dataset(
        {
            name: (("realization", "snapshot"), column, {"long_name": meaning})
            for (name, meaning), column in zip(_VARIABLES.items(), values, strict=True)
        },
        coords={"realization": realizations, "snapshot": rounds},
        attrs={
            **run.attrs,
            "kind": "angular_concentration",
            "measure": json.dumps({"window": window, "shuffles": shuffles, "seed": str(seed)}),
        },
    )


def _measure(
    snapshots: list[Snapshot], window: int, shuffles: int, seed: int
) -> NDArray[np.float64]:
    """The variables, a row each, for the snapshots of one realization."""
    theta = snapshots[0].theta
    n = len(theta)
    window = max(1, min(window, n // 4))
    # Raw bits are the one stream that NumPy promises never to change.
    bits = np.random.PCG64([seed, snapshots[0].realization])
    # Equal angles are ordered at random: by index, a file's order would pass for a cluster.
    ring = np.lexsort((bits.random_raw(n), np.mod(theta, 2 * np.pi)))
    strategies = np.array([snapshot.cooperators[ring] for snapshot in snapshots])
    counts = strategies.sum(axis=1)
    defined = (counts >= 2) & (counts < n)
    strategies, counts = strategies[defined], counts[defined]

    values = np.full((len(_VARIABLES), len(snapshots)), np.nan)
    if not defined.any():
        return values
    observed = _concentration(strategies, window)
    shuffled = np.array(
        [
            _concentration(np.argsort(bits.random_raw(n)) < counts[:, None], window)
            for _ in range(shuffles)
        ]
    )
    low, high = np.quantile(shuffled, [0.025, 0.975], axis=0)
    p_value = (1 + (shuffled >= observed).sum(axis=0)) / (1 + shuffles)
    # An exact sum, as NumPy's order of adding depends on the number of snapshots.
    baseline = [math.fsum(column) / shuffles for column in shuffled.T]
    values[:, defined] = [observed, baseline, low, high, p_value]
    return values


def _concentration(rings: NDArray[np.bool_], window: int) -> NDArray[np.float64]:
    """The concentration of each row of strategies, which are in ring order."""
    n = rings.shape[1]
    running = np.cumsum(np.hstack([rings, rings[:, :window]]), axis=1, dtype=np.int32)
    # A pair within reach is seen from both its ends, so looking ahead alone gives the same share.
    ahead = running[:, window:] - running[:, :n]
    counts = rings.sum(axis=1)
    nearby = (ahead * rings).sum(axis=1) / (counts * window)
    chance = (counts - 1) / (n - 1)
    return np.asarray((nearby - chance) / (1 - chance), dtype=np.float64)
