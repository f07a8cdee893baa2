import re
import signal
import socket

import pytest
from prometheus_client.parser import text_string_to_metric_families

from service.cli import serving
from service.http.server import PortTaken
from tests.support.problems import problem
from tests.support.processes import Deployment, is_running, needs_signals
from tests.support.servers import free_port
from tests.support.waiting import wait_until


def metrics(http):
    families = text_string_to_metric_families(http.get("/metrics").text)
    return {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}


def test_it_is_alive_and_ready(http):
    assert http.get("/healthz").json()["status"] == "ok"
    assert http.head("/healthz").status_code == 200
    ready = http.get("/readyz").json()
    assert (ready["database"], ready["broker"], ready["workers"] > 0) == (True, None, True)


def test_metrics_count_jobs_and_requests(service, http):
    before = metrics(http)
    service.ended(service.submit("probe", {"trouble": "raise"}))
    after = metrics(http)
    for name in (
        ("bluecrab_jobs_failed_total",),
        ("bluecrab_job_waiting_seconds_count",),
        ("bluecrab_job_running_seconds_bucket", "+Inf"),
        ("bluecrab_http_requests_total", "submit_job", "202"),
    ):
        assert after[name] > before.get(name, 0)


def test_the_reference_needs_nothing_from_elsewhere(http):
    page = http.get("/docs").text
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(addresses) == 3
    assert "://" not in page
    assert all(http.get(address).status_code == 200 for address in addresses)
    assert http.get("/", follow_redirects=True).status_code == 200


@pytest.mark.slow
def test_the_references_script_is_sent_as_one_whatever_the_system_calls_it(tmp_path):
    with Deployment(tmp_path, probe=True, like_windows=True, workers=0) as service:
        [script] = re.findall(r'src="([^"]+)"', service.http.get("/docs").text)
        assert service.http.get(script).headers["content-type"].startswith("text/javascript")


@pytest.mark.slow
@needs_signals
def test_with_no_workers_jobs_wait_and_a_stop_ends_polls_and_helpers(tmp_path):
    with (
        Deployment(tmp_path, probe=True, workers=0) as service,
        socket.create_connection(("127.0.0.1", service.port)) as poll,
    ):
        job = service.submit("probe", {"gate": " " * 1_000_000})  # large enough for a helper
        poll.sendall(f"GET /v1/jobs/{job} HTTP/1.0\r\nPrefer: wait=120\r\n\r\n".encode())
        assert "No worker" in problem(service.http.get("/readyz"), 503).detail
        assert metrics(service.http)["bluecrab_queue_depth",] == 1
        family = service.api.family()
        service.api.signal_all(signal.SIGINT)
        assert b'"status":"queued"' in poll.makefile("rb").read()
        assert service.api.process.wait(90) == 0
        assert len(family) == 4  # the API, its helper, and the two that tidy up after loky
        wait_until(lambda: not any(map(is_running, family)))
        assert "Traceback" not in service.log.read_text("utf-8")


def test_with_no_keys_it_listens_only_on_loopback(tmp_path):
    refused = Deployment(tmp_path, probe=True).run(
        "serve", "--host", "0.0.0.0", "--port", free_port()
    )
    assert refused.returncode == 1
    assert "BLUECRAB_ALLOW_OPEN_ACCESS" in refused.stderr


def test_a_taken_port_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = Deployment(tmp_path, probe=True).run("serve", "--port", port)
    assert refused.returncode == 1
    assert refused.stderr == f"Error: Port {port} is in use. Choose another with --port.\n"


def test_the_example_takes_another_port_unless_one_was_asked_for(monkeypatch, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(serving, "DEFAULT_PORT", port := taken.getsockname()[1])
        with serving.listen("127.0.0.1", None, any_port_will_do=True) as listener:
            assert listener.getsockname()[1] != port
        assert f"Port {port} is in use" in capsys.readouterr().err
        for asked_for, any_will_do in (port, True), (None, False):
            with pytest.raises(PortTaken):
                serving.listen("127.0.0.1", asked_for, any_will_do)
