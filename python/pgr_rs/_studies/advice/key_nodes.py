"""`key_nodes`: whose leaving hurts, at once and in the long run."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._game import rulebook
from ..._game.earnings import earnings_of
from ..._game.rules import Rules
from ..._game.setup import Schedule, check_b
from ..._networks.network import Network, require_network
from ..._results import provenance
from ..._results.income import total
from ..._support import checks, limits
from ..._support.arrays import Floats, Indices
from ..._support.progress import progress_bar
from .runs import Conditions, Player, Resources

if TYPE_CHECKING:
    import xarray as xr

FIGURES = ("at_once", "long_run", "p_functional")


def key_nodes(
    network: Network,
    *,
    b: float,
    rules: Rules | None = None,
    top: int = 10,
    rounds: int = 500,
    realizations: int = 100,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> xr.Dataset:
    """What happens if one of the nodes that forward most quits, once all cooperate.

    Each such node in turn becomes a refuser, while all other willing nodes start as cooperators.
    Any `commitment` of the rules is taken to be over by then.

    Parameters
    ----------
    b
        The reward for a delivery.
    rules
        What the nodes do. By default, the paper's game.
    top
        How many nodes to try.
    rounds, realizations, seed, threads, progress
        As for `simulate`. The later half of the rounds is the long run.

    Returns
    -------
    xarray.Dataset
        By node, the busiest first: the messages ``forwarded`` in a round, the share of all
        messages that arrives ``at_once`` after it quits and in the ``long_run``, and
        ``p_functional``, the share of the runs that stay functional. ``delivered`` is the share
        that arrives before anyone quits.

    Examples
    --------
    >>> import pgr_rs as pgr
    >>> star = pgr.route_by_cost([("hub", leaf) for leaf in "abc"])
    >>> hub = key_nodes(star, b=6, top=1, seed=1)
    >>> hub.label.item(), hub.at_once.item()
    ('hub', 0.25)
    """
    network, reward = require_network(network), check_b(b)
    rules = rulebook.fitted(rulebook.given_rules(rules), network)
    top = checks.integer("top", top, low=1)
    runs = checks.integer("realizations", realizations, low=1, high=limits.MAX_REALIZATIONS)
    player = Player(
        Schedule.checked(rounds, None, seed), Resources.checked(threads, progress, None)
    )
    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray as xr

    conditions = Conditions.of(network, rules, player.resources.threads)
    earnings = earnings_of(network, rules, player.resources.threads)
    forwarded = earnings.forwarded()
    nodes = busiest(conditions, forwarded, top)
    figures = if_each_quits(conditions, reward, nodes, player, runs)
    parameters = {
        "network": provenance.describe(network),
        "b": reward,
        "rules": rulebook.recorded(rules),
        "top": top,
        "rounds": player.schedule.rounds,
        "realizations": runs,
    }
    names = provenance.node_coordinates(network)
    return xr.Dataset(
        {
            "forwarded": ("node", forwarded[nodes]),
            **{name: ("node", values) for name, values in zip(FIGURES, figures, strict=True)},
            "delivered": earnings.delivered,
        },
        {"node": nodes, **{name: ("node", text[nodes]) for name, (_, text) in names.items()}},
        provenance.attributes("key_nodes", player.schedule.seed, parameters),
    )


def busiest(conditions: Conditions, forwarded: Floats, top: int) -> Indices:
    """Of the willing nodes, since a refuser cannot quit."""
    order = np.argsort(-forwarded, kind="stable")
    return order[~conditions.refusers[order]][:top]


def if_each_quits(
    conditions: Conditions, b: float, nodes: Indices, player: Player, runs: int
) -> Floats:
    """The `FIGURES`, as rows with a column for each node."""
    network, resources = conditions.network, player.resources
    everyone = np.arange(network.n_nodes, dtype=np.uint32)
    figures = np.zeros((len(FIGURES), len(nodes)))
    with progress_bar(resources.progress, total=runs * len(nodes), label="key nodes") as advance:
        for column, node in enumerate(nodes.tolist()):
            after = conditions.changed({"commitment": 0}).refused_by(node)
            (successes,) = player.reporting_to(advance).successes(after, [(b, everyone)], runs)
            if after.has_traffic:
                at_once = earnings_of(network, after.rules, resources.threads).delivered
                functional = np.count_nonzero(successes > player.min_success)
                figures[:, column] = at_once, total(successes) / runs, functional / runs
    return figures
