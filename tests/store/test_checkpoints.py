"""No checkpoint runs beside a writer, which is what SQLite's WAL-reset bug needs."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from bluecrab.store import open_store
from tests.store.making import submit

WRITER = """
import sqlite3, sys
connection = sqlite3.connect(sys.argv[1], isolation_level=None)
connection.execute("BEGIN IMMEDIATE")
print(flush=True)
input()
"""


@pytest.fixture
def store(new_settings):
    with open_store(new_settings("sqlite")) as store:
        yield store


def store_result(store, size):
    job_id = submit(store)
    store.leases.succeed(store.leases.claim(job_id, "w"), os.urandom(size))
    return job_id


def test_the_log_is_not_copied_while_another_process_is_writing(store):
    file = store.database.file
    store_result(store, 1_000_000)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WRITER, file], **pipes) as writer:
        writer.stdout.readline()
        is_emptied, size = store.database.disk.empty_log(), file.stat().st_size
        writer.communicate(b"\n")
    assert (is_emptied, size < 500_000) == (False, True)
    assert store.database.disk.empty_log()
    assert file.stat().st_size > 1_000_000 > 10_000 > file.with_suffix(".db-wal").stat().st_size


def test_sqlite_makes_no_checkpoint_of_its_own_and_the_log_stays_short(store):
    with store.database.read() as connection:
        told = connection.exec_driver_sql
        assert told("PRAGMA wal_autocheckpoint").scalar() == 0
        assert told("PRAGMA fullfsync").scalar() == 1
    results = [store_result(store, 1_000_000) for _ in range(20)]
    assert store.database.file.with_suffix(".db-wal").stat().st_size < 6_000_000
    assert all(len(store.jobs.result("a", each)) == 1_000_000 for each in results)
    with closing(sqlite3.connect(store.database.file)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
