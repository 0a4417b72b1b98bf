"""The command `pgr`.

Its modules reach the library through the lazy names of `pgr_rs`, or import it inside a function,
so that `--help` waits for neither NumPy nor xarray.
"""

from collections.abc import Sequence

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        from ._app import run  # here, so that Ctrl-C is quiet during the imports too

        return run(arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED
