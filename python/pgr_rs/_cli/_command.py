"""A command that reports the library's errors and warnings in the command line's own terms."""

import errno
import os
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ._printing import note
from ._wording import reword


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = list(args)
        given = self.make_parser(ctx).parse_args(list(args))[2]
        rest = super().parse_args(ctx, args)
        for option, count in Counter(given).items():
            if (
                count > 1
                and isinstance(option, click.Option)
                and not (option.multiple or option.is_flag)
            ):
                note(
                    f"warning: {max(option.opts, key=len)} takes one value, so only the last counts"
                )
        return rest

    def invoke(self, ctx: click.Context) -> Any:
        flags = {
            option.name: max(option.opts, key=len)
            for option in self.params
            if isinstance(option, click.Option) and option.name
        }
        flags["path"] = "--output"  # readers name their file, so only writers say "path"
        paths = [str(value) for value in ctx.params.values() if isinstance(value, Path)]

        def show(message: Warning | str, *_: object, **__: object) -> None:
            note(f"warning: {reword(str(message), flags, paths)}")

        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = show
            try:
                return super().invoke(ctx)
            except (ValueError, TypeError, OSError, MemoryError) as error:
                if isinstance(error, OSError) and error.errno == errno.EPIPE:
                    raise  # the reader of our output has left, on which click ends quietly
                raise click.ClickException(reword(_text(error), flags, paths)) from error


def command(function: Callable[..., None]) -> Command:
    return click.command(cls=Command)(function)


def _text(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        return where + error.strerror
    return str(error) or ("out of memory" if isinstance(error, MemoryError) else repr(error))
