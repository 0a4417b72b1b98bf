"""Ctrl-C and the other requests to stop end a command in good order, and wait while it saves."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

# SIGBREAK is Ctrl-Break on Windows, which has no SIGHUP.
_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_STOPS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]


@contextmanager
def interrupting(received: list[int]) -> Iterator[None]:
    """In the block each of them acts as Ctrl-C does, and is added to `received`."""

    def interrupt(number: int, _: object) -> None:
        received.append(number)
        raise KeyboardInterrupt

    with _handled_by(interrupt):
        yield


@contextmanager
def held_back() -> Iterator[None]:
    """They take effect only after the block."""
    waiting: list[int] = []
    try:
        with _handled_by(lambda number, _: waiting.append(number)):
            yield
    finally:
        if waiting:
            signal.raise_signal(waiting[0])


@contextmanager
def _handled_by(handler: Callable[[int, Any], None]) -> Iterator[None]:
    before = {}
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        # One that is ignored, as under nohup, stays so.
        stops = [each for each in _STOPS if signal.getsignal(each) not in (signal.SIG_IGN, None)]
        before = {each: signal.signal(each, handler) for each in stops}
    try:
        yield
    finally:
        for each, earlier in before.items():
            signal.signal(each, earlier)
