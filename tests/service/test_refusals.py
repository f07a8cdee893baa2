"""Bad input gets a problem document that names it, and makes no job."""

import psutil
import pytest

from tests.support.problems import problem

SUBMIT = "/v1/models/probe/jobs"


@pytest.fixture(autouse=True)
def _no_job_is_made(http):
    def newest():
        return [job["id"] for job in http.get("/v1/jobs?limit=1").json()["items"]]

    before = newest()
    yield
    assert newest() == before


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        (b'{"seed": 1,,}', "", "line 1, column 12"),
        (b"[]", "", "an object"),
        (b"null", "", "an object"),
        (b'{"gate": "\xff"}', "", "UTF-8"),
        (b'{"piece_seconds": NaN}', "piece_seconds", "a number"),
        (b'{"piece_seconds": 1e999}', "piece_seconds", "a number"),
        (b'{"piece_seconds": 1' + b"0" * 400 + b"}", "piece_seconds", "a number"),
        (b'{"seed": 9007199254740992}', "seed", "at most 9007199254740991"),
        (b'{"seed": ' + b"9" * 5000 + b"}", "", "too long"),
        (b'{"seed": 1, "seed": 2}', "seed", "twice"),
        (b'{"gate": "a\\u0000"}', "gate", "NUL"),
        (b'{"table": {"dataset": "\\ud800"}}', "table.dataset", "surrogate"),
        (b'{"\\udc00": 1}', "", "surrogate"),
        (b'{"peices": 1}', "peices", "did you mean pieces?"),
        (b'{"table": {"dataset": "nothing"}}', "table.dataset", "none with this id"),
        (b'{"table": {"file": "table.csv"}}', "table.file", "not a known field"),
        (b"[" * 2_000_000, "", "BLUECRAB_MAX_NESTING"),
        (("[" * 5000).encode("utf-16"), "", "nest"),
        (b'{"seed": -1' + b" " * 2_000_000 + b"}", "seed", "at least 0"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_body(http, body, field, words):
    [error] = problem(http.post(SUBMIT, content=body), 422).errors
    assert error.field == field
    assert words in error.message


@pytest.mark.parametrize(
    ("address", "field", "words"),
    [
        ("GET /v1/jobs?staus=failed", "staus", "did you mean status?"),
        ("GET /v1/jobs?status=done", "status", "succeeded"),
        ("GET /v1/jobs?status=failed&status=queued", "status", "twice"),
        ("GET /v1/jobs?model=prob", "model", "did you mean probe?"),
        ("GET /v1/jobs?limit=0", "limit", "at least 1"),
        ("GET /v1/jobs?limit=" + "9" * 5000, "limit", "at most 1000"),
        ("GET /v1/jobs?cursor=" + "9" * 30, "cursor", "next"),
        ("GET /v1/jobs?label=a%00", "label", "text"),
        ("GET /v1/models?cursor=x", "cursor", "next"),
        ("GET /v1/jobs/x?wait=1", "wait", "no parameters"),
        (f"POST {SUBMIT}?label=a%0D%0Ab", "label", "text"),
        (f"POST {SUBMIT}?lable=a", "lable", "did you mean label?"),
        ("POST /v1/datasets", "kind", "is missing"),
        ("POST /v1/datasets?kind=table&time_zone=UTC", "time_zone", "did you mean timezone?"),
    ],
    ids=lambda value: value[:40],
)
def test_a_bad_query(http, address, field, words):
    [error] = problem(http.request(*address.split()), 422).errors
    assert error.field == field
    assert words in error.message


@pytest.mark.parametrize(
    "address",
    [
        "GET /nothing",
        "GET /v1/jobs/a%00b",
        "GET /v1/jobs/%ED%A0%80/result",
        "GET /v1/datasets/a%00b",
        "GET /v1/labels/a%00b/tables/draws.csv",
        "GET /v1/models/nothing",
        "POST /v1/models/nothing/jobs",
    ],
)
def test_an_unknown_address(http, address):
    assert problem(http.request(*address.split()), 404).type == "not-found"


def test_a_wrong_method(http):
    reply = http.put("/v1/jobs/any")
    assert problem(reply, 405).type == "method-not-allowed"
    assert reply.headers["allow"] == "DELETE, GET"


@pytest.mark.parametrize(
    ("address", "setting"),
    [(SUBMIT, "BLUECRAB_MAX_BODY_BYTES"), ("/v1/datasets?kind=table", "BLUECRAB_MAX_FILE_BYTES")],
)
def test_a_body_past_the_limit_is_not_held(service, http, address, setting):
    api = psutil.Process(service.api.process.pid)
    before = api.memory_info().rss
    assert setting in problem(http.post(address, content=b" " * 4_000_001), 413).detail
    chunks = (b" " * 1_000_000 for _ in range(100))
    assert setting in problem(http.post(address, content=chunks), 413).detail
    assert api.memory_info().rss < before + 20e6
