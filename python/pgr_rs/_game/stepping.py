"""`Game`: the engine, a round at a time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._networks.h2 import H2
from .._networks.network import Network, in_order_of, require_network
from .._support import arrays, checks, limits
from .._support.arrays import Group
from .._support.mistakes import marked, named, warn, wrong_value
from . import rulebook, turnover
from .engine import routing_bytes
from .rules import PAPER, Rules
from .setup import check_b, check_network, one_cell

# The engine's round and the arrays made from it, beside its working memory.
_BYTES_PER_NODE = 100
#: Names that look as if assigning them would change a game, and the attributes that do.
_SET_THROUGH = dict.fromkeys([*PAPER, "rule"], "rules") | {"reward": "b", "c0": "cooperators"}


@dataclass(frozen=True, eq=False, repr=False)
class Played:
    """What happened in one round of a `Game`.

    Attributes
    ----------
    payoff
        What each node earned.
    sent
        How many messages each node passed on, its own included.
    dropped
        How many each node held and dropped as a defector, its own included.
    success
        The share of the messages that arrived. NaN if there were none.
    hops
        The mean hops of those that arrived. NaN if none did.
    """

    payoff: NDArray[np.float64]
    sent: NDArray[np.int64]
    dropped: NDArray[np.int64]
    success: float
    hops: float

    def __repr__(self) -> str:
        return (
            f"<Played: success={self.success:.4g}, hops={self.hops:.4g}; "
            f"payoff, sent and dropped for {len(self.payoff):,} nodes>"
        )


class Game:
    """One run that you step through, and may change between rounds.

    Calling `play` and `update` in turn gives the numbers of `simulate`, bit for bit.

    Parameters
    ----------
    network
        A `Network`, or an `H2`, which gives the network of this `seed` and `realization`.
    b, c0, placement, cooperators, rules, seed, threads
        As in `simulate`.
    realization
        The index of the run of `simulate` whose draws are used.

    Examples
    --------
    >>> game = Game(H2(n=500, calibrate=True), b=30, c0=0.3, placement="hubs", seed=1)
    >>> success = []
    >>> for _ in range(20):
    ...     success.append(game.play().success)
    ...     game.update()
    >>> game.round, success[-1] > 3 * success[0]
    (20, True)
    """

    #: The strategies that the rules' update gives, once this round is played.
    _next: NDArray[np.bool_] | None

    def __init__(
        self,
        network: H2 | Network,
        *,
        b: float,
        c0: float | None = None,
        placement: str = "random",
        cooperators: Group | None = None,
        rules: Rules | None = None,
        seed: int | None = None,
        realization: int = 0,
        threads: int | None = None,
    ) -> None:
        network = check_network(network)
        self._rules = rulebook.given_rules(rules)
        fitted = rulebook.fitted(self._rules, network)
        cell = one_cell(network, fitted, b, c0, placement, cooperators)
        self._b, self._seed, self._threads = cell.b[0], checks.seed(seed), checks.threads(threads)
        self._realization = checks.integer("realization", realization, high=2**64 - 1)
        self._round = 0
        if isinstance(network, H2):
            network = network.generate(self._seed, self._realization, self._threads)
        self._move_to(network, fitted)
        start = cell.cooperators
        if start is None:
            start = self._stepper.start(cell.placement[0], cell.c0[0])
        self._cooperators = self._first_adopters = arrays.read_only(start)

    @property
    def b(self) -> float:
        """The reward for a delivery. Assign another for the rounds to come."""
        return self._b

    @b.setter
    def b(self, value: float) -> None:
        self._b, self._next = check_b(value), None
        self._stepper.set_b(self._b)

    @property
    def rules(self) -> Rules:
        """The rules. Assign others for the rounds to come; their refusers defect at once."""
        return self._rules

    @rules.setter
    def rules(self, value: Rules) -> None:
        rules = rulebook.given_rules(value)
        self._move_to(self._network, rulebook.fitted(rules, self._network))
        self._rules = rules
        if self._fitted.refusers is not None:
            self.cooperators = self._cooperators & ~np.asarray(self._fitted.refusers)

    @property
    def seed(self) -> int:
        """The seed, which was drawn if none was given."""
        return self._seed

    @property
    def round(self) -> int:
        """The number of updates so far."""
        return self._round

    @property
    def cooperators(self) -> NDArray[np.bool_]:
        """Each node's strategy, as a read-only array.

        Assign booleans or a set of labels to change it. Before the first update, that also
        makes them the recruits.
        """
        return self._cooperators

    @cooperators.setter
    def cooperators(self, value: Group) -> None:
        self._cooperators, self._next = self._strategies(value), None
        if self._round == 0:
            self._first_adopters = self._cooperators

    @property
    def network(self) -> Network:
        """The network. Assign another with as many nodes; each index keeps its strategy.

        One with the game's labels in another order is first brought into the game's. For one
        with other nodes, see `replace_network`.
        """
        return self._network

    @network.setter
    def network(self, value: Network) -> None:
        old, new = self._network, require_network(value)
        if new.n_nodes != old.n_nodes:
            raise wrong_value(
                named("network") + f" must have the game's {old.n_nodes} nodes, got {new.n_nodes}; "
                "replace_network() takes one with other nodes"
            )
        if tuple(new.labels) != tuple(old.labels) and set(new.labels) == set(old.labels):
            new = in_order_of(old.labels, new)
        self._move_to(new, self._fitted)

    def replace_network(self, other: Network) -> None:
        """Go on with another network, in which nodes may have left or joined.

        Nodes are matched by label. Those that stay keep their strategy, their commitment and their
        values in `rules`. A newcomer, also one that comes back, defects and gets the default of
        each value by node. From now on, arrays by node are in the order of `other`.
        """
        before = turnover.former_indices(self._network, require_network(other))
        rules = turnover.carried_rules(self._rules, self._fitted, before, other)
        self._move_to(other, rulebook.fitted(rules, other))
        self._rules = rules
        self._cooperators = turnover.carried(self._cooperators, before, False)
        self._first_adopters = turnover.carried(self._first_adopters, before, False)

    def play(self, *, sources: ArrayLike | None = None, targets: ArrayLike | None = None) -> Played:
        """Send this round's messages. The strategies and the round stay as they are.

        Parameters
        ----------
        sources, targets
            Node indices, for messages of your own in place of the drawn ones.
        """
        if (sources is None) != (targets is None):
            raise wrong_value("give both sources and targets, or neither")
        n, messages = self._network.n_nodes, None
        if sources is not None:
            messages = arrays.nodes("sources", sources, n), arrays.nodes("targets", targets, n)
        payoff, sent, dropped, success, hops, self._next = self._stepper.play(
            self._round, self._cooperators, self._first_adopters, messages
        )
        return Played(payoff, sent, dropped, success, hops)

    def update(self, *, cooperators: Group | None = None) -> None:
        """Move on to the next round, with the rules' update of the round just played.

        Parameters
        ----------
        cooperators
            Your own strategies for the next round, in place of the rules'.
        """
        if cooperators is not None:
            self._cooperators = self._strategies(cooperators)
        elif self._next is not None:
            self._cooperators = arrays.read_only(self._next)
        else:
            raise wrong_value(
                "update needs this round's payoffs: call play() first, and again after changing "
                "the game; or give the next strategies as " + marked("`cooperators=`")
            )
        self._round, self._next = self._round + 1, None

    def __repr__(self) -> str:
        count = int(self._cooperators.sum())
        return f"<Game in round {self._round}: {count} of {self._network.n_nodes} nodes cooperate>"

    def __setattr__(self, name: str, value: object) -> None:
        if setting := _SET_THROUGH.get(name):
            warn(f"setting {name} on a Game changes nothing in it; assign its {setting} instead")
        super().__setattr__(name, value)

    def _strategies(self, value: object) -> NDArray[np.bool_]:
        strategies = self._network._group("cooperators", value)
        rulebook.refuse_refusers(self._fitted, strategies, self._network)
        return arrays.read_only(strategies)

    def _move_to(self, network: Network, fitted: Rules) -> None:
        """Nothing changes if these are refused."""
        n = network.n_nodes
        needed = routing_bytes(network, fitted)
        needed += _core.working_bytes(n, 1, self._threads)
        threads = limits.require_threads(
            self._threads, needed + _BYTES_PER_NODE * n, f"a game on {network!r}"
        )
        self._stepper = _core.Stepper(
            network._native, fitted, self._b, self._seed, self._realization, threads
        )
        self._network, self._fitted, self._next = network, fitted, None
