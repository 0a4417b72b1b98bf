import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The same examples in every run, and no verdict that depends on the machine's speed.
settings.register_profile(
    "repeatable", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def data_dir():
    folder = os.environ.get("PGR_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set PGR_DATA to the folder of real networks, which this repository lacks")
    return Path(folder).resolve()
