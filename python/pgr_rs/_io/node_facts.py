"""Finds the names, places and gateways among a graph's node attributes."""

from collections.abc import Hashable, Mapping, Sequence

from .._networks.annotations import Annotations
from .records import Attribute


def annotations_of(
    attributes: Mapping[str, Attribute], labels: Sequence[Hashable], names: str | None = None
) -> Annotations:
    """`names` is the attribute to show. By default the usual ones are tried."""
    return Annotations()
