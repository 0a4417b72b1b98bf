"""Arguments that name their nodes, brought into the nodes' order."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence, Set

import numpy as np
from numpy.typing import NDArray

from .._support import arrays
from .._support.mistakes import message_of, named, warn, wrong_value

Index = Callable[[Hashable], int]


def as_text(labels: Sequence[Hashable]) -> NDArray[np.object_]:
    """The coordinate `label` of a result."""
    return np.array([str(label) for label in labels], dtype=object)


def indices(
    name: str, given: Collection[Hashable], labels: Sequence[Hashable], index: Index
) -> list[int]:
    """The nodes that the argument `name` names. A result's coordinate has the labels as text."""
    by_text: dict[Hashable, int] = {}

    def node(label: Hashable) -> int:
        try:
            return index(label)
        except ValueError as error:
            if isinstance(label, str) and not by_text:
                by_text.update({str(own): node for node, own in enumerate(labels)})
            if label in by_text:
                return by_text[label]
            raise wrong_value(f"{name}: " + message_of(error)) from None

    return [node(label) for label in given]


def group(name: str, value: object, labels: Sequence[Hashable], index: Index) -> NDArray[np.bool_]:
    """One boolean a node, from as many booleans or from a set of labels."""
    members = np.zeros(len(labels), dtype=bool)
    if isinstance(value, Set):
        members[indices(name, value, labels, index)] = True
        return members
    in_given_order = arrays.booleans(name, value, len(labels))
    if (given := arrays.labels_of(value)) is None:
        return in_given_order
    texts, own = list(map(str, given)), list(map(str, labels))
    counts_rows = given == list(range(len(labels)))
    if texts == own:
        return in_given_order
    # Labels that are not the nodes' only name the rows.
    if sorted(texts) != sorted(own):
        if not counts_rows and not set(texts).isdisjoint(own):
            absent = next(iter(Counter(own) - Counter(texts)))
            warn(
                named(name)
                + f" is read in the nodes' order, not by its labels, which leave out {absent!r}; "
                "correct them, or pass an array or a set of labels"
            )
        return in_given_order
    if counts_rows:
        warn(
            named(name)
            + " is read in the nodes' order, although its index 0, 1, ... could be their labels; "
            "pass an array, or a set of labels"
        )
        return in_given_order
    members[indices(name, given, labels, index)] = in_given_order
    return members
