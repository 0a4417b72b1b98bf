"""The links in a JSON list."""

from __future__ import annotations

from typing import Any, NamedTuple

from ._values import AS_OBJECTS, LayoutError, brief, end_keys, flattened, name

# Small weights are also the numbers of a few nodes.
_CHANCE_OVERLAP = 0.1


class Links(NamedTuple):
    """Two ends for each link in one flat list, and each link's attributes."""

    ends: list[Any]
    rows: list[dict[str, Any]]


def listed_links(links: list[Any]) -> Links:
    """Links that are all objects, or all lists."""
    if all(isinstance(link, dict) for link in links):
        return _of_objects(links)
    if all(isinstance(link, list) for link in links):
        return _of_rows(links)
    raise LayoutError(f"{brief(links)} is not a list of links; {AS_OBJECTS}")


def _of_objects(links: list[dict[str, Any]]) -> Links:
    if not links:
        return Links([], [])
    keys = end_keys(links[0]) or end_keys(flattened(links[0]))
    ends: list[Any] = []
    rows = list(map(flattened, links))
    for link in rows:
        if keys is None or keys[0] not in link or keys[1] not in link:
            raise LayoutError(f"{brief(link)} does not name the two ends of a link; {AS_OBJECTS}")
        ends += link[keys[0]], link[keys[1]]
    if keys and keys[0] not in links[0]:
        return Links(list(map(name, ends)), rows)  # in Cytoscape's "data", an end is never a place
    # A running D3 simulation has replaced each end by its node.
    ends = [end.get("id", end.get("index", end)) if isinstance(end, dict) else end for end in ends]
    return Links(ends, rows)


def _of_rows(rows: list[list[Any]]) -> Links:
    if _has_header(rows):
        return _of_objects([dict(zip(rows[0], row, strict=False)) for row in rows[1:]])
    for row in rows:
        # networkx adds a link's key or weight, its attributes, or its key and attributes.
        extra = row[2:-1] if row and isinstance(row[-1], dict) else row[2:]
        if len(row) != len(rows[0]) or len(row) < 2 or len(extra) > 1 or _has_name(extra):
            raise LayoutError(f"{brief(row)} is not a pair of nodes; {AS_OBJECTS}")
    if other := _other_reading(rows):
        raise LayoutError(f"the lists could be links or {other}; {AS_OBJECTS}")
    lasts = [row[-1] for row in rows if len(row) > 2]
    attributes = [last if isinstance(last, dict) else {"column 2": last} for last in lasts]
    return Links([end for row in rows for end in row[:2]], attributes)


def _has_header(rows: list[list[Any]]) -> bool:
    """Whether the first row names the columns. If its names are nodes too, it is a link."""
    keys = end_keys(rows[0]) if all(isinstance(key, str) for key in rows[0]) else None
    return keys is not None and not any(key in row for row in rows[1:] for key in keys)


def _has_name(values: list[Any]) -> bool:
    return any(isinstance(value, str | list) for value in values)


def _other_reading(rows: list[list[Any]]) -> str | None:
    """What else equally long lists of numbers could be."""
    if not all(type(value) in (int, float) for row in rows for value in row):
        return None
    n, width = len(rows), len(rows[0])
    whole = all(type(value) is int for row in rows for value in row)
    if width == n == 3 and (whole or not any(row[i] for i, row in enumerate(rows))):
        return "the rows of a matrix"
    if not whole:
        return None
    if width == 3 and n == 2:
        return "the sources and the targets"
    if n > 3 and all(
        0 <= other < n and other != node and node in rows[other]
        for node, row in enumerate(rows)
        for other in row
    ):
        return "each node's neighbours"
    if width == 3:
        first, second, third = ({name(row[column]) for row in rows} for column in range(3))
        if _overlap(second, third) > max(_overlap(first, second), _CHANCE_OVERLAP):
            return "[layer, u, v], or the like with a time or an id"
    return None


def _overlap(first: set[str], second: set[str]) -> float:
    return len(first & second) / len(first | second)
