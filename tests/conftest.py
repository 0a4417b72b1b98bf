import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import pgr_rs as pgr

os.environ["MPLBACKEND"] = "agg"


def pytest_configure(config):
    """The same examples in every run unless a seed is given, and no verdict on speed."""
    settings.register_profile(
        "repeatable",
        derandomize=config.getoption("hypothesis_seed") is None,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
    settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def data_dir():
    folder = os.environ.get("PGR_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set PGR_DATA to the folder of real networks, which this repository lacks")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture(scope="session")
def small_model():
    return pgr.H2(n=300, calibrate=True)


@pytest.fixture(scope="session")
def synthetic_run(small_model):
    """Three realizations of unequal size, with snapshots."""
    return pgr.simulate(
        small_model, b=25, c0=0.4, rounds=12, realizations=3, snapshots=[0, 4, 11], seed=5
    )
