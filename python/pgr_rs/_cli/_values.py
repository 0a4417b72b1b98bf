"""How paths, lists and ranges are written on the command line.

A mistake is a `BadParameter`: older releases of click drop the message of a `ValueError`.
"""

import math
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from pathlib import Path

import click

_MOST_VALUES = 100_000


def path(text: str | Path) -> Path:
    if text == "":
        raise click.BadParameter("the name is empty")
    try:
        return Path(text).expanduser()  # the shell leaves the ~ of --edges=~/links.txt
    except RuntimeError:  # no such user, so the ~ is part of the name
        return Path(text).absolute()


def words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


def columns(text: str) -> list[int | str]:
    return [int(word) if word.isdecimal() else word for word in words(text)]


def delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def pairs(text: str) -> int | str:
    if text != "all" and not text.isdecimal():
        raise click.BadParameter(f"{text!r} is neither a whole number nor 'all'")
    return text if text == "all" else int(text)


def numbers(text: str) -> list[float]:
    """`10,20,30`, `2:40:2` (which includes 40), or both joined by commas."""
    return [float(value) for value in _expand(text)]


def integers(text: str) -> list[int]:
    values = _expand(text)
    if any(value.denominator != 1 for value in values):
        raise click.BadParameter(f"{text!r} must give whole numbers")
    return [int(value) for value in values]


def _expand(text: str) -> list[Fraction]:
    # Exact fractions, so that 0.1:0.3:0.1 ends on the very number that 0.3 means.
    values: list[Fraction] = []
    for item in words(text):
        parts = [_number(part, text) for part in item.split(":")]
        if len(parts) > 3:
            raise click.BadParameter(f"{item!r} is not a range; write start:stop:step, as 2:40:2")
        start = parts[0]
        stop = parts[1] if len(parts) > 1 else start
        step = parts[2] if len(parts) > 2 else Fraction(1)
        if len(parts) == 2 and (stop - start).denominator != 1:
            raise click.BadParameter(f"the range {item!r} needs a step, as in 0.1:0.9:0.1")
        if step == 0 or (stop - start) / step < 0:
            raise click.BadParameter(f"the step of {item!r} does not lead from start to stop")
        count = (stop - start) // step + 1
        if count == 1 and start != stop:
            raise click.BadParameter(f"the step of {item!r} passes its stop; write start:stop:step")
        if len(values) + count > _MOST_VALUES:
            raise click.BadParameter(f"{item!r} passes the limit of {_MOST_VALUES:,} values")
        values += (start + index * step for index in range(count))
    return values


def _number(part: str, text: str) -> Fraction:
    try:
        number = Decimal(part)
        if math.isfinite(number):
            return Fraction(number) if float(number) else Fraction(0)
    except (InvalidOperation, ValueError):
        pass
    raise click.BadParameter(
        f"{part!r} in {text!r} is not a finite number; write 10,20,30 or start:stop:step"
    )


def varied(text: str) -> tuple[str, list[object]]:
    """`mutation=0,0.001` or `update=imitate,best_response`, as a field and its values."""
    name, equals, listed = text.partition("=")
    if not (equals and name.strip() and listed.strip()):
        raise click.BadParameter(f"{text!r} is not FIELD=LIST, as mutation=0,0.001 is")
    constants = {"none": None, "true": True, "false": False}
    values: list[object] = []
    for word in words(listed):
        if word[:1].isalpha():
            values.append(constants.get(word.lower(), word))
        else:
            values += (int(v) if v.denominator == 1 else float(v) for v in _expand(word))
    return name.strip().replace("-", "_"), values
