"""`--scheduler`: the Dask cluster on which a command plays."""

import importlib.util
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

flag = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster of this scheduler."
)


@contextmanager
def client(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    if not address.strip():  # as from an unset shell variable
        raise click.UsageError("--scheduler is empty; give an address such as tcp://host:8786")
    if importlib.util.find_spec("distributed") is None:
        raise click.ClickException(
            "--scheduler needs Dask; in a clone of pgr-rs, run: pip install '.[cluster]'"
        )
    import distributed

    try:
        connected = distributed.Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise click.ClickException(f"--scheduler {address} cannot be reached: {error}") from error
    with connected:
        yield connected
