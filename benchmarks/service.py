"""The service over loopback HTTP, with a key, one worker, and SQLite unless a figure says not."""

import asyncio
import functools
import socket
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import sqlalchemy as sa

from benchmarks.figure import Figure, seconds
from bluecrab.settings import Settings
from bluecrab.store import Store, tables
from tests.support.processes import Deployment
from tests.support.servers import Postgres, Redis
from tests.support.waiting import wait_until

TINY = {"males": 10, "females": 10, "years": 1, "replicates": 1}
LONG = {"replicates": 20_000}
HEAVY = {"males": 500_000, "females": 400_000, "scenarios": [{"name": f"{n}"} for n in range(20)]}
CONNECTIONS = 8


def measure() -> Iterator[Figure]:
    with _service() as service:
        start = time.perf_counter()
        service.result(service.submit("growth-curve", {}))
        yield Figure("the first job after a start", time.perf_counter() - start, "s", at_most=1)
        yield Figure("bluecrab --help", seconds(lambda: service.run("--help")), "s", at_most=0.5)
        tiny_ms = seconds(lambda: _run(service, TINY), repeats=21) * 1e3
        yield Figure("a tiny job, submit to result", tiny_ms, "ms", at_most=50)
        yield from _sharing(service, "embedded")
        yield from _large_inputs(service)
    with Redis() as redis, _service(broker_url=redis.url) as service:
        yield from _sharing(service, "Celery")
    with _service(workers=0) as service:
        yield from _polls(service)
    with Postgres() as server, _service(workers=0, database_url=server.new_database()) as service:
        share = _against_health(service, f"/v1/jobs/{service.submit('population', TINY)}")
        yield Figure("polls against /healthz, PostgreSQL", share, "%", at_least=30)


@contextmanager
def _service(workers: int = 1, **settings: str) -> Iterator[Deployment]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Deployment(folder, workers=workers, **settings) as service,
    ):
        key = service.run("keys", "create", "bench").stdout.strip()
        service.http.headers["Authorization"] = f"Bearer {key}"
        yield service


def _run(service: Deployment, request: dict[str, object]) -> str:
    job = service.submit("population", request)
    service.http.get(f"/v1/jobs/{job}/result", headers={"Prefer": "wait=60"}).raise_for_status()
    return job


def _sharing(service: Deployment, runner: str) -> Iterator[Figure]:
    _run(service, TINY)
    address = f"/v1/jobs/{service.submit('population', LONG)}"
    wait_until(lambda: service.http.get(address).json()["progress"] > 0)
    behind = seconds(lambda: _run(service, TINY), repeats=5)
    yield Figure(f"a tiny job behind 20,000 replicates, {runner}", behind, "s", at_most=2)
    service.http.post(f"{address}/cancel").raise_for_status()

    address = f"/v1/jobs/{service.submit('population', HEAVY)}"
    wait_until(lambda: service.http.get(address).json()["status"] == "running")
    start = time.perf_counter()
    assert service.http.post(f"{address}/cancel").json()["status"] == "cancelled"
    _run(service, TINY)
    freed = time.perf_counter() - start
    yield Figure(f"cancelling 900,000 crabs to the next result, {runner}", freed, "s", at_most=2)


def _large_inputs(service: Deployment) -> Iterator[Figure]:
    job = _run(service, TINY | {"years": 10, "scenarios": [{"name": f"{n}"} for n in range(30)]})
    rows = (f"{n},female,{100 + n % 700 / 10},a made-up crab\n" for n in range(1_450_000))
    file = ("tag,sex,width_mm,note\n" + "".join(rows)).encode()

    def upload() -> None:
        reply = service.http.post("/v1/datasets?kind=table", content=file, timeout=600)
        # Unpacking the rows here would hold up this process's own polls.
        with service.http.stream("GET", reply.headers["location"], timeout=600) as rows:
            assert sum(map(len, rows.iter_raw())) > 1e6

    def download() -> None:
        service.http.get(f"/v1/jobs/{job}/tables/daily.csv").raise_for_status()

    for name, work in ("50 MB uploaded and read back", upload), ("110,000 rows of CSV", download):
        slowest_ms = _slowest_poll(service, job, work) * 1e3
        yield Figure(f"the slowest poll during {name}", slowest_ms, "ms", at_most=250)

    def refuse(body: bytes) -> None:
        assert service.http.post("/v1/models/population/jobs", content=body).is_client_error

    bodies = b'{"males": 10000000}', b"[" * 10_000_000, b" " * 100_000_000
    slowest = max(seconds(functools.partial(refuse, body)) for body in bodies)
    yield Figure("refusing too many crabs, brackets or bytes", slowest, "s", at_most=1)


