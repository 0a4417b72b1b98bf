"""Checks of the fields of `Rules`. Each value comes back in a form that is frozen and hashable."""

import itertools
import numbers
import os
import reprlib
import sys
from collections.abc import Hashable, Iterator, Mapping
from pathlib import PurePath
from typing import Any

import numpy as np

from .. import _core
from .._networks.by_label import listed_labels
from .._networks.demand import Demand
from .._support import arrays, checks, limits
from .._support.mistakes import named, wrong_type, wrong_value

_READERS = {"demand": "read_demand", "weights": "read_node_values", "cost": "read_node_values"}


class ByLabel(Mapping[Hashable, float]):
    """Numbers by label that cannot change."""

    def __init__(self, values: Mapping[Hashable, float]) -> None:
        self._values = dict(values)

    def __getitem__(self, label: Hashable) -> float:
        return self._values[label]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


def checked(name: str, value: object, kind: str, choices: tuple[str, ...]) -> object:
    if kind in _READERS and _is_file_name(value):
        raise wrong_value(
            named(name) + f" takes no file's name, got {str(value)!r}; pass what "
            f"{_READERS[kind]} reads from the file"
        )
    match kind:
        case "optional amount" | "weights" | "group" | "demand" if value is None:
            return None
        case "amount" | "optional amount":
            return _amount(name, value)
        case "rate":
            return checks.real(name, value, above=0, high=_core.MAX_MESSAGES)
        case "chance":
            return checks.real(name, value, low=0, high=1)
        case "rounds":
            return checks.integer(name, value, high=limits.MAX_ROUNDS)
        case "choice":
            return checks.choice(name, value, choices)
        case "weights":
            return _weights(name, value)
        case "demand":
            return _demand(name, value)
        case "cost":
            return _amount(name, value) if _is_single(value) else _by_node(name, value)
        case _:
            return _group(name, value)


def _is_file_name(value: object) -> bool:
    has_suffix = isinstance(value, str) and PurePath(value).suffix[1:2].isalpha()
    return has_suffix or isinstance(value, os.PathLike)


def _is_single(value: object) -> bool:
    single = value is None or isinstance(value, numbers.Number | str | bytes)
    return single or getattr(value, "shape", None) == ()


def _amount(name: str, value: object) -> float:
    return checks.real(name, value, low=0, high=_core.MAX_AMOUNT)


def _weights(name: str, value: object) -> object:
    if isinstance(value, str) and value in ("equal", "degree"):
        return None if value == "equal" else "degree"
    if _is_single(value):
        wrong = wrong_value if isinstance(value, str) else wrong_type
        raise wrong(
            named(name) + " must be None, 'equal', 'degree' or a weight for each node, got "
            f"{reprlib.repr(value)}"
        )
    weights = _by_node(name, value)
    if isinstance(weights, tuple) and not any(weights):
        raise wrong_value(named(name) + " is 0 for every node; give at least one a weight above 0")
    return weights


def _by_node(name: str, value: object) -> tuple[float, ...] | ByLabel:
    value = arrays.labelled(name, value) or value
    if isinstance(value, Mapping):
        return ByLabel({key: _amount(f"{name}[{key!r}]", each) for key, each in value.items()})
    values = arrays.reals(name, value) + 0.0
    for node in np.flatnonzero(~((values >= 0) & (values <= _core.MAX_AMOUNT)))[:1]:
        _amount(f"{name}[{node}]", values[node])
    return tuple(values.tolist())


def _group(name: str, value: object) -> frozenset[Hashable] | tuple[bool, ...] | None:
    if (listed := listed_labels(name, value)) is not None:
        return frozenset(listed) or None
    if (by_label := arrays.labelled(name, value)) is not None:
        return frozenset(itertools.compress(by_label, arrays.booleans(name, value))) or None
    return tuple(arrays.booleans(name, value).tolist())


def _demand(name: str, value: Any) -> str | Demand | ByLabel | None:
    if isinstance(value, str):
        word = checks.choice(name, value, ("file", "gateways", "equal"))
        return None if word == "equal" else word
    if isinstance(value, Demand):
        return value
    if (pandas := sys.modules.get("pandas")) and isinstance(value, pandas.DataFrame):
        has_labels = not all(isinstance(axis, pandas.RangeIndex) for axis in value.axes)
        rows = (arrays.labelled(name, row) or {} for _, row in value.iterrows())
        if has_labels:
            pairs = zip(value.index.tolist(), rows, strict=True)
            value = {(source, to): each for source, row in pairs for to, each in row.items()}
    value = arrays.labelled(name, value) or value
    found = _by_pair(name, value) if isinstance(value, Mapping) else _matrix(name, value)
    if not len(found):
        raise wrong_value(named(name) + " is 0 for every pair of two different nodes")
    return found


def _by_pair(name: str, values: Mapping[Any, object]) -> ByLabel:
    if "sha256" in values:
        raise wrong_value(named(name) + " is only the digest of a matrix; pass the matrix again")
    for key in values:
        if not (isinstance(key, tuple) and len(key) == 2):
            raise wrong_type(named(name) + f" must have pairs of labels as keys, got {key!r}")
    amounts = {key: _amount(named(name) + f"[{key!r}]", each) for key, each in values.items()}
    return ByLabel({key: each for key, each in amounts.items() if each and key[0] != key[1]})


def _matrix(name: str, value: Any) -> Demand:
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(value):
        matrix = value.tocoo()
    else:
        matrix = arrays.table(name, value, "numbers for each source and target")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise wrong_value(named(name) + f" must be a square matrix, got shape {matrix.shape}")
    is_dense = isinstance(matrix, np.ndarray)
    count = int(np.count_nonzero(matrix) if is_dense else matrix.nnz)
    limits.require_memory(100 * count, f"a demand between {count:,} pairs")
    sources, targets = matrix.nonzero() if is_dense else (matrix.row, matrix.col)
    amounts = arrays.reals(name, matrix[sources, targets] if is_dense else matrix.data)
    is_wrong = ~((amounts >= 0) & (amounts <= _core.MAX_AMOUNT)) & (sources != targets)
    for entry in np.flatnonzero(is_wrong)[:1]:
        _amount(named(name) + f"[{sources[entry]}, {targets[entry]}]", amounts[entry])
    return Demand.of(matrix.shape[0], sources, targets, amounts)
