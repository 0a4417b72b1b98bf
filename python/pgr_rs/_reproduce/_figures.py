"""The figures of the report."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from .. import plot
from .._drawing import style
from .._support.atomic import atomic_path
from . import _estimates as estimates
from . import _paper as paper
from ._emergence import Emergence
from ._experiments import Internet, Synthetic
from ._plan import GAMMAS, gamma_name
from ._runner import Grid
from ._sketch import sketch

_DPI = 100
_LARGEST_INTERNET_C0 = 0.7


def synthetic_figures(results: Synthetic, seed: int) -> Iterator[tuple[str, Figure]]:
    """Each figure of the synthetic half, with its file's name."""
    yield "sketch", sketch(seed)
    yield "navigability", navigability(results.by_gamma.full_cooperation)
    yield "phase-diagram", phase_diagrams(results.phase.game, "sector")
    yield "states", states(results.phase)
    yield "critical-mass", masses_by_gamma(results.masses)
    yield "emergence", emergence_panels(results.emergence)


def internet_figures(results: Internet) -> Iterator[tuple[str, Figure]]:
    """Each figure of the Internet half, with its file's name."""
    game = results.phase.game.sel(c0=slice(None, _LARGEST_INTERNET_C0))
    yield "ipv6-phase-diagram", phase_diagrams(game, "clustered")
    yield "ipv6-states", states(results.phase)
    figure = Figure(style.PANEL_SIZE, layout="constrained")
    _masses(figure.add_subplot(), results.masses, paper.INTERNET_CRITICAL_MASSES, legend=True)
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
    """Random beside localized starts."""
    figure = Figure((9.6, 3.9), layout="constrained")
    left, right = figure.subplots(1, 2)
    plot.phase_diagram(game, placement="random", colorbar=False, ax=left)
    plot.phase_diagram(game, placement=localized, ax=right)
    return figure


def states(grid: Grid) -> Figure:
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


def masses_by_gamma(masses: xr.Dataset) -> Figure:
    """One panel of critical masses for each γ."""
    figure = Figure((10.2, 6.2), layout="constrained")
    for ax, gamma in zip(figure.subplots(2, 3).flat, GAMMAS, strict=True):
        stated = paper.CRITICAL_MASSES.get(gamma, {})
        _masses(ax, masses.sel(network=gamma_name(gamma)), stated, legend=gamma == GAMMAS[0], top=1)
        ax.label_outer()
    return figure


def _masses(
    ax: Axes,
    masses: xr.Dataset,
    stated: Mapping[int, tuple[float, float]],
    *,
    legend: bool,
    top: float | None = None,
) -> None:
    """Our curves, with the paper's values as hollow marks of the same shape."""
    ax.set_ylim(0, top, auto=top is None)
    plot.critical_mass(masses, ax=ax)
    entries = list(zip(ax.lines, masses["placement"].values, strict=True))
    for column, (curve, placement) in enumerate(entries[:2]):
        values = [pair[column] for pair in stated.values()]
        (marks,) = ax.plot(list(stated), values, "k", marker=curve.get_marker(), ls="", mfc="none")
        entries.append((marks, f"{placement}, paper"))
    style.legend(ax, entries if legend else [], loc="upper right", handlelength=2.6)


def emergence_panels(emergence: Emergence) -> Figure:
    """One run's time series and concentration, with histograms and discs at three moments."""
    figure = Figure((10.2, 9), layout="constrained")
    rows = figure.add_gridspec(3, 1, height_ratios=(1, 0.8, 1.3))
    top, middle, bottom = (figure.add_subfigure(rows[row]) for row in range(3))
    series, concentration = top.subplots(1, 2, sharex=True)
    run = _rise(emergence)
    plot.time_series(run, ax=series)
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