def _slowest_poll(service: Deployment, job: str, work: Callable[[], None]) -> float:
    times = []
    with ThreadPoolExecutor() as pool:
        working = pool.submit(work)
        while not working.done():
            start = time.perf_counter()
            service.http.get(f"/v1/jobs/{job}").raise_for_status()
            times.append(time.perf_counter() - start)
            time.sleep(0.01)
        working.result()
    return max(times)


def _polls(service: Deployment) -> Iterator[Figure]:
    jobs = [service.submit("population", TINY) for _ in range(200)]
    poll, listing = f"/v1/jobs/{jobs[0]}", "/v1/jobs?status=queued"
    poll_rate, list_rate = _rate(service, poll), _rate(service, listing)
    yield Figure("polls", poll_rate, "a second")
    yield Figure("polls against /healthz", _against_health(service, poll), "%", at_least=30)
    with ExitStack() as waiting:
        for job in jobs:
            connection = waiting.enter_context(
                socket.create_connection(("127.0.0.1", service.port))
            )
            connection.sendall(_request(service, f"/v1/jobs/{job}", "Prefer: wait=120\r\n"))
        share = 100 * _rate(service, poll) / poll_rate
        yield Figure("polls beside 200 long polls, against none", share, "%", at_least=75)
    _store_ended_jobs(service, 100_000)
    for name, address, before in ("polls", poll, poll_rate), ("lists", listing, list_rate):
        share = 100 * _rate(service, address) / before
        yield Figure(f"{name} with 100,000 jobs stored, against 200", share, "%", at_least=75)


def _against_health(service: Deployment, address: str) -> float:
    """/healthz is matched before any route under /v1, so it is as quick as a route can be."""
    return 100 * _rate(service, address) / _rate(service, "/healthz")


def _store_ended_jobs(service: Deployment, count: int) -> None:
    with Store(Settings(**service.settings)) as store, store.database.write("bench") as connection:
        job = connection.execute(sa.select(tables.jobs)).mappings().first()
        ended = {**job, "status": "cancelled", "finished_at": time.time()}
        copies = [ended | {"id": f"{n:032x}", "number": 1000 + n} for n in range(count)]
        connection.execute(tables.jobs.insert(), copies)


def _request(service: Deployment, address: str, more: str = "") -> bytes:
    key = service.http.headers["Authorization"]
    return (
        f"GET {address} HTTP/1.1\r\nHost: localhost\r\nAuthorization: {key}\r\n{more}\r\n".encode()
    )


def _rate(service: Deployment, address: str) -> float:
    """Replies a second, the median of three seconds. httpx would be slower than the service."""
    request = _request(service, address)

    async def replies_until(deadline: float) -> int:
        reader, writer = await asyncio.open_connection("127.0.0.1", service.port)
        count = 0
        while time.perf_counter() < deadline:
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            assert head.startswith(b"HTTP/1.1 200"), head
            await reader.readexactly(int(head.split(b"content-length: ")[1].split()[0]))
            count += 1
        writer.close()
        return count

    async def one_second() -> float:
        start = time.perf_counter()
        counts = await asyncio.gather(*(replies_until(start + 1) for _ in range(CONNECTIONS)))
        return sum(counts) / (time.perf_counter() - start)

    return statistics.median(asyncio.run(one_second()) for _ in range(3))
