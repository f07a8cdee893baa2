import pytest

from bluecrab.settings import Settings
from bluecrab.store import open_store
from tests.support.fixtures import postgres

__all__ = ["postgres"]


@pytest.fixture
def new_settings(request, tmp_path_factory):
    """Makes the settings of an empty store."""

    def make(kind):
        url = None
        if kind == "postgresql":
            server = request.getfixturevalue("postgres")
            url = server.new_database()
            request.addfinalizer(lambda: server.drop_database(url))
        folder = tmp_path_factory.mktemp("data")
        return Settings(data_dir=folder, database_url=url, lease_seconds=600)

    return make


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, new_settings):
    return new_settings(request.param)


@pytest.fixture
def store(settings):
    with open_store(settings) as store:
        yield store
