import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """Real agency files, which are not ours to distribute."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the sample files are not in ../shared/data")
    return SHARED_DATA


def pytest_collection_finish():
    """Or Python would search all that has been imported for garbage, over and over."""
    gc.freeze()


def pytest_make_parametrize_id(val, argname):
    """A packed file holds the time, and every test process must give a test the same name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def _usual_imports():
    """The command line sets this for the processes that it starts, and some tests run it here."""
    os.environ.pop("PYTHONSAFEPATH", None)
