"""The figures of the report."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from .. import plot
from .._drawing import scales, style
from .._support.atomic import atomic_path
from . import _estimates as estimates
from . import _paper as paper
from ._emergence import Emergence
from ._experiments import Internet, Synthetic
from ._plan import GAMMAS, gamma_name
from ._runner import PaperSweep
from ._sketch import sketch

_DPI = 100
_LARGEST_INTERNET_C0 = 0.7
# Under this share the axis of critical masses is linear, so that it reaches zero.
_SMALLEST_MASS = 0.0002


def synthetic_figures(results: Synthetic, seed: int) -> Iterator[tuple[str, Figure]]:
    """Each figure of the synthetic half, with its file's name."""
    yield "sketch", sketch(seed)
    yield "navigability", navigability(results.by_gamma.full_cooperation)
    yield "phase-diagram", phase_diagrams(results.phase.game, "sector")
    yield "states", states(results.phase)
    yield "critical-mass", masses_by_gamma(results.by_gamma.game)
    yield "emergence", emergence_panels(results.emergence)


def internet_figures(results: Internet) -> Iterator[tuple[str, Figure]]:
    """Each figure of the Internet half, with its file's name."""
    game = results.phase.game.sel(c0=slice(None, _LARGEST_INTERNET_C0))
    yield "ipv6-phase-diagram", phase_diagrams(game, "clustered")
    yield "ipv6-states", states(results.phase)
    figure = Figure((7.2, 3.8), layout="constrained")
    _key(figure, _masses(figure.add_subplot(), results.phase.game, paper.INTERNET_CRITICAL_MASSES))
    yield "ipv6-critical-mass", figure
    yield "ipv6-emergence", emergence_panels(results.emergence)


def write_png(figure: Figure, path: Path) -> None:
    """Save with a palette of 256 colours, which looks the same at a third of the size."""
    rendered = io.BytesIO()
    figure.savefig(rendered, format="png", dpi=_DPI)
    with Image.open(rendered) as image, atomic_path(path) as temporary:
        reduced = image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
        reduced.save(temporary, format="png", optimize=True)


def write_animation(emergence: Emergence, path: Path) -> None:
    """Animate the shown run's rise."""
    plot.animate(_rise(emergence), path, network=emergence.network, fps=5, dpi=72)


def navigability(full_cooperation: xr.Dataset) -> Figure:
    """Success and hops of plain greedy routing against γ, with the spread over networks."""
    figure = Figure((9.6, 3.4), layout="constrained")
    ordered = full_cooperation.sel(network=[gamma_name(gamma) for gamma in GAMMAS])
    labels = {"stationary_success": "Greedy success", "stationary_hops": "Hops when delivered"}
    for ax, (variable, label) in zip(figure.subplots(1, 2), labels.items(), strict=True):
        values = ordered[variable]
        middle, spread = values.mean("realization"), values.std("realization", ddof=1)
        ax.errorbar(GAMMAS, middle, spread, color=style.BLUE, marker="o", capsize=3)
        ax.set_xticks(GAMMAS)
        style.label_axes(ax, r"Degree exponent $\gamma$", label)
    return figure


def phase_diagrams(game: xr.Dataset, localized: str) -> Figure:
    """Random beside localized starts, on the paper's linear axes."""
    figure = Figure((9.6, 3.9), layout="constrained")
    left, right = figure.subplots(1, 2)
    plot.phase_diagram(game, placement="random", colorbar=False, log=False, ax=left)
    plot.phase_diagram(game, placement=localized, log=False, ax=right)
    return figure


