"""The GraphML that write_network writes."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ..._networks.network import Network
from ..._support.mistakes import wrong_value
from .._saved_fit import fit_text
from ..text.errors import shown
from ._own_common import FIT_NAME, FORMAT_VERSION, VERSION_NAME, in_blocks

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}


def graphml_text(network: Network, labels: list[str]) -> Iterator[str]:
    """A network as GraphML, in pieces."""
    for label in labels:
        if found := _NOT_XML.search(label):
            raise wrong_value(
                f"GraphML cannot hold the character {found[0]!r} of the label {shown(label)}; "
                "write a text file instead, which keeps any label"
            )
    ids = [label.translate(_ESCAPES) for label in labels]
    fit = fit_text(network, labels).translate(_ESCAPES)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        f'<key id="version" for="graph" attr.name="{VERSION_NAME}" attr.type="int"/>\n'
    )
    if fit:
        yield f'<key id="fit" for="graph" attr.name="{FIT_NAME}" attr.type="string"/>\n'
    # Not "r", which Gephi takes for the colour red.
    yield (
        '<key id="radius" for="node" attr.name="radius" attr.type="double"/>\n'
        '<key id="theta" for="node" attr.name="theta" attr.type="double"/>\n'
        '<graph edgedefault="undirected">\n'
        f'<data key="version">{FORMAT_VERSION}</data>\n'
    )
    if fit:
        yield f'<data key="fit">{fit}</data>\n'
    for block in in_blocks(np.arange(len(ids)), network.r, network.theta):
        yield "".join(
            f'<node id="{ids[node]}"><data key="radius">{r!r}</data>'
            f'<data key="theta">{theta!r}</data></node>\n'
            for node, r, theta in block
        )
    for block in in_blocks(*network.edges.T):
        yield "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>\n' for u, v in block)
    yield "</graph>\n</graphml>\n"
