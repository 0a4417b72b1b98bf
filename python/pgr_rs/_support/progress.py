"""The progress bar, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import checks

_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
# The bar counts whole ticks, because a sum of fractions would end just short of it or past it.
_TICKS = 10**9


def _watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def progress_bar(
    progress: bool | None, *, total: float, label: str
) -> Iterator[Callable[[float], None]]:
    """Yields the function that moves the bar on.

    With `progress=None` the bar appears only on a terminal or in a notebook, after a second.
    """
    if not (_watched() if progress is None else checks.flag("progress", progress)):
        yield lambda _: None
        return
    from tqdm import tqdm

    delay = 1.0 if progress is None else 0.0
    done = 0.0
    with tqdm(total=_TICKS, desc=label, delay=delay, bar_format=_FORMAT, miniters=0) as bar:

        def advance(amount: float) -> None:
            nonlocal done
            done += amount
            bar.update((round(_TICKS * done / total) if done < total else _TICKS) - bar.n)

        yield advance
