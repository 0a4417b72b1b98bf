"""What a reader must know before any answer about a network. An answer opens with these."""

from __future__ import annotations

import shlex
from collections.abc import Container

import pgr_rs as pgr

from ._source import Source

_SMALL_PART = 0.75
_PAIRS = 10_000


def of_graph(source: Source, network: pgr.H2 | pgr.Network) -> list[str]:
    """That the graph falls apart, as one does that was read wrongly."""
    if source.edges is None or not isinstance(network, pgr.Network):
        return []
    read = source.nodes_read or network.n_nodes
    largest = int(network._native.in_largest_component().sum())
    if largest >= _SMALL_PART * read:
        return []
    effect = (
        "What follows is about that part alone"
        if source.nodes_read
        else "No message crosses to the rest"
    )
    return [
        f"The largest connected part has only {largest:,} of the {read:,} nodes in "
        f"{source.edges}. {effect}. If the network should be connected, check how the file is read."
    ]


def of_map(
    source: Source, network: pgr.H2 | pgr.Network, threads: int | None, rules: Container[str] = ()
) -> list[str]:
    """That the map delivers too little. `rules` are the fields that differ from the paper's."""
    played_on = (
        network.generate(seed=0, threads=threads) if isinstance(network, pgr.H2) else network
    )
    if played_on.fit is not None and played_on.fit.objective == "tree":
        return []
    exact = played_on.n_nodes <= _PAIRS
    success = pgr.navigability(
        played_on, pairs="all" if exact else _PAIRS, seed=0, threads=threads
    ).success_rate
    if success > 0.5:
        return []
    subject, way_out = "This map", "--objective tree gives a map on which every message arrives"
    if source.nodes_read is None:
        file = "FILE" if source.edges is None else shlex.quote(str(source.edges))
        way_out = f"'pgr embed {file} --objective tree' makes a map on which every message arrives"
    if isinstance(network, pgr.H2):
        subject = "A network drawn from this model"
    weighted = "sends" in rules or "receives" in rules
    verdict = "Your traffic may fare otherwise" if weighted else "No reward mends that"
    return [
        f"{subject} delivers only {success:.0%} of messages between random nodes even if all "
        f"cooperate, and a functional run needs over half. {verdict}; {way_out}."
    ]


def of_network(source: Source, network: pgr.H2 | pgr.Network, threads: int | None) -> list[str]:
    return of_graph(source, network) + of_map(source, network, threads)
