import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

gc.set_threshold(100_000)  # with every library loaded, looking for garbage after every 700 objects is slow

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def third_party():
    """Gives the path of a data file that we may not redistribute, and skips the test where it is absent."""
    folder = Path(os.environ.get("DST_THIRD_PARTY_DATA", ROOT.parent / "shared" / "data" / "third-party"))

    def path(name):
        if not (folder / name).is_file():
            pytest.skip(f"{name} is not in the folder that DST_THIRD_PARTY_DATA names")
        return folder / name

    return path


@pytest.fixture(scope="session")
def frozen():
    """The folder of files as the first release saved them."""
    return ROOT / "tests" / "fixtures" / "format-1"
