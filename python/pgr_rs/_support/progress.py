"""The progress bar: in a notebook under the cell, and elsewhere on standard error."""

import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

from . import checks, display

_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
# The bar counts whole ticks, because a sum of fractions would end just short of it or past it.
_TICKS = 10**9
#: Seconds between two updates of a notebook's bar, each of which is a message to the browser.
_PAUSE = 0.2
_STYLE = "width: 14em; vertical-align: middle"


@contextmanager
def progress_bar(
    progress: bool | None, *, total: float, label: str
) -> Iterator[Callable[[float], None]]:
    """Yields the function that moves the bar on.

    With `progress=None` the bar appears only on a terminal or in a notebook, after a second.
    """
    # A forked worker inherits the notebook's shell, but has no cell of its own.
    in_notebook = hasattr(display.shell(), "kernel") and multiprocessing.parent_process() is None
    is_watched = in_notebook or (sys.stderr is not None and sys.stderr.isatty())
    if not (is_watched if progress is None else checks.flag("progress", progress)):
        yield lambda _: None
        return
    done = 0.0
    with (_in_cell if in_notebook else _as_text)(label, 1.0 if progress is None else 0.0) as move:

        def advance(amount: float) -> None:
            nonlocal done
            done += amount
            move(round(_TICKS * done / total) if done < total else _TICKS)

        yield advance


@contextmanager
def _as_text(label: str, delay: float) -> Iterator[Callable[[int], object]]:
    from tqdm import tqdm

    with tqdm(total=_TICKS, desc=label, delay=delay, bar_format=_FORMAT, miniters=0) as bar:
        yield lambda ticks: bar.update(ticks - bar.n)


@contextmanager
def _in_cell(label: str, delay: float) -> Iterator[Callable[[int], object]]:
    """Plain HTML. The notebook bar of tqdm needs ipywidgets, and is blank in a saved notebook."""
    from IPython.display import DisplayHandle
    from tqdm import tqdm

    handle: Any = DisplayHandle()  # type: ignore[no-untyped-call]
    start = time.monotonic()
    reached, due, is_shown = 0, start + delay, False

    def show(state: str) -> None:
        nonlocal is_shown
        bar = f'<progress value="{reached}" max="{_TICKS}" style="{_STYLE}"></progress>'
        bundle = {"text/plain": f"{label}: {state}", "text/html": f"{escape(label)} {bar} {state}"}
        (handle.update if is_shown else handle.display)(bundle, raw=True)
        is_shown = True

    def elapsed(factor: float = 1) -> str:
        return str(tqdm.format_interval(factor * (time.monotonic() - start)))

    def move(ticks: int) -> None:
        nonlocal reached, due
        reached = ticks
        if time.monotonic() >= due:
            left = f", about {elapsed(_TICKS / ticks - 1)} left" if ticks else ""
            show(f"{100 * ticks // _TICKS}%{left}")
            due = time.monotonic() + _PAUSE

    move(0)
    outcome = "stopped after"
    try:
        yield move
        reached, outcome = _TICKS, "done in"
    finally:
        if is_shown:
            show(f"{outcome} {elapsed()}")
