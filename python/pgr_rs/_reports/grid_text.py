"""The summary of a sweep, on a terminal."""

import math
from collections.abc import Iterator
from typing import Any

from .._results.smallest_start import GOAL
from .._support.wording import counted
from . import grid_cells
from .headings import network_lines, rules_in_words, setting
from .layout import Summary, number, table, wrapped

_WHERE = {
    "random": "anywhere",
    "clustered": "nodes near each other",
    "sector": "one sector of the map",
    "hubs": "the nodes with most links",
    "earners": "the nodes with the highest income",
}


def lines(summary: Summary) -> Iterator[str]:
    game = summary["parameters"]
    points, runs = game.get("points", {}), game["realizations"]
    axes = [axis for axis in ("placement", "b", "c0") if axis in game]
    size = counted(math.prod(len(game[axis]) for axis in axes), "cell")
    if points:
        size, game = counted(len(points["b"]), "point"), game | {"vary": points}
    yield (
        f"Sweep:   {size}, {counted(runs, 'run')} each, "
        f"{rules_in_words(game)}{counted(game['rounds'], 'round')}, seed {summary['seed']}"
    )
    shared = {name: values[0] for name, values in points.items() if len(set(values)) == 1}
    for index, answer in enumerate(summary["networks"]):
        if index:
            yield ""
        yield from _network_lines(answer["network"], points)
        if fixed := answer["varied"] or shared:
            yield f"With:    {setting(fixed)}"
        yield ""
        if "cooperators" in game:
            yield f"From {counted(game['cooperators'], 'named cooperator')}"
        if points:
            differing = [name for name in points if name not in shared]
            yield from grid_cells.lines(answer["points"], ["point", *differing], runs)
        elif "outcomes" in answer:
            shares = [(f"{row['b']:g}", f"{row['p_functional']:.0%}") for row in answer["outcomes"]]
            yield from table([("b", "runs that ended functional"), *shares])
        else:
            yield from _of_grid(answer, summary)
        if "times" in answer:
            yield ""
            yield from grid_cells.lines(answer["times"], axes, runs)


def _network_lines(described: dict[str, Any], points: dict[str, Any]) -> Iterator[str]:
    if described["kind"] != "H2" or points.keys().isdisjoint(described):
        return network_lines(described)
    fixed = {name: value for name, value in described.items() if name not in ("kind", *points)}
    rest = f", and {setting(fixed)}" if fixed else ""
    return iter([f"Network: synthetic, as each point says{rest}"])


def _of_grid(answer: dict[str, Any], summary: Summary) -> Iterator[str]:
    yield (
        "Critical mass: the share of recruits at which half of the runs end functional "
        f"({100 * summary['confidence']:g}% interval)"
    )
    yield from _mass_table(answer["critical_mass"], summary["parameters"])
    yield ""
    if summary["map_delivers_too_little"]:
        yield "No share of recruits on this grid works; see above how few messages can arrive."
    else:
        yield from _smallest_starts(answer, summary["parameters"])


def _mass_table(masses: list[dict[str, Any]], game: dict[str, Any]) -> Iterator[str]:
    edges = {"below": f"{min(game['c0']):g} or less", "above": f"{max(game['c0']):g} or more"}
    rows = {b: [f"{b:g}"] for b in game["b"]}
    for mass in masses:
        if (nodes := mass["nodes_at_most"]) is not None:
            rows[mass["b"]].append(counted(nodes, "node") + " or fewer" * (nodes > 1))
            continue
        if mass["outside_grid"]:
            rows[mass["b"]].append(edges[mass["outside_grid"]])
            continue
        style = ".3f" if mass["threshold"] >= 0.01 else ".4f"
        threshold, low, high = (
            "?" if mass[name] is None else format(mass[name], style)
            for name in ("threshold", "low", "high")
        )
        rows[mass["b"]].append(f"{threshold} ({low} to {high})")
    return table([["b", *game["placement"]], *rows.values()])


def _smallest_starts(answer: dict[str, Any], game: dict[str, Any]) -> Iterator[str]:
    chosen, runs = [best["placement"] for best in answer["best"]], game["realizations"]
    worked = f"worked in {GOAL:.0%} or more of its {counted(runs, 'run')}"
    compared = f"Placements compared: {', '.join(game['placement'])}."
    if not any(chosen):
        yield from wrapped(
            f"No share of recruits on this grid {worked}; try a larger --b or --c0. {compared}"
        )
        return
    yield f"The fewest recruits on this grid that {worked}"
    rows = [("b", "recruits", "functional", "where")]
    for best in answer["best"]:
        placement, size = best["placement"], number(best["c0"], "g")
        if best["adopters"] is not None:
            size = f"{counted(best['adopters'], 'node')} (c0 = {size})"
        elif placement:
            size = f"c0 = {size}"
        hits = f"{round(best['p_functional'] * runs):,} of {runs:,}" if placement else "-"
        where = f"{placement}: {_WHERE[placement]}" if placement else "none worked"
        rows.append((f"{best['b']:g}", size, hits, where))
    yield from table(rows)
    yield ""
    if any(best["c0"] == 1 for best in answer["best"]):
        yield "At c0 = 1 nobody has a defector to copy, so imitation keeps any reward working."
    if "hubs" in chosen and answer["hubs"]:
        yield f"The nodes with most links begin: {', '.join(answer['hub_names'])}"
    yield from wrapped(
        f"{compared} These runs also chose the shares, so fresh ones may do worse. "
        "'pgr recruit' names the nodes of a given network, and tests them on fresh runs."
    )
