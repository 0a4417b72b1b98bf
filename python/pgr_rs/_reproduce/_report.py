"""The report, in Markdown. Its prose gives the method; every finding comes from the rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from . import _paper as paper
from ._emergence import C0, CLUSTER_LEVEL, DRAWN_LEVELS, Emergence
from ._experiments import Internet, Synthetic
from ._plan import FULL, Plan
from ._rows import Row, worst_verdict

IPV6_SOURCE = (
    "The paper's IPv6 graph (CAIDA Ark, January 2015, prepared by Kleineberg, Boguñá, Serrano and "
    "Papadopoulos, 2016) is layer 2 of the public file `data/real/Internet.edges` in "
    "<https://github.com/Villafly/MultiDismantler>. Download that file and pass it as it is, with "
    "`--ipv6 Internet.edges`."
)


@dataclass(frozen=True)
class Report:
    """All that the report is written from."""

    plan: Plan
    quick: bool
    seed: int
    synthetic: Synthetic
    internet: Internet | None
    rows: Sequence[Row]

    def markdown(self) -> str:
        """The whole report."""
        parts = (
            self._opening(),
            self._claims(),
            self._differences(),
            self._synthetic(),
            self._internet(),
        )
        return "\n\n".join(block for part in parts for block in part) + "\n"

    def _opening(self) -> Iterator[str]:
        options = " --quick" * self.quick + " --ipv6 FILE" * (self.internet is not None)
        yield "# Participatory greedy routing, reproduced"
        yield (
            f"This report sets the results of {paper.CITATION}, beside those of pgr-rs "
            f"{self.synthetic.phase.game.attrs['pgr_version']}. It was written by "
            f"`pgr reproduce -o DIR --seed {self.seed}{options}`. A run has {self.plan.rounds} "
            "rounds, and its stationary values are means over the second half. It is "
            "*functional* if more than half of its messages then arrive."
        )
        if self.quick:
            yield (
                f"**This is a quick run**, smaller and shorter than the paper's {FULL.n:,} nodes "
                f"and {FULL.rounds} rounds, with few runs. It shows the effects, but its "
                "verdicts say little about the paper: leave out `--quick` for those."
            )

    def _claims(self) -> Iterator[str]:
        halves = {"Synthetic networks": False} | ({"IPv6 Internet": True} if self.internet else {})
        lines, overall = [], []
        for claim, sentence in paper.CLAIMS.items():
            if tests := [row for row in self.rows if row.paper == claim]:
                overall.append(worst_verdict(tests))
                by_half = [
                    [row for row in tests if row.on_internet == on] for on in halves.values()
                ]
                lines.append([sentence, *(_marked(worst_verdict(rows)) for rows in by_half)])
        yield "## Do the paper's claims hold?"
        yield f"Of {len(overall)} claims, {_tally(overall)}."
        yield _table(["Claim", *halves], lines)
        yield (
            "An empty cell was not tested. The sections below give the measure behind each "
            "verdict, and the bound that we set for it."
        )

    def _differences(self) -> Iterator[str]:
        results = [row for row in self.rows if not row.about_input]
        numbers = [row.verdict for row in results if isinstance(row.paper, paper.Stated)]
        yield "## Where the results differ"
        yield f"Of {len(numbers)} results that the paper gives as numbers, {_tally(numbers)}."
        notable = [row for row in results if row.verdict in ("differs", "undecided")]
        if notable:
            yield "These are the numbers, and the measures of claims, that do not agree:"
            yield _comparisons(sorted(notable, key=lambda row: row.verdict), say_network=True)
        if any(row.on_internet for row in notable):
            yield "The IPv6 figures are from our own map of the graph, not from the paper's."
        yield (
            "Our figures have 95% intervals over runs; `?` is an end that the runs do not "
            "bound. A number *agrees* if our interval meets the paper's value, widened by the "
            "margin shown. Where none is shown the paper gives none, although its figure has a "
            "sampling error too. A claim made in words agrees if our whole interval is above the "
            "bound shown. With this many comparisons, a few can differ by chance."
        )

    def _synthetic(self) -> Iterator[str]:
        plan, model = self.plan, self.plan.synthetic()
        spread = self.synthetic.phase.full_cooperation.std("realization", ddof=1)
        yield "## Synthetic networks"
        yield (
            f"Unless stated, N = {model.n:,}, γ = {model.gamma}, T = {model.temperature} and the "
            f"mean degree is {model.mean_degree:g}; nodes without a link are dropped. Each of the "
            f"{plan.realizations} runs has its own network."
        )
        yield "### Greedy routing"
        yield _image("sketch", "A greedy route, and the payoffs in the four fates of a message")
        yield (
            "When everyone cooperates, the game is plain greedy routing. From network to network "
            f"our success has a standard deviation of {float(spread['stationary_success']):.1%}, "
            f"and our hops of {float(spread['stationary_hops']):.2f}."
        )
        yield self._section("routing")
        yield _image("navigability", "Greedy success and hops against γ")
        yield (
            "Bars are standard deviations over networks. Wherever γ varies, the models are "
            f"calibrated to an expected mean degree of {model.mean_degree:g} at this size; the "
            "plain formulas give far fewer links at small γ."
        )
        yield "### Two states"
        yield from self._states("")
        yield "### Critical mass"
        yield (
            "The critical mass is the initial share of cooperators at which half of the runs end "
            "functional. `sector` starts them in one range of angles; `hubs`, which is not in the "
            "paper, starts with the nodes of highest degree. A hollow mark with an arrow is a "
            f"threshold beyond the C₀ tried, which reach {plan.mass_c0[-1]:g}. The paper's values "
            "are read from its Figure 2."
        )
        yield _image("critical-mass", "Critical mass against b for six values of γ")
        yield self._section("mass")
        yield (
            "The cut is 1 minus the ratio of the two critical masses. Taking the largest over b "
            "favours a high value, here as in the paper."
        )
        yield self._section("cut")
        yield "### How cooperation emerges"
        yield from self._emergence("", self.synthetic.emergence, f"N = {plan.emergence_n:,}, ")

    def _internet(self) -> Iterator[str]:
        yield "## The IPv6 Internet"
        if self.internet is None:
            yield f"This half was not run. {IPV6_SOURCE} The finished half is kept."
            return
        network = self.internet.network
        yield (
            "The paper's coordinates are not available, so `pgr_rs.embed` mapped the graph's "
            f"largest component ({network.n_nodes:,} nodes, {network.n_edges:,} links) anew, by "
            "maximum likelihood. Routes depend on the map, so the paper's figures can be met in "
            f"kind but not to the digit. Our intervals cover {self.plan.internet_realizations} "
            "runs on this one map, not the choice of map."
        )
        yield self._section("ipv6-graph")
        yield "### Two states on the Internet"
        yield from self._states("ipv6-")
        yield "### Critical mass on the Internet"
        yield (
            "`clustered` starts with nodes that follow each other in angle. The cut is taken over "
            f"the paper's range, up to b = {paper.INTERNET_LARGEST_B}."
        )
        yield _image("ipv6-critical-mass", "Critical mass against b")
        yield self._section("ipv6-mass")
        yield "### How cooperation emerges on the Internet"
        yield from self._emergence("ipv6-", self.internet.emergence, "")
        yield "### Clusters and communities"
        yield (
            "The communities are Louvain's, found from the links alone. In the same snapshots as "
            "the concentration, we measure the share of the variance in strategy that lies "
            "between communities: 100% if each is of one mind. A map puts a community's nodes side "
            "by side, so any arc of cooperators beats shuffled strategies. The stricter baseline "
            "rotates the strategies along the angular order, which keeps the clusters and moves "
            "them. The paper judges this from its histograms and gives no number."
        )
        yield self._section("ipv6-communities")
        yield "### The data set"
        yield IPV6_SOURCE
        yield _comparisons([row for row in self.rows if row.about_input])

    def _states(self, prefix: str) -> Iterator[str]:
        yield _image(f"{prefix}phase-diagram", "Share of functional runs over b and C₀")
        yield "The black line is where half of the runs end functional."
        yield _image(f"{prefix}states", "The two states, and the functional one's performance")
        yield (
            "These pool all runs of the sweep. At each b, full cooperation is averaged over the "
            "runs whose network and messages gave a functional run there. The paper saw no run "
            "between the states."
        )
        yield self._section(f"{prefix}states")

    def _emergence(self, prefix: str, emergence: Emergence, size: str) -> Iterator[str]:
        functional = emergence.trials["functional"]
        shown = int(emergence.shown["realization"])
        choice = (
            "the first by index that ends functional: it was picked for its outcome alone"
            if functional.any()
            else "the one with the highest success, since none ends functional"
        )
        yield (
            f"With {size}b = {emergence.b:g} and C₀ = {C0} placed at random, "
            f"{int(functional.sum())} of {functional.size} runs end functional. The figure "
            f"and the animation (`figures/{prefix}emergence.gif` in the output folder) show "
            f"run {shown}, {choice}. It is drawn at its lowest cooperation before the "
            f"rise, and where it first reaches {DRAWN_LEVELS[0]:.0%} and {DRAWN_LEVELS[1]:.0%} "
            "(or its peak, if that is lower)."
        )
        yield _image(f"{prefix}emergence", "Time series, angular histograms and discs of one run")
        yield (
            "Angular concentration is 0 for scattered cooperators and near 1 for solid arcs. The "
            f"table takes it from the first {len(emergence.at_cluster_level())} functional runs, "
            f"each in the round in which cooperation first reaches {CLUSTER_LEVEL:.0%}."
        )
        yield self._section(f"{prefix}emergence")

    def _section(self, section: str) -> str:
        """The section's comparisons, and in a table of their own the figures only we give."""
        rows = [row for row in self.rows if row.section == section and not row.about_input]
        tables = []
        if compared := [row for row in rows if row.paper is not None]:
            tables.append(_comparisons(compared))
        if ours := [(row.quantity, row.ours_text) for row in rows if row.paper is None]:
            tables.append(_table(("Not in the paper", "pgr-rs"), ours))
        return "\n\n".join(tables)


def _image(name: str, description: str) -> str:
    return f"![{description}](figures/{name}.png)"


def _tally(verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts)
    return (
        f"agreeing: {counts['agrees']}; differing: {counts['differs']}; "
        f"undecided: {counts['undecided']}"
    )


def _marked(verdict: str) -> str:
    return "**differs**" if verdict == "differs" else verdict


def _comparisons(rows: Sequence[Row], *, say_network: bool = False) -> str:
    lines = [
        (
            row.full_name if say_network else row.quantity,
            row.paper_text,
            row.ours_text,
            _marked(row.verdict),
        )
        for row in rows
    ]
    return _table(("Quantity", "Paper", "pgr-rs", "Verdict"), lines)


def _table(header: Sequence[str], lines: Sequence[Sequence[str]]) -> str:
    first, *others = (f"| {' | '.join(cells)} |" for cells in (header, *lines))
    return "\n".join([first, "|---" * len(header) + "|", *others])
