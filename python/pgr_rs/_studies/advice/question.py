"""What `recruit` was asked, after its arguments are checked."""

import dataclasses
import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ._ladders import ladder, reward_ladder
from ._search import Candidate
from .orders import Orders
from .pass_mark import PassMark
from .runs import Conditions, Count, Nodes, Player, Start

#: The rounds of the commitment that is tried as a cure.
COMMITMENT = 20


@dataclass(frozen=True)
class Question:
    #: The caller's network and rules, and by name the scenarios that the advice must survive too.
    conditions: Conditions
    robust: Mapping[str, Conditions]
    orders: Orders
    pass_mark: PassMark
    player: Player
    #: Under the caller's rules. They rank the nodes in every scenario.
    earnings: _core.Earnings

    @property
    def counts(self) -> list[Count]:
        """For the caller's own rules, and then for each scenario."""
        required = [self.conditions, *self.robust.values()]
        part = self.player.reporting_to(self.player.advance, 1 / len(required))
        return [functools.partial(part.count, conditions) for conditions in required]

    def scenario(self, position: int) -> str:
        """The name of one of `counts`. The caller's own rules have none."""
        return ["", *self.robust][position]

    def changed(self, fields: Mapping[str, Any]) -> Self:
        """The same question, with these fields of the rules changed in every scenario."""
        robust = {name: each.changed(fields) for name, each in self.robust.items()}
        return dataclasses.replace(self, conditions=self.conditions.changed(fields), robust=robust)

    @property
    def can_commit(self) -> bool:
        """Whether a commitment would be news, and be over before the rounds that count."""
        return self.conditions.rules.commitment < COMMITMENT <= self.player.schedule.burn_in

    def largest_starts(self, b: float) -> dict[str, Nodes]:
        """Each order's nodes, as far as they may be recruited."""
        return self.orders.of(self.conditions, self.earnings.income(b))

    def by_size(self, b: float) -> list[Candidate]:
        """For each order, the ladder of ever more of its nodes at this reward."""

        def candidate(name: str, order: NDArray[np.uint32]) -> Candidate:
            sizes = ladder(len(order), least=len(self.orders.agreed))
            return Candidate(name, sizes, lambda rung: (b, order[: sizes[rung]]), self.pass_mark)

        return [candidate(*each) for each in self.largest_starts(b).items()]

    def by_reward(self) -> list[Candidate]:
        """For each order, the ladder of ever higher rewards for the budget's worth of its nodes."""
        rewards = reward_ladder(self.earnings.break_even, self.conditions.rules.noise)
        # The search adds 1 to a size as its least step, which should not be much for a reward.
        sizes = [100 * b / rewards[1] for b in rewards]
        starts_at = functools.cache(self.largest_starts)

        def start(name: str, rung: int) -> Start:
            return rewards[rung], starts_at(rewards[rung])[name]

        return [
            Candidate(name, sizes, functools.partial(start, name), self.pass_mark)
            for name in self.orders.names
        ]
