"""The answer itself, as the terminal and the page both give it: what to pay, and whom to ask."""

from collections.abc import Iterator
from typing import Any

from ..._support.wording import counted
from .. import plain_words
from ..blocks import Block, Names, Table, amount, percent
from ..layout import Summary

#: A summary's part for one reward.
Reward = dict[str, Any]

_RANKED_BY = {"earners": "income", "hubs": "their number of links", "ranking": "your ranking"}
#: Terms of a result's `reason` and `lever`, and what they mean to an operator.
_PLAINLY = {
    "the best start is too close to the goal to certify": (
        "the best recruits came close, but the test could not show that they succeed often enough"
    ),
    "an ample reward": "a far larger reward",
    "a lower goal": "asking for a smaller share of runs to succeed (--goal)",
    "defectors": "nodes that do not forward",
}


def working(summary: Summary) -> list[Reward]:
    return [own for own in summary["advice"] if own["adopters"] is not None]


def recommended(summary: Summary) -> Reward | None:
    return next((own for own in working(summary) if own["b"] == summary["recommended"]), None)


def others(summary: Summary) -> list[Reward]:
    """The rewards that work, but are not recommended."""
    return [own for own in working(summary) if own["b"] != summary["recommended"]]


def opening(summary: Summary) -> list[str]:
    """Three sentences: what to do, what that achieves, and what it costs. Or why there is none."""
    if (own := recommended(summary)) is None:
        return _without_recommendation(summary)
    agreed = own["adopters"] - len(own["to_persuade"])
    who = f"have {counted(own['adopters'], 'node')} forward messages from the start"
    if not own["adopters"]:
        who = "recruit nobody"
    elif agreed:
        who += f" ({agreed:,} agreed already, {len(own['to_persuade']):,} to persuade)"
    return [
        f"Pay a reward of {own['b']:g} for each delivered message, and {who}.",
        f"Then {_promise(summary)}.",
        f"Once {plain_words.everyone(summary['parameters'])} forward, the rewards add up to "
        f"{amount(own['paid'])} in a round, in units in which {unit(summary)}.",
    ]


def _without_recommendation(summary: Summary) -> list[str]:
    if not working(summary):
        return ["No reward can be recommended.", *failures(summary)]
    why = "The reward that looked best in trial runs then failed the test on fresh runs."
    if summary["recommended_rule"] is None:
        why = "This advice was saved by a version that recommended none."
    elif summary["recommended"] is not None:
        why = f"The recommended reward, {summary['recommended']:g}, is not in this selection."
    return [
        "No reward is recommended.",
        why,
        f"With each reward below and its recruits, {_promise(summary)}.",
    ]


def _promise(summary: Summary) -> str:
    parameters = summary["parameters"]
    goal, confidence = (100 * parameters[name] for name in ("goal", "confidence"))
    also = ""
    if robust := parameters.get("robust"):
        also = f", also under {counted(len(robust), 'other assumption')}"
    start = "; earlier rounds were not judged, and may be worse" * bool(parameters["burn_in"])
    return (
        f"{enough(summary)} of the messages of {plain_words.judged_rounds(parameters)} arrive, in "
        f"at least {goal:g}% of simulated runs ({confidence:g}% confidence){also}{start}"
    )


def enough(summary: Summary) -> str:
    """How much must arrive in a functional run."""
    share = summary["parameters"].get("min_success", 0.5)
    return "over half" if share == 0.5 else f"over {100 * share:g}%"


def unit(summary: Summary) -> str:
    cost = summary["parameters"]["rules"].get("cost", 1)
    if isinstance(cost, list):
        return f"passing one message on costs a node from {min(cost):g} to {max(cost):g}"
    return f"passing one message on costs {cost:g}"


def recruits(summary: Summary) -> Iterator[Block]:
    if own := recommended(summary):
        if own["to_persuade"]:
            yield Names("To persuade, best first", own["to_persuade"])
        if summary["agreed_names"]:
            yield Names("Volunteers, who have agreed", summary["agreed_names"])
        if losers := own["recruits_at_a_loss"]:
            yield Names(
                "Recruits who would lose money, and so need another reason to take part",
                [node["name"] for node in losers],
            )
    if summary["refuser_names"]:
        yield Names("Refusers, who will never forward", summary["refuser_names"])


