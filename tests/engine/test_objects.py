"""Networks, models and results as Python objects, and the names that are public."""

import dataclasses
import inspect
import pickle
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from engine_cases import networks, run_python, twin
from hypothesis import given, settings

import pgr_rs as pgr
from pgr_rs import reference

FORMATS = Path(__file__).parents[1] / "formats"
MODEL = pgr.H2(n=300, gamma=2.7, temperature=0.2, mean_degree=5, keep="giant", calibrate=True)


def sample(**changes):
    """Two components, and a node without links."""
    positions = {"r": [1, 2, 0, 300, 4.5, 5], "theta": [0.1, -7, 3, 20, 0.5, 6]}
    arguments = {**positions, "labels": ["a", 7, ("b", 1), "é", "7", "lone"], **changes}
    edges = arguments.pop("edges", [(4, 1), (0, 2), (1, 4), (3, 3), (3, 1)])
    return pgr.Network(edges, **arguments)


def test_a_network_keeps_the_callers_nodes_and_each_link_once():
    network = sample()
    assert (network.n_nodes, network.n_edges) == (6, 3)
    assert network.edges.tolist() == [[0, 2], [1, 3], [1, 4]]
    assert network.degree.tolist() == [1, 2, 1, 1, 1, 0]
    assert network.theta.tolist() == [0.1, -7, 3, 20, 0.5, 6]
    assert (network.index(7), network.index("7")) == (1, 4)
    part = network.largest_component()
    assert (part.labels, part.r.tolist()) == ((7, "é", "7"), [2, 300, 4.5])
    assert part.edges.tolist() == [[0, 1], [0, 2]]


@settings(max_examples=30)
@given(networks())
def test_links_and_degrees_are_the_references(network):
    plain = twin(network)
    assert list(map(tuple, network.edges.tolist())) == plain.edges
    assert network.degree.tolist() == [len(own) for own in plain.neighbours]


