"""A command that reports the library's errors and warnings in the command line's own terms."""

import errno
import os
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import pgr_rs as pgr

from .._reports.layout import command_line, is_windows
from .._support.mistakes import Mention, is_deliberate, message_of
from ._printing import note

#: What the library mentions beside the arguments that are flags, and our words for it.
_OUR_WORDS = {
    "path": "--output",  # readers name their file, so only writers say "path"
    "the path to load": "",
    "comes first": "is --edges",
    "embed": "pgr embed",
    "navigability()": "pgr route",
    "the run's network": "--edges and its routing, as given to pgr simulate or pgr recruit",
    "the network of simulate": "repeat the network flags of that run",
    "the network of recruit": "repeat the network flags of that advice",
}


def _cause(error: OSError) -> str:
    # Windows denies permission to open a folder as a file, which would send the user astray.
    denied = is_windows() and error.errno == errno.EACCES and error.filename
    if denied and Path(os.fsdecode(error.filename)).is_dir():
        return os.strerror(errno.EISDIR)
    return str(error.strerror)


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
                note(f"warning: {_flag(option)} takes one value, so only the last counts")
        return rest

    def invoke(self, ctx: click.Context) -> Any:
        def show(message: Warning | str, *_: object, **__: object) -> None:
            note(f"warning: {self.text(message) if isinstance(message, Warning) else message}")

        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.simplefilter("ignore", pgr.CaveatWarning)  # they open the summary instead
            warnings.showwarning = show
            try:
                return super().invoke(ctx)
            except Exception as error:
                if isinstance(error, OSError) and error.errno == errno.EPIPE:
                    raise  # the reader of our output has left, on which click ends quietly
                if is_deliberate(error) or isinstance(error, OSError | MemoryError):
                    raise click.ClickException(self.text(error)) from error
                raise

    def text(self, error: Exception) -> str:
        if isinstance(error, OSError) and error.strerror:
            where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
            return where + _cause(error)
        unsaid = "out of memory" if isinstance(error, MemoryError) else repr(error)
        return message_of(error).worded(self._as_typed) or unsaid

    def _as_typed(self, mention: Mention) -> str:
        flags = {each.name: _flag(each) for each in self.params if isinstance(each, click.Option)}
        if (flag := flags.get(mention.name)) is None:
            return _OUR_WORDS.get(mention.name, mention.in_python)
        if isinstance(mention.value, str):
            return command_line([flag, mention.value])
        return flag if mention.value else flag.replace("--", "--no-", 1)


def command(function: Callable[..., None]) -> Command:
    return click.command(cls=Command)(function)


def _flag(option: click.Option) -> str:
    return max(option.opts, key=len)
