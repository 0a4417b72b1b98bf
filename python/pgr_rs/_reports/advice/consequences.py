"""What follows from the advice: who earns, what may go wrong, and what a commitment saves."""

from collections.abc import Iterable, Iterator

from ..._studies.advice.scenario_words import CLAUSES, clause
from ..._support.mistakes import keyword
from ..._support.wording import counted
from .. import key_nodes, plain_words
from ..blocks import Block, Table, amount, percent
from ..layout import Summary
from .wording import Reward, others, recommended, working

#: The least reward is only found to about 5%, so a smaller saving may be chance.
_CLEAR_SAVING = 0.05


def shown_reward(summary: Summary) -> Reward | None:
    """The reward whose incomes are shown: the recommended one, or else the lowest that works."""
    return recommended(summary) or min(working(summary), key=lambda own: own["b"], default=None)


def incomes(summary: Summary) -> Iterator[Block]:
    if (own := shown_reward(summary)) is None:
        return
    losers = round(own["at_a_loss"] * summary["network"]["n_nodes"])
    sentences = [
        f"A node's income is its rewards less its costs, here for a round at reward {own['b']:g} "
        f"in which {plain_words.everyone(summary['parameters'])} forward.",
        f"{counted(losers, 'node')} would lose money." if losers else "No node would lose money.",
    ]
    if recruits := own["recruits_at_a_loss"]:
        sentences.append(
            f"That includes {counted(len(recruits), 'recruit')}, with a loss of up to "
            f"{amount(-recruits[0]['income'])} in a round."
        )
    if (own["top_refuser_income"] or 0) > 0:
        sentences.append(
            f"A refuser forwards nothing, but earns up to {amount(own['top_refuser_income'])}, "
            "since the receiver of a message gets a share of its reward too."
        )
    if own["richest_tenth"] is not None:
        sentences.append(
            f"The tenth of the nodes that earn most take {own['richest_tenth']:.0%} of all gains."
        )
    if own["gini"] is not None:
        sentences.append(
            f"Before costs, the inequality of incomes (their Gini coefficient) is "
            f"{own['gini']:.2f}: 0 would mean that all get the same, and 1 that one gets all."
        )
    yield " ".join(sentences)
    for heading, field in (("earns most", "earn_most"), ("loses most", "lose_most")):
        if nodes := own[field]:
            yield Table([[heading, "income"], *([n["name"], amount(n["income"])] for n in nodes)])


def _how_to_ask_for(missed: list[str], summary: Summary) -> Iterator[str]:
    """The built-in scenarios among these, with those in which the advice holds already."""
    parameters = summary["parameters"]

    def built_in(argument: str, names: Iterable[str]) -> list[str]:
        return [name for name in names if name in CLAUSES and clause(parameters, argument, name)]

    passed = built_in("robust", parameters.get("robust") or ())
    if more := [name for name in built_in("stress", missed) if name not in passed]:
        names = ",".join(passed + more)
        yield (
            f"To get advice that also holds where this falls short, ask again with --robust-to "
            f"{names}. Leave out the cases that do not worry you. In Python, give a list of "
            f"these names as robust=."
        )


def stress(summary: Summary) -> Iterator[Block]:
    if not (summary["stress_runs"] and working(summary)):
        return
    yield (
        f"If one assumption is wrong, the same recruits fare as follows in "
        f"{counted(summary['stress_runs'], 'run')}. These figures are for "
        f"{plain_words.judged_rounds(summary['parameters'])}. They are only estimates."
    )
    goal = summary["parameters"]["goal"]
    scenarios = {
        name: plain_words.scenario(summary["parameters"], "stress", name)
        for name in working(summary)[0]["stressed"]
    }

    def short(rewards: list[Reward]) -> frozenset[tuple[int, int]]:
        return frozenset(
            (row, column)
            for column, own in enumerate(rewards, 1)
            for row, share in enumerate(own["stressed"].values(), 1)
            if share is not None and share < goal
        )

    if own := recommended(summary):
        rows = [["if instead", "functional runs", "messages that arrive"]]
        rows += [[_scenario(summary, own, name), *_outcome(own, name)] for name in scenarios]
        marked = short([own])
        yield Table(rows, marked)
        missed = [name for row, name in enumerate(scenarios, 1) if (row, 1) in marked]
        yield from _how_to_ask_for(missed, summary)
    if rest := others(summary):
        yield "For the other rewards, each cell has the functional runs / the messages that arrive."
        rows = [["if instead", *(f"at {own['b']:g}" for own in rest)]]
        for name, words in scenarios.items():
            rows.append([words, *("/".join(_outcome(own, name)) for own in rest)])
        yield Table(rows, short(rest))
    yield from summary["stress_notes"]


def weak_spots(summary: Summary) -> Iterator[str]:
    """The scenarios in which the recommendation fails in most runs."""
    if own := recommended(summary):
        shares = {name: share for name, share in own["stressed"].items() if share is not None}
        if cases := [_scenario(summary, own, name) for name in shares if shares[name] < 0.5]:
            yield (
                f"This plan rests on assumptions. In {len(cases)} of the "
                f"{counted(len(shares), 'other case')} that were tried, most runs failed: "
                f"if {'; or if '.join(cases)}."
            )


def _scenario(summary: Summary, own: Reward, name: str) -> str:
    parameters = summary["parameters"]
    who = _who_refuses(own, parameters["stress"].get(name))
    return plain_words.scenario(parameters, "stress", name) + who


def _outcome(own: Reward, scenario: str) -> list[str]:
    return [percent(own[field].get(scenario)) for field in ("stressed", "success_stressed")]


def _who_refuses(own: Reward, scenario: object) -> str:
    if own["adopters"] and scenario == "first_refuses":
        if not own["to_persuade"]:
            return f" (there is none, so the volunteer {own['recruit_names'][0]})"
        return f" ({own['to_persuade'][0]})"
    if own["adopters"] and scenario == "busiest_refuses":
        return f" ({own['busiest_recruit']})"
    return ""


def quitting(summary: Summary) -> Iterator[Block]:
    if summary["key_nodes"] and recommended(summary):
        yield from key_nodes.blocks(summary, summary["key_runs"])


def commitment(summary: Summary) -> Iterator[Block]:
    if (committed := summary["commitment"]) is None or (own := recommended(summary)) is None:
        return
    start = f"If the recruits promise to keep forwarding for the first {committed['rounds']} rounds"
    again = (
        f"To get those recruits, ask again with --commitment {committed['rounds']}, or in Python "
        f"with Rules({keyword('commitment', committed['rounds'])})."
    )
    if committed["b"] is not None and committed["b"] < (1 - _CLEAR_SAVING) * own["b"]:
        saving = 1 - committed["b"] / own["b"]
        yield (
            f"{start}, a reward of {committed['b']:g} is enough in place of {own['b']:g}. That "
            f"saves {amount(saving * own['paid'])} in a round, or {saving:.0%}. {again}"
        )
    elif committed["b"] == own["b"] and (
        committed["adopters"] < (1 - _CLEAR_SAVING) * own["adopters"]
    ):
        yield (
            f"{start}, the same reward needs {counted(committed['adopters'], 'recruit')} in place "
            f"of {own['adopters']:,}. {again}"
        )
    else:
        yield f"{start}, the runs show no clear saving."
