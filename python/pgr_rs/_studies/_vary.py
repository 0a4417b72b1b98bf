"""`sweep(vary=...)`: fields of the rules or of the model, as dimensions."""

import dataclasses
import itertools
import math
import numbers
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._game.rules import TABLE, Rules
from .._networks.h2 import H2
from .._networks.network import Network
from .._support.mistakes import named, wrong_type, wrong_value
from .axes import as_sequence, axis

_MODEL_FIELDS = tuple(field.name for field in dataclasses.fields(H2))

Varied = dict[str, tuple[Any, ...]]


def listed(vary: object, networks: Sequence[H2 | Network]) -> dict[str, Sequence[object]]:
    """Each field's values, not yet checked or expanded."""
    if not isinstance(vary, Mapping | None):
        raise wrong_type(
            named("vary")
            + " must map fields to lists of values, as {'mutation': [0, 0.001]} does, got "
            f"{reprlib.repr(vary)}"
        )
    fields = [name for name, rule in TABLE.items() if rule.kind != "group"]
    for name in vary or {}:
        if name in _MODEL_FIELDS and not all(isinstance(each, H2) for each in networks):
            raise wrong_value(
                named("vary") + f" has {name!r}, a field of H2, but network is a fixed Network"
            )
        if name not in (*fields, *_MODEL_FIELDS):
            raise wrong_value(
                named("vary")
                + f" has {name!r}, but the fields that can vary are {', '.join(fields)}, and for "
                f"an H2 {', '.join(_MODEL_FIELDS)}"
            )
    return {name: as_sequence(f"vary[{name!r}]", values) for name, values in (vary or {}).items()}


def checked(name: str, values: Sequence[object]) -> tuple[Any, ...]:
    def check(value: object) -> object:
        value = value.item() if isinstance(value, np.generic) else value
        if name == "fee" and value != value:  # NaN, as the coordinate has it
            value = None
        if not isinstance(value, numbers.Number | str | None):
            raise wrong_type(f"vary[{name!r}] must list single values, got {reprlib.repr(value)}")
        # A model's fields are checked together, when the models are made.
        return getattr(Rules(**{name: value}), name) if name in TABLE else value  # type: ignore[arg-type]

    return axis(f"vary[{name!r}]", values, check)


def variants(
    varied: Varied, network: H2 | Network, rules: Rules
) -> Iterator[tuple[H2 | Network, Rules]]:
    """Every combination, with the last field changing fastest."""
    for values in itertools.product(*varied.values()):
        changes = dict(zip(varied, values, strict=True))
        of_model = {name: changes.pop(name) for name in _MODEL_FIELDS if name in changes}
        model = dataclasses.replace(network, **of_model) if of_model else network  # type: ignore[type-var]
        yield model, dataclasses.replace(rules, **changes) if changes else rules


def coordinate(name: str, values: Sequence[Any]) -> list[Any]:
    """A file keeps numbers or words, but not None."""
    missing = "equal" if name in TABLE and TABLE[name].kind in ("weights", "demand") else math.nan
    return [missing if value is None else value for value in values]
