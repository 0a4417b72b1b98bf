"""The package as a whole: its public names, its rooms, and what it loads."""

import inspect
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import grimp
import pytest
from engine_cases import run_python

import pgr_rs as pgr
from pgr_rs import reference


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_public_names():
    assert public(pgr) == {
        *("H2", "Network", "Route", "Navigability", "Stretch", "navigability", "stretch"),
        *("EdgeList", "MissingCoordinates", "read_edges", "read_network", "write_network", "embed"),
        *("payoffs", "simulate", "sweep", "critical_mass", "save", "load"),
        *("Fit", "angular_concentration", "plot", "reference"),
        *("Rules", "Game", "Played", "earnings", "recruit", "key_nodes", "report", "Report"),
        *("read_nodes", "read_ranking", "read_node_values", "read_demand", "smallest_start"),
        *("read_positions", "read_next_hops", "read_points"),
        *("CaveatWarning", "UnsettledWarning", "explore"),
        *("Routing", "route_by_cost", "route_by_position", "route_by_table"),
    }
    assert public(reference) == {
        *("Network", "Route", "Run", "distance", "key", "generate", "route", "payoffs"),
        *("initial_cooperators", "copy_probability", "update", "simulate", "Rules"),
        *("earnings", "Earnings", "route_by_cost", "route_by_position", "route_by_table"),
    }
    assert public(pgr.Network) == {
        *("n_nodes", "n_edges", "edges", "degree", "r", "theta", "labels", "fit", "fingerprint"),
        *("index", "distance", "route", "largest_component", "to_networkx", "from_networkx"),
        *("routing", "next_hops", "names", "places", "gateways"),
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
    shutil.copytree(Path(reference.__file__).parent, tmp_path / "alone")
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


def test_no_room_imports_the_private_files_of_another():
    graph = grimp.build_graph("pgr_rs", cache_dir=None)
    intruders = []
    for module in graph.modules:
        room, _, name = module.rpartition(".")
        if name.startswith("_") and room != "pgr_rs":
            importers = graph.find_modules_that_directly_import(module)
            intruders += [
                (each, module) for each in importers if not f"{each}.".startswith(f"{room}.")
            ]
    assert len(graph.modules) > 100
    assert intruders == []
