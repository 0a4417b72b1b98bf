"""In a notebook, each figure once.

Matplotlib's inline backend shows every open figure when a cell ends, and IPython shows the cell's
value. A figure that is that value would be shown twice.
"""

from __future__ import annotations

from functools import partial

import matplotlib
from matplotlib.figure import Figure

from .._support import display


def is_inline() -> bool:
    backend = matplotlib.get_backend()
    return backend in ("inline", "module://matplotlib_inline.backend_inline")


def show_once(figure: Figure) -> None:
    """Make this figure leave pyplot when it is shown as a cell's value."""
    # A partial, unlike a closure, can be pickled.
    vars(figure)["_repr_mimebundle_"] = partial(_close_if_value, figure)


def _close_if_value(figure: Figure, **_: object) -> dict[str, str]:
    """Offers no picture of its own, so IPython goes on to make the usual one."""
    from matplotlib import pyplot

    # While the value is shown, IPython's hook is active, and a kernel's holds a message instead.
    hook = getattr(display.shell(), "displayhook", None)
    if is_inline() and hook and (hook.is_active or getattr(hook, "msg", None)):
        pyplot.close(figure)
    return {}
