import multiprocessing
import os
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings
from bluecrab.store import StorageUnavailable, migrations, open_store
from bluecrab.store.tables import metadata
from tests.store.making import submit
from tests.support.servers import free_port


def test_the_migrations_make_todays_tables(store):
    scripts = ScriptDirectory(Path(migrations.__file__).parent)
    assert scripts.get_current_head() == migrations.LATEST
    with store.database.read() as connection:
        options = {"version_table": migrations.VERSION_TABLE}
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, metadata) == []


@pytest.mark.skipif(not hasattr(os, "fork"), reason="Windows cannot fork")
def test_processes_that_start_together_all_open_a_new_store(settings):
    fork = multiprocessing.get_context("fork")
    barrier = fork.Barrier(6)

    def start():
        barrier.wait()
        submit(open_store(settings))

    processes = [fork.Process(target=start) for _ in range(barrier.parties)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    with open_store(settings) as store:
        assert len(store.jobs.list("a").items) == barrier.parties


def test_a_later_versions_store_is_refused(store, settings):
    with store.database.write("test") as connection:
        connection.exec_driver_sql(f"UPDATE {migrations.VERSION_TABLE} SET version_num = '9999'")
    with pytest.raises(BluecrabError, match="made by a later bluecrab"):
        open_store(settings)


def test_a_store_that_cannot_be_opened_says_why_and_keeps_its_password(tmp_path):
    (tmp_path / "bluecrab.db").write_text("not a database " * 100)
    for settings, reason in [
        (Settings(data_dir=tmp_path), "not a database"),
        (Settings(data_dir=tmp_path / "bluecrab.db"), "cannot be made"),
        (Settings(database_url=f"postgresql://u:hush@127.0.0.1:{free_port()}/d"), "refused"),
    ]:
        with pytest.raises(StorageUnavailable, match=reason) as raised:
            open_store(settings)
        assert "hush" not in str(raised.value)
