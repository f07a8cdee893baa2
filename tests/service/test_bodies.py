"""Bodies and connections that are large, slow, packed or abandoned, on a real service."""

import gzip
import json
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx
import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.processes import Deployment, is_running, needs_signals
from tests.support.waiting import wait_until

UPLOAD = "/v1/datasets?kind=table"
SUBMIT = "/v1/models/probe/jobs"
LARGE = b"tag,note\n" + b"".join(b"%d,%s\n" % (n, b"crab " * 200) for n in range(1100))


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    """Impatient, with room for three large bodies a team, and a temporary folder of its own."""
    limits = {"max_silence_seconds": 1, "max_waiting_bodies": 3, "max_body_bytes": 2_000_000}
    service = Deployment(tmp_path_factory.mktemp("strict"), probe=True, workers=1, **limits)
    service.spool = service.folder / "spool"
    service.spool.mkdir()
    service.env["TMPDIR"] = str(service.spool)
    with service, Store(Settings(**service.settings)) as store:
        service.keys = {team: store.keys.create(team) for team in "ab"}
        service.http.headers["Authorization"] = f"Bearer {service.keys['a']}"
        yield service


def connect(service, sent=b""):
    connection = socket.create_connection(("127.0.0.1", service.port), timeout=60)
    connection.sendall(sent)
    return connection


def head(service, path, length):
    key = service.http.headers.get("Authorization", "")
    lines = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: {key}\r\n"
    return f"{lines}Content-Length: {length}\r\n\r\n".encode()


def all_said(connection, trickle=b""):
    """What the service says before it closes the connection."""
    said, deadline = b"", time.monotonic() + 30
    connection.settimeout(0.1)
    with connection, suppress(ConnectionError):
        while True:
            assert time.monotonic() < deadline, "it is still open"
            with suppress(TimeoutError):
                if not (more := connection.recv(1 << 16)):
                    break
                said += more
            connection.sendall(trickle)
    return said


def freeze_the_helper_for_large_inputs(service):
    """So that the next large file takes as long to read as the test likes."""
    for process in service.helpers():
        process.kill()
    wait_until(lambda: not service.helpers())
    service.http.post(UPLOAD, content=LARGE).raise_for_status()
    (helper,) = service.helpers()
    helper.suspend()
    return helper


def test_connections_that_get_nowhere_are_closed(strict):
    whole = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"
    cases = {
        "nothing": (b"", b""),
        "half a head": (whole[:20], b""),
        "a head that trickles": (whole[:-2], b"A: b\r\n"),
        "blank lines after a reply": (whole, b"\r\n"),
        "half a head behind a request": (whole + whole[:20], b""),
        "half a body that is not needed": (whole[:-2] + b"Content-Length: 9\r\n\r\n{", b""),
        "half a body": (head(strict, SUBMIT, 1000) + b"{", b""),
        "a body that trickles": (head(strict, SUBMIT, 1000), b" "),
        "a refused body that trickles": (head(strict, SUBMIT, 10**9), b" "),
        "a head without end": (whole[:-2] + b"A: ", b"b" * 400_000),
    }
    with ThreadPoolExecutor(len(cases)) as threads:
        replies = threads.map(
            lambda case: all_said(connect(strict, case[0]), case[1]), cases.values()
        )
        said = dict(zip(cases, replies, strict=True))
    assert said["half a body"].startswith(b"HTTP/1.1 408")
    assert b"BLUECRAB_MAX_SILENCE_SECONDS" in said["half a body"]


def test_a_long_poll_a_steady_body_and_a_kept_connection_are_not_silence(strict, gate):
    def steadily():
        for _ in range(8):
            time.sleep(0.25)
            yield b" " * 2000

    job_id = strict.submit("probe", gate.request)
    with ThreadPoolExecutor() as threads, connect(strict, head(strict, "/v1/jobs", 0)) as kept:
        slow = threads.submit(strict.http.post, SUBMIT, content=steadily())
        assert strict.http.get(f"/v1/jobs/{job_id}", headers={"Prefer": "wait=2"}).is_success
        assert slow.result().status_code == 202
        kept.sendall(b"GET /healthz HTTP/1.1\r\nConnection: close\r\n\r\n")
        assert b"HTTP/1.1 200" in all_said(kept)


