import asyncio
import gzip
import io
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import httpx
import pandas as pd
import psutil
import pytest

from tests.support.probe import undisturbed
from tests.support.problems import problem
from tests.support.waiting import wait_until

SUBMIT = "/v1/models/probe/jobs"
WAIT = {"Prefer": "wait=60"}


def finished(http, request=None, **query):
    job = http.post(SUBMIT, json=request, params=query, headers=WAIT).json()
    assert job["finished_at"], job
    return job


def test_a_job_goes_from_submission_to_result(http):
    reply = http.post(SUBMIT, json={"seed": 3, "pieces": 2})
    assert (reply.status_code, reply.json()["status"]) == (202, "queued")
    job = http.get(reply.headers["location"], headers=WAIT).json()
    assert (job["status"], job["progress"], job["error"]) == ("succeeded", 1, None)
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert job["finished_at"].endswith("Z")
    assert http.get(job["links"]["result"]).json()["draws"] == undisturbed({"seed": 3, "pieces": 2})


@pytest.mark.parametrize(
    ("body", "content_type"),
    [(b"", ""), (b'{"seed": 1}', "application/x-www-form-urlencoded"), (b"\xef\xbb\xbf{}", "a/b")],
)
def test_any_content_type_and_an_empty_body_are_json(http, body, content_type):
    assert http.post(SUBMIT, content=body, headers={"Content-Type": content_type}).is_success


def test_a_poll_says_when_to_return_and_whether_anything_changed(service, http, gate):
    address = f"/v1/jobs/{service.submit('probe', gate.request | {'pieces': 1, 'step': 0})}"
    gate.next_worker()
    running = http.get(address, headers={"Prefer": "wait=0.05"})
    known = {"If-None-Match": running.headers["etag"]}
    assert (running.json()["status"], running.headers["retry-after"]) == ("running", "1")
    assert http.get(address, headers=known).status_code == 304
    assert problem(http.get(f"{address}/result"), 409).type == "job-unfinished"
    gate.open()
    ended = http.get(address, headers=known | {"Prefer": "respond-async, wait=60"})
    assert ended.json()["status"] == "succeeded"
    assert "retry-after" not in ended.headers


@pytest.mark.parametrize("prefer", ["wait=soon", "wait=-1", "wait=" + "9" * 5000, "return=minimal"])
def test_a_preference_that_makes_no_sense_does_no_harm(http, prefer):
    assert http.get(finished(http)["links"]["self"], headers={"Prefer": prefer}).is_success


def test_long_polls_hold_no_threads_and_all_end_with_the_job(service, gate):
    job_id, api = service.submit("probe", gate.request), psutil.Process(service.api.process.pid)
    request = f"GET /v1/jobs/{job_id} HTTP/1.0\r\nPrefer: wait=60\r\n\r\n".encode()

    async def poll_all():
        threads = api.num_threads()
        polls = [await asyncio.open_connection("127.0.0.1", service.port) for _ in range(200)]
        for _, writer in polls:
            writer.write(request)
        assert service.http.get("/v1/jobs").is_success
        assert api.num_threads() < threads + 10
        gate.open()
        return [await reader.read() for reader, _ in polls]

    assert all(b'"succeeded"' in reply for reply in asyncio.run(poll_all()))


def test_cancelling_ends_a_long_poll_and_leaves_no_result(service, http, gate):
    address = f"/v1/jobs/{service.submit('probe', gate.request)}"
    with ThreadPoolExecutor() as pool:
        poll = pool.submit(http.get, address, headers={"Prefer": "wait=120"})
        gate.next_worker()
        assert http.post(f"{address}/cancel").json()["status"] == "cancelled"
        assert poll.result().json()["status"] == "cancelled"
    assert problem(http.get(f"{address}/tables/draws.csv"), 409).type == "job-cancelled"


def test_cancelling_an_ended_job_changes_nothing(http):
    job = finished(http)
    assert http.post(job["links"]["cancel"]).json() == job


def test_a_failed_job_says_so(http):
    job = finished(http, {"trouble": "raise"})
    refusal = problem(http.get(job["links"]["result"]), 409)
    assert (job["status"], refusal.type) == ("failed", "job-failed")
    assert job["error"] in refusal.detail


def test_a_deleted_job_is_gone(http):
    links = finished(http)["links"]
    assert http.delete(links["self"]).status_code == 204
    for reply in (
        http.get(links["result"]),
        http.delete(links["self"]),
        http.post(links["cancel"]),
    ):
        assert problem(reply, 404).errors[0].field == "id"


def test_jobs_are_listed_newest_first_a_page_at_a_time(http):
    ids = [finished(http, label="paged")["id"] for _ in range(3)]
    query = {"label": "paged", "status": "succeeded", "model": "probe", "limit": 2}
    first = http.get("/v1/jobs", params=query).json()
    second = http.get("/v1/jobs", params=query | {"cursor": first["next"]}).json()
    assert [job["id"] for job in first["items"] + second["items"]] == ids[::-1]
    assert second["next"] is None
    assert http.get("/v1/jobs", params=query | {"status": "failed"}).json()["items"] == []


