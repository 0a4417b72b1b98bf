"""`pgr generate` and `pgr embed`: the commands that write a network."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click
from click import option

import pgr_rs as pgr

from .._reports.headings import title
from .._reports.layout import Summary, number
from . import _options, _outputs
from ._command import command
from ._network_flags import NetworkFlags
from ._options import refuse
from ._printing import note, report
from ._route import delivery, routing
from ._trial_write import check_format_holds

_PAIRS = 100_000
_MOST_HOPS = 10**8
_OUTPUT_HELP = "Write the network: text, or .graphml; add .gz to compress."
_COORDINATES_HELP = "Write the coordinates here, and only the links to --output."


@command
@_options.path("-o", "--output", required=True, help=_OUTPUT_HELP)
@_options.path("--output-coordinates", "--coordinates", "coordinates", help=_COORDINATES_HELP)
@_options.together(_options.model(), _options.seed)
@option("--realization", default=0, show_default=True, help="Which of that seed's networks.")
@_options.together(_options.as_json, _options.threads)
def generate(
    output: Path,
    coordinates: Path | None,
    seed: int | None,
    realization: int,
    threads: int | None,
    as_json: bool,
    **model: Any,
) -> None:
    """Write a synthetic network.

    It is the one that this run of simulate or sweep plays on, with the same seed.

    \b
    Examples:
      pgr generate --n 5000 --gamma 2.3 --calibrate --seed 1 -o network.txt
      pgr generate -o links.csv --output-coordinates nodes.csv
    """
    from .._support import checks

    network_flags = NetworkFlags(model)
    _check_outputs(output, coordinates, {})
    seed, law = checks.seed(seed), pgr.H2(**network_flags.model)
    network = law.generate(seed, realization, threads)
    _write(network, output, coordinates)
    summary = {
        "caveats": network_flags.origin.caveats(network, threads),
        "seed": seed,
        "realization": realization,
        "model": network_flags.origin.describe(law),
        "network": network_flags.origin.describe(network),
    }
    report(summary, as_json, _generated)


def _generated(summary: Summary) -> Iterator[str]:
    nodes, edges = summary["network"]["n_nodes"], summary["network"]["n_edges"]
    yield f"Model:   {title(summary['model'])}"
    yield f"Network: {nodes:,} nodes, {edges:,} links, mean degree {2 * edges / nodes:.2f}"
    yield "Seed:    {seed}, realization {realization}".format(**summary)


@command
@_options.together(_options.file, _options.edge_file())
@_options.objective()
@option("--seed", default=_options.MAP_SEED, show_default=True, help="The seed of the map.")
@_options.path("-o", "--output", help=_OUTPUT_HELP)
@_options.path("--output-coordinates", "coordinates", help=_COORDINATES_HELP)
@_options.together(_options.as_json, _options.threads, _options.progress)
def embed(
    output: Path | None,
    coordinates: Path | None,
    objective: Any,
    seed: int,
    threads: int | None,
    progress: bool | None,
    as_json: bool,
    **reader: Any,
) -> None:
    """Map an edge list into the hyperbolic plane.

    Prints the fitted parameters and how well the map routes. The other commands take the map
    as their FILE.

    \b
    Examples:
      pgr embed links.txt -o map.txt
      pgr embed links.txt --objective tree -o map.graphml
    """
    network_flags = NetworkFlags(reader)
    if network_flags.edges is None:
        raise click.UsageError("give the FILE to map, as it is or with --edges")
    if output is None:
        refuse({"output_coordinates": coordinates}, "needs --output, for the links")
    else:
        _check_outputs(output, coordinates, network_flags.inputs)
    graph = network_flags.graph = pgr.read_edges(network_flags.edges, **network_flags.reader)
    if output is not None:
        check_format_holds(_unmapped(graph), output, coordinates)
    network = pgr.embed(
        graph,
        objective=objective or "likelihood",
        seed=seed,
        threads=threads,
        progress=progress,
    )
    if output is not None:
        _write(network, output, coordinates)
    assert network.fit is not None
    pairs = _PAIRS
    if network.fit.objective == "tree":  # the routes of a deep tree can be very long
        hops = pgr.navigability(network, pairs=20, seed=seed, threads=threads).mean_hops
        pairs = max(100, min(pairs, int(_MOST_HOPS / hops)))
    summary = {
        "caveats": network_flags.origin.caveats(network, threads),
        "seed": seed,
        "network": network_flags.origin.describe(network),
        "fit": dataclasses.asdict(network.fit),
        **routing(pgr.navigability(network, pairs=pairs, seed=seed, threads=threads)),
    }
    report(summary, as_json, _embedded)


def _unmapped(graph: pgr.EdgeList) -> pgr.Network:
    """The nodes that `embed` keeps, with their labels and all at one point."""
    zeros = [0.0] * graph.n_nodes
    return pgr.Network(graph.edges, r=zeros, theta=zeros, labels=graph.labels).largest_component()


def _embedded(summary: Summary) -> Iterator[str]:
    fit = summary["fit"]
    yield f"Network: {title(summary['network'])}"
    yield (
        f"Map:     objective {fit['objective']}, seed {summary['seed']}, "
        f"log-likelihood {number(fit['log_likelihood'], ',.0f')}"
    )
    yield (
        f"Fit:     gamma = {number(fit['gamma'], '.2f')}, "
        f"temperature = {number(fit['temperature'], '.2f')}, mean degree {fit['mean_degree']:.2f}"
    )
    if fit["objective"] == "tree":
        yield f"Routing: all delivered, in about {summary['mean_hops']:.2f} hops, if all cooperate"
    else:
        yield f"Routing: {delivery(summary)}, if all cooperate"


def _check_outputs(
    output: Path, coordinates: Path | None, inputs: Mapping[str, Path | None]
) -> None:
    from .._io.write import output_kinds

    _outputs.check(output, inputs)
    _outputs.check(coordinates, {**inputs, "--output": output}, flag="--output-coordinates")
    output_kinds(str(output), None if coordinates is None else str(coordinates))


def _write(network: pgr.Network, output: Path, coordinates: Path | None) -> None:
    pgr.write_network(network, output, coordinates=coordinates)
    note(f"wrote {output}" + (f" and {coordinates}" if coordinates else ""))
