"""Checks of array arguments, which come back in the types the engine takes."""

import sys
from collections import Counter
from collections.abc import Hashable, Set
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import limits
from .mistakes import named, wrong_type, wrong_value

Indices = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
#: Some of a network's nodes: one boolean a node, or a set of labels.
Group: TypeAlias = ArrayLike | Set[Hashable]

_Scalar = TypeVar("_Scalar", bound=np.generic)


def _array(name: str, value: object, kinds: str, wanted: str) -> NDArray[Any]:
    if np.ma.is_masked(value):  # type: ignore[no-untyped-call, unused-ignore]
        raise wrong_value(named(name) + " has masked values: fill or drop them")
    if isinstance(value, range):  # it takes no memory until it is listed
        limits.require_memory(48 * len(value[: 2**62]), f"{name} as an array")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise wrong_value(
            named(name) + f" must be an array of {wanted} with rows of one length"
        ) from error
    except TypeError as error:
        raise wrong_type(
            named(name) + f" must hold {wanted}, got a {type(value).__name__}"
        ) from error
    if not array.size:  # an empty list has no type of its own
        return np.zeros(array.shape, dtype=np.uint8)
    if array.dtype.kind not in kinds:
        raise wrong_type(named(name) + f" must hold {wanted}, got values of type {array.dtype}")
    limits.require_memory(8 * array.size, f"a copy of {name}")
    return array


def _require_vector(name: str, array: NDArray[Any]) -> None:
    if array.ndim != 1:
        raise wrong_value(named(name) + f" must have one dimension, got shape {array.shape}")


def _in_range(name: str, array: NDArray[Any], n_nodes: int) -> NDArray[np.uint32]:
    if array.size and (array.min() < 0 or array.max() >= n_nodes):
        outside = array[(array < 0) | (array >= n_nodes)][0]
        raise wrong_value(
            named(name)
            + f" holds the index {outside}, but the {n_nodes} nodes are 0 to {n_nodes - 1}"
        )
    return np.require(array, np.uint32, ["C", "A"])


def reals(name: str, value: object) -> NDArray[np.float64]:
    array = _array(name, value, "iuf", "numbers")
    _require_vector(name, array)
    with np.errstate(over="ignore"):  # what becomes infinite is refused by the engine, by name
        return np.require(array, np.float64, ["C", "A"])


def table(name: str, value: object, wanted: str, kinds: str = "biuf") -> NDArray[Any]:
    """An array of numbers of any shape. Booleans become 0 and 1."""
    array = _array(name, value, kinds, wanted)
    return array.astype(np.uint8) if array.dtype.kind == "b" else array


def nodes(name: str, value: object, n_nodes: int) -> NDArray[np.uint32]:
    array = _array(name, value, "iu", "integer node indices")
    _require_vector(name, array)
    return _in_range(name, array, n_nodes)


def edges(value: object, n_nodes: int) -> NDArray[np.uint32]:
    array = _array("edges", value, "iu", "integer node indices")
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise wrong_value(named("edges") + f" must have shape (m, 2), got {array.shape}")
    return _in_range("edges", array.reshape(-1, 2), n_nodes)


def booleans(name: str, value: object, n_nodes: int | None = None) -> NDArray[np.bool_]:
    """One boolean a node. Zeros and ones will do, as a snapshot holds them."""
    array = _array(name, value, "biu", "booleans, or be a set of labels")
    if array.dtype.kind != "b" and (other := array[(array != 0) & (array != 1)]).size:
        raise wrong_value(
            named(name)
            + f" must hold booleans, not node indices, got {other[0]}; name nodes with a set of "
            "labels"
        )
    if n_nodes is None:
        _require_vector(name, array)
    elif array.shape != (n_nodes,):
        raise wrong_value(
            named(name)
            + f" must hold one boolean for each of the {n_nodes} nodes, got shape {array.shape}"
        )
    # A view of other bytes as booleans may hold any byte, and Rust's must be 0 or 1.
    return np.not_equal(array.view(np.uint8) if array.dtype.kind == "b" else array, 0)


def labels_of(value: Any) -> list[Hashable] | None:
    """The index of a pandas Series, or the coordinate `label` of a DataArray."""
    if (pandas := sys.modules.get("pandas")) and isinstance(value, pandas.Series):
        return list(value.index.tolist())
    if "label" in getattr(value, "coords", ()) and getattr(value, "ndim", 0) == 1:
        return list(value["label"].values.tolist())
    return None


def labelled(name: str, value: Any) -> dict[Hashable, Any] | None:
    """The values by those labels."""
    if (labels := labels_of(value)) is None:
        return None
    found = dict(zip(labels, value.values.tolist(), strict=True))
    if len(found) < len(labels):
        repeated = Counter(labels).most_common(1)[0][0]
        raise wrong_value(named(name) + f" has the label {repeated!r} more than once; keep one")
    return found


def read_only(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    array.setflags(write=False)
    return array
