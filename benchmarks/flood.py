"""What one team meets while another floods the service, on two embedded workers and SQLite."""

import json
import socket
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil

from benchmarks.figure import Figure
from benchmarks.service import TINY
from tests.support.processes import Deployment

JOBS = 1000
UPLOADS = 16
TRIES = 20  # once all of the flood has arrived


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, Deployment(folder) as service:
        flooding, quiet = (_client(service, team) for team in ("flooding", "quiet"))
        yield from _many_faults(service, flooding)
        _job_and_chart(quiet)  # starts the process that draws
        times, memory = [], []
        with ExitStack() as uploads, ThreadPoolExecutor(UPLOADS + 1) as threads:
            file = _large_file()
            arriving = [threads.submit(_submit_many, flooding)]
            for _ in range(UPLOADS):
                link = uploads.enter_context(socket.create_connection(("127.0.0.1", service.port)))
                arriving.append(threads.submit(_upload, link, flooding, file))
            left = TRIES
            while left:
                times.append(_job_and_chart(quiet))
                memory.append(_helpers_mb(service))
                left -= all(each.done() for each in arriving)
            for each in arriving:
                each.result()
            assert len(flooding.get("/v1/datasets").json()["items"]) < UPLOADS
            assert flooding.get("/v1/jobs?status=queued").json()["items"]
        job_seconds, chart_seconds = map(max, zip(*times, strict=True))
        yield Figure("another team's slowest tiny job in a flood", job_seconds, "s", at_most=2)
        yield Figure("its slowest chart", chart_seconds, "s", at_most=2)
        yield Figure("the API's peak memory", _peak_mb(service), "MB", at_most=500)
        yield Figure("that of its helpers together", max(memory), "MB", at_least=1)


def _many_faults(service: Deployment, client: httpx.Client) -> Iterator[Figure]:
    """Every cell is a list of one, as R's jsonlite writes it."""
    row, before, slowest = {"age_years": [1.5], "width_mm": [80]}, _peak_mb(service), 0.0
    for rows in 23_000, 200_000:
        body, start = json.dumps({"data": {"rows": [row] * rows}}), time.perf_counter()
        reply = client.post("/v1/models/growth-curve/jobs", content=body)
        slowest = max(slowest, time.perf_counter() - start)
        assert reply.json()["errors"][0]["field"] == "data.rows[0].age_years"
    yield Figure("refusing 1 or 8 MB of bad cells", slowest, "s", at_most=1)
    yield Figure("the memory that it takes", _peak_mb(service) - before, "MB", at_most=100)


def _client(service: Deployment, team: str) -> httpx.Client:
    headers = {"Authorization": f"Bearer {service.run('keys', 'create', team).stdout.strip()}"}
    return httpx.Client(base_url=service.url, headers=headers, timeout=120, trust_env=False)


def _large_file() -> bytes:
    """Of 60 MB."""
    rows = (f"{n},female,{100 + n % 700 / 10},a made-up crab\n" for n in range(1_700_000))
    return ("tag,sex,width_mm,note\n" + "".join(rows)).encode()


def _submit_many(client: httpx.Client) -> None:
    for _ in range(JOBS):
        client.post("/v1/models/population/jobs", json={"replicates": 5000}).raise_for_status()


def _upload(link: socket.socket, client: httpx.Client, file: bytes) -> None:
    """Sends it all, and does not wait for the reply."""
    head = "POST /v1/datasets?kind=table HTTP/1.1\r\nHost: localhost\r\n"
    head += f"Authorization: {client.headers['Authorization']}\r\nContent-Length: {len(file)}\r\n"
    link.sendall(f"{head}\r\n".encode())
    link.sendall(file)


def _job_and_chart(client: httpx.Client) -> tuple[float, float]:
    """The seconds to a new job's result, and then to its first chart as SVG."""
    start = time.perf_counter()
    job = client.post("/v1/models/population/jobs", json=TINY, headers={"Prefer": "wait=100"})
    client.get(job.json()["links"]["result"]).raise_for_status()
    ended = time.perf_counter()
    charts = client.get(job.json()["links"]["charts"]).json()["items"]
    client.get(charts[0]["links"]["svg"]).raise_for_status()
    return ended - start, time.perf_counter() - ended


def _peak_mb(service: Deployment) -> float:
    """The most that the API's process has held so far, as Linux records it."""
    status = Path(f"/proc/{service.api.process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def _helpers_mb(service: Deployment) -> float:
    total = 0
    for process in service.helpers():
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6
