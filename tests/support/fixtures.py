"""Fixtures for real servers. A folder's conftest.py imports those that its tests use."""

import os
import sys
from contextlib import contextmanager

import pytest

from tests.support.servers import NotInstalled, Postgres, Redis


@contextmanager
def running(server):
    """A server that is not installed skips the test, but fails it when CI is set."""
    if sys.platform == "win32":
        pytest.skip("the tests control their servers with signals, which Windows lacks")
    try:
        with server:
            yield server
    except NotInstalled as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def postgres():
    with running(Postgres()) as server:
        yield server


@pytest.fixture
def redis():
    with running(Redis()) as server:
        yield server
