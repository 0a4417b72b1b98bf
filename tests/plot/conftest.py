import matplotlib
import numpy as np
import pytest

import pgr_rs as pgr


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
