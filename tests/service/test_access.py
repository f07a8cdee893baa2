import re

import pytest
import yaml

from tests.support.problems import problem
from tests.support.processes import ROOT, Deployment

SUBMIT = "/v1/models/probe/jobs"
WAIT = {"Prefer": "wait=60"}


def key_of(client):
    return client.headers["authorization"].removeprefix("Bearer ")


def test_every_route_under_v1_needs_a_key(keyed):
    paths = keyed.http.get("/openapi.json").json()["paths"]
    routes = [(method, path) for path in paths for method in paths[path] if "/v1/" in path]
    assert len(routes) > 10
    for method, path in routes:
        reply = keyed.http.request(method, path)
        assert problem(reply, 401).type == "unauthorized"
        assert reply.headers["www-authenticate"].startswith("Basic ")


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/metrics", "/docs"])
def test_the_rest_needs_none(keyed, path):
    assert keyed.http.get(path).status_code == 200


@pytest.mark.parametrize(
    "header", [b"Bearer wrong", b"Bearer", b"Basic ???", b"Basic \xff", b"x y"]
)
def test_a_wrong_key_is_refused(keyed, header):
    problem(keyed.http.get("/v1/jobs", headers={"Authorization": header}), 401)


@pytest.mark.slow
def test_a_key_made_by_command_works_as_a_password_until_it_is_revoked(keyed):
    key = keyed.run("keys", "create", "[bold]BI").stdout.removesuffix("\n")
    assert keyed.http.get("/v1/jobs", auth=("anyone", key)).status_code == 200
    listing = keyed.run("keys", "list").stdout
    [line] = [line for line in listing.splitlines() if "[bold]BI" in line]
    assert keyed.run("keys", "revoke", line.split()[0]).returncode == 0
    problem(keyed.http.get("/v1/jobs", auth=("anyone", key)), 401)
    assert key not in listing + keyed.log.read_text("utf-8")


def test_a_read_only_key_sees_its_teams_work_and_changes_nothing(keyed):
    writer, reader = keyed.client("board"), keyed.client("board", read_only=True)
    links = writer.post(SUBMIT, headers=WAIT).json()["links"]
    assert (
        reader.get(links["result"]).status_code == reader.head(links["result"]).status_code == 200
    )
    for reply in (
        reader.post(SUBMIT),
        reader.post(links["cancel"]),
        reader.delete(links["self"]),
        reader.post("/v1/datasets?kind=table", content="a\n1\n"),
    ):
        assert problem(reply, 403).type == "read-only-key"


def test_another_teams_work_does_not_exist(keyed):
    ours, theirs, once = (
        keyed.client("maryland"),
        keyed.client("virginia"),
        {"Idempotency-Key": "1"},
    )
    dataset = ours.post("/v1/datasets?kind=table", content="width_mm\n120\n")
    request = {"table": {"dataset": dataset.json()["id"]}}
    job = ours.post(f"{SUBMIT}?label=ours", json=request, headers=WAIT | once).json()
    links = job["links"]
    for method, address in [
        *(("GET", links[name]) for name in ("self", "result", "tables")),
        ("GET", f"{links['tables']}/draws.csv"),
        ("GET", "/v1/labels/ours/tables/draws.csv"),
        ("GET", dataset.headers["location"]),
        ("POST", links["cancel"]),
        ("DELETE", dataset.headers["location"]),
        ("DELETE", links["self"]),
    ]:
        problem(theirs.request(method, address), 404)
        assert ours.request(method, address).is_success
    assert (
        theirs.get("/v1/jobs").json()["items"] == theirs.get("/v1/datasets").json()["items"] == []
    )
    ours.post("/v1/datasets?kind=table", content="width_mm\n120\n")
    assert problem(theirs.post(SUBMIT, json=request), 422).errors[0].field == "table.dataset"
    assert (
        ours.post(SUBMIT, headers=once).json()["id"]
        != theirs.post(SUBMIT, headers=once).json()["id"]
    )


def test_a_full_queue_refuses_only_its_own_team(keyed, gate):
    busy = keyed.client("busy")
    replies = [busy.post(SUBMIT, json=gate.request) for _ in range(3)]
    assert "BLUECRAB_MAX_UNFINISHED_JOBS" in problem(replies[2], 429).detail
    assert int(replies[2].headers["retry-after"]) > 0
    assert keyed.client("idle").post(SUBMIT).status_code == 202