def test_a_network_cannot_be_changed():
    r = np.array([1.0, 2.0])
    network = pgr.Network([(0, 1)], r=r, theta=[0, 1])
    r[0] = 9
    assert network.r.tolist() == [1, 2]
    for name in ("edges", "degree", "r", "theta"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(network, name)[0] = 1
        with pytest.raises(AttributeError):
            setattr(network, name, r)
    with pytest.raises(dataclasses.FrozenInstanceError):
        MODEL.n = 5


def test_arrays_of_any_layout_are_read_alike():
    expected = sample()
    odd = sample(
        edges=np.asfortranarray(expected.edges.astype(">i2"))[::-1, ::-1],
        r=np.repeat(expected.r, 2).astype(np.float32)[::2],
        theta=np.frombuffer(b"x" + expected.theta.tobytes(), offset=1),
    )
    assert odd.fingerprint == expected.fingerprint
    any_bytes = np.array([0, 255, 0, 2, 7, 0], dtype=np.uint8).view(bool)
    assert odd.route(3, 4, cooperators=any_bytes).outcome == "delivered"


def test_the_fingerprint_follows_links_and_positions_but_not_labels():
    changes = [{}, {"edges": [(0, 2), (1, 3)]}, {"r": [1] * 6}, {"theta": [1] * 6}]
    assert len({sample(**change).fingerprint for change in changes}) == 4
    assert sample(labels=None).fingerprint == sample().fingerprint


def test_snapshots_keep_their_order_and_pad_smaller_networks():
    run = pgr.simulate(MODEL, b=20, c0=0.5, rounds=9, snapshots=[8, 0, 3], realizations=4, seed=1)
    assert run["snapshot"].values.tolist() == [8, 0, 3]
    assert run["cooperator"].dims == run["payoff"].dims == ("realization", "snapshot", "node")
    assert run["cooperator"].dtype == np.int8
    padding = run["node"] >= run["n_nodes"]
    assert padding.any()
    assert ((run["cooperator"] == -1) == padding).all()
    for name in ("payoff", "r", "theta"):
        assert (run[name].isnull() == padding).all()
    shares = (run["cooperator"] == 1).sum("node") / run["n_nodes"]
    np.testing.assert_array_equal(shares, run["cooperation"].values[:, [8, 0, 3]])


def test_a_fixed_network_adds_its_labels():
    run = pgr.simulate(sample(labels=list("uvwxyz")), b=1, c0=1, rounds=1, snapshots=[0], seed=1)
    assert run["label"].values.tolist() == list("uvwxyz")


def assert_same_network(found, expected):
    assert (found.fingerprint, found.labels) == (expected.fingerprint, expected.labels)
    assert found.route(3, 4) == expected.route(3, 4)


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_networks_and_models_pickle(protocol):
    for network in (sample(), MODEL.generate(seed=1)):
        assert_same_network(pickle.loads(pickle.dumps(network, protocol)), network)
    assert pickle.loads(pickle.dumps(MODEL, protocol)) == MODEL


def test_pickles_of_format_version_1_still_open():
    assert_same_network(pickle.loads((FORMATS / "network-1.pickle").read_bytes()), sample())
    model = pickle.loads((FORMATS / "h2-1.pickle").read_bytes())
    assert model == MODEL
    assert model.generate(seed=1).fingerprint == MODEL.generate(seed=1).fingerprint


@pytest.mark.parametrize("value", [sample(), MODEL])
def test_a_newer_pickle_is_refused_by_name(value):
    with pytest.raises(ValueError, match=r"format version 99.*upgrade"):
        object.__new__(type(value)).__setstate__(value.__getstate__() | {"version": 99})


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_public_names():
    assert public(pgr) == {
        *("H2", "Network", "Route", "Navigability", "Stretch", "navigability", "stretch"),
        *("EdgeList", "MissingCoordinates", "read_edges", "read_network", "write_network", "embed"),
        *("payoffs", "simulate", "sweep", "critical_mass", "save", "load"),
        *("Fit", "angular_concentration", "plot", "reference"),
    }
    assert public(reference) == {
        *("Network", "Route", "Run", "distance", "key", "generate", "route", "payoffs"),
        *("initial_cooperators", "copy_probability", "update", "simulate"),
    }
    assert public(pgr.Network) == {
        *("n_nodes", "n_edges", "edges", "degree", "r", "theta", "labels", "fit", "fingerprint"),
        *("index", "distance", "route", "largest_component", "to_networkx", "from_networkx"),
    }
    assert public(pgr.H2) == {
        *("n", "gamma", "temperature", "mean_degree", "keep", "calibrate"),
        *("expected_degree", "generate"),
    }
    modules = {module.name for module in pkgutil.iter_modules(pgr.__path__)}
    assert {name for name in modules if not name.startswith("_")} == {"plot", "reference"}


@pytest.mark.parametrize("package", [pgr, reference])
def test_every_public_name_exists_and_is_documented(package):
    assert set(package.__all__) == public(package)
    assert [name for name in package.__all__ if not inspect.getdoc(getattr(package, name))] == []


def test_the_engine_loads_no_heavy_library():
    code = """
        import sys, pgr_rs
        pgr_rs.navigability(pgr_rs.H2(n=99, calibrate=True).generate()), pgr_rs.simulate
        print(*{name.partition(".")[0] for name in sys.modules})
    """
    heavy = {"xarray", "pandas", "matplotlib", "networkx", "scipy", "dask", "distributed"}
    assert set(run_python(code).split()) & {*heavy, "numpy"} == {"numpy"}


def test_the_reference_runs_alone_on_the_standard_library(tmp_path):
    (tmp_path / "alone").symlink_to(Path(reference.__file__).parent)
    code = (
        "import alone; network = alone.generate(n=40, seed=1); "
        "print(alone.simulate(network, b=9, c0=1, rounds=2, seed=1).cooperation)"
    )
    command = [sys.executable, "-S", "-E", "-B", "-c", code]  # -S hides every installed package
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "[1.0, 1.0]\n"


def test_the_stubs_match_the_extension(tmp_path):
    # Beside blank packages: reading all of pgr_rs and NumPy would take mypy ten times as long.
    for name in ("pgr_rs/__init__.pyi", "numpy/__init__.pyi", "numpy/typing.pyi"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(
            "from typing import Any\ndef __getattr__(name: str) -> Any: ..."
        )
    shutil.copy(Path(pgr.__file__).with_name("_core.pyi"), tmp_path / "pgr_rs")
    code = """
        import os, sys, pgr_rs._core, mypy.stubtest
        os.chdir(sys.argv.pop())
        sys.argv[1:] = ["pgr_rs._core"]
        sys.exit(mypy.stubtest.main())
    """
    assert "Success" in run_python(code, tmp_path, MYPYPATH=str(tmp_path))
