"""Finds the names, places and gateways among a graph's node attributes."""

import contextlib
import re
import reprlib
from collections.abc import Hashable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from .._networks.annotations import Annotations
from .._support.arrays import Floats, read_only
from .._support.mistakes import named, wrong_type
from .attributes import Attribute, NotANumber, attribute, number
from .column_names import plain

_NAMES = ("hostname", "nodeinfohostname", "name", "label", "alias")
_WITHIN = ("", "location", "position", "geo", "coordinates")
_LATITUDES = [outer + name for outer in _WITHIN for name in ("latitude", "lat")]
_LONGITUDES = [outer + name for outer in _WITHIN for name in ("longitude", "lon", "lng", "long")]
_GATEWAYS = ("isgateway", "flagsgateway", "gateway")
_TRUTH = {"true": True, "yes": True, "1": True, "1.0": True, "false": False, "no": False}
_TRUTH |= dict.fromkeys(("0", "0.0", "", "none", "nan"), False)
# Control characters, halves of a character, and marks that turn the direction of writing.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+"
)


def annotations_of(attributes: Mapping[str, Attribute], labels: Sequence[Hashable]) -> Annotations:
    """From the attributes that usually hold each. Values that make no sense count as unknown."""
    names = (_names(each.values(), labels, str) for each in _called(_NAMES, attributes))
    flags = (_flags(each.values()) for each in _called(_GATEWAYS, attributes))
    places = stated_places(attributes)
    return Annotations(
        next(filter(None, names), None),
        None if places is None else on_earth(places),
        next((read_only(each) for each in flags if each.any()), None),
    )


def chosen_names(
    name: str, attributes: Mapping[str, Attribute], labels: Sequence[Hashable]
) -> tuple[str, ...] | None:
    """The names in the attribute that the argument `names` gives."""
    if not isinstance(name, str):
        raise wrong_type(named("names") + f" must name a node attribute, got {reprlib.repr(name)}")
    return _names(attribute("names", name, "node", attributes).values(), labels, object)


def stated_places(attributes: Mapping[str, Attribute]) -> Floats | None:
    """The latitudes and longitudes as they are given, and NaN where one is no number."""
    both = [_called(names, attributes) for names in (_LATITUDES, _LONGITUDES)]
    if not all(both):
        return None
    places = np.full((len(both[0][0].values()), 2), np.nan)
    for column, found in enumerate(both):
        for each in reversed(found):
            for node, value in enumerate(each.values()):
                with contextlib.suppress(NotANumber):
                    if value is not None:
                        places[node, column] = number(node, value)
    return places


def on_earth(places: Floats) -> Floats | None:
    """With NaN for those out of range, and for 0, 0, which devices send when they have none."""
    is_known = (np.abs(places) <= (90, 180)).all(axis=1) & places.any(axis=1)
    return (
        read_only(np.where(np.reshape(is_known, (-1, 1)), places, np.nan))
        if is_known.any()
        else None
    )


def _called(names: Sequence[str], attributes: Mapping[str, Attribute]) -> list[Attribute]:
    own = {plain(name): name for name in attributes}
    return [attributes[own[name]] for name in names if name in own]


def _names(
    values: Sequence[object], labels: Sequence[Hashable], kind: type
) -> tuple[str, ...] | None:
    """A node without a value of this kind keeps its label. None if all do."""
    texts = [
        _UNPRINTABLE.sub(" ", str(value)).strip()
        if value is not None and isinstance(value, kind) and str(value) != str(label)
        else ""
        for value, label in zip(values, labels, strict=True)
    ]
    names = tuple(text or str(label) for text, label in zip(texts, labels, strict=True))
    return None if names == tuple(map(str, labels)) else names


def _flags(values: Sequence[object]) -> NDArray[np.bool_]:
    """All false unless every value is a yes or a no: Meshviewer's "gateway" is a node's id."""
    flags = [_TRUTH.get(str(value).strip().lower()) for value in values]
    return np.array(flags if None not in flags else [False] * len(flags), dtype=bool)


def has_longitude_first(names: Sequence[object]) -> bool:
    """Whether two attributes or columns are called longitude and latitude, in that order."""
    return len(names) == 2 and (
        plain(str(names[0])) in _LONGITUDES or plain(str(names[1])) in _LATITUDES
    )
