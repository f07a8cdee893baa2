import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

import numpy as np
import pytest

import bluecrab_client as api
from tests.support.probe import Gate, undisturbed
from tests.support.processes import Deployment
from tests.support.servers import free_port


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("client"), probe=True, workers=1) as running:
        running.key = running.run("keys", "create", "analysts").stdout
        yield running


@pytest.fixture
def client(service):
    with api.Client(service.url, service.key) as client:
        yield client


@contextmanager
def losing_first_reply(port):
    """A proxy that passes on the first request, and hangs up once the service has answered."""
    lost = []

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", port)) as onward:
                threading.Thread(target=self.forward, args=[onward], daemon=True).start()
                while reply := onward.recv(65536):
                    if not lost:
                        lost.append(reply)
                        return self.request.shutdown(socket.SHUT_RDWR)
                    self.request.sendall(reply)
            return None

        def forward(self, onward):
            with suppress(OSError):
                while request := self.request.recv(65536):
                    onward.sendall(request)
                onward.shutdown(socket.SHUT_WR)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_address[1]}", lost
        finally:
            proxy.shutdown()


def test_the_public_names_stay():
    assert {"Client", "Dataset", "Job", "Result"} < set(api.__all__)
    errors = [
        getattr(api, name)
        for name in api.__all__
        if name not in ("Chart", "Client", "Dataset", "Job", "Result")
    ]
    assert len(errors) == 10
    assert all(issubclass(error, api.BluecrabError) for error in errors)
    assert {name for name in vars(api.Client) if name[0] != "_"} == {
        "close",
        "job",
        "jobs",
        "models",
        "run",
        "submit",
        "upload",
    }
    assert {name for name in vars(api.Job) if name[0] != "_"} == {
        "cancel",
        "delete",
        "download",
        "finished",
        "refresh",
        "wait",
    }


def test_a_refused_file_comes_with_choices_and_columns_may_be_a_mapping(client):
    file = b"date,Top temp (C),Bottom temp (C)\n2024-01-01,9,5\n"
    with pytest.raises(api.InvalidRequest) as refused:
        client.upload(file, "temperature")
    chosen = client.upload(file, "temperature", **refused.value.choices[1]["options"])
    assert chosen.id == client.upload(file, "temperature", columns={"Top temp (C)": None}).id


def test_a_file_goes_up_and_tables_come_back(client, tmp_path):
    (file := tmp_path / "crabs.csv").write_text("Width (cm)\n12.5\n13.1\n")
    dataset, heard = client.upload(file, "table"), []
    result = client.run(
        "probe", {"table": dataset, "pieces": np.int64(3), "seed": 1}, progress=heard.append
    )
    assert (dataset.row_count, result["answer"]) == (2, "The table has 2 rows.")
    assert result.rows("draws") == undisturbed({"pieces": 3, "seed": 1})
    assert result.frame("draws").to_dict("records") == result["draws"]
    assert heard == sorted(heard)
    assert heard[-1] == 1
    with pytest.raises(api.NotFound, match="only draws"):
        result.rows("drawn")


def test_progress_may_be_true_as_with_no_server(client, capsys):
    client.run("probe", progress=True)
    assert capsys.readouterr().err.endswith("\rprobe 100%\n")


def test_a_lost_reply_does_not_double_the_job(service, client):
    with losing_first_reply(service.port) as (url, lost), api.Client(url, service.key) as flaky:
        job = flaky.submit("probe", label="once / only")
    assert lost[0].startswith(b"HTTP/1.1 202")
    assert [each.id for each in client.jobs(label="once / only")] == [job.id]


def test_a_wait_can_time_out_and_the_job_be_cancelled_and_deleted(client, tmp_path):
    job = client.submit("probe", Gate(tmp_path / "gate").request)
    with pytest.raises(api.WaitTimeout) as timed_out:
        job.wait(timeout=0.2)
    assert client.job(timed_out.value.job_id).cancel().status == "cancelled"
    with pytest.raises(api.JobCancelled):
        job.wait()
    job.delete()
    with pytest.raises(api.NotFound):
        job.refresh()


def test_lists_are_followed_past_their_first_page(client):
    jobs = [client.submit("probe", label="many") for _ in range(52)]
    assert [job.id for job in client.jobs(label="many")] == [job.id for job in reversed(jobs)]
    jobs[0].wait()
    assert jobs[0].download("tables/draws.csv").startswith(b"piece,value")


def test_errors_carry_the_services_message(service, client):
    with pytest.raises(api.InvalidRequest, match="did you mean pieces") as refused:
        client.submit("probe", {"piece": 2})
    assert (refused.value.status, refused.value.errors[0]["field"]) == (422, "piece")
    with pytest.raises(api.JobFailed, match="The job failed"):
        client.run("probe", {"trouble": "raise"})
    with api.Client(service.url, "wrong") as stranger, pytest.raises(api.AccessDenied, match="key"):
        stranger.models()


def test_a_service_that_is_not_there_is_named():
    url = f"http://127.0.0.1:{free_port()}"
    with api.Client(url, retries=1) as client, pytest.raises(api.Unreachable, match=url):
        client.models()


@pytest.mark.parametrize("key", ["année-1", "two\nlines"])
def test_an_idempotency_key_that_no_header_can_hold_is_refused_at_once(client, key):
    with pytest.raises(api.BluecrabError, match="must be printable ASCII"):
        client.submit("probe", idempotency_key=key)


def test_a_mistyped_address_or_key_is_refused_at_once():
    with pytest.raises(api.BluecrabError, match="80a' is not an address"):
        api.Client("http://127.0.0.1:80a")
    with pytest.raises(api.BluecrabError, match="key is not plain ASCII"):
        api.Client(key="“pasted”")
