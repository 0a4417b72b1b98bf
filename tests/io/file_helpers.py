"""Shared by the tests of the readers and writers."""

import pytest

from pgr_rs._io._node_columns import Nodes
from pgr_rs._networks.annotations import Annotations
from pgr_rs._networks.by_label import Directory

# No file may be read with a warning that its test does not expect.
# That routes ignore a file's lengths says nothing of how the file was read.
strict = pytest.mark.filterwarnings("error::UserWarning", "ignore:The .* of .* are ignored")


def saved(folder, content, name="edges.txt"):
    """Write text or bytes exactly as given."""
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def links(graph):
    """A graph's links by name, whatever the order of its nodes."""
    return {frozenset((graph.labels[u], graph.labels[v])) for u, v in graph.edges.tolist()}


def named(*pairs):
    """The links given as "a-b" or ("a", "b")."""
    return {frozenset(pair.split("-") if isinstance(pair, str) else pair) for pair in pairs}


def exactly(network):
    """Everything a file must keep of a network, down to the bits."""
    return (
        [str(label) for label in network.labels],
        network.edges.tolist(),
        network.r.tobytes(),
        network.theta.tobytes(),
    )


def nodes_called(labels):
    """What the private readers of lists and values take in place of a network."""
    return Nodes(Directory(list(labels), Annotations()))


def lengths(network):
    """Each usable direction's length, by its two labels joined."""
    return {f"{u}{v}": length for u, v, length in network.to_networkx().edges(data="length")}


def both_ways(**given):
    return given | {pair[::-1]: length for pair, length in given.items()}
