"""The broker's address means the same to the API, its sweep and the workers."""

import pytest
from redis import Redis

from bluecrab.settings import Settings
from bluecrab.store import open_store
from tests.store.making import change_jobs, submit
from tests.support.fixtures import running
from tests.support.middlemen import TlsRedis, make_certificate
from tests.support.processes import Deployment
from tests.support.servers import free_port
from tests.support.waiting import wait_until
from worker.broker import QUEUE
from worker.launch import make_runner


@pytest.fixture(scope="module")
def secure(tmp_path_factory):
    with running(TlsRedis(tmp_path_factory.mktemp("tls"))) as server:
        yield server


@pytest.fixture
def client(secure):
    with Redis.from_url(secure.url("ssl_cert_reqs=none")) as client:
        client.flushall()
        yield client


def sweep_one_job(folder, url):
    """Returns whether the broker was reached."""
    settings = Settings(data_dir=folder, broker_url=url)
    with open_store(settings) as store:
        submit(store)
        change_jobs(store, served_at=1)
        runner = make_runner(settings, store, workers=0)
        runner.sweep()
        reached = runner.broker_reachable()
        runner.stop()
    return reached


@pytest.mark.parametrize(
    ("host", "options"),
    [
        ("localhost", "ssl_ca_certs={ours}"),
        ("localhost", "ssl_ca_certs={ours}&ssl_cert_reqs=CERT_REQUIRED&socket_timeout=3"),
        ("127.0.0.1", "ssl_ca_certs={ours}&ssl_cert_reqs=required&ssl_check_hostname=false"),
        ("127.0.0.1", "ssl_cert_reqs=CERT_NONE&socket_connect_timeout=2.5"),
    ],
)
def test_either_librarys_spelling_of_an_option_works(tmp_path, secure, client, host, options):
    assert sweep_one_job(tmp_path, secure.url(options.format(ours=secure.certificate), host))
    assert client.llen(QUEUE) == 1


@pytest.mark.parametrize(
    ("host", "options"),
    [
        ("localhost", ""),
        ("localhost", "ssl_ca_certs={other}"),
        ("127.0.0.1", "ssl_ca_certs={ours}"),
    ],
    ids=["unknown", "another authority", "another name"],
)
def test_a_certificate_is_checked_and_the_log_says_why(
    tmp_path, secure, client, caplog, host, options
):
    files = {"ours": secure.certificate, "other": make_certificate(tmp_path, "other")[0]}
    assert not sweep_one_job(tmp_path, secure.url(options.format(**files), host))
    assert client.llen(QUEUE) == 0
    assert "certificate verify failed" in caplog.text
    assert "hush" not in caplog.text


def test_a_worker_sends_no_password_to_a_server_that_it_cannot_verify(tmp_path, secure, client):
    def logins():
        counts = client.info("commandstats")
        return sum(counts.get(f"cmdstat_{name}", {}).get("calls", 0) for name in ("auth", "hello"))

    before = logins()
    service = Deployment(tmp_path, probe=True, workers=1, broker_url=secure.url())
    try:
        service.start_celery()
        wait_until(lambda: "certificate verify failed" in service.log.read_text("utf-8"))
    finally:
        service.__exit__()
    assert logins() == before
    assert "hush" not in service.log.read_text("utf-8")


@pytest.mark.slow
def test_a_job_runs_over_tls_whatever_celerys_own_variables_say(tmp_path, secure, monkeypatch):
    for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
        monkeypatch.setenv(f"CELERY_{name}", f"redis://127.0.0.1:{free_port()}/0")
    url = secure.url(f"ssl_ca_certs={secure.certificate}&socket_timeout=3")
    with Deployment(tmp_path, probe=True, workers=1, broker_url=url) as service:
        assert service.result(service.submit("probe", {"pieces": 3}))
        assert "CELERY_BROKER_URL is ignored" in service.log.read_text("utf-8")
