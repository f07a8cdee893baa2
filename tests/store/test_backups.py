import gzip
import os
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings
from bluecrab.store import Idempotency, NoStore, Store, existing_store, migrations, open_store
from tests.store.keep import FOLDER
from tests.store.making import HOW_READ, TABLE, submit, succeed


@pytest.mark.parametrize("source", ["sqlite", "postgresql"])
@pytest.mark.parametrize("target", ["sqlite", "postgresql"])
def test_a_backup_restores_everything_into_either_database(new_settings, tmp_path, source, target):
    with open_store(new_settings(source)) as old, open_store(new_settings(target)) as new:
        key = old.keys.create("a", read_only=True)
        old.datasets.add("a", TABLE, ["a gap"], HOW_READ)
        done = succeed(old, label="x", idempotency=Idempotency("k", "body"))
        running = submit(old, pieces=2)
        old.leases.complete(old.leases.claim(running, "w"), b"output")
        old.leases.claim(running, "w")
        old.workers.report("w")

        old.backup(tmp_path / "backup")
        [file] = tmp_path.iterdir()
        assert file.stat().st_mode & 0o777 == 0o600 or os.name == "nt"  # which has no such modes
        new.restore(tmp_path / "backup")

        assert new.jobs.list("a") == old.jobs.list("a")
        assert new.datasets.list("a") == old.datasets.list("a")
        assert new.datasets.values("a", TABLE.id) == TABLE
        assert new.keys.access(key) == old.keys.access(key)
        assert new.jobs.result("a", done) == done.encode()
        assert submit(new, idempotency=Idempotency("k", "body")) == done
        lease = new.leases.claim(running, "w")
        assert (lease.piece, new.leases.output(lease, 0)) == (1, b"output")
        assert new.figures() == old.figures()
        assert new.workers.alive() == 0
        assert submit(new) == new.jobs.list("a").items[0].id


def test_a_backup_taken_while_jobs_end_is_of_one_instant(store, new_settings, tmp_path):
    enough = threading.Event()

    def keep_busy():
        while not enough.is_set():
            succeed(store)

    succeed(store)
    with ThreadPoolExecutor() as threads:
        busy = threads.submit(keep_busy)
        try:
            store.backup(tmp_path / "backup")
        finally:
            enough.set()
        busy.result()
    with open_store(new_settings("sqlite")) as new:
        new.restore(tmp_path / "backup")
        succeeded = new.jobs.list("a", status="succeeded", limit=100_000).items
        assert len(succeeded) == new.figures().ended["succeeded"]
        assert all(new.jobs.result("a", job.id) == job.id.encode() for job in succeeded)


