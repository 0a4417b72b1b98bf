"""`recruit`: for each reward, the fewest named nodes that reach a goal."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._game import rulebook
from ..._game.earnings import ledger_of
from ..._game.rules import Rules
from ..._game.setup import Schedule, check_b
from ..._networks import by_label
from ..._networks.network import Network, require_network
from ..._results import provenance
from ..._support import limits
from ..._support.mistakes import named, wrong_value
from ..._support.progress import progress_bar
from ..axes import as_sequence, axis
from . import _result
from ._certify import certify
from ._search import Candidate, search, search_runs
from .orders import PLACEMENTS, Orders, default_rewards
from .runs import Arena, Means, Player
from .scenarios import scenarios
from .standard import Standard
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
    rounds, burn_in, seed, threads, progress, client
        As for `sweep`. The advice depends on neither `threads` nor `client`.

    Returns
    -------
    xarray.Dataset
        By reward: ``adopters`` (NaN if no start is shown to work, and then ``reason`` says why),
        ``placement``, and the test's ``p_functional``, its lower bound ``low`` and its ``runs``.
        By reward and node: ``chosen``, ``priority`` (1 for the first recruit, 0 for none) and
        ``income``. With `stress`, ``p_stressed`` by reward and scenario.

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
    standard = Standard.checked(goal, confidence)
    orders = Orders.checked(network, placement, ranking)
    rules = rulebook.fitted(rulebook.given_rules(rules), network)
    stressing = scenarios(stress, network, rules)
    schedule = Schedule.checked(rounds, burn_in, seed)
    means = Means.checked(threads, progress, client)
    n_rewards = len(rewards or default_rewards(1))
    limits.require_result(
        _BYTES_EACH * n_rewards * network.n_nodes, f"the advice for {n_rewards:,} values of b"
    )
    # Imported before the work, so that its memory is counted and a failure costs nothing.
    import xarray as xr

    planned = sum(search_runs(standard)) + standard.runs
    with progress_bar(progress, total=planned, label="recruit") as advance:
        ledger = ledger_of(network, rules, means.threads)
        rewards = rewards or default_rewards(ledger.break_even)
        income = np.array([ledger.income(reward) for reward in rewards])
        rivals = [
            [
                Candidate(reward, name, order, standard)
                for name, order in orders.of(network, rules, own).items()
            ]
            for reward, own in zip(rewards, income, strict=True)
        ]
        arena, budget = Arena.of(network, rules, means.threads), _Budget(planned, advance)
        player = Player(schedule, means, budget.spend)
        answers = _answers(arena, rivals, standard, player, ledger.break_even)
        budget.spend(planned)
    if obstacle := _result.obstacle(arena, ledger.delivered, means.threads):
        answers = [each._replace(reason=each.reason and obstacle) for each in answers]

    variables = _result.variables(answers, standard, network.n_nodes)
    variables["income"] = (("b", "node"), income)
    variables |= {
        name: ("node", getattr(network, name).copy()) for name in ("degree", "r", "theta")
    }
    variables |= {"delivered": ledger.delivered, "break_even": ledger.break_even}
    coordinates: dict[str, Any] = {
        "b": list(rewards),
        "node": np.arange(network.n_nodes),
        "label": ("node", by_label.as_text(network.labels)),
    }
    parameters = {
        "network": provenance.describe(network),
        "b": list(rewards),
        "goal": standard.goal,
        "confidence": standard.confidence,
        **orders.parameters(network),
        "stress": False,
        "rules": rulebook.recorded(rules),
        "rounds": schedule.rounds,
        "burn_in": schedule.burn_in,
    }
    attributes = provenance.attributes("recruit", schedule.seed, parameters)
    return with_table(xr.Dataset(variables, coordinates, attributes), stressing, means)


def checked_rewards(b: object) -> tuple[float, ...]:
    rewards = axis("b", as_sequence("b", b), check_b)
    if not rewards:
        raise wrong_value(named("b") + " is empty; give at least one value")
    return rewards


def _answers(
    arena: Arena,
    rivals: Sequence[Sequence[Candidate]],
    standard: Standard,
    player: Player,
    break_even: float,
) -> list[_result.Answer]:
    count = functools.partial(player.count, arena)
    picks = search(rivals, standard, count)
    hopeful = [pick for pick in picks if pick is not None]
    certified = dict(zip(hopeful, certify(hopeful, standard, count), strict=True))
    return [
        _result.Answer(pick.order[: passed.size], pick.name, passed.hits)
        if pick is not None and (passed := certified[pick]) is not None
        else _result.Answer(reason=_result.reason(arena, group, standard, break_even, count))
        for pick, group in zip(picks, rivals, strict=True)
    ]


class _Budget:
    """Progress that stops at what was planned, since a test may need further sizes."""

    def __init__(self, runs: float, advance: Callable[[float], None]) -> None:
        self._left, self._advance = runs, advance

    def spend(self, runs: float) -> None:
        spent = min(runs, self._left)
        self._left -= spent
        self._advance(spent)
