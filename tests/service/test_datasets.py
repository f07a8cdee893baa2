import pytest

from tests.support.problems import problem

CELSIUS = "date,temperature_c\n2024-01-01,5\n2024-01-02,10\n"
FAHRENHEIT = "Day;Reading\r\n02/01/2024;50\r\n01/01/2024;41\r\n"


def upload(http, text, kind="table", **options):
    return http.post("/v1/datasets", params={"kind": kind, **options}, content=text)


def test_an_upload_says_how_it_was_read_and_can_be_read_back(http):
    reply = upload(http, CELSIUS, "temperature")
    dataset = reply.json()
    rows = [{"date": "2024-01-01", "temperature_c": 5}, {"date": "2024-01-02", "temperature_c": 10}]
    assert (reply.status_code, dataset["row_count"], dataset.pop("preview")) == (201, 2, rows)
    assert (dataset.pop("last_rows"), dataset["columns"]) == ([], ["date", "temperature_c"])
    assert [each["name"] for each in dataset["how_read"]["columns"]] == ["date", "temperature_c"]
    assert http.get(reply.headers["location"]).json() == dataset | {"rows": rows}
    assert http.get(reply.headers["location"], params={"limit": 1}).json()["rows"] == rows[:1]
    assert http.get("/v1/datasets?kind=temperature").json()["items"][0] == dataset


def test_options_settle_what_a_file_leaves_open(http):
    assert problem(upload(http, FAHRENHEIT, "temperature"), 422).type == "unreadable-file"
    settled = upload(http, FAHRENHEIT, "temperature", unit="F", date_order="dmy")
    assert settled.json()["id"] == upload(http, CELSIUS, "temperature").json()["id"]


@pytest.mark.parametrize("file", [b"", b"\x00\x01\x02", b"PK\x03\x04 not a workbook"])
def test_an_unreadable_file_is_refused(http, file):
    assert problem(upload(http, file), 422).type == "unreadable-file"


def test_a_job_outlives_its_dataset_and_so_does_its_idempotency_key(service, http, gate):
    dataset = upload(http, "width_mm\n101\n102\n103\n").json()["id"]
    request, once = gate.request | {"table": {"dataset": dataset}}, {"Idempotency-Key": dataset}
    job = service.submit("probe", request, headers=once)
    assert http.delete(f"/v1/datasets/{dataset}").status_code == 204
    problem(http.get(f"/v1/datasets/{dataset}"), 404)
    problem(http.post("/v1/models/probe/jobs", json=request), 422)
    assert service.submit("probe", request, headers=once) == job
    gate.open()
    assert service.result(job)["answer"] == "The table has 3 rows."


def test_a_large_file_is_read_used_and_sent_back_by_another_process(service, http):
    lines = (f"{n},a crab with a long enough name" for n in range(30_000))
    dataset = upload(http, "\n".join(["tag,name", *lines])).json()
    assert (dataset["row_count"], len(dataset["preview"])) == (30_000, 10)
    assert service.helpers()
    rows = http.get(f"/v1/datasets/{dataset['id']}").json()["rows"]
    assert [row["tag"] for row in rows] == list(range(30_000))
    assert dataset["last_rows"] == rows[-10:]
    assert http.get(f"/v1/datasets/{dataset['id']}?last=2").json()["rows"] == rows[-2:]
    job = service.submit("probe", {"table": {"dataset": dataset["id"]}})
    assert service.result(job)["answer"] == "The table has 30000 rows."


def test_a_result_has_the_name_and_warnings_that_its_file_had_at_submission(service, http, gate):
    first = upload(http, "width_mm\n111\n112\n-999\n", name="<May> é.csv").json()
    assert http.get("/v1/datasets").json()["items"][0]["name"] == "<May> é.csv"
    job = service.submit("probe", gate.request | {"table": {"dataset": first["id"]}})
    again = upload(http, "width_mm\n111\n112\n", name="June.csv").json()
    assert (again["id"], again["name"], again["warnings"]) == (first["id"], "June.csv", [])
    assert upload(http, "width_mm\n112\n111\n").json()["name"] == "June.csv"
    gate.open()
    result = service.result(job)
    assert result["warnings"] == [f"<May> é.csv: {first['warnings'][0]}"]
    assert result["provenance"]["files"] == [
        {"dataset": first["id"], "kind": "table", "name": "<May> é.csv"}
    ]
    report = http.get(f"/v1/jobs/{job}/report.html").text
    assert "&lt;May&gt; é.csv: On line 4" in report
    assert "&lt;May&gt; é.csv (table" in report


def test_a_refusal_lists_the_columns_and_the_choices_that_settle_it(http):
    file = "Day,Top (C),Bottom (C)\n2024-01-01,9,5\n".replace("(C)", "temp (C)")
    refused = upload(http, file, "temperature").json()
    assert [(c["header"], c["role"]) for c in refused["file_columns"]][:2] == [
        ("Day", "date"),
        ("Top temp (C)", None),
    ]
    assert "temperature" in [role["name"] for role in refused["roles"]]
    read = upload(http, file, "temperature", **refused["choices"][1]["options"]).json()
    assert read["preview"] == [{"date": "2024-01-01", "temperature_c": 5}]
    assert [c["role"] for c in read["how_read"]["file_columns"]] == ["date", None, "temperature"]
