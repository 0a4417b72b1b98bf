"""The paper's first figure: a greedy route, and the four fates of a message."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._drawing import style
from .._game.payoffs import payoffs
from .._networks.h2 import H2
from .._networks.network import Network, Route
from ..plot import disc

_CHAIN = ((0, 1), (1, 2), (2, 3))
_SCENARIOS = (
    ("Delivered", _CHAIN, (True, True, True, True)),
    ("Delivered to a defector", _CHAIN, (True, True, True, False)),
    ("Dropped by a defector", _CHAIN, (True, True, False, True)),
    ("Caught in a loop", _CHAIN[:2], (True, True, True, True)),
)


def sketch(seed: int) -> Figure:
    """Draw both panels; the routes and payoffs in them come from the engine."""
    figure = Figure((9.6, 4.8), layout="constrained")
    left, right = figure.subplots(1, 2)
    network = H2(n=400, keep="giant", calibrate=True).generate(seed=seed)
    disc(network, route=_long_route(network), ax=left)
    left.set_title("A greedy route")

    for row, (title, edges, strategies) in enumerate(_SCENARIOS):
        chain = Network(edges, r=np.full(4, 5.0), theta=np.arange(4) * 0.5)
        _draw_scenario(right, -row, title, chain, np.array(strategies))
    right.set(xlim=(-0.4, 3.4), ylim=(-3.5, 0.55), title="Payoffs of one message, left to right")
    right.set_axis_off()
    style.legend_below(right, style.strategy_entries())
    return figure


def _long_route(network: Network) -> Route:
    """Among some routes between outer nodes, a delivered one that crosses the disc."""
    outer = np.argsort(network.r)[-60:].tolist()
    routes = [network.route(source, target) for source, target in pairwise(outer)]

    def rank(route: Route) -> tuple[bool, bool, float]:
        turn = network.theta[route.path[0]] - network.theta[route.path[-1]]
        return route.outcome != "delivered", len(route.path) > 7, float(np.cos(turn))

    return min(routes, key=rank)


def _draw_scenario(
    ax: Axes, y: float, title: str, chain: Network, cooperators: np.typing.NDArray[np.bool_]
) -> None:
    ax.text(-0.3, y + 0.3, title, fontweight="bold", fontsize="small")
    for link in chain.edges:
        ax.plot(link, [y, y], color=style.GREY, zorder=1)
    for here, there in pairwise(chain.route(0, 3, cooperators=cooperators).path):
        arrow = {
            "arrowstyle": "-|>",
            "color": style.BLACK,
            "shrinkA": 10,
            "shrinkB": 10,
            "connectionstyle": f"arc3,rad={0 if there > here else 0.35}",
        }
        ax.annotate("", (there, y), (here, y), arrowprops=arrow)
    colours = np.where(cooperators, style.COOPERATOR, style.DEFECTOR).tolist()
    ax.scatter(range(4), [y] * 4, s=260, c=colours, zorder=2)

    # A payoff is linear in b, so two values of b give its formula.
    cost, with_reward = (
        payoffs(chain, cooperators=cooperators, sources=[0], targets=[3], b=b) for b in (0, 1)
    )
    for node in range(4):
        formula = _formula(with_reward[node] - cost[node], cost[node])
        ax.text(node, y - 0.22, formula, ha="center", va="top")


def _formula(share: float, cost: float) -> str:
    if not share:
        return f"${round(cost)}$"
    reward = f"b/{1 / Fraction(share).limit_denominator(100)}"
    return f"${reward}{round(cost):+}$" if cost else f"${reward}$"
