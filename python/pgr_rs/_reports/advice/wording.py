"""The sentences and tables that the terminal and the page share."""

import math
from typing import Any

from ..._support.wording import counted
from ..headings import routes, rules_in_words, title
from ..layout import Summary

Rows = list[list[str]]

_RANKED_BY = {"earners": "income", "hubs": "links", "ranking": "your ranking"}
_SCENARIOS = {
    "per_link": "nodes compare payoffs per link",
    "mutation": "1 choice in 1,000 is a coin toss",
    "best_response": "nodes weigh their own gain",
    "traffic_by_degree": "traffic grows with a node's links",
    "first_refuses": "the first recruit refuses",
    "likelihood_map": "routing follows the likelihood map",
    "shortest_paths": "messages take the fewest hops",
}


def percent(share: float | None) -> str:
    """Rounded down, so that it claims no more than is so."""
    return "-" if share is None else f"{math.floor(100 * share + 1e-9)}%"


def network(summary: Summary) -> str:
    described = summary["network"]
    return title(described) + (by_map(summary) or f", with {routes(described)}")


def by_map(summary: Summary) -> str:
    """Which hyperbolic map the nodes route by, if any."""
    if "routed_by" in summary["network"]:
        return ""
    made = summary["network"]["map"]
    return f", routed by a {made['objective']} map" if made else ", routed by its own coordinates"


def forwarding(summary: Summary) -> str:
    if routed_by := summary["network"].get("routed_by"):
        return f"The nodes use {routed_by}. With other routes, other nodes carry the traffic."
    return (
        "Every node forwards a message to its neighbour nearest the target on this map. On another "
        "map, other nodes carry the traffic."
    )


def game(summary: Summary) -> str:
    parameters = summary["parameters"]
    rules = rules_in_words(parameters) if parameters["rules"] else "the paper's rules, "
    return f"{rules}{counted(parameters['rounds'], 'round')}, seed {summary['seed']}"


def full_cooperation(summary: Summary) -> str:
    who = "all but the refusers" if "refusers" in summary["parameters"]["rules"] else "all"
    share = summary["delivered"]
    shown = percent(share) if share > 0.99 else _rounded(share)  # 100% only if it is so
    sentence = f"If {who} cooperate, {shown} of the messages arrive"
    if summary["break_even"]:
        sentence += f", and the rewards cover the costs from b = {summary['break_even']:.3g}"
    return sentence + "."


def promise(summary: Summary) -> str:
    goal, confidence = (100 * summary["parameters"][name] for name in ("goal", "confidence"))
    return (
        f"With these first adopters, at least {goal:g}% of runs end functional, with most messages "
        f"delivered ({confidence:g}% confidence for each reward)."
    )


def scope(summary: Summary) -> str:
    rounds = summary["parameters"]["rounds"]
    how = "by this map" if by_map(summary) else "in this way"
    return f"That holds up to round {rounds:,}, and if the nodes route {how}."


def advice_table(summary: Summary) -> Rows:
    """Of the rewards that have recruits."""
    rows = [["reward b", "recruit", "ranked by", "functional test runs"]]
    for own in working(summary):
        hits = f"{round(own['p_functional'] * own['runs']):,} of {own['runs']:,}"
        ranked = _RANKED_BY[own["placement"]] if own["adopters"] else "-"
        rows.append([f"{own['b']:g}", counted(own["adopters"], "node"), ranked, hits])
    return rows


def failures(summary: Summary) -> list[str]:
    """Why the other rewards have none."""
    by_reason: dict[str, list[str]] = {}
    for own in summary["advice"]:
        if own["reason"]:
            by_reason.setdefault(own["reason"], []).append(f"{own['b']:g}")
    return [
        f"No start was shown to work at b = {', '.join(rewards)}: {reason}."
        for reason, rewards in by_reason.items()
    ]


INCOME = "If all cooperate, this is how the income is shared."


def income_table(summary: Summary) -> Rows:
    return [["reward b", "the richest tenth's part of all gains", "nodes at a loss"]] + [
        [f"{own['b']:g}", _rounded(own["richest_tenth"]), _rounded(own["at_a_loss"])]
        for own in working(summary)
    ]


def stress(summary: Summary) -> str:
    return (
        f"If one assumption is wrong, the same recruits end functional in this share of "
        f"{counted(summary['stress_runs'], 'run')}."
    )


def stress_table(summary: Summary) -> Rows:
    advice = working(summary)
    return [["if instead", *(f"b = {own['b']:g}" for own in advice)]] + [
        [_SCENARIOS[name], *(percent(own["stressed"][name]) for own in advice)]
        for name in advice[0]["stressed"]
    ]


def working(summary: Summary) -> list[dict[str, Any]]:
    return [own for own in summary["advice"] if own["adopters"] is not None]


def _rounded(share: float | None) -> str:
    return "-" if share is None else "under 1%" if 0 < share < 0.01 else f"{share:.0%}"