def recruits_at(own: Reward) -> Names:
    return Names(f"The recruits at reward {own['b']:g}, best first", own["recruit_names"])


def grounds(summary: Summary) -> Iterator[Block]:
    """How the recommendation was chosen and tested, and how far it holds."""
    parameters = summary["parameters"]
    if not working(summary):
        return
    if own := recommended(summary):
        chosen = f"The recommended reward is {summary['recommended_rule']}."
        if own["adopters"]:
            chosen += f" The recruits are ranked by {_RANKED_BY[own['placement']]}."
        yield chosen
    sentences = [
        f"A run is one simulated future. It is functional if {enough(summary)} of the messages of "
        f"{plain_words.judged_rounds(parameters)} arrive, taken together."
    ]
    if robust := parameters.get("robust"):
        clauses = [plain_words.scenario(parameters, "robust", name) for name in robust]
        sentences.append(f"The advice also holds if {'; or if '.join(clauses)}.")
        if own and own["binding"]:
            sentences.append(f"Success is hardest if {_binding(summary, own)}.")
    if own:
        where = "In the test of the case that did worst" if robust else "In the test"
        sentences.append(f"{where}, {_hits(own)} runs were functional.")
    yield " ".join(sentences)
    how = "take the paths that were assumed"
    if "routed_by" not in summary["network"]:
        how = "route by this map"
    yield (
        f"The advice says nothing of other rounds, and holds only if the nodes {how}."
        + " To have an earlier time judged, ask again with fewer --rounds."
        * bool(parameters["burn_in"])
    )


def alternatives(summary: Summary) -> Iterator[Block]:
    """All rewards in brief, unless the opening has said all there is."""
    if others(summary):
        rows = [["reward", "recruits", "paid in a round", "functional test runs"]]
        for own in working(summary):
            mark = " (recommended)" * (own["b"] == summary["recommended"])
            paid = "-" if own["paid"] is None else amount(own["paid"])
            rows.append([f"{own['b']:g}{mark}", counted(own["adopters"], "node"), paid, _hits(own)])
        yield "Each of these rewards passed the test with recruits of its own."
        yield Table(rows)
    if working(summary):
        yield from failures(summary)


def failures(summary: Summary) -> list[str]:
    """Why some rewards have no recruits, what is in the way, and what would help."""
    by_cause: dict[str, list[str]] = {}
    for own in summary["advice"]:
        if own["reason"]:
            cause = f"{_plainly(own['reason'])}."
            if own["binding"]:
                cause += f" It fails most if {_binding(summary, own)}."
            if own["lever"]:
                cause += f" What would help: {_plainly(own['lever'])}."
            by_cause.setdefault(cause, []).append(f"{own['b']:g}")
    where = "up to" if summary["parameters"]["b"] is None else "of"
    return [
        f"No recruits were shown to work at a reward {where} {', '.join(rewards)}: {cause}"
        for cause, rewards in by_cause.items()
    ]


def full_cooperation(summary: Summary) -> str:
    sentence = (
        f"If {plain_words.everyone(summary['parameters'])} forward, "
        f"{percent(summary['delivered'])} of the messages arrive"
    )
    if summary["break_even"]:
        sentence += (
            f", and a reward of {summary['break_even']:.3g} just covers their costs in total"
        )
    return sentence + "."


def by_map(summary: Summary) -> str:
    """Which hyperbolic map the nodes route by, if any."""
    described = summary["network"]
    if "routed_by" in described:
        return ""
    if made := described.get("map"):
        return f", routed by a {made['objective']} map"
    return ", routed by its own coordinates" if "map" in described else ", routed by a map"


def _plainly(words: str) -> str:
    for term, meaning in _PLAINLY.items():
        words = words.replace(term, meaning)
    return words


def _binding(summary: Summary, own: Reward) -> str:
    return plain_words.scenario(summary["parameters"], "robust", own["binding"])


def _hits(own: Reward) -> str:
    return f"{round(own['p_functional'] * own['runs']):,} of {own['runs']:,}"
