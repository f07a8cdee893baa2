"""Each runner has one service, which is put through one fault after another."""

import pytest

from tests.support.fixtures import postgres, running
from tests.support.probe import Gate
from tests.support.processes import Deployment
from tests.support.servers import Redis

__all__ = ["postgres"]

# Some tests wait for a lease to run out. A shorter one could do so on a busy machine, unasked.
LEASE_SECONDS = 2.5


@pytest.fixture(scope="module")
def redis():
    with running(Redis()) as server:
        yield server


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("embedded")
    with Deployment(folder, probe=True, lease_seconds=LEASE_SECONDS) as service:
        yield service


@pytest.fixture(scope="module")
def spawned(tmp_path_factory):
    """Embedded workers that are started as on Windows, each in a new interpreter."""
    folder = tmp_path_factory.mktemp("spawned")
    with Deployment(folder, probe=True, like_windows=True, lease_seconds=LEASE_SECONDS) as service:
        yield service


@pytest.fixture(scope="module")
def celery(tmp_path_factory, redis, postgres):
    """Two slots, since one hides a fault of Celery 5.7.0's when Redis restarts."""
    servers = {"broker_url": redis.url, "database_url": postgres.new_database()}
    folder = tmp_path_factory.mktemp("celery")
    with Deployment(folder, probe=True, lease_seconds=LEASE_SECONDS, **servers) as service:
        yield service


@pytest.fixture
def new_gate(tmp_path):
    gates = []

    def make(step):
        gates.append(Gate(tmp_path / str(len(gates)), step))
        return gates[-1]

    yield make
    for gate in gates:
        gate.open()
