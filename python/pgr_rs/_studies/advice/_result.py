"""The advice as a dataset."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._results import provenance
from ..._results.income import gini, total
from ..._support.binomial import lower_bound
from ._answers import Answer
from .pass_mark import PassMark
from .question import Question

if TYPE_CHECKING:
    import xarray as xr


def dataset(
    question: Question, answers: Sequence[Answer], recommended: Answer | None
) -> xr.Dataset:
    import xarray as xr

    network, rewards = question.conditions.network, [answer.b for answer in answers]
    variables = _of_answers(answers, question.pass_mark, network.n_nodes)
    variables |= _of_earnings(question, rewards) | _of_nodes(question)
    variables["recommended"] = np.nan if recommended is None else recommended.b
    nodes = {"node": np.arange(network.n_nodes), **provenance.node_coordinates(network)}
    return xr.Dataset(variables, {"b": rewards, **nodes})


def _of_answers(answers: Sequence[Answer], pass_mark: PassMark, n_nodes: int) -> dict[str, Any]:
    def text(name: str) -> tuple[str, Any]:
        return "b", np.array([getattr(answer, name) for answer in answers], dtype=object)

    adopters, shares, lows = np.full((3, len(answers)), np.nan)
    priority = np.zeros((len(answers), n_nodes), dtype=np.int32)
    for row, answer in enumerate(answers):
        if (recruits := answer.recruits) is not None:
            adopters[row], shares[row] = len(recruits), answer.hits / answer.runs
            lows[row] = lower_bound(answer.hits, answer.runs, pass_mark.confidence)
            priority[row, recruits] = np.arange(1, len(recruits) + 1)
    return {
        "adopters": ("b", adopters),
        "chosen": (("b", "node"), priority > 0),
        "priority": (("b", "node"), priority),
        "placement": text("placement"),
        "p_functional": ("b", shares),
        "low": ("b", lows),
        "runs": ("b", [answer.runs for answer in answers]),
        **{name: text(name) for name in ("reason", "lever", "binding")},
    }


def _of_earnings(question: Question, rewards: Sequence[float]) -> dict[str, Any]:
    earnings = question.earnings
    revenue = np.array([earnings.revenue(b) for b in rewards])
    return {
        "income": (("b", "node"), np.array([earnings.income(b) for b in rewards])),
        "revenue": (("b", "node"), revenue),
        "paid": ("b", list(map(total, revenue))),
        "gini": ("b", list(map(gini, revenue))),
        "forwarded": ("node", earnings.forwarded()),
        "delivered": earnings.delivered,
        "break_even": earnings.break_even,
    }


def _of_nodes(question: Question) -> dict[str, Any]:
    network, rules = question.conditions.network, question.conditions.rules
    own = ("degree", "r", "theta") if network._is_hyperbolic else ("degree",)
    gateways = network._annotations.gateways if rules.gateways is None else rules.gateways
    nodes = np.arange(network.n_nodes)
    return {
        **{name: ("node", getattr(network, name).copy()) for name in own},
        "agreed": ("node", np.isin(nodes, question.orders.agreed)),
        "refuser": ("node", question.conditions.refusers),
        "gateway": ("node", nodes < 0 if gateways is None else np.array(gateways, dtype=bool)),
    }
