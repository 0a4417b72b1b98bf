"""`sweep(vary=...)`: fields of the rules or of the model, as dimensions."""

import dataclasses
import fractions
import itertools
import math
import numbers
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._game import rulebook
from .._game.rules import TABLE, Rules
from .._networks.h2 import H2
from .._networks.network import Network
from .._support.mistakes import named, wrong_type, wrong_value
from .axes import as_sequence, axis

MODEL_FIELDS = tuple(field.name for field in dataclasses.fields(H2))
RULE_FIELDS = tuple(name for name, rule in TABLE.items() if rule.kind != "group")

Varied = dict[str, tuple[Any, ...]]


def listed(vary: object, networks: Sequence[H2 | Network]) -> dict[str, Sequence[object]]:
    """Each field's values, not yet checked or expanded."""
    if not isinstance(vary, Mapping | None):
        raise wrong_type(
            named("vary")
            + " must map fields to lists of values, as {'mutation': [0, 0.001]} does, got "
            f"{reprlib.repr(vary)}"
        )
    for name in vary or {}:
        if name in MODEL_FIELDS and not all(isinstance(each, H2) for each in networks):
            raise wrong_value(
                named("vary") + f" has {name!r}, a field of H2, but network is a fixed Network"
            )
        if name not in (*RULE_FIELDS, *MODEL_FIELDS):
            raise wrong_value(
                named("vary")
                + f" has {name!r}, but the fields that can vary are {', '.join(RULE_FIELDS)}, "
                f"and for an H2 {', '.join(MODEL_FIELDS)}"
            )
    return {name: as_sequence(f"vary[{name!r}]", values) for name, values in (vary or {}).items()}


def checked(name: str, values: Sequence[object]) -> tuple[Any, ...]:
    where = f"vary[{name!r}]"
    return axis(where, values, lambda value: single(name, value, where))


def single(name: str, value: object, where: str) -> object:
    """One value of a field, from the list that a message calls `where`."""
    value = value.item() if isinstance(value, np.generic) else value
    if not isinstance(value, numbers.Number | str | None):
        raise wrong_type(f"{where} must list single values, got {reprlib.repr(value)}")
    if name == "fee" and value != value:  # NaN, as the coordinate has it
        value = None
    if isinstance(value, fractions.Fraction):  # which JSON could not record
        value = float(value)
    # A model's fields are checked together, when the models are made.
    return getattr(Rules(**{name: value}), name) if name in TABLE else value  # type: ignore[arg-type]


def variants(
    varied: Varied, network: H2 | Network, rules: Rules
) -> Iterator[tuple[H2 | Network, Rules]]:
    """Every combination, with the last field changing fastest."""
    for values in itertools.product(*varied.values()):
        yield variant(dict(zip(varied, values, strict=True)), network, rules)


def variant(
    changes: Mapping[str, Any], network: H2 | Network, rules: Rules
) -> tuple[H2 | Network, Rules]:
    """The model and the fitted rules with these values."""
    of_model = {name: value for name, value in changes.items() if name in MODEL_FIELDS}
    of_rules = {name: value for name, value in changes.items() if name in TABLE}
    model = dataclasses.replace(network, **of_model) if of_model else network  # type: ignore[type-var]
    changed = rulebook.fitted(dataclasses.replace(rules, **of_rules), model)
    # Checking has copied the values by node, which thousands of variants had better share.
    for name in rulebook.by_node(rules).keys() - of_rules.keys():
        object.__setattr__(changed, name, getattr(rules, name))
    return model, changed


def coordinate(name: str, values: Sequence[Any]) -> list[Any]:
    """A file keeps numbers or words, but not None."""
    missing = "equal" if name in TABLE and TABLE[name].kind in ("weights", "demand") else math.nan
    return [missing if value is None else value for value in values]
