import matplotlib
import numpy as np
import pytest
import xarray as xr

import pgr_rs as pgr
from pgr_rs._results import provenance


@pytest.fixture(scope="session")
def awkward_network():
    """A ring of five, with names that Matplotlib would not leave alone."""
    return pgr.Network(
        [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)],
        r=[1.0, 2.0, 3.0, 4.0, 5.0],
        theta=np.array([0.1, 1.0, 2.0, 3.0 + 2 * np.pi, -1.0]),
        labels=["$x$", "=1+1", r"$\broken{$", "_under", "bell\a"],
    )


@pytest.fixture(scope="session")
def fixed_run(awkward_network):
    start = [True, False, True, True, False]
    return pgr.simulate(awkward_network, b=5, cooperators=start, rounds=4, snapshots=[0], seed=1)


@pytest.fixture
def svg_texts(tmp_path):
    """The strings of a figure as they are typeset; a formula would come out in pieces."""
    from xml.etree import ElementTree

    def texts(drawn):
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            drawn.figure.savefig(tmp_path / "figure.svg")
        tree = ElementTree.parse(tmp_path / "figure.svg")
        return [node.text for node in tree.iter("{http://www.w3.org/2000/svg}text")]

    return texts


@pytest.fixture(scope="session")
def advised_network():
    plain = pgr.H2(n=300, calibrate=True, keep="giant").generate(seed=1)
    labels = [f"n{node}" for node in range(plain.n_nodes)]
    hub, second = np.argsort(-plain.degree, kind="stable")[:2]
    labels[hub], labels[second] = "$x$", "_under"
    return pgr.Network(plain.edges, r=plain.r, theta=plain.theta, labels=labels)


@pytest.fixture(scope="session")
def advice(advised_network):
    """A result of `recruit` with every kind of answer in it, and its rewards out of order."""
    network, nan = advised_network, np.nan
    counts = np.array([12, nan, 120, 0, 2])
    ranks = np.argsort(np.argsort(-network.degree, kind="stable")) + 1
    chosen = ranks <= counts[:, None]
    stressed = [[0.2, 0.899, 1], [nan] * 3, [0, 0.9, 0.57], [1, 1, 1], [0.5, 0.95, 0.8]]
    parameters = {"goal": 0.9, "confidence": 0.95, "network": provenance.describe(network)}
    return xr.Dataset(
        {
            "adopters": ("b", counts),
            "chosen": (("b", "node"), chosen),
            "priority": (("b", "node"), ranks * chosen),
            "placement": ("b", ["earners", "", "hubs", "earners", "ranking"]),
            "p_functional": ("b", [0.97, 0.3, 0.95, 1, 0.99]),
            "income": (("b", "node"), np.outer([2, 0.5, 1, 4, 3], network.degree) - 5),
            "r": ("node", network.r),
            "theta": ("node", network.theta),
            "degree": ("node", network.degree),
            "p_stressed": (("b", "scenario"), stressed),
        },
        {
            "b": [20.0, 5, 10, 40, 30],
            "node": np.arange(network.n_nodes),
            "label": ("node", list(network.labels)),
            "scenario": ["per_link", "$2 a $hop", "_mine"],
        },
        provenance.attributes("recruit", 1, parameters),
    )
