"""The GraphML that write_network writes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ..._networks.network import Network
from ..._support.mistakes import wrong_value
from .._saved_fit import fit_text
from ..text.errors import shown
from ._own_common import FIT_NAME, VERSION_NAME, in_pieces, index_pairs
from .saved_columns import ABOUT_NAME, NUMERIC, Columns

_OF_GRAPH = {"fit": FIT_NAME, "about": ABOUT_NAME}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}


def graphml_text(network: Network, labels: list[str], columns: Columns) -> Iterator[str]:
    """A network as GraphML, in pieces."""
    for label in labels:
        if found := _NOT_XML.search(label):
            raise wrong_value(
                f"GraphML cannot hold the character {found[0]!r} of the label {shown(label)}; "
                "write a text file instead, which keeps any label"
            )
    ids = [label.translate(_ESCAPES) for label in labels]
    of_graph = {"fit": fit_text(network, labels), "about": columns.about}
    of_graph = {key: text for key, text in of_graph.items() if text}
    # Not "r", which Gephi takes for the colour red.
    keys = ["radius" if name == "r" else name for name in columns.of_nodes]
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        f'<key id="version" for="graph" attr.name="{VERSION_NAME}" attr.type="int"/>\n'
    )
    for key in of_graph:
        yield f'<key id="{key}" for="graph" attr.name="{_OF_GRAPH[key]}" attr.type="string"/>\n'
    for owner, names in (("node", keys), ("edge", columns.of_links)):
        for key in names:
            kind = (
                "double"
                if key in (*NUMERIC, "radius")
                else "boolean"
                if key == "gateway"
                else "string"
            )
            yield f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
    yield f'<graph edgedefault="{"undirected" if network._is_hyperbolic else "directed"}">\n'
    for each in ({"version": str(columns.version)} | of_graph).items():
        yield _data([each]) + "\n"
    yield from in_pieces(
        f'<node id="{id_}">{_data(zip(keys, cells, strict=True))}</node>\n'
        for id_, *cells in zip(ids, *columns.of_nodes.values(), strict=True)
    )
    links = (f'<edge source="{ids[u]}" target="{ids[v]}"' for u, v in index_pairs(columns.links))
    if lengths := columns.of_links.get("length"):
        rows = zip(links, lengths, strict=True)
        yield from in_pieces(f"{link}>{_data([('length', own)])}</edge>\n" for link, own in rows)
    else:
        yield from in_pieces(f"{link}/>\n" for link in links)
    yield "</graph>\n</graphml>\n"


def _data(values: Iterable[tuple[str, str]]) -> str:
    return "".join(
        f'<data key="{key}">{text.translate(_ESCAPES)}</data>' for key, text in values if text
    )
