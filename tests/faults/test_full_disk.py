"""On a real disk that is full, the cause can be seen and room can be freed."""

import gzip
import os
import re
import shutil
import subprocess
import sys

import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.store.keep import FOLDER, KEY
from tests.support.processes import Deployment, environment
from tests.support.small_disk import SmallDisk, fill
from tests.support.waiting import wait_until

pytestmark = pytest.mark.slow

SUBMIT = "/v1/models/probe/jobs"


@pytest.fixture
def disk(tmp_path):
    with SmallDisk(tmp_path / "disk", megabytes=24) as disk:
        yield disk


def deployment(disk, tmp_path):
    return Deployment(tmp_path, probe=True, workers=1, prefix=disk.prefix, data_dir=disk.folder)


def submit_large(service):
    return service.http.post(SUBMIT, json={"gate": os.urandom(200_000).hex()})


def assert_says_full(reply):
    assert reply.status_code == 503
    assert re.search("disk .* is full", reply.json()["detail"])


def test_jobs_fill_the_disk_and_deleting_them_shrinks_the_file(disk, tmp_path):
    with deployment(disk, tmp_path) as service:
        jobs = []
        while (reply := submit_large(service)).is_success:
            jobs.append(reply.json()["id"])
        assert_says_full(reply)
        assert len(jobs) > 15
        for job_id in jobs[:-1]:
            assert service.http.delete(f"/v1/jobs/{job_id}").status_code == 204
        assert service.result(jobs[-1])
        wait_until(lambda: (disk.here / "bluecrab.db").stat().st_size < 2.5e6)
        assert service.http.get("/readyz").is_success


def test_another_program_fills_it(disk, tmp_path):
    with deployment(disk, tmp_path) as service:
        http = service.http
        jobs = [service.ended(submit_large(service).json()["id"])["id"] for _ in range(8)]
        file = b"note\n" + b"".join(b"x%s\n" % os.urandom(200).hex().encode() for _ in range(9000))
        dataset = http.post("/v1/datasets?kind=table", content=file).headers["Location"]
        wait_until(lambda: (disk.here / "bluecrab.db-reserve").stat().st_size == 3 * 2**20)

        # Even after a clean stop, which leaves no log to write over.
        service.api.process.terminate()
        service.api.process.wait()
        fill(disk.here)
        service.start_api()
        service.wait_for("/healthz")

        assert_says_full(http.get("/readyz"))
        assert_says_full(http.post(SUBMIT))
        assert (
            float(re.search(r"\nbluecrab_disk_free_bytes (.+)", http.get("/metrics").text)[1]) < 1e5
        )
        assert http.get(f"/v1/jobs/{jobs[0]}/result").is_success
        refused = service.run("backup", disk.folder / "backup")
        assert (refused.returncode, "cannot be written" in refused.stderr) == (1, True)
        for address in dataset, *(f"/v1/jobs/{job_id}" for job_id in jobs):
            assert http.delete(address).status_code == 204
        wait_until(lambda: (disk.here / "bluecrab.db").stat().st_size < 1.5e6)
        wait_until(lambda: shutil.disk_usage(disk.here).free > 3e6)
        service.wait_for("/readyz")
        assert service.result(service.submit("probe", {}))


def test_a_store_that_has_room_again_does_not_say_that_it_is_full_as_it_shrinks(disk):
    command = [*disk.prefix, sys.executable, "-m", "tests.faults.shrinking", disk.folder]
    answers = subprocess.check_output(command, env=environment(), text=True).split()
    assert answers[-1] == "True"
    assert answers == sorted(answers)


def test_a_store_of_the_first_release_shrinks_once_it_is_compacted(tmp_path):
    file = tmp_path / "bluecrab.db"
    file.write_bytes(gzip.decompress((FOLDER / "0.1.0.db.gz").read_bytes()))
    with Deployment(tmp_path, probe=True, workers=0, data_dir=tmp_path) as service:
        service.http.headers["Authorization"] = f"Bearer {KEY}"
        before = service.http.get("/v1/jobs").json()

        def add_and_delete():
            for job_id in [submit_large(service).json()["id"] for _ in range(10)]:
                service.http.delete(f"/v1/jobs/{job_id}").raise_for_status()

        with Store(Settings(**service.settings)) as store:
            first = store.space.stored_bytes()
            add_and_delete()
            assert store.space.stored_bytes() > first + 3e6
            assert service.run("compact").returncode == 0
            assert file.stat().st_size < first + 1e5
            add_and_delete()
            wait_until(lambda: store.space.stored_bytes() < first + 1.1e6)
        assert service.http.get("/v1/jobs").json() == before
