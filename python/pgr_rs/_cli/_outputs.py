"""Output files: checked before the work, and never written over an input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pgr_rs as pgr

from .._support.atomic import atomic_path, check_writable, is_same_file
from .._support.mistakes import wrong_value
from . import _signals
from ._printing import note

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

RESULT = (".nc", ".csv")
FIGURE = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps", ".tif", ".tiff")
ANIMATION = (".gif", ".mp4")


def check(
    path: Path | None,
    inputs: Mapping[str, Path | None],
    suffixes: Sequence[str] = (),
    flag: str = "--output",
) -> None:
    if path is None:
        return
    for name, other in inputs.items():
        if other is not None and is_same_file(path, other):
            raise wrong_value(f"{flag} {path} would overwrite {name}; choose another name")
    if suffixes and path.suffix.lower() not in suffixes:
        listed = f"{', '.join(suffixes[:-1])} or {suffixes[-1]}"
        raise wrong_value(f"{flag} must end in {listed}, got {str(path)!r}")
    check_writable(path)


def check_map(path: Path | None, inputs: Mapping[str, Path | None]) -> None:
    from .._io.write import output_kinds

    check(path, inputs, flag="--output-map")
    if path is not None:
        if path.suffix.lower() in (".csv", ".tsv"):
            raise wrong_value("--output-map holds links and coordinates; use .txt or .graphml")
        output_kinds(str(path), None)


def save_map(network: pgr.Network, path: Path | None) -> None:
    if path is not None:
        pgr.write_network(network, path)
        note(f"wrote {path}")


def save_result(result: xr.Dataset, path: Path | None) -> None:
    if path is not None:
        with _signals.held_back():
            pgr.save(result, path)
        note(f"wrote {path}")


def draw_without_a_screen() -> None:
    import matplotlib

    matplotlib.use("agg")


def save_figure(drawn: Axes | Figure, path: Path, dpi: int | None = None) -> None:
    from matplotlib import pyplot

    figure = drawn.get_figure(root=True)
    assert figure is not None
    try:
        with atomic_path(path) as temporary:
            figure.savefig(temporary, format=path.suffix[1:].lower(), dpi=dpi or 200)
    finally:
        pyplot.close(figure)
