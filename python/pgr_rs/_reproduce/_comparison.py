"""Computes our counterpart of each of the paper's numbers and claims."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import xarray as xr

from .._results.concentration import angular_concentration
from .._results.parts import snapshot_of
from . import _estimates as estimates
from . import _paper as paper
from ._communities import alignment, communities_of
from ._emergence import Emergence
from ._estimates import Estimate
from ._experiments import Internet, Synthetic
from ._plan import GAMMAS, gamma_name
from ._rows import Row
from ._runner import PaperSweep

# Stationary successes that belong to neither of the two states.
BETWEEN_STATES = (0.2, 0.6)
# The paper's usual γ, and two rewards at which its critical masses can be read on both networks.
_COMMON_GAMMA = 2.5
_LOW_B, _COMMON_B = 10, 20


def synthetic_rows(results: Synthetic) -> Iterator[Row]:
    """The comparison on synthetic networks."""
    yield from _routing("routing", results.phase, paper.SUCCESS, paper.HOPS)
    success = results.by_gamma.full_cooperation["stationary_success"]
    fall = success.sel(network=gamma_name(2.9)) - success.sel(network=gamma_name(3.1))
    quantity = "Greedy success at γ = 2.9 minus that at 3.1"
    yield Row("routing", quantity, paper.NAVIGABILITY_FALLS, estimates.mean(fall), ".1%")
    yield from _states("states", results.phase)

    for gamma, stated in paper.CRITICAL_MASSES.items():
        name = gamma_name(gamma)
        yield from _masses("mass", f"{name}, ", results.masses.sel(network=name), "sector", stated)
    thresholds = estimates.resampled_thresholds(results.by_gamma.game)
    for gamma in GAMMAS:
        name = gamma_name(gamma)
        cut = paper.LARGEST_CUT if gamma == paper.LARGEST_CUT_GAMMA else None
        yield _largest_cut("cut", f"{name}, ", thresholds.sel(network=name), "sector", cut)
    name = gamma_name(_COMMON_GAMMA)
    yield from _trends("mass", f"{name}, ", thresholds.sel(network=name), "sector")
    at_random = thresholds.sel(placement="random", b=_COMMON_B)
    rise = at_random.sel(network=gamma_name(2.9)) - at_random.sel(network=gamma_name(2.1))
    quantity = f"Critical mass at γ = 2.9 minus that at 2.1 (random, b = {_COMMON_B})"
    yield Row("mass", quantity, paper.HETEROGENEITY_HELPS, estimates.from_resamples(rise))
    yield from _emergence("emergence", results.emergence)


def internet_rows(results: Internet, seed: int) -> Iterator[Row]:
    """The comparison on the IPv6 graph."""
    yield from _graph(results)
    yield from _routing("ipv6-graph", results.phase, paper.INTERNET_SUCCESS, paper.INTERNET_HOPS)
    yield from _states("ipv6-states", results.phase)
    yield from _masses("ipv6-mass", "", results.masses, "clustered", paper.INTERNET_CRITICAL_MASSES)
    thresholds = estimates.resampled_thresholds(results.phase.game)
    yield from _trends("ipv6-mass", "", thresholds, "clustered")
    thresholds = thresholds.sel(b=slice(None, paper.INTERNET_LARGEST_B))
    yield _largest_cut("ipv6-mass", "", thresholds, "clustered", paper.INTERNET_LARGEST_CUT)
    yield from _emergence("ipv6-emergence", results.emergence)
    yield from _communities(results, seed)


def functional_means(grid: PaperSweep, variable: str) -> xr.DataArray:
    """For each realization, the mean of a variable over the cells that end functional."""
    return grid.game[variable].where(grid.game["functional"]).mean(["placement", "b", "c0"])


def _routing(
    section: str, grid: PaperSweep, success: paper.Stated, hops: paper.Stated
) -> Iterator[Row]:
    for quantity, variable, stated, style in (
        ("Greedy success", "stationary_success", success, ".1%"),
        ("Hops of a delivered message", "stationary_hops", hops, ".2f"),
    ):
        yield Row(section, quantity, stated, estimates.mean(grid.full_cooperation[variable]), style)


def _states(section: str, grid: PaperSweep) -> Iterator[Row]:
    low, high = BETWEEN_STATES
    success = grid.game["stationary_success"]
    between = ((success > low) & (success < high)).mean(["placement", "b", "c0"])
    quantity = f"Runs with stationary success at most {low} or at least {high}"
    yield Row(section, quantity, paper.TWO_STATES, estimates.resampled_mean(1 - between), ".2%")
    quantity = f"Runs with stationary success between {low} and {high}"
    yield Row(
        section, quantity, paper.RUNS_BETWEEN_STATES, estimates.resampled_mean(between), ".3%"
    )
    for name, claim in (("success", paper.NEAR_OPTIMAL), ("hops", None)):
        variable = f"stationary_{name}"
        ratio = functional_means(grid, variable) / grid.full_cooperation[variable]
        quantity = f"{name.capitalize()} when functional, as a share of that at full cooperation"
        yield Row(section, quantity, claim, estimates.mean(ratio), ".2%")


def _masses(
    section: str,
    prefix: str,
    masses: xr.Dataset,
    localized: str,
    stated: Mapping[int, tuple[float, float]],
) -> Iterator[Row]:
    for b, values in stated.items():
        for placement, value in zip(("random", localized, "hubs"), (*values, None), strict=True):
            cell = masses.sel(placement=placement, b=b)
            yield Row(
                section,
                f"Critical mass, {prefix}b = {b}, {placement}",
                None if value is None else paper.Stated(value, paper.READING_MARGIN),
                Estimate(*(float(cell[name]) for name in ("threshold", "low", "high"))),
                ".5f" if cell["threshold"] < 0.01 else ".3f",
            )


def _trends(section: str, prefix: str, thresholds: xr.DataArray, localized: str) -> Iterator[Row]:
    """How far a higher reward, and a localized start, lower the critical mass."""
    at_random = thresholds.sel(placement="random")
    usual = at_random.sel(b=_COMMON_B)
    quantity = f"Critical mass at b = {_LOW_B} minus that at {_COMMON_B} ({prefix}random)"
    fall = at_random.sel(b=_LOW_B) - usual
    yield Row(section, quantity, paper.REWARD_HELPS, estimates.from_resamples(fall))
    quantity = f"Critical mass, random minus {localized} ({prefix}b = {_COMMON_B})"
    fall = usual - thresholds.sel(placement=localized, b=_COMMON_B)
    yield Row(section, quantity, paper.LOCALIZING_HELPS, estimates.from_resamples(fall))


def _largest_cut(
    section: str, prefix: str, thresholds: xr.DataArray, localized: str, stated: paper.Stated | None
) -> Row:
    cuts = 1 - thresholds.sel(placement=localized) / thresholds.sel(placement="random")
    cuts = cuts.isel(b=cuts.isel(resample=0).notnull().values)
    quantity = f"Largest cut in critical mass, {prefix}{localized} against random"
    if not cuts.sizes["b"]:
        return Row(section, quantity, stated, Estimate(np.nan))
    quantity += f" (at b = {float(cuts.isel(resample=0).idxmax('b')):g})"
    # The largest is found anew in each resample, since the choice of b is uncertain too.
    return Row(section, quantity, stated, estimates.from_resamples(cuts.max("b")), ".0%")


def _emergence(section: str, emergence: Emergence) -> Iterator[Row]:
    functional = emergence.trials["functional"].values
    yield Row(section, "Runs that end functional", None, estimates.proportion(functional), ".0%")
    cooperation = emergence.trials["cooperation"].values[functional]
    # A fixed early round: the lowest point could never be above the start, whatever happened.
    fall = estimates.mean(cooperation[:, 0] - cooperation[:, 1])
    quantity = "Fall in cooperation in the first round of the functional runs"
    yield Row(section, quantity, paper.EARLY_DIP, fall)

    measures = [angular_concentration(snapshot) for snapshot in emergence.at_cluster_level()]
    excess = [(each["concentration"] - each["baseline_high"]).item() for each in measures]
    concentration = estimates.mean([each["concentration"].item() for each in measures])
    yield Row(section, "Angular concentration during the rise", None, concentration)
    quantity = "Concentration above the 97.5% quantile of shuffled strategies"
    yield Row(section, quantity, paper.LOCAL_CLUSTERS, estimates.mean(excess))


def _graph(results: Internet) -> Iterator[Row]:
    import networkx as nx

    edges = results.graph
    graph = nx.Graph(edges.edges.tolist())
    branching = [node for node, degree in graph.degree if degree > 1]
    clustering = nx.average_clustering(graph, branching) if branching else np.nan
    for quantity, stated, value, style in (
        ("Nodes in the file", paper.INTERNET_NODES, edges.n_nodes, ".0f"),
        ("Mean degree", paper.INTERNET_MEAN_DEGREE, 2 * edges.n_edges / edges.n_nodes, ".2f"),
        (
            "Clustering of nodes with two links or more",
            paper.INTERNET_CLUSTERING,
            clustering,
            ".2f",
        ),
    ):
        yield Row("ipv6-graph", quantity, stated, estimates.exact(value), style, about_input=True)


def _communities(results: Internet, seed: int) -> Iterator[Row]:
    communities = communities_of(results.network, seed)
    snapshots = [snapshot_of(run, None, None) for run in results.emergence.at_cluster_level()]
    found = [alignment(each.cooperators, communities, each.theta) for each in snapshots]
    count = estimates.exact(int(communities.max()) + 1)
    yield Row("ipv6-communities", "Communities", None, count, ".0f")
    for quantity, claim, samples in (
        ("Variance in strategy explained by community", None, [a.observed for a in found]),
        (
            "Variance explained beyond shuffled strategies",
            paper.FOLLOWS_COMMUNITIES,
            [a.observed - a.shuffled for a in found],
        ),
        (
            "Variance explained beyond the same clusters, rotated",
            paper.FOLLOWS_COMMUNITIES,
            [a.observed - a.rotated for a in found],
        ),
    ):
        yield Row("ipv6-communities", quantity, claim, estimates.mean(samples), ".1%")
