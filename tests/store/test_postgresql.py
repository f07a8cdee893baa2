"""PostgreSQL as it is really run: behind a pooler, with other defaults, or on several hosts."""

import psycopg
import pytest

from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings
from bluecrab.store import Idempotency, open_store
from tests.store.making import submit, together
from tests.support.fixtures import running
from tests.support.middlemen import PgBouncer
from tests.support.servers import free_port


def set_default(url, setting):
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"ALTER DATABASE {connection.info.dbname} SET {setting}")


def assert_takes_a_crowd(store):
    """Eight threads submit the same six jobs and six of their own each, and do them."""

    def work(thread):
        for number in range(6):
            submit(store, idempotency=Idempotency(str(number), "body"))
            submit(store)
        while job_id := store.leases.next_job():
            if lease := store.leases.claim(job_id, str(thread)):
                assert store.leases.succeed(lease, b"")

    together(work)
    assert len(store.jobs.list("a", status="succeeded", limit=100).items) == 54
    assert store.figures().ended["succeeded"] == 54


def test_behind_pgbouncer_in_transaction_mode(postgres, tmp_path):
    with running(PgBouncer(tmp_path, postgres)) as pooler:
        url = pooler.in_front_of(postgres.new_database())
        with open_store(Settings(database_url=url)) as store:
            assert_takes_a_crowd(store)
            store.backup(tmp_path / "backup")
            with store.database.write("test") as connection:
                assert connection.exec_driver_sql("SHOW lock_timeout").scalar() == "30s"
        with psycopg.connect(url, autocommit=True) as neighbour:
            assert {neighbour.execute("SHOW lock_timeout").fetchone() for _ in "abc"} == {("0",)}


@pytest.mark.slow
@pytest.mark.parametrize("level", ["repeatable read", "serializable"])
def test_with_a_stricter_default_isolation(postgres, level):
    url = postgres.new_database()
    set_default(url, f"default_transaction_isolation = '{level}'")
    with open_store(Settings(database_url=url)) as store:
        assert_takes_a_crowd(store)


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://bluecrab@127.0.0.1:{dead},127.0.0.1:{live}/{name}",
        "postgres://bluecrab:p%40ss@[::1]:{dead},localhost:{live}/{name}?target_session_attrs=any",
        "postgresql:///{name}?user=bluecrab&host=127.0.0.1,127.0.0.1&port={dead},{live}",
        "postgresql+psycopg://bluecrab@/{name}?host=127.0.0.1:{dead}&host=127.0.0.1:{live}",
    ],
)
def test_the_first_host_that_answers_is_used(postgres, address):
    name = postgres.new_database().rpartition("/")[2]
    url = address.format(dead=free_port(), live=postgres.port, name=name)
    with open_store(Settings(database_url=url)) as store:
        assert store.jobs.get("a", submit(store))


def test_an_option_that_libpq_lacks_is_named():
    with pytest.raises(BluecrabError, match="pgbouncer is not an option of libpq"):
        open_store(Settings(database_url=f"postgresql://127.0.0.1:{free_port()}/d?pgbouncer=true"))
