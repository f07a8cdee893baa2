import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support import sharing

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")

TESTS = Path(__file__).parent
SHARED_DATA = TESTS.resolve().parents[1] / "shared" / "data"
# The second needs no compiled code, which the first has made by the time that others want it.
LONG_FOLDERS = ["advice", "readers", "dashboard", "service", "stability", "faults", "local"]


@pytest.fixture(scope="session")
def shared_data():
    """Real agency files, which are not ours to distribute."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the sample files are not in ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session", autouse=True)
def _shared_results(tmp_path_factory, worker_id):
    own = tmp_path_factory.getbasetemp()
    sharing.folder = own if worker_id == "master" else own.parent


def pytest_collection_modifyitems(items):
    """Each folder goes to one process, which then starts its servers and fills its caches once.

    The long ones go first, so that the processes end together.
    """
    places = {name: at for at, name in enumerate(LONG_FOLDERS)}
    items.sort(key=lambda item: places.get(_folder_of(item), len(places)))
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_folder_of(item)))


def _folder_of(item):
    return item.path.relative_to(TESTS).parts[0]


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
