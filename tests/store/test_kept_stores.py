"""Stores made by this release and by every earlier one."""

import dataclasses
import gzip
import json
import sqlite3
from contextlib import closing

import pytest

from bluecrab.readers.dataset import Origin
from bluecrab.readers.fit import read_fit
from bluecrab.settings import Settings
from bluecrab.store import OPEN_TEAM, open_store
from tests.stability import released
from tests.store.keep import FOLDER, KEY
from tests.support.processes import Deployment

each_store = pytest.mark.parametrize("kept", sorted(FOLDER.iterdir()), ids=lambda file: file.name)


def queue_again(file, label):
    """As if the release had accepted the job, and had stopped before it began."""
    with closing(sqlite3.connect(file)) as connection, connection:
        [(job,)] = connection.execute("SELECT id FROM jobs WHERE label = ?", [label])
        connection.execute("DELETE FROM results WHERE job_id = ?", [job])
        connection.execute(
            "UPDATE jobs SET status = 'queued', pieces_begun = 0, pieces_done = 0, "
            "started_at = NULL, finished_at = NULL WHERE id = ?",
            [job],
        )


@pytest.mark.slow
@each_store
def test_the_service_opens_it_serves_its_results_and_runs_its_waiting_jobs(kept, tmp_path):
    (tmp_path / "bluecrab.db").write_bytes(gzip.decompress(kept.read_bytes()))
    queue_again(tmp_path / "bluecrab.db", "season-outlook")  # which holds fields that have gone
    with Deployment(tmp_path, workers=1, data_dir=tmp_path) as service:
        http = service.http
        assert http.get("/v1/jobs").status_code == 401
        http.headers["Authorization"] = f"Bearer {KEY}"
        jobs = http.get("/v1/jobs").json()["items"]
        models = released.read(kept.name.removesuffix(".db.gz"))
        assert {"waiting", *models} <= {job["label"] for job in jobs}
        for job in jobs:
            result = service.result(job["id"])
            assert result["provenance"]["model"] == job["model"]
            tables = http.get(f"/v1/jobs/{job['id']}/tables").json()["items"]
            table = next(each["name"] for each in tables if each["name"] in result)
            csv = http.get(f"/v1/labels/{job['label']}/tables/{table}.csv").raise_for_status()
            assert len(csv.text.splitlines()) == len(result[table]) + 1


@each_store
def test_it_restores_into_postgresql(kept, new_settings, tmp_path):
    (tmp_path / "backup").write_bytes(gzip.decompress(kept.read_bytes()))
    with open_store(new_settings("postgresql")) as store:
        store.restore(tmp_path / "backup")
        assert store.keys.access(KEY).team == OPEN_TEAM
        assert store.jobs.newest_success(OPEN_TEAM, "population")
        assert [each.kind for each in store.datasets.list(OPEN_TEAM).items] == ["temperature"]


@each_store
def test_its_dataset_has_its_columns_and_takes_a_name_when_uploaded_again(kept, tmp_path):
    (tmp_path / "bluecrab.db").write_bytes(gzip.decompress(kept.read_bytes()))
    with open_store(Settings(data_dir=tmp_path)) as store:
        [stored] = store.datasets.list(OPEN_TEAM).items
        dataset = store.datasets.values(OPEN_TEAM, stored.id)
        assert (dataset.id, stored.columns) == (stored.id, list(dataset.columns))
        named = dataclasses.replace(dataset, origin=Origin("bay.csv"))
        assert store.datasets.add(OPEN_TEAM, named, [], stored.how_read).name == "bay.csv"


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_fit_that_a_job_of_release_0_2_used_outlives_its_own_job(kind, new_settings, tmp_path):
    (file := tmp_path / "old").write_bytes(gzip.decompress((FOLDER / "0.2.0.db.gz").read_bytes()))
    with closing(sqlite3.connect(file, isolation_level=None)) as old:
        of_model = "JOIN jobs ON id = job_id WHERE model = ?"
        query = f"SELECT id, gzipped_json FROM results {of_model}"
        fit_job, result = old.execute(query, ["bay-fit"]).fetchone()
        fit = read_fit(gzip.decompress(result), "bay-fit")
        query = f"SELECT id, json FROM requests {of_model}"
        user, request = old.execute(query, ["season-outlook"]).fetchone()
        request = json.loads(request) | {"fit": {"job": fit_job, "dataset": fit.id}}
        change = "UPDATE requests SET json = ? WHERE job_id = ?"
        old.execute(change, [json.dumps(request).encode(), user])
    with open_store(new_settings(kind)) as store:
        store.restore(file)
        assert store.jobs.delete(OPEN_TEAM, fit_job)
        store.datasets.purge()
        kept = store.datasets.kept_fit(OPEN_TEAM, "fit_job", fit_job)
        assert (kept.id, kept.origin) == (fit.id, fit.origin)
