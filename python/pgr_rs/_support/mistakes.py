"""Errors and warnings that know which arguments they speak of.

Their text is a `Message`: a string as Python shows it, which also keeps its mentions of arguments,
so that the command can say `--columns id,r` for `columns=('id', 'r')`. Join messages with `+` or
`joined`, since an f-string keeps only the text. An error that holds a `Message` was raised on
purpose; the command takes any other for a fault of this package.
"""

import ast
import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, Self


class Mention(NamedTuple):
    """An argument, or anything else that the command calls by another name."""

    name: str
    in_python: str
    #: The value as one would type it. True stands for the name alone.
    value: str | bool = True


class Message(str):
    """Plain text and mentions. Plain text, which may be the user's own, is never rewritten."""

    parts: tuple[str | Mention, ...]

    def __new__(cls, *pieces: str | Mention) -> Self:
        parts = tuple(
            part
            for piece in pieces
            for part in (piece.parts if isinstance(piece, Message) else [piece])
        )
        texts = (part if isinstance(part, str) else part.in_python for part in parts)
        message = super().__new__(cls, "".join(texts))
        message.parts = parts
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    def worded(self, word: Callable[[Mention], str]) -> str:
        return "".join(part if isinstance(part, str) else word(part) for part in self.parts)


def named(name: str, in_python: str | None = None) -> Message:
    """A mention of a name. One that is a message already stays as it is."""
    return name if isinstance(name, Message) else Message(Mention(name, in_python or name))


def keyword(name: str, value: object, style: str = "") -> Message:
    """A mention of `name=value`. The value is shown by `repr`, or in a format such as "g"."""
    shown = format(value, style) if style else repr(value)
    return Message(Mention(name, f"{name}={shown}", shown if style else _as_typed(value)))


def marked(literal: str) -> Message:
    """Fixed text with its mentions in backticks, as in "pass `header=True` or `columns=...`"."""
    pieces = literal.split("`")
    return Message(*(_mention(piece) if at % 2 else piece for at, piece in enumerate(pieces)))


def _mention(code: str) -> Mention:
    name, _, value = code.partition("=")
    return Mention(name, code, True if value in ("", "...") else _as_typed(ast.literal_eval(value)))


def _as_typed(value: object) -> str | bool:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    return value if isinstance(value, bool) else str(value)


def joined(separator: str, messages: Iterable[str]) -> Message:
    """`separator.join(messages)`, with their mentions."""
    return Message(*[piece for message in messages for piece in (separator, message)][1:])


def wrong_value(message: str) -> ValueError:
    return ValueError(Message(message))


def wrong_type(message: str) -> TypeError:
    return TypeError(Message(message))


def from_engine(argument: str | None, problem: str) -> Exception:
    """What the engine raises when it refuses an input."""
    return wrong_value(problem if argument is None else named(argument) + f" {problem}")


def is_deliberate(error: BaseException) -> bool:
    return bool(error.args) and isinstance(error.args[0], Message)


def message_of(error: BaseException) -> Message:
    """The text of any error or warning, with its mentions if it has some."""
    return Message(error.args[0] if is_deliberate(error) else str(error))


@contextmanager
def prefixed(prefix: str) -> Iterator[None]:
    """Says where a mistake in the block lies, such as in which item of an argument."""
    try:
        yield
    except (TypeError, ValueError) as error:
        if is_deliberate(error):
            error.args = (prefix + message_of(error),)
        raise


def warn(message: str, category: type[UserWarning] = UserWarning) -> None:
    """Warns at the first line outside this package, wherever in it the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("pgr_rs."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
