"""The disc beside the time series, snapshot by snapshot."""

from __future__ import annotations

import os
from pathlib import Path
from typing import cast

import xarray as xr
from matplotlib.animation import AbstractMovieWriter, FFMpegWriter, FuncAnimation, PillowWriter
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from .._drawing import style
from .._drawing.colours import Colours, chosen
from .._drawing.inline import is_inline
from .._networks.network import Network
from .._results.parts import require, values_of
from .._support import checks
from .._support.atomic import atomic_path, check_writable
from .._support.limits import require_memory
from .._support.mistakes import named, wrong_value
from ._disc import resolve_network
from ._marks import FRAME, Disc
from ._scene import nodes_of, with_snapshots
from ._series import QUANTITIES, time_series

_SIZE = (9.6, 4.6)


class _Player(FuncAnimation):
    """An animation that a notebook plays without being asked to."""

    def _repr_html_(self) -> str:
        return super()._repr_html_() or self.to_jshtml()


def animate(
    run: xr.Dataset,
    path: str | os.PathLike[str] | None = None,
    *,
    realization: int | None = None,
    network: Network | None = None,
    links: bool | None = None,
    fps: float = 8,
    dpi: int = 100,
    colors: Colours | None = None,
) -> FuncAnimation:
    """Animate a run: the network beside the time series, one frame for each snapshot.

    Parameters
    ----------
    run : xarray.Dataset
        A result of `simulate` with snapshots.
    path : path, optional
        A ``.gif`` file to write, or an ``.mp4`` file, which needs the program ffmpeg.
        Without it the animation is only returned: a notebook shows it as a player, and
        elsewhere ``pyplot.show`` plays it.
    realization : int, optional
        By default the first.
    network : Network, optional
        The fixed network that the run was played on, for its links. See `disc`.
    links : bool, optional
        Whether to draw the links. By default they are drawn where they are known.
    fps : float
        Frames a second, up to 50.
    dpi : int
        Resolution; 100 gives 960 by 460 pixels.
    colors : mapping, optional
        Colours for ``"cooperator"``, ``"defector"``, ``"link"``, ``"boundary"``,
        ``"cooperation"`` and ``"success"``.

    Returns
    -------
    matplotlib.animation.FuncAnimation
    """
    run = require("run", with_snapshots("run", run), ("cooperation", "success"), "simulate")
    fps = checks.real("fps", fps, low=0.01, high=50)
    dpi = checks.integer("dpi", dpi, low=20, high=600)
    colours = chosen(colors, style.STRATEGIES | FRAME | QUANTITIES)
    rounds = sorted(values_of(run, "snapshot"))
    nodes = nodes_of(run, rounds[0], realization, None)
    output = None if path is None else (Path(path), _writer(Path(path), fps, dpi, len(rounds)))
    network = resolve_network(run, nodes, network, links)
    layout = nodes.layout(network)

    # Only a window needs pyplot, which would keep the figure alive, and in a notebook show a still.
    in_window = output is None and not is_inline()
    figure = style.new_figure(_SIZE) if in_window else Figure(_SIZE, layout="constrained")
    figure.set_dpi(dpi)
    left, right = figure.subplots(1, 2)
    drawn = Disc(left, nodes, layout, network, colours, links=links is not False)
    strategies = colours["cooperator"], colours["defector"]
    assert nodes.cooperators is not None
    drawn.split(nodes.cooperators, *strategies)
    style.legend_below(left, style.strategy_entries(colours) + drawn.entries)
    lines = {name: colours[name] for name in QUANTITIES}
    time_series(run, realization=nodes.realization, colors=lines, ax=right)
    cursor = right.axvline(rounds[0], color=style.BLACK, linewidth=1)
    # Laid out once: solving it for each frame is slow and makes the panels jitter.
    figure.draw_without_rendering()
    figure.set_layout_engine(None)

    def show(t: int) -> list[Artist]:
        cooperators = nodes_of(run, t, nodes.realization, None).cooperators
        assert cooperators is not None
        drawn.split(cooperators, *strategies)
        cursor.set_xdata([t, t])
        return [drawn.marks, cursor, left.set_title(f"$t$ = {t}")]

    kind = _Player if output is None else FuncAnimation
    animation = kind(figure, show, frames=rounds, interval=1000 / fps)
    if output is not None:
        with atomic_path(output[0]) as temporary:
            animation.save(temporary, writer=output[1], dpi=dpi)
    return animation


def _writer(path: Path, fps: float, dpi: int, frames: int) -> AbstractMovieWriter:
    """The writer for this file, once it is clear that writing can succeed."""
    suffix = path.suffix.lower()
    if suffix not in (".gif", ".mp4"):
        raise wrong_value(named("path") + f" must end in .gif or .mp4, got {str(path)!r}")
    check_writable(path)
    rate = cast(int, fps)  # The writers are annotated for integers, but take fractions.
    if suffix == ".gif":
        # Pillow holds every frame, in colour and again with a palette, until the end.
        require_memory(int(frames * 5 * _SIZE[0] * _SIZE[1] * dpi**2), f"a GIF of {frames} frames")
        return PillowWriter(fps=rate)
    if not FFMpegWriter.isAvailable():
        raise OSError(
            f"writing {str(path)!r} needs the program ffmpeg, which was not found; "
            "install it, or write a .gif file"
        )
    return FFMpegWriter(fps=rate, codec="h264")
