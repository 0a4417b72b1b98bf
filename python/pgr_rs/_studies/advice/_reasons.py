"""Why a reward has no recruits, and what would help. Whatever is blamed was tried."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._game.earnings import earnings_of
from ..._support.binomial import lower_bound, upper_bound
from ._ladders import ample_reward
from ._search import Candidate
from .orders import PLACEMENTS
from .question import COMMITMENT, Question

#: These runs are neither the search's nor the test's.
_FIRST_REALIZATION = 2**33
#: The test's runs, divided by those after which a probe may stop, if it is so sure.
_STAGES, _SURE = (30, 6, 2, 1), 0.99
_LARGER_REWARD = "a larger reward"


class Failure(NamedTuple):
    reason: str = ""
    lever: str = ""
    #: The scenario in the way.
    binding: str = ""


class _Probe(NamedTuple):
    """The largest start of the better order, in its worst scenario."""

    works: bool
    highest_chance: float
    scenario: str


def failures(question: Question, rivals: Sequence[Sequence[Candidate]]) -> list[Failure]:
    """For each group of candidates of which none was certified."""
    if not rivals:
        return []
    rewards = [group[0].start(len(group[0].sizes) - 1)[0] for group in rivals]
    obstacle = _obstacle(question)
    if obstacle.lever:
        return [obstacle] * len(rivals)
    rules = question.conditions.rules
    ample = ample_reward(question.earnings.break_even, rules.noise)
    # Nothing guarantees that more is better, so the ample reward is not the only one tried.
    larger = [b for b in (ample / 10, ample / 3, ample) if b > min(rewards)]
    probes = _probed(question, [*rewards, *larger])
    helps = {b for b in rewards if any(probes[more].works for more in larger if more > b)}
    roomy = _unlimited(question)
    with_more = {} if roomy is None else _probed(roomy[1], rewards)
    room_helps = {b for b, probe in with_more.items() if probe.works}
    others = _other_levers(question, [b for b in rewards if b not in helps | room_helps], ample)

    def failure(b: float, group: Sequence[Candidate]) -> Failure:
        own, goal = probes[b], question.pass_mark.goal
        levers = [_LARGER_REWARD] * (b in helps) + ([roomy[0]] if roomy and b in room_helps else [])
        lever = " or ".join(levers) or others.get(b, "")
        looked_enough = any(each.best_rate >= goal for each in group)
        if obstacle.reason:
            reason = obstacle.reason
        elif own.works or (looked_enough and own.highest_chance >= goal):
            reason, lever = (
                "the best start is too close to the goal to certify",
                lever or "a lower goal",
            )
        elif rules.fee is not None and rules.fee <= np.min(np.asarray(rules.cost)):
            reason = "the fee leaves a relay nothing"
        elif question.orders.ranking_is_short(question.conditions):
            other = "the reward is too low" if b in helps else "the rules stand in the way"
            reason = f"the ranking is too short, or {other}"
        elif b in room_helps:
            reason = "the budget is too small" + " for this reward" * (b in helps)
        elif b in helps:
            reason = "the reward is too low"
        elif roomy and lever.startswith(roomy[0]):
            reason = "the budget is too small, and the reward too low"
        else:
            reason = "an ample reward fails too, so the rules or the network stand in the way"
        return Failure(reason, lever, own.scenario)

    return list(map(failure, rewards, rivals))


def _obstacle(question: Question) -> Failure:
    """What keeps too few messages from arriving even if all who are willing cooperate."""
    conditions, enough = question.conditions, question.player.min_success
    if question.earnings.delivered > enough:
        return Failure()
    network, threads = conditions.network, question.player.resources.threads
    without = conditions.changed({"refusers": None}).rules
    if without != conditions.rules and earnings_of(network, without, threads).delivered > enough:
        return Failure("the refusers stop too many messages")
    kind = "map" if network._is_hyperbolic else "routing"
    return Failure(f"the {kind} delivers too little", f"a {kind} that delivers more")


def _unlimited(question: Question) -> tuple[str, Question] | None:
    """The lever that allows more recruits, if there is one, and the question after it is pulled."""
    orders, conditions = question.orders, question.conditions
    if orders.ranking_is_short(conditions):
        lever, freed = "a longer ranking", dataclasses.replace(orders, names=PLACEMENTS)
    else:
        lever, freed = "a larger budget", dataclasses.replace(orders, budget=None)
    other, b = dataclasses.replace(question, orders=freed), 1.0
    now, then = (max(map(len, each.largest_starts(b).values())) for each in (question, other))
    return (lever, other) if then > now else None


def _changes(question: Question) -> Iterator[tuple[str, Question]]:
    """Other levers, those first that a community can pull most easily."""
    network, rules, player = question.conditions.network, question.conditions.rules, question.player
    if rules.fee is not None:
        fee = min(
            10 * max(rules.fee, rules.noise, np.max(np.asarray(rules.cost))), _core.MAX_AMOUNT
        )
        yield "a higher fee", question.changed({"fee": fee})
    if roomy := _unlimited(question):
        yield roomy
    if question.can_commit:
        yield f"a commitment of {COMMITMENT} rounds", question.changed({"commitment": COMMITMENT})
    networks = [network, *(each.network for each in question.robust.values())]
    if rules.detour < 1 and all(each.routing.kind != "table" for each in networks):
        yield "a protocol that goes round defectors", question.changed({"detour": 1})
    if rules.refusers is not None:
        yield "winning over the refusers", question.changed({"refusers": None})
    if player.min_success > 0.5:
        lenient = dataclasses.replace(player, min_success=0.5)
        yield "asking for less delivery", dataclasses.replace(question, player=lenient)
    if question.robust:
        yield "asking for fewer scenarios", dataclasses.replace(question, robust={})


def _other_levers(question: Question, rewards: Sequence[float], ample: float) -> dict[float, str]:
    """For each reward, the first change with which it works, or with which an ample one does."""
    found: dict[float, str] = {}
    for lever, changed in _changes(question):
        if not (left := [b for b in rewards if b not in found]):
            break
        probes = _probed(changed, [*left, ample])
        for b in left:
            if probes[b].works:
                found[b] = lever
            elif b < ample and probes[ample].works:
                found[b] = f"{lever}, with {_LARGER_REWARD}"
    return found


def _probed(question: Question, rewards: Sequence[float]) -> dict[float, _Probe]:
    """A start works if it passes the test, or is clearly above the goal sooner."""
    pass_mark, goal, done = question.pass_mark, question.pass_mark.goal, 0
    starts = [(b, nodes) for b in set(rewards) for nodes in question.largest_starts(b).values()]
    failed = np.zeros((len(starts), 1 + len(question.robust)), dtype=np.int64)
    probes: dict[float, list[_Probe]] = {b: [] for b in rewards}
    going = list(range(len(starts)))
    for runs in (pass_mark.runs // part for part in _STAGES):
        realizations = range(_FIRST_REALIZATION + done, _FIRST_REALIZATION + (done := runs))
        for scenario, count in enumerate(question.counts):
            found = np.array(count([starts[k] for k in going], realizations), dtype=np.int64)
            failed[going, scenario] += len(realizations) - found
        for k in list(going):
            worst = int(failed[k].argmax())
            hits = runs - int(failed[k, worst])
            is_clear = not lower_bound(hits, runs, _SURE) < goal <= upper_bound(hits, runs, _SURE)
            if is_clear or runs == pass_mark.runs:
                works = runs - hits <= pass_mark.allowed and hits >= goal * runs
                probe = _Probe(works, upper_bound(hits, runs, 0.95), question.scenario(worst))
                probes[starts[k][0]].append(probe)
                going.remove(k)
    return {b: max(own, key=lambda probe: probe[:2]) for b, own in probes.items()}
