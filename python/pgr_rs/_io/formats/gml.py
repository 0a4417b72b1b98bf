"""GML, read by networkx after a pass that removes what it would misread or refuse."""

from __future__ import annotations

import re

from ..._networks.conversions import index_pairs
from ..._support.limits import require_memory
from ..contents import Contents, edge_list
from ..text.errors import fault, shown
from ..text.source import Source
from . import _node_attributes

_MEMORY_PER_BYTE = 40
_TOKEN = re.compile(
    r"""(?P<text>"[^"]*+")
      | \#[^\n]*+
      | (?P<graph>\bgraph\s*+\[)
      | (?P<key>\b(?:label|name)\s++)(?P<bare>[^\s"\[\]\#]++)
      | (?<![\w.])(?P<digits>\d++)(?=[eE][+-]?\d)""",
    re.VERBOSE,
)


def read_gml(source: Source, with_positions: bool) -> Contents:
    """The graph, with each node named by its `label`, or else its `name`, or else its `id`."""
    import networkx

    file = source.file
    require_memory(len(source.data) * _MEMORY_PER_BYTE, f"reading {file}")
    try:
        # Given one string, networkx would also break lines at U+2028 and the like.
        lines = _TOKEN.sub(_mended, source.data.decode()).split("\n")
        graph = networkx.parse_gml(lines, label=None)
    except (networkx.NetworkXError, ValueError, TypeError, AttributeError, LookupError) as error:
        place = re.search(r"at \((\d+), \d+\)$", str(error))
        reason = shown(str(error)[: place.start() - 1] if place else str(error))
        line = int(place[1]) if place else None
        raise fault(file, f"this is not valid GML: {reason}; export it again", line) from None
    except RecursionError:
        raise fault(file, "the GML is nested too deeply; export it again") from None

    nodes = [{key.lower(): value for key, value in data.items()} for data in graph.nodes.values()]
    labels: dict[str, object] = {}
    for node, data in zip(graph, nodes, strict=True):
        label = str(data.get("label", data.get("name", node)) or node)
        if label in labels:
            raise fault(
                file,
                f"nodes {labels[label]} and {node} are both labelled {shown(label)}; "
                "give each its own label, or remove the labels to use the ids",
            )
        labels[label] = node
    edges = edge_list(file, index_pairs(graph), list(labels))
    if not with_positions:
        return Contents(edges)
    r, theta = ([data.get(key) for data in nodes] for key in ("r", "theta"))
    return Contents(edges, _node_attributes.positions(file, edges.labels, r, theta))


def _mended(token: re.Match[str]) -> str:
    if text := token["text"]:
        # networkx loses its place in a string that spans lines. Line numbers stay as they were.
        return text.replace("\n", "&#10;") + "\n" * text.count("\n")
    if token["graph"]:
        return token["graph"] + " multigraph 1 "  # or a link listed twice is an error
    if token["key"]:
        return f'{token["key"]}"{token["bare"]}"'  # or `label 007` becomes 7
    if token["digits"]:
        return token["digits"] + ".0"  # or `theta 1e-05` becomes theta 1 and e -5
    return ""