def states(grid: PaperSweep) -> Figure:
    """The two states, and how near the functional one comes to full cooperation."""
    figure = Figure((10.8, 3.5), layout="constrained")
    histogram, *others = figure.subplots(1, 3, width_ratios=(1.25, 1, 1))
    plot.success_histogram(grid.game, log=True, ax=histogram)
    b = grid.game["b"].values
    labels = {"stationary_success": "Delivery success", "stationary_hops": "Hops when delivered"}
    for ax, (variable, label) in zip(others, labels.items(), strict=True):
        functional = grid.game[variable].where(grid.game["functional"]).mean(["placement", "c0"])
        # The baseline is taken over the same realizations: at low b only the best networks work.
        baseline = grid.full_cooperation[variable].where(functional.notnull())
        for values, name, look in (
            (baseline, "Full cooperation", {"color": style.BLACK, "linestyle": "dashed"}),
            (functional, "Functional state", {"color": style.BLUE, "marker": "o"}),
        ):
            means = [estimates.mean(values.sel(b=each)).value for each in b]
            ax.plot(b, means, label=name, markersize=4, **look)
        ax.update_datalim([(b[0], 0), (b[-1], 1)])
        ax.autoscale_view()
        style.label_axes(ax, style.B_LABEL, label)
        style.legend_above(ax, [(line, line.get_label()) for line in ax.lines])
    return figure


def masses_by_gamma(result: xr.Dataset) -> Figure:
    """One panel of critical masses for each γ, from a sweep or its masses."""
    figure = Figure((11.4, 7.4), layout="constrained")
    entries: dict[str, Artist] = {}
    for ax, gamma in zip(figure.subplots(2, 3).flat, GAMMAS, strict=True):
        stated = paper.CRITICAL_MASSES.get(gamma, {})
        entries |= _masses(ax, result.sel(network=gamma_name(gamma)), stated)
        ax.set_title(gamma_name(gamma), pad=14)
        ax.label_outer()
    _key(figure, entries)
    return figure


def _masses(
    ax: Axes, result: xr.Dataset, stated: Mapping[int, tuple[float, float]]
) -> dict[str, Artist]:
    """Our curves, with the paper's values as black marks of the same shape; returns the key."""
    own = plot.critical_mass(result, log=True, ax=ax).get_legend()
    assert own is not None
    keys = zip(own.get_texts(), own.legend_handles, strict=True)
    entries = {text.get_text(): handle for text, handle in keys if handle is not None}
    own.remove()
    curves = zip(ax.lines[:2], result["placement"].values, strict=False)
    for column, (curve, placement) in enumerate(curves):
        values = [pair[column] for pair in stated.values()]
        (marks,) = ax.plot(list(stated), values, "k", marker=curve.get_marker(), ls="", mfc="none")
        entries[f"{placement}, paper"] = marks
    scales.logarithmic(ax, "y", linear_below=_SMALLEST_MASS)
    ax.set_ylim(0, 1)
    return entries


def _key(figure: Figure, entries: Mapping[str, Artist]) -> None:
    figure.legend(
        entries.values(), entries, loc="outside right upper", frameon=False, handlelength=2.6
    )


def emergence_panels(emergence: Emergence) -> Figure:
    """One run's time series and concentration, with histograms and discs at three moments."""
    figure = Figure((10.2, 9), layout="constrained")
    rows = figure.add_gridspec(3, 1, height_ratios=(1, 0.8, 1.3))
    top, middle, bottom = (figure.add_subfigure(rows[row]) for row in range(3))
    series, concentration = top.subplots(1, 2, sharex=True)
    run = _rise(emergence)
    plot.time_series(run, log=False, ax=series)
    _concentration(concentration, emergence.concentration)
    for t, histogram, disc in zip(
        emergence.moments, middle.subplots(1, 3), bottom.subplots(1, 3), strict=True
    ):
        series.axvline(t, color=style.GREY, linewidth=1, zorder=0)
        plot.angular_histogram(run, snapshot=t, ax=histogram)
        plot.disc(run, snapshot=t, network=emergence.network, ax=disc)
    return figure


def _concentration(ax: Axes, measure: xr.Dataset) -> None:
    rounds = measure["snapshot"].values
    (line,) = ax.plot(rounds, measure["concentration"], color=style.BLUE, marker=".")
    band = ax.fill_between(
        rounds, measure["baseline_low"], measure["baseline_high"], color=style.GREY, linewidth=0
    )
    style.label_axes(ax, "Round $t$", "Angular concentration")
    style.legend_above(ax, [(line, "Cooperators"), (band, "Shuffled (95%)")])


def _rise(emergence: Emergence) -> xr.Dataset:
    """The shown run, up to its last frame."""
    rounds = np.arange(emergence.frames[-1] + 1)
    return emergence.shown.sel(snapshot=emergence.frames, round=rounds)
