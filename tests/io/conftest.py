import pytest

from pgr_rs._support.mistakes import Message


@pytest.fixture(autouse=True)
def mentions_are_kept(monkeypatch):
    """The readers put messages together from many pieces. In an f-string, one would lose its
    mentions, and the command would show Python's spelling of an argument."""

    def formatted(message, style):
        assert all(isinstance(part, str) for part in message.parts), "join it with +"
        return format(str(message), style)

    monkeypatch.setattr(Message, "__format__", formatted)
