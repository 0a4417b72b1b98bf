"""The chance of the functional state over reward and share of recruits."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import QuadMesh
from matplotlib.colors import Colormap
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from .._drawing import scales, style
from .._drawing.colours import colour_map
from .._results.parts import cases, pick, require, values_of
from .._support.mistakes import marked, named, wrong_value

_COLOUR_LABEL = "Share of functional runs"


def phase_diagram(
    grid: xr.Dataset,
    *,
    placement: str | None = None,
    network: Hashable | None = None,
    colorbar: bool = True,
    log: bool | None = None,
    cmap: str | Colormap = "RdBu",
    ax: Axes | None = None,
) -> Axes | Figure:
    """Draw the share of functional runs over b and C₀, with a line where it is one half.

    A grid with several placements, networks or varied values gives a panel for each, in a new
    figure.

    Parameters
    ----------
    grid : xarray.Dataset
        A result of `sweep`.
    placement : str, optional
        Draw only this placement.
    network : str, optional
        Draw only the network of this name.
    colorbar : bool
        Add the colour scale.
    log : bool, optional
        Whether C₀ is logarithmic, with room for zero. By default it is if the grid spans decades
        and is denser at its low end.
    cmap : str or matplotlib.colors.Colormap
        The colours of the shares from 0 to 1.
    ax : matplotlib.axes.Axes, optional
        Where to draw, if there is one panel. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes or matplotlib.figure.Figure
        The axes of a single panel, or the figure that holds several.
    """
    grid = require("grid", grid, ("p_functional", "b", "c0"), "sweep")[["p_functional"]]
    if placement is not None:
        grid = pick(grid, "placement", placement)
    if network is not None:
        if "network" not in grid.coords:
            raise wrong_value(f"network={network!r} was given, but the grid has no named networks")
        grid = pick(grid, "network", network)
    for dimension in ("b", "c0"):
        values_of(grid, dimension)  # Refuses an empty axis.
    log = scales.is_log(log, scales.suits_grid(grid["c0"].values))
    cmap = colour_map(cmap)
    placements = values_of(grid, "placement")
    panels = [(*case, start) for case in cases(grid, "p_functional") for start in placements]

    if len(panels) == 1:
        axes = [style.panel(ax)]
    elif ax is not None:
        raise wrong_value(
            named("ax")
            + f" takes one panel, but the grid has {len(panels)}; "
            + marked("choose one with `placement=` and network=, or with sel, or leave ax out")
        )
    else:
        axes = _new_panels(len(panels), len(placements) if len(placements) > 1 else 3)

    for each, (name, part, start) in zip(axes, panels, strict=True):
        mesh = _draw(each, pick(part, "placement", start), cmap, log)
        style.title(each, f"{name}, {start} placement" if name else f"{start} placement")
    figure = axes[0].figure
    if colorbar:
        scale = figure.colorbar(mesh, ax=axes, label=_COLOUR_LABEL, ticks=np.linspace(0, 1, 5))
        scale.ax.axhline(0.5, color=style.BLACK)
    return figure if len(axes) > 1 and isinstance(figure, Figure) else axes[0]


def _new_panels(count: int, columns: int) -> list[Axes]:
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = style.new_figure((3.8 * columns + 0.9, 3.6 * rows))
    return [style.panel(figure.add_subplot(rows, columns, index + 1)) for index in range(count)]


def _draw(ax: Axes, part: xr.Dataset, cmap: Colormap, log: bool) -> QuadMesh:
    share = part["p_functional"]
    share = share.expand_dims([name for name in ("b", "c0") if name not in share.dims])
    # A sweep keeps its caller's order, which need not be rising.
    share = share.sortby(["b", "c0"]).transpose("c0", "b")
    b, c0, values = share["b"].values, share["c0"].values, share.values

    if b[0] > 0 and scales.suits_grid(b):
        scales.logarithmic(ax, "x")
    if log and c0[-1] > 0:
        scales.logarithmic(ax, "y", linear_below=c0[1] if c0[0] == 0 else None)
    # Neither a reward nor a share is negative, and no share is above 1.
    across = _cell_edges(ax.xaxis, b, 1.0).clip(min(b[0], 0), None)
    up = _cell_edges(ax.yaxis, c0, 0.05).clip(0, 1)
    mesh = ax.pcolormesh(across, up, values, cmap=cmap, vmin=0, vmax=1)
    mesh.set_rasterized(True)  # PDF viewers draw hairlines between vector cells.
    if min(values.shape) > 1 and (values < 0.5).any() and (values >= 0.5).any():
        line = ax.contour(b, c0, values, levels=[0.5], colors=style.BLACK, linewidths=1.5)
        # On a coarse grid the line runs between two dark cells.
        line.set_path_effects([withStroke(linewidth=3, foreground="white")])
    if len(b) == 1:
        ax.set_xticks(b)
    if len(c0) == 1:
        ax.set_yticks(c0)
    ax.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
    ax.set_xlabel(style.B_LABEL)
    ax.set_ylabel(style.C0_LABEL)
    return mesh


def _cell_edges(axis: Axis, values: NDArray[np.float64], lone_width: float) -> NDArray[np.float64]:
    """Borders halfway between the grid's values, as they lie on the axis."""
    scale = axis.get_transform()
    centres = scale.transform(values.astype(np.float64))
    if len(centres) == 1:
        edges = [centres[0] - lone_width / 2, centres[0] + lone_width / 2]
    else:
        middles = (centres[1:] + centres[:-1]) / 2
        edges = [2 * centres[0] - middles[0], *middles, 2 * centres[-1] - middles[-1]]
    return np.asarray(scale.inverted().transform(np.array(edges)))
