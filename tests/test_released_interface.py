"""What was released stays: names, arguments, flags, JSON fields and the variables of results."""

from pathlib import Path

from interface import interface

RELEASED = set(Path(__file__).with_name("released-interface.txt").read_text().splitlines())


def test_nothing_released_has_disappeared():
    assert {line.split()[0] for line in RELEASED} == {"python", "flag", "json", "result"}
    assert sorted(RELEASED - interface()) == []
