"""`recruit`: for each reward, the fewest named nodes that reach a goal."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._game import rulebook
from ..._game.earnings import earnings_of
from ..._game.rules import Rules, departures
from ..._game.setup import Schedule, check_b
from ..._networks import caveats
from ..._networks.network import Network, require_network
from ..._results import provenance
from ..._support import limits
from ..._support.mistakes import named, warn, wrong_value
from ..._support.progress import progress_bar
from ..axes import as_sequence, axis
from . import _result
from ._certify import certify
from ._search import Candidate, search, search_runs
from .orders import PLACEMENTS, Orders, default_rewards
from .pass_mark import PassMark
from .runs import Conditions, Resources, RunCounter
from .scenarios import scenarios
from .stress import with_table

if TYPE_CHECKING:
    import xarray as xr
    from distributed import Client

#: The result, the orders, and the starts of a pass, for each node and reward.
_BYTES_EACH = 48


def recruit(
    network: Network,
    *,
    b: float | Iterable[float] | None = None,
    goal: float = 0.9,
    confidence: float = 0.95,
    placement: str | Iterable[str] = PLACEMENTS,
    ranking: Iterable[Hashable] | None = None,
    rules: Rules | None = None,
    stress: bool | Mapping[str, Any] = False,
    rounds: int = 500,
    burn_in: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    """Whom to recruit: for each reward, the shortest start of a ranking that reaches the goal.

    A search on some runs picks an order of the nodes. Fresh runs then test its first nodes, from
    many down to few, until a size fails. Each reward's recruits end functional in at least `goal`
    of all runs, with the given confidence. At most nine nodes in ten are recruited.

    Parameters
    ----------
    b : one value or several, optional
        The rewards. By default about 2, 3, 4, 6 and 8 times the one at which full cooperation
        breaks even.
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
        of the fields to change in `rules`, another map of the graph, or one of those five words.
        The word ``"likelihood_map"`` stands for the graph's map by `embed`, with the seed of its
        present map, and ``"shortest_paths"`` for routing by fewest hops on the same links.
    rounds, burn_in, seed, threads, progress, client
        As for `sweep`. The advice depends on neither `threads` nor `client`.

    Returns
    -------
    xarray.Dataset
        By reward: ``adopters`` (NaN if no start is shown to work, and then ``reason`` says why),
        ``placement``, and the test's ``p_functional``, its lower bound ``low`` and its ``runs``.
        By reward and node: ``chosen``, ``priority`` (1 for the first recruit, 0 for none) and
        ``income``. With `stress`, ``p_stressed`` by reward and scenario.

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
    orders = Orders.checked(network, placement, ranking)
    rules = rulebook.fitted(rulebook.given_rules(rules), network)
    schedule = Schedule.checked(rounds, burn_in, seed)
    resources = Resources.checked(threads, progress, client)
    n_rewards = len(rewards or default_rewards(1))
    limits.require_result(
        _BYTES_EACH * n_rewards * network.n_nodes, f"the advice for {n_rewards:,} values of b"
    )
    stressing = scenarios(stress, network, rules, resources)
    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray as xr

    planned = sum(search_runs(pass_mark)) + pass_mark.runs
    with progress_bar(progress, total=planned, label="recruit") as advance:
        earnings = earnings_of(network, rules, resources.threads)
        rewards = rewards or default_rewards(earnings.break_even)
        income = np.array([earnings.income(reward) for reward in rewards])
        rivals = [
            [
                Candidate(reward, name, order, pass_mark)
                for name, order in orders.of(network, rules, own).items()
            ]
            for reward, own in zip(rewards, income, strict=True)
        ]
        conditions = Conditions.of(network, rules, resources.threads)
        bar = _CappedProgress(planned, advance)
        counter = RunCounter(schedule, resources, bar.advance)
        answers = _answers(conditions, rivals, pass_mark, counter, earnings.break_even)
        bar.advance(planned)
    if obstacle := _result.obstacle(conditions, earnings.delivered, resources.threads):
        answers = [each._replace(reason=each.reason and obstacle) for each in answers]
    none_works = all(each.recruits is None for each in answers)
    if none_works and (caveat := caveats.of_map(network, resources.threads, departures(rules))):
        warn(caveat, caveats.CaveatWarning)

    variables = _result.variables(answers, pass_mark, network.n_nodes)
    variables["income"] = (("b", "node"), income)
    by_node = ("degree", "r", "theta") if network._is_hyperbolic else ("degree",)
    variables |= {name: ("node", getattr(network, name).copy()) for name in by_node}
    variables |= {"delivered": earnings.delivered, "break_even": earnings.break_even}
    coordinates: dict[str, Any] = {
        "b": list(rewards),
        "node": np.arange(network.n_nodes),
        **provenance.node_coordinates(network),
    }
    parameters = {
        "network": provenance.describe(network),
        "b": list(rewards),
        "goal": pass_mark.goal,
        "confidence": pass_mark.confidence,
        **orders.parameters(network),
        "stress": False,
        "rules": rulebook.recorded(rules),
        "rounds": schedule.rounds,
        "burn_in": schedule.burn_in,
    }
    attributes = provenance.attributes("recruit", schedule.seed, parameters)
    return with_table(xr.Dataset(variables, coordinates, attributes), stressing, resources)


def checked_rewards(b: object) -> tuple[float, ...]:
    rewards = axis("b", as_sequence("b", b), check_b)
    if not rewards:
        raise wrong_value(named("b") + " is empty; give at least one value")
    return rewards


def _answers(
    conditions: Conditions,
    rivals: Sequence[Sequence[Candidate]],
    pass_mark: PassMark,
    counter: RunCounter,
    break_even: float,
) -> list[_result.Answer]:
    count = functools.partial(counter.count, conditions)
    picks = search(rivals, pass_mark, count)
    hopeful = [pick for pick in picks if pick is not None]
    certified = dict(zip(hopeful, certify(hopeful, pass_mark, count), strict=True))
    return [
        _result.Answer(pick.order[: passed.size], pick.name, passed.hits)
        if pick is not None and (passed := certified[pick]) is not None
        else _result.Answer(reason=_result.reason(conditions, group, pass_mark, break_even, count))
        for pick, group in zip(picks, rivals, strict=True)
    ]


class _CappedProgress:
    """Progress that stops at what was planned, since a test may need further sizes."""

    def __init__(self, runs: float, advance: Callable[[float], None]) -> None:
        self._left, self._advance = runs, advance

    def advance(self, runs: float) -> None:
        shown = min(runs, self._left)
        self._left -= shown
        self._advance(shown)
