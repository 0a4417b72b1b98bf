"""Arguments that name their nodes, brought into the nodes' order."""

import os
import reprlib
from collections import Counter
from collections.abc import Collection, Hashable, Sequence, Set
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support import arrays
from .._support.mistakes import named, prefixed, warn, wrong_type, wrong_value
from .._support.wording import counted
from .annotations import Annotations

#: In place of the index of a node that the source has, but the network does not.
LEFT_OUT = -1


def as_text(labels: Sequence[Hashable]) -> NDArray[np.object_]:
    """The coordinate `label` of a result."""
    return np.array([str(label) for label in labels], dtype=object)


class Directory:
    """Finds nodes by label, or else by a name that only one of them has."""

    def __init__(self, labels: Sequence[Hashable], annotations: Annotations) -> None:
        self.labels, self._annotations = labels, annotations

    @cached_property
    def _by_label(self) -> dict[Hashable, int]:
        left_out = {label: LEFT_OUT for label, _ in self._annotations.left_out}
        return left_out | {label: index for index, label in enumerate(self.labels)}

    @cached_property
    def _by_text(self) -> dict[Hashable, int]:
        """Files and results have each label as text, also one that is a number."""
        return {str(label): index for label, index in self._by_label.items()}

    @cached_property
    def _by_name(self) -> dict[Hashable, list[int]]:
        found: dict[Hashable, list[int]] = {}
        for index, name in enumerate(self._annotations.names or ()):
            found.setdefault(name, []).append(index)
        return {name: [LEFT_OUT] for _, name in self._annotations.left_out} | found

    def spellings(self) -> tuple[dict[str, str], dict[str, list[str]]]:
        """For files: the label, as text, that each text means, and the labels of shared names."""
        texts, names = list(map(str, self.labels)), self._annotations.names or ()
        meant = {text: text for text in texts}
        for label, _ in self._annotations.left_out:
            meant.setdefault(str(label), str(label))
        shared = {}
        for name in dict.fromkeys(names):
            owners = [texts[node] for node in self._by_name[name]]
            if name not in meant and len(owners) > 1:
                shared[name] = owners
            meant.setdefault(name, name if name in shared else owners[0])
        for name, text in zip(names, texts, strict=False):
            if len(self._by_name[name]) > 1 or meant[name] != text:
                meant.setdefault(f"{name} ({text})", text)  # as `shown` gives it
        for label, name in self._annotations.left_out:
            meant.setdefault(name, str(label))
        # The names come first, since an error quotes the first few.
        return {name: meant[name] for name in names} | meant, shared

    def find(self, given: Hashable) -> int:
        """A node's index, or `LEFT_OUT`."""
        try:
            if given in self._by_label:
                return self._by_label[given]
        except (TypeError, ValueError):  # it has no hash
            raise wrong_type(
                named("label") + f" must be one node's name, got {reprlib.repr(given)}"
            ) from None
        if given in self._by_text:
            return self._by_text[given]
        if given not in self._by_name:
            known = f"the labels begin {', '.join(map(repr, self.labels[:3]))}"
            if names := self._annotations.names:
                known = f"the names begin {', '.join(map(repr, names[:3]))}, and {known}"
            raise wrong_value(f"label {given!r} names no node; {known}")
        first, *others = self._by_name[given]
        if others:
            labels = reprlib.repr([self.labels[node] for node in self._by_name[given]])
            raise wrong_value(
                f"the name {given!r} belongs to {1 + len(others)} nodes; give one of their "
                f"labels, {labels}"
            )
        return first

    def indices(self, name: str, given: Collection[Hashable]) -> NDArray[np.int64]:
        """The nodes that the argument `name` names. It warns of those that are `LEFT_OUT`."""
        with prefixed(named(name) + ": "):
            found = np.array([self.find(each) for each in given], dtype=np.int64)
        if skipped := {each for each, node in zip(given, found, strict=True) if node == LEFT_OUT}:
            warn(
                named(name)
                + f" names {counted(len(skipped), 'node')} that the network leaves out, such as "
                f"{min(skipped, key=str)!r}; only its other nodes count"
            )
        return found

    def shown(self, node: int) -> str:
        """What people call a node, with its label if that alone tells it from another."""
        label, names = str(self.labels[node]), self._annotations.names
        if names is None or names[node] == label:
            return label
        is_clear = len(self._by_name[names[node]]) == 1 and names[node] not in self._by_text
        return names[node] if is_clear else f"{names[node]} ({label})"


def listed_labels(name: str, value: Any) -> Collection[Hashable] | None:
    """The labels of a group, unless it may be booleans. A list of numbers may be indices too."""
    if isinstance(value, Set):
        return value
    if isinstance(value, str | os.PathLike):
        raise wrong_type(
            named(name) + f" must be a list or set of nodes, got {reprlib.repr(value)}; "
            "read_nodes reads one from a file"
        )
    if getattr(getattr(value, "dtype", None), "kind", "b") in "OUT" and np.ndim(value) == 1:
        value = np.asarray(value).tolist()
    if not isinstance(value, list | tuple):
        return None
    kinds = set(map(type, value))
    has_labels = any(issubclass(kind, str | tuple) for kind in kinds) or not value
    fits = all(issubclass(kind, Hashable) and kind not in (bool, np.bool_) for kind in kinds)
    return value if has_labels and fits else None


def group(name: str, value: object, directory: Directory) -> NDArray[np.bool_]:
    """One boolean a node, from as many booleans or from labels."""
    labels = directory.labels
    members = np.zeros(len(labels), dtype=bool)
    if (listed := listed_labels(name, value)) is not None:
        nodes = directory.indices(name, listed)
        members[nodes[nodes != LEFT_OUT]] = True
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
    members[directory.indices(name, given)] = in_given_order
    return members