def test_a_named_origin_may_call_and_read_the_headers_that_it_needs(http):
    origin = {"Origin": "https://board.example"}
    wanted = {
        "Access-Control-Request-Method": "DELETE",
        "Access-Control-Request-Headers": "authorization,idempotency-key,prefer",
    }
    assert http.options("/v1/jobs/any", headers=origin | wanted).status_code == 200
    for reply in (http.post(SUBMIT, headers=origin), http.get("/v1/jobs/none", headers=origin)):
        assert reply.status_code in (202, 404)
        assert reply.headers["access-control-allow-origin"] == origin["Origin"]
        assert "Location, ETag, Retry-After" in reply.headers["access-control-expose-headers"]


@pytest.mark.parametrize("origin", ["https://elsewhere.example", "http://127.0.0.1:1", "null"])
def test_other_origins_can_neither_read_nor_write(http, origin):
    headers = {"Origin": origin}
    assert "access-control-allow-origin" not in http.get("/v1/jobs", headers=headers).headers
    assert problem(http.post(SUBMIT, headers=headers), 403).type == "unknown-origin"


def test_our_own_pages_may_write(service, http):
    assert http.post(SUBMIT, headers={"Origin": service.url}).status_code == 202


def test_a_password_that_the_browser_remembers_is_no_use_to_another_origin(keyed):
    client, origin = keyed.client("browser"), {"Origin": "https://elsewhere.example"}
    problem(keyed.http.post(SUBMIT, headers=origin, auth=("", key_of(client))), 403)
    assert client.post(SUBMIT, headers=origin).status_code == 202


def test_with_no_keys_only_local_names_are_answered(http, keyed):
    for host in ("localhost:8000", "[::1]:8000", "127.0.0.2"):
        assert http.get("/v1/jobs", headers={"Host": host}).status_code == 200
    elsewhere = {"Host": "crabs.example"}
    assert problem(http.get("/v1/jobs", headers=elsewhere), 403).type == "unknown-host"
    assert keyed.client("remote").get("/v1/jobs", headers=elsewhere).status_code == 200


@pytest.mark.parametrize("path", ["/v1/jobs", "/v1/jobs/0"])
def test_a_store_with_no_keys_takes_no_key_of_another(http, keyed, path):
    theirs = keyed.client("elsewhere")
    for reply in (
        http.get(path, headers={"Authorization": theirs.headers["Authorization"]}),
        http.get(path, auth=("anyone", key_of(theirs))),
    ):
        assert "BLUECRAB_DATA_DIR" in problem(reply, 401).detail


@pytest.mark.parametrize("name", ["Forwarded", "X-Forwarded-Any", "X-Real-IP", "Via"])
def test_only_a_store_with_keys_answers_through_a_proxy(http, keyed, name):
    for path in ("/v1/jobs", "/v1/jobs/0"):
        assert "through a proxy" in problem(http.get(path, headers={name: ""}), 403).detail
    assert keyed.client("default").get("/v1/jobs", headers={name: ""}).status_code == 200


@pytest.mark.slow
def test_composes_settings_let_it_listen_and_trust_no_other_name(tmp_path):
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text("utf-8"))
    given = " ".join(compose["services"]["api"]["environment"].values())
    switches = {name.lower(): True for name in re.findall(r"BLUECRAB_(\w+):-true", given)}
    flags = ["--host", "0.0.0.0"]
    with Deployment(tmp_path, probe=True, workers=0, flags=flags, **switches) as service:
        assert service.http.get("/v1/jobs").status_code == 200
        for headers in ({"Host": "rebound.example"}, {"X-Forwarded-For": "127.0.0.1"}):
            problem(service.http.get("/v1/jobs", headers=headers), 403)


def test_a_caller_can_learn_what_its_key_allows(keyed, http):
    assert http.get("/v1/access").json() == {
        "team": "default",
        "read_only": False,
        "needs_key": False,
    }
    with keyed.client("a board", read_only=True) as client:
        access = client.get("/v1/access").json()
    assert access == {"team": "a board", "read_only": True, "needs_key": True}
    assert keyed.http.get("/v1/access").status_code == 401
