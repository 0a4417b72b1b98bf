"""`explore`: a game to watch and to poke. This file does not need the widget's libraries."""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING

from .._game.rules import Rules
from .._game.setup import check_network
from .._game.stepping import Game
from .._networks.h2 import H2
from .._networks.network import Network
from .._support import checks
from .._support.arrays import Group
from ._scene import require_drawable

if TYPE_CHECKING:
    from ._widget import Explorer


def explore(
    network: H2 | Network,
    *,
    b: float,
    rules: Rules | None = None,
    cooperators: Group | None = None,
    seed: int | None = None,
) -> Explorer:
    """A notebook widget in which you recruit nodes, move the reward, and watch cooperation spread.

    It needs the extra ``notebook``. A `Game` plays the rounds, so a run that you leave alone has
    the numbers of `simulate` for the same seed.

    Parameters
    ----------
    network
        A `Network` with any routing, or an `H2`, which gives the network of this `seed`. At most
        20,000 nodes.
    b, rules, seed
        As in `simulate`.
    cooperators
        The first recruits: one boolean a node, or a set of labels. By default nobody.

    Returns
    -------
    anywidget.AnyWidget
        Its ``game``, ``recruits`` and ``history`` hold what it shows. ``b``, ``recruit(nodes)``,
        ``step(rounds)`` and ``restart()`` do what its controls do.
    """
    if importlib.util.find_spec("anywidget") is None:
        raise ModuleNotFoundError(
            "explore needs the extra 'notebook'; in a clone of pgr-rs, run: "
            "pip install '.[notebook]', and then reload the notebook's page",
            name="anywidget",
        )
    from ._widget import Explorer

    seed = checks.seed(seed)
    network = check_network(network)
    require_drawable(network.n if isinstance(network, H2) else network.n_nodes)
    if isinstance(network, H2):
        # Made here, so that recruits and rules can name its nodes.
        network = network.generate(seed)
    c0 = 0 if cooperators is None else None
    return Explorer(Game(network, b=b, c0=c0, cooperators=cooperators, rules=rules, seed=seed))