def test_what_would_lose_data_or_cannot_be_read_is_refused(new_settings, tmp_path):
    with open_store(new_settings("sqlite")) as store:
        job_id = succeed(store)
        store.backup(tmp_path / "backup")
        whole = (tmp_path / "backup").read_bytes()
        for damaged in (b"", b"date,temperature\n" * 99, whole[: len(whole) // 2]):
            (tmp_path / "damaged").write_bytes(damaged)
            with pytest.raises(BluecrabError, match="not a bluecrab backup"):
                store.restore(tmp_path / "damaged")
        for action, file, reason in [
            (store.restore, tmp_path / "backup", "already holds jobs"),
            (store.restore, tmp_path / "absent", "cannot be read"),
            (store.backup, tmp_path / "absent" / "backup", "cannot be written"),
            (store.backup, tmp_path, "cannot be written"),
            (store.backup, store.database.file, "the store itself"),
            (store.backup, store.database.file.with_suffix(".db-wal"), "the store itself"),
        ]:
            with pytest.raises(BluecrabError, match=reason):
                action(file)
        assert store.jobs.result("a", job_id)


def test_a_backup_neither_creates_nor_migrates_the_store(settings, new_settings, tmp_path):
    """So one taken by a new release, just before an upgrade, is still a way back."""
    with pytest.raises(NoStore):
        existing_store(settings)
    with Store(settings) as store:
        migrations.upgrade(store.database, "0001")
        key = store.keys.create("a")
    with existing_store(settings) as store:
        store.backup(tmp_path / "bluecrab.db")
        assert migrations.revision_of(store.database) == "0001"
    with existing_store(Settings(data_dir=tmp_path)) as copy:
        assert migrations.revision_of(copy.database) == "0001"
    with open_store(new_settings("sqlite")) as new:
        new.restore(tmp_path / "bluecrab.db")
        assert new.keys.access(key).team == "a"


def test_a_store_whose_jobs_were_all_deleted_takes_a_restore(store, tmp_path):
    job_id = succeed(store)
    store.backup(tmp_path / "backup")
    store.jobs.delete("a", job_id)
    store.restore(tmp_path / "backup")
    assert store.jobs.result("a", job_id)


def test_compacting_gives_back_the_room_of_deleted_jobs(store):
    kept, gone = succeed(store), submit(store)
    store.leases.succeed(store.leases.claim(gone, "w"), os.urandom(3_000_000))
    store.jobs.delete("a", gone)
    before = store.space.stored_bytes()
    store.space.compact()
    assert store.space.stored_bytes() < before - 2e6
    assert store.jobs.result("a", kept)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no pipes among its files")
def test_a_backup_does_not_replace_a_pipe(new_settings, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open_store(new_settings("sqlite")) as store, pytest.raises(BluecrabError, match="a pipe"):
        store.backup(pipe)
    assert pipe.is_fifo()


def test_a_stores_own_file_is_not_restored_without_its_latest_work(new_settings):
    with open_store(new_settings("sqlite")) as old:
        file = old.database.file
        old.close()
        job_id = succeed(old)
        with open_store(new_settings("sqlite")) as new:
            with pytest.raises(BluecrabError, match="its latest work"):
                new.restore(file)
            old.close()
            new.restore(file)
            assert new.jobs.result("a", job_id)


def assert_kept(store, file, reason):
    before = file.read_bytes()
    with pytest.raises(BluecrabError, match=reason):
        store.backup(file)
    assert file.read_bytes() == before


def test_a_backup_replaces_only_its_own_stores(store, new_settings, tmp_path):
    job_id = succeed(store)
    store.backup(ours := tmp_path / "ours")
    store.jobs.delete("a", job_id)
    succeed(store)
    store.backup(ours)  # though they now share no job and no key

    (tmp_path / "survey.csv").write_text("year,crabs\n" * 99)
    (tmp_path / "half").write_bytes(ours.read_bytes()[:200])
    with closing(sqlite3.connect(tmp_path / "tags.db")) as tags:
        tags.execute("CREATE TABLE jobs (id)")
    for name in ("survey.csv", "half", "tags.db"):
        assert_kept(store, tmp_path / name, "not a bluecrab backup")
    with open_store(new_settings("sqlite")) as other:
        succeed(other)
        assert_kept(other, ours, "backup of this store")
    assert_kept(store, other.database.file, "may be in use")


def test_a_restored_store_replaces_no_backup_with_work_that_it_lacks(store, new_settings, tmp_path):
    for day in ("monday", "tuesday", "wednesday"):
        store.keys.create(day)
        store.backup(tmp_path / day)
    with open_store(new_settings("sqlite")) as trial:
        trial.restore(tmp_path / "tuesday")
        assert_kept(trial, tmp_path / "wednesday", "backup of this store")
        for day in ("monday", "tuesday", "tuesday"):
            trial.backup(tmp_path / day)
    assert_kept(store, tmp_path / "tuesday", "backup of this store")


@pytest.mark.parametrize("has_keys", [True, False])
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_an_earlier_releases_backup_is_known_by_what_it_holds(
    release, has_keys, new_settings, tmp_path
):
    (file := tmp_path / "backup").write_bytes(
        gzip.decompress((FOLDER / f"{release}.db.gz").read_bytes())
    )
    if not has_keys:
        with closing(sqlite3.connect(file, isolation_level=None)) as connection:
            connection.execute("DELETE FROM keys")
    with open_store(new_settings("sqlite")) as other:
        succeed(other)
        other.keys.create("a")
        assert_kept(other, file, "backup of this store")
    shutil.copy(file, tmp_path / "bluecrab.db")
    for opening in (existing_store, open_store):  # before the upgrade, and after it
        with opening(Settings(data_dir=tmp_path)) as store:
            store.backup(file)
