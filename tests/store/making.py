"""Things to put in a store."""

from concurrent.futures import ThreadPoolExecutor

from api_schemas.datasets import HowRead
from bluecrab.readers.dataset import Dataset
from bluecrab.store.tables import jobs, leases
from tests.support.probe import plan

TABLE = Dataset("table", {"site": ["York", None], "crabs": [3, 4.5]})
HOW_READ = HowRead(layout="made up", columns=[], dropped=[])


def submit(store, team="a", pieces=1, **options):
    return store.jobs.submit(team, plan(pieces=pieces), **options)[0].id


def submit_on_table(store, team="a"):
    return store.jobs.submit(team, plan(TABLE, table={"dataset": TABLE.id}))[0].id


def succeed(store, team="a", **options):
    job_id = submit(store, team, **options)
    assert store.leases.succeed(store.leases.claim(job_id, "w"), job_id.encode())
    return job_id


def let_leases_run_out(store):
    with store.database.write("test") as connection:
        connection.execute(leases.update().values(expires_at=1))


def change_jobs(store, **values):
    with store.database.write("test") as connection:
        connection.execute(jobs.update().values(values))


def together(action, times=8):
    with ThreadPoolExecutor(times) as threads:
        return list(threads.map(action, range(times)))
