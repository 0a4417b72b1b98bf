"""The readers' keyword arguments, checked before any file is opened."""

from __future__ import annotations

import io
import numbers
import os
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._support import checks
from .._support.mistakes import named, wrong_type, wrong_value
from .column_names import coordinate_role
from .text.catalogue import READ

PathLike = str | os.PathLike[str]

DELIMITERS = ("\t", ";", "|", ",", " ")


@dataclass(frozen=True)
class EdgeOptions:
    """What the caller says about an edge table."""

    layer: str | None
    edge_columns: tuple[int | str, ...] | None
    header: bool | None
    delimiter: str | None
    #: A key of the catalogue, or None to recognise it.
    format: str | None = None

    @property
    def columns_given(self) -> bool:
        """Whether the caller has settled which columns hold the ends of a link."""
        return self.layer is not None or self.edge_columns is not None


@dataclass(frozen=True)
class CoordinateOptions:
    """What the caller says about the coordinates. A column to skip is None."""

    columns: tuple[str | None, ...] | None
    mu: float | None
    angles: str | None


def file_name(name: str, value: object) -> str:
    """A path argument as text."""
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type(named(name) + f" must be a file path, got {type(value).__name__}")
    return os.fsdecode(value)


def checked_encoding(value: str | None) -> str | None:
    """The name of a text encoding, or None to detect it."""
    if value is not None:
        try:
            io.TextIOWrapper(io.BytesIO(), encoding=value)
        except (LookupError, TypeError):
            raise wrong_value(
                named("encoding")
                + f" must name a text encoding such as 'utf-8' or 'cp1251', got {value!r}"
            ) from None
    return value


def edge_options(
    layer: object, edge_columns: object, header: object, delimiter: object, format: object
) -> EdgeOptions:
    """Check the options of an edge table."""
    if isinstance(layer, bool) or not isinstance(layer, str | numbers.Integral | None):
        raise wrong_type(named("layer") + f" must be an integer or a string, got {layer!r}")
    return EdgeOptions(
        layer=None if layer is None else str(layer),
        edge_columns=None if edge_columns is None else _edge_columns(edge_columns),
        header=None if header is None else checks.flag("header", header),
        delimiter=None if delimiter is None else checks.choice("delimiter", delimiter, DELIMITERS),
        format=None if format is None else _format(format),
    )


def coordinate_options(columns: object, mu: object, angles: object) -> CoordinateOptions:
    """Check the options of a coordinate file."""
    return CoordinateOptions(
        columns=None if columns is None else _columns(columns),
        mu=None if mu is None else checks.real("mu", mu, above=0),
        angles=None if angles is None else checks.choice("angles", angles, ("radians", "degrees")),
    )


def _format(value: object) -> str:
    name = value.lower() if isinstance(value, str) else value
    return checks.choice("format", name, tuple(READ))


def _items(name: str, value: object, example: str) -> list[object]:
    if isinstance(value, str | bytes) or not isinstance(value, Sequence | np.ndarray):
        raise wrong_type(named(name) + f" must be a sequence such as {example}, got {value!r}")
    return list(value)


def _edge_columns(value: object) -> tuple[int | str, ...]:
    example = "(0, 1) or ('source', 'target')"
    columns = tuple(
        item if isinstance(item, str) else checks.integer("edge_columns", item)
        for item in _items("edge_columns", value, example)
    )
    if len(columns) != 2 or columns[0] == columns[1]:
        raise wrong_value(
            named("edge_columns") + f" must be two different columns, as {example}, got {value!r}"
        )
    return columns


def _columns(value: object) -> tuple[str | None, ...]:
    example = "('id', 'r', 'theta')"
    roles: list[str | None] = []
    for item in _items("columns", value, example):
        role = coordinate_role(item) if isinstance(item, str) else None
        if role is None and item not in (None, "_"):
            raise wrong_value(
                named("columns")
                + f" may hold 'id', 'r', 'theta', 'kappa', or '_' to skip one, got {item!r}"
            )
        if role is not None and role in roles:
            raise wrong_value(named("columns") + f" must name {role!r} only once, got {value!r}")
        roles.append(role)
    if "theta" not in roles or not {"r", "kappa"} & set(roles):
        raise wrong_value(
            named("columns") + f" needs 'theta' and 'r' or 'kappa', as {example}, got {value!r}"
        )
    return tuple(roles)
