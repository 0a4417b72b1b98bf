"""Shared by the tests of what write_network writes."""

import math

from pgr_rs import Fit, Network, read_network, write_network

TEXT_TARGETS = [
    ("n.txt", None),
    ("n.txt.gz", None),
    ("n.edges", "n.coord"),
    ("e.csv", "c.tsv.bz2"),
    ("e.tsv", "c.txt"),
    ("e.txt", "c.csv"),
]
TARGETS = [*TEXT_TARGETS, ("n.graphml", None), ("n.GraphML.bz2", None)]
AWKWARD = [
    *["source", "target", "", " ", " a ", "New York", 'say "hi"', "'", "#", "# end", "%"],
    *["two\nlines", "\r\n", "\t", "=1+1", "-1", "-x", "@x", "<a&b>", "]]>", "&amp;", "\\", "\\e"],
    *["\\x20", "007", "7", "NA", "é", "北京", "😀", "\xa0", "\u2028", "\ufeff", "{}", "n0"],
    *[
        "a,b;c|d",
        "O'Hare",
        "'-1",
        "\\x0d",
        "\\x5c",
        "\\\r",
        "&#38;",
        "a\n#b,c",
        "pgr_format_version",
    ],
]
FIT = Fit("routing", 2**64 - 1, math.nan, 0.1 + 0.2, 1.2, 0.0, -math.inf, 12.345678901234567, 1e-5)


def fitted(network, fit=FIT):
    network._fit = fit
    return network


def sample():
    """The network of the files in tests/formats."""
    return Network(
        [[0, 1], [1, 2], [0, 3]],
        r=[0.0, 0.1 + 0.2, 54.0, 5e-324, 300.0],
        theta=[-0.0, 90.0, -1e-300, 3.141592653589793, 1e6],
        labels=["New York", "=1+1", 7, 'é "#\n<', "alone"],
    )


def chain(labels):
    n = len(labels)
    return Network(
        [[i, i + 1] for i in range(n - 1)],
        r=[1 + i / 7 for i in range(n)],
        theta=[6 * i / n for i in range(n)],
        labels=labels,
    )


def places(network):
    """Each name's coordinates, whatever the order of the nodes."""
    return dict(zip(network.labels, zip(network.r, network.theta, strict=True), strict=True))


def round_trip(network, folder, names):
    path, coordinates = (name and folder / name for name in names)
    write_network(network, path, coordinates=coordinates)
    return read_network(path, coordinates=coordinates)