def test_an_idempotency_key_makes_one_job_even_in_a_race(http):
    def post(body, **options):
        return http.post(SUBMIT, content=body, headers={"Idempotency-Key": "once"}, **options)

    spellings = ['{"pieces": 2, "step": 1}', '{ "step":1,"pieces":2 }'] * 4
    with ThreadPoolExecutor(8) as pool:
        assert len({reply.headers["location"] for reply in pool.map(post, spellings)}) == 1
    for other in (post('{"pieces": 3}'), post(spellings[0], params={"label": "new"})):
        assert problem(other, 422).errors[0].field == "Idempotency-Key"


@pytest.mark.parametrize(
    ("accepted", "is_packed"),
    [("gzip, br", True), ("gzip;q=0.5", True), ("identity", False), ("br, gzip;q=0", False)],
)
def test_a_result_is_sent_packed_only_to_those_who_accept_it(http, accepted, is_packed):
    address = finished(http, {"seed": 1})["links"]["result"]
    with http.stream("GET", address, headers={"Accept-Encoding": accepted}) as reply:
        body = b"".join(reply.iter_raw())
    assert ("content-encoding" in reply.headers) == is_packed
    result = json.loads(gzip.decompress(body) if is_packed else body)
    assert result["draws"] == undisturbed({"seed": 1})
    assert http.get(address, headers={"If-None-Match": reply.headers["etag"]}).status_code == 304


def test_tables_are_described_and_open_in_pandas(http):
    links = finished(http, {"seed": 5})["links"]
    [table] = http.get(links["tables"]).json()["items"]
    assert [(c["name"], c["type"]) for c in table["columns"]] == [
        ("piece", "integer"),
        ("value", "number"),
    ]
    reply = http.get(table["csv"])
    assert reply.headers["content-type"] == "text/csv; charset=utf-8"
    frame = pd.read_csv(io.BytesIO(reply.content))
    assert frame.to_dict("records") == undisturbed({"seed": 5})
    assert "draws" in problem(http.get(f"{links['tables']}/daily.csv"), 404).detail


@pytest.mark.parametrize("label", ["plain", 'a/b/tables/c.csv?"d"#é🦀 100%2F', "/<b>'; --/"])
def test_a_label_leads_to_its_newest_success(http, label):
    address = f"/v1/labels/{quote(label, safe='')}/tables/draws.csv"
    problem(http.get(address), 404)
    finished(http, {"seed": 1}, label=label)
    known = {"If-None-Match": http.get(address).headers["etag"]}
    assert http.get(address, headers=known).status_code == 304
    newest = finished(http, {"seed": 2}, label=label)
    finished(http, {"trouble": "raise"}, label=label)
    assert newest["label"] == label
    expected = http.get(f"{newest['links']['tables']}/draws.csv").text
    assert http.get(address, headers=known).text == expected


def test_a_request_id_ties_a_submission_to_its_job_in_the_log(service, http):
    reply = http.post(SUBMIT, headers={"X-Request-ID": "trace-1"})
    assert reply.headers["x-request-id"] == "trace-1"

    def loggers():
        ids = "trace-1", reply.json()["id"]
        lines = service.log_lines()
        return {e["logger"] for e in lines if (e.get("request_id"), e.get("job_id")) == ids}

    wait_until(lambda: len(loggers()) > 1)
    assert {name.partition(".")[0] for name in loggers()} == {"service", "worker"}
    odd = httpx.get(f"{service.url}/healthz", headers={"X-Request-ID": "<b> c"}, trust_env=False)
    assert odd.headers["x-request-id"].isalnum()


def test_every_line_of_a_repeated_header_counts(http):
    prefer = [("Prefer", "respond-async"), ("Prefer", "wait=60")]
    job = http.post("/v1/models/probe/jobs", json={"piece_seconds": 0.2}, headers=prefer).json()
    assert job["status"] == "succeeded"
    for address in job["links"]["self"], job["links"]["result"]:
        for known in http.get(address).headers["ETag"], "*":
            lines = [("If-None-Match", '"another"'), ("If-None-Match", known)]
            assert http.get(address, headers=lines).status_code == 304


def test_a_search_finds_part_of_a_label(service, http):
    wanted = service.submit("probe", {}, params={"label": "Été: 50% of Smith_Island"})
    service.submit("probe", {}, params={"label": "été: 50 of Smith Island"})
    for text in "ÉTÉ: 50%", "h_i":
        found = http.get("/v1/jobs", params={"search": text}).json()["items"]
        assert [job["id"] for job in found] == [wanted]
