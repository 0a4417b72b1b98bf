"""The command `pgr`.

Its modules reach the library through the lazy names of `pgr_rs`, or import it inside a function,
so that `--help` waits for neither NumPy nor xarray.
"""

import signal
from collections.abc import Sequence

from . import _signals

#: Shells report a command that a signal stopped by this plus the signal's number.
_STOPPED = 128


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    received: list[int] = []
    try:
        with _signals.interrupting(received):
            from ._app import run  # here, so that Ctrl-C is quiet during the imports too

            return run(arguments)
    except KeyboardInterrupt:
        return _STOPPED + (received[0] if received else signal.SIGINT)