@pytest.mark.slow
def test_one_teams_uploads_wait_on_disk_hold_up_no_one_and_go_with_their_clients(strict):
    helper = freeze_the_helper_for_large_inputs(strict)
    stored = strict.http.get("/v1/datasets").json()
    with ExitStack() as clients:
        for number in range(3):
            file = LARGE + b"%d,more\n" % number
            clients.enter_context(connect(strict, head(strict, UPLOAD, len(file)) + file))
        wait_until(lambda: [f.stat().st_size > 1e6 for f in strict.spool.iterdir()] == [True] * 3)
        refused = strict.http.post(UPLOAD, content=LARGE)
        assert (refused.status_code, refused.headers["Retry-After"]) == (429, "5")
        assert "BLUECRAB_MAX_WAITING_BODIES" in refused.json()["detail"]
        assert strict.http.post(SUBMIT).status_code == 202
        other = {"Authorization": f"Bearer {strict.keys['b']}"}
        assert strict.http.post(UPLOAD, content=LARGE, headers=other).status_code == 201
        job = strict.http.post(SUBMIT, headers=other | {"Prefer": "wait=60"}).json()
        # A report is made by the helpers that draw charts.
        assert strict.http.get(job["links"]["report"], headers=other).is_success
    wait_until(lambda: not is_running(helper) and not any(strict.spool.iterdir()))
    assert strict.http.get("/v1/datasets").json() == stored


@needs_signals
@pytest.mark.slow
def test_a_slow_read_has_a_time_limit_and_does_not_hold_off_sigterm(tmp_path):
    with Deployment(tmp_path, probe=True, workers=0, max_handling_seconds=5) as service:
        helper = wait_until(lambda: _frozen_or_none(service))
        reply = service.http.post(UPLOAD, content=LARGE)
        assert reply.status_code == 413
        assert "BLUECRAB_MAX_HANDLING_SECONDS" in reply.json()["detail"]
        wait_until(lambda: not is_running(helper))

        helper = wait_until(lambda: _frozen_or_none(service))
        with (
            Store(Settings(**service.settings)) as store,
            store.database.write("so that a submission's thread is stuck too"),
            connect(service, head(service, UPLOAD, len(LARGE)) + LARGE) as upload,
            connect(service, head(service, SUBMIT, 0)),
        ):
            service.http.get("/healthz")
            service.api.process.terminate()
            assert service.api.process.wait(20) == 0
            assert all_said(upload).startswith(b"HTTP/1.1 503")
        wait_until(lambda: not is_running(helper))


def _frozen_or_none(service):
    """On a busy machine, a helper can take longer than the limit just to start."""
    with suppress(httpx.HTTPStatusError):
        return freeze_the_helper_for_large_inputs(service)


@pytest.mark.parametrize("headers", [{"Content-Encoding": "gzip"}, {}], ids=["said", "unsaid"])
def test_a_gzipped_request_is_read(strict, headers):
    text = json.dumps({"seed": 41, "gate": "x" * 700_000}).encode()
    whole, in_two = gzip.compress(text), gzip.compress(text[:5]) + gzip.compress(text[5:])
    for packed in whole, in_two, whole + bytes(512):
        job = strict.http.post(SUBMIT, content=packed, headers=headers).json()
        request = strict.http.get(f"/v1/jobs/{job['id']}/request").json()
        assert (request["seed"], len(request["gate"])) == (41, 700_000)


def test_a_gzipped_upload_is_the_same_dataset(strict):
    file, said = b"tag,width\n1,80\n2,95\n", {"Content-Encoding": "gzip"}
    ways = [(file, {}), (gzip.compress(file), said), (gzip.compress(gzip.compress(file)), said)]
    replies = [strict.http.post(UPLOAD, content=body, headers=headers) for body, headers in ways]
    assert len({reply.raise_for_status().json()["id"] for reply in replies}) == 1


@pytest.mark.parametrize(
    ("body", "coding", "status", "words"),
    [
        (gzip.compress(b" " * 50_000_000), "gzip", 413, "BLUECRAB_MAX_BODY_BYTES"),
        (gzip.compress(b"{}")[:-3], "gzip", 400, "damaged or cut short"),
        (b"\x1f\x8b and no more", "gzip", 400, "damaged or cut short"),
        (b"\x1f", "gzip", 400, "damaged or cut short"),
        (b"{}", "br", 415, "packed with br"),
    ],
)
def test_a_body_that_cannot_be_unpacked_says_why(strict, body, coding, status, words):
    reply = strict.http.post(SUBMIT, content=body, headers={"Content-Encoding": coding})
    assert (reply.status_code, words in reply.json()["detail"]) == (status, True)
    assert not any(strict.spool.iterdir())
