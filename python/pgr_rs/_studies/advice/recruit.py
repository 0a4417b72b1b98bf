"""`recruit`: the fewest named nodes that reach a goal, or the least reward."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ..._game import rulebook
from ..._game.earnings import earnings_of
from ..._game.rules import Rules, departures
from ..._game.setup import Schedule, check_b
from ..._networks import caveats
from ..._networks.network import Network, require_network
from ..._results import provenance
from ..._support import checks, limits
from ..._support.mistakes import named, warn, wrong_type, wrong_value
from ..._support.progress import progress_bar
from ..axes import as_sequence, axis
from . import _follow_up, _result
from ._answers import Answer, answers, rule
from ._ladders import default_rewards
from ._search import search_runs
from .orders import PLACEMENTS, Orders
from .pass_mark import PassMark
from .question import Question
from .runs import Conditions, Player, Resources
from .scenarios import Scenario, all_that_apply, scenarios
from .stress import with_table

if TYPE_CHECKING:
    import xarray as xr
    from distributed import Client

    from ..._support.arrays import Group

#: The result, the orders, and the starts of a pass, for each node and reward.
_BYTES_EACH = 56


def recruit(
    network: Network,
    *,
    b: float | Iterable[float] | None = None,
    budget: int | None = None,
    agreed: Group | None = None,
    robust: bool | str | Iterable[str] | Mapping[str, Any] = False,
    min_success: float = 0.5,
    goal: float = 0.9,
    confidence: float = 0.95,
    placement: str | Iterable[str] = PLACEMENTS,
    ranking: Iterable[Hashable] | None = None,
    rules: Rules | None = None,
    stress: bool | Mapping[str, Any] = False,
    thorough: bool = False,
    on_step: Callable[[str, xr.Dataset], object] | None = None,
    rounds: int = 500,
    burn_in: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    """Whom to recruit: for each reward, the fewest nodes of a ranking that reach the goal.

    A search on some runs picks an order of the nodes. Fresh runs then test its first nodes, from
    many down to few, until a size fails. Each reward's recruits end functional in at least `goal`
    of all runs, with the given confidence. At most nine nodes in ten are recruited.

    Parameters
    ----------
    b : one value or several, optional
        The rewards. By default about 2, 3, 4, 6 and 8 times the one at which full cooperation
        breaks even.
    budget : int, optional
        The most nodes to recruit. Without `b` exactly so many are recruited, and the result has
        one reward: the least, to about 5%, that passes the test.
    agreed : set of labels, list of names, or one boolean a node, optional
        The nodes that have said yes. They are always recruited, and count in the budget.
    robust : bool, names or mapping
        The scenarios in which the goal must be reached too. True means ``"per_link"``,
        ``"mutation"`` and ``"best_response"``. Names, or a mapping as for `stress`, choose others.
    min_success : float
        A run counts as functional only if more than this share of its messages arrives, over the
        rounds after `burn_in`. Earlier rounds are not judged.
    goal : float
        The share of runs that must end functional. The work grows as 1 / (1 − goal).
    confidence : float
        The least chance that a reward's recruits do reach the goal.
    placement : "earners", "hubs" or both
        The orders to compare: by falling income, and by falling degree.
    ranking : labels, optional
        Your own order, best first, in place of the placements. It need not name every node.
    rules : Rules, optional
        What the nodes do. By default, the paper's game.
    stress : bool or mapping
        True tries the recruits with one assumption changed at a time: ``"per_link"``,
        ``"mutation"`` (0.001), ``"best_response"``, ``"traffic_by_degree"`` and
        ``"first_refuses"``. A mapping gives names to your own scenarios: each a `Rules`, a mapping
        of the fields to change in `rules`, another map of the graph, or a word. The words are
        those five, ``"busiest_refuses"``, ``"detour"``, ``"other_ties"``, ``"shortest_paths"`` and
        ``"likelihood_map"``.
    thorough : bool
        Adds what the command shows after the advice: every scenario that applies to the network,
        what happens if a key node quits, and what a commitment of 20 rounds would save.
    on_step : function, optional
        Called with a step's name and the result so far, as each step ends: ``"advice"``, and if
        they are made, ``"stress"``, ``"key_nodes"`` and ``"commitment"``.
    rounds, burn_in, seed, threads, progress, client
        As for `sweep`. The advice depends on neither `threads` nor `client`.

    Returns
    -------
    xarray.Dataset
        ``recommended`` is one of the rewards, or NaN. By reward: ``adopters`` (NaN if no group is
        shown to work, and then ``reason`` and ``lever`` say why and what would help), the test's
        ``p_functional``, ``low`` and ``runs``, the ``binding`` scenario, and what is ``paid`` in a
        round. By reward and node: ``chosen``, ``priority`` (1 for the first recruit, 0 for none)
        and ``income``. With `stress`, ``p_stressed`` and ``success_stressed`` by reward and
        scenario. The manual's page on advice lists all variables.

    Warns
    -----
    CaveatWarning
        If no reward has recruits, and the map delivers too little for any to have.

    Examples
    --------
    >>> import pgr_rs as pgr
    >>> network = pgr.H2(n=300, calibrate=True, keep="giant").generate(seed=3)
    >>> advice = recruit(network, b=20, rounds=100, seed=1).sel(b=20)
    >>> names = advice.label[advice.chosen].values
    >>> bool(len(names) == advice.adopters and advice.low >= 0.9)
    True
    """
    network = require_network(network)
    rewards = None if b is None else checked_rewards(b)
    pass_mark = PassMark.checked(goal, confidence)
    rules = rulebook.fitted(rulebook.given_rules(rules), network)
    schedule = Schedule.checked(rounds, burn_in, seed)
    resources = Resources.checked(threads, progress, client)
    player = Player(schedule, resources, checked_min_success(min_success))
    thorough = checks.flag("thorough", thorough)
    if not (on_step is None or callable(on_step)):
        raise wrong_type(named("on_step") + f" must be a function, got {on_step!r}")
    n_rewards = len(rewards or default_rewards(1))
    limits.require_result(
        _BYTES_EACH * n_rewards * network.n_nodes, f"the advice for {n_rewards:,} values of b"
    )
    conditions = Conditions.of(network, rules, resources.threads)
    orders = Orders.checked(conditions, placement, ranking, agreed, budget)
    required = scenarios("robust", robust, conditions, resources, orders.agreed)
    stressing = scenarios("stress", stress, conditions, resources, orders.agreed)
    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray as xr  # noqa: F401

    earnings = earnings_of(network, rules, resources.threads)
    by_name = {name: scenario.conditions for name, scenario in required.items()}
    question = Question(conditions, by_name, orders, pass_mark, player, earnings)
    if rewards is None and orders.budget is None:
        rewards = default_rewards(earnings.break_even)
    parameters = {
        "network": provenance.describe(network),
        "b": rewards and list(rewards),
        "goal": pass_mark.goal,
        "confidence": pass_mark.confidence,
        **orders.parameters(network),
        "stress": False,
        "rules": rulebook.recorded(rules),
        "rounds": schedule.rounds,
        "burn_in": schedule.burn_in,
    }
    if required:
        parameters["robust"] = {name: scenario.recorded for name, scenario in required.items()}
    if player.min_success != 0.5:
        parameters["min_success"] = player.min_success
    if thorough:
        parameters["thorough"] = True

    advice, recommended = _advice(question, rewards)
    advice.attrs |= provenance.attributes("recruit", schedule.seed, parameters)
    if on_step is not None:
        on_step("advice", advice)
    later = _later_steps(advice, question, recommended, stressing, thorough, rewards is None)
    for step, advice in later:
        if on_step is not None:
            on_step(step, advice)
    return advice


def checked_rewards(b: object) -> tuple[float, ...]:
    rewards = axis("b", as_sequence("b", b), check_b)
    if not rewards:
        raise wrong_value(named("b") + " is empty; give at least one value")
    return rewards


def checked_min_success(min_success: object) -> float:
    return checks.real("min_success", min_success, low=0, below=1)


def _advice(
    question: Question, rewards: tuple[float, ...] | None
) -> tuple[xr.Dataset, Answer | None]:
    network, rules = question.conditions.network, question.conditions.rules
    resources = question.player.resources
    planned = sum(search_runs(question.pass_mark)) + question.pass_mark.runs
    with progress_bar(resources.progress, total=planned, label="recruit") as advance:
        watched = dataclasses.replace(question, player=question.player.reporting_to(advance))
        found, recommended = answers(watched, rewards)
        advance(planned)
    none_works = all(each.recruits is None for each in found)
    if none_works and (caveat := caveats.of_map(network, resources.threads, departures(rules))):
        warn(caveat, caveats.CaveatWarning)
    advice = _result.dataset(question, found, recommended)
    advice.attrs["recommended_rule"] = rule(rewards, question.orders.budget is not None)
    if recommended is not None:
        advice = _follow_up.with_replay(advice, question, recommended)
    return advice, recommended


def _later_steps(
    advice: xr.Dataset,
    question: Question,
    recommended: Answer | None,
    stressing: dict[str, Scenario],
    thorough: bool,
    seeks_reward: bool,
) -> Iterator[tuple[str, xr.Dataset]]:
    if thorough and advice["adopters"].notnull().any():
        names, note = all_that_apply(question.conditions)
        more = {name: word for name, word in names.items() if name not in stressing}
        resources, agreed = question.player.resources, question.orders.agreed
        stressing |= scenarios("stress", more, question.conditions, resources, agreed)
        if note:
            warn(note)
            advice = advice.assign_attrs(stress_note=note)
    if stressing:
        yield "stress", (advice := with_table(advice, stressing, question.player))
    if thorough and recommended is not None:
        yield "key_nodes", (advice := _follow_up.with_key_nodes(advice, question, recommended))
        if question.can_commit:
            advice = _follow_up.with_commitment(advice, question, recommended, seeks_reward)
            yield "commitment", advice
