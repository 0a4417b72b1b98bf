"""What each node forwards and earns when everyone cooperates."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .. import _core
from .._networks.network import Network, require_network
from .._results import provenance
from .._results.income import gini
from .._support import checks, limits
from . import rulebook
from .engine import routing_bytes
from .rules import Rules
from .setup import check_b

if TYPE_CHECKING:
    import xarray as xr

_BYTES_PER_NODE = 400


def earnings(
    network: Network, *, b: float, rules: Rules | None = None, threads: int | None = None
) -> xr.Dataset:
    """What each node forwards and earns in a round, when all but the refusers cooperate.

    The means are over all pairs of nodes, weighted by the rules' traffic. Above 10,000 nodes, if
    refusers are routed round only at times, or if the weights span very many decades, they come
    from a fixed sample of messages. Either way they depend on no seed.

    Parameters
    ----------
    b
        The reward for a delivery.
    rules
        Its payments, traffic, refusers and reputations apply. By default, the paper's.
    threads
        By default, all available processors. The result does not depend on it.

    Returns
    -------
    xarray.Dataset
        By node, with the coordinate ``label``: ``forwarded``, the messages that it sends, its own
        included; ``revenue``, its rewards and fees; and ``income``, its revenue less its costs.
        ``gini`` is the Gini coefficient of the revenue. The attribute ``messages`` is
        ``"all pairs"`` or ``"sample"``.

    Examples
    --------
    >>> import pgr_rs as pgr
    >>> path = pgr.embed([("a", "b"), ("b", "c")], objective="tree", seed=1)
    >>> earnings(path, b=6).income.values.round(2).tolist()
    [4.0, 6.0, 4.0]
    """
    import xarray as xr

    network, reward = require_network(network), check_b(b)
    rules = rulebook.fitted(rulebook.given_rules(rules), network)
    earned = earnings_of(network, rules, checks.threads(threads))
    parameters = {
        "network": provenance.describe(network),
        "b": reward,
        "rules": rulebook.recorded(rules),
    }
    attributes = provenance.attributes("earnings", None, parameters)
    revenue = earned.revenue(reward)
    by_node = {"forwarded": earned.forwarded(), "income": earned.income(reward), "revenue": revenue}
    return xr.Dataset(
        {**{name: ("node", values) for name, values in by_node.items()}, "gini": gini(revenue)},
        {"node": np.arange(network.n_nodes), **provenance.node_coordinates(network)},
        {**attributes, "messages": "all pairs" if earned.is_exact else "sample"},
    )


def earnings_of(network: Network, rules: Rules, threads: int) -> _core.Earnings:
    """The earnings under fitted rules, for any reward."""
    n = network.n_nodes
    needed = routing_bytes(network, rules) + _BYTES_PER_NODE * n
    threads = limits.require_threads(threads, needed, f"the earnings of {network!r}")
    return _core.Earnings(network._native, rules, threads)
