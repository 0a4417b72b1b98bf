"""One line of the comparison: the paper's figure, ours, and the verdict."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._estimates import Estimate
from ._paper import CLAIMS, Claim, Stated

_WORST_FIRST = ("differs", "undecided", "agrees")


@dataclass(frozen=True)
class Row:
    """`paper` is None for a number that only we report; `style` is a format specification.

    `about_input` marks a statistic of the data set, as opposed to a result.
    """

    section: str
    quantity: str
    paper: Stated | Claim | None
    ours: Estimate
    style: str = ".3f"
    about_input: bool = False

    @property
    def on_internet(self) -> bool:
        """Whether it belongs to the IPv6 half."""
        return self.section.startswith("ipv6")

    @property
    def full_name(self) -> str:
        """The quantity, named so that it can stand outside its section."""
        return f"IPv6: {self.quantity}" if self.on_internet else self.quantity

    @property
    def verdict(self) -> str:
        """One of "agrees", "differs", "undecided" and "not in the paper"."""
        paper, ours = self.paper, self.ours
        if paper is None:
            return "not in the paper"
        if math.isnan(ours.value):
            return "undecided"
        # A missing end of our interval is unbounded: NaN makes each comparison with it false.
        if isinstance(paper, Claim):
            if ours.low > paper.above:
                return "agrees"
            return "differs" if ours.high <= paper.above else "undecided"
        least, most = paper.value - paper.margin, paper.value + paper.margin
        if ours.low > most or ours.high < least:
            return "differs"
        low = ours.value if math.isnan(ours.low) else ours.low
        high = ours.value if math.isnan(ours.high) else ours.high
        return "agrees" if low <= most and high >= least else "undecided"

    @property
    def paper_text(self) -> str:
        """The paper's figure as the report prints it."""
        if self.paper is None:
            return ""
        if isinstance(self.paper, Claim):
            return f"{self.paper.words} (taken as above {self._short(self.paper.above)})"
        margin = f" ± {self._short(self.paper.margin)}" if self.paper.margin else ""
        return self._short(self.paper.value) + margin

    @property
    def ours_text(self) -> str:
        """Our figure and its interval as the report prints them."""
        if math.isnan(self.ours.value):
            return "not determined"
        value, low, high = (
            "?" if math.isnan(number) else format(number, self.style)
            for number in (self.ours.value, self.ours.low, self.ours.high)
        )
        return value if self.ours.low == self.ours.high else f"{value} ({low} to {high})"

    def as_dict(self) -> dict[str, Any]:
        """The row for JSON, which has no NaN."""
        stated = self.paper if isinstance(self.paper, Stated) else None
        ours = {"ours": self.ours.value, "low": self.ours.low, "high": self.ours.high}
        return {
            "section": self.section,
            "quantity": self.full_name,
            "paper": stated.value if stated else None,
            "paper_margin": stated.margin if stated else None,
            **{name: None if math.isnan(value) else float(value) for name, value in ours.items()},
            "paper_text": self.paper_text,
            "ours_text": self.ours_text,
            "verdict": self.verdict,
        }

    def _short(self, number: float) -> str:
        """Without padding zeros, which would claim digits that the paper does not give."""
        return f"{100 * number:g}%" if self.style.endswith("%") else f"{number:g}"


def worst_verdict(rows: Iterable[Row]) -> str:
    """The verdict on a claim that all these rows test; empty if there are none."""
    return min((row.verdict for row in rows), key=_WORST_FIRST.index, default="")


def by_importance(rows: Iterable[Row]) -> list[Row]:
    """The paper's claims, its numbers with the differing ones first, the data set, our own."""

    def place(row: Row) -> tuple[int, int]:
        if row.paper is None:
            return 3, 0
        if isinstance(row.paper, Claim):
            return 0, list(CLAIMS).index(row.paper)
        return (2, 0) if row.about_input else (1, _WORST_FIRST.index(row.verdict))

    return sorted(rows, key=place)
