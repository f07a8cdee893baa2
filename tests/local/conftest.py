import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.processes import Deployment


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """On the real models. It needs its `key`."""
    with Deployment(tmp_path_factory.mktemp("local"), workers=1) as running:
        with Store(Settings(**running.settings)) as store:
            running.key = store.keys.create("analysts")
        yield running
