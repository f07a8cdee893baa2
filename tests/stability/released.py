"""`python -m tests.stability.released` writes down the names that this release's results have.

Run it at a release, after `python -m tests.store.keep`. The kept store holds each model's request,
with all its defaults filled in, and its result. The file in names/ adds what a result does not
show: the columns of its empty tables, and the charts and tables that the service made of it.
"""

import functools
import gzip
import json
import re
import sqlite3
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import yaml

from bluecrab.version import __version__
from tests.store.keep import FOLDER as KEPT_STORES
from tests.store.keep import KEY
from tests.support.processes import Deployment

FOLDER = Path(__file__).parent / "names"


def read(release):
    """By model, the result's fields, each table's columns, the charts and the report's tables."""
    return yaml.safe_load((FOLDER / f"{release}.yaml").read_text(encoding="utf-8"))


@functools.cache
def _kept_results(release):
    query = "SELECT label, gzipped_json FROM results JOIN jobs ON id = job_id"
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "kept.db")
        file.write_bytes(gzip.decompress((KEPT_STORES / f"{release}.db.gz").read_bytes()))
        with closing(sqlite3.connect(file)) as connection:
            return dict(connection.execute(query))


def kept_result(release, model):
    """The model's result, exactly as the release stored it."""
    return json.loads(gzip.decompress(_kept_results(release)[model]))


@contextmanager
def serving(release, folder):
    """A client of today's service, on a copy of the release's store and with no workers."""
    kept = KEPT_STORES / f"{release}.db.gz"
    (folder / "bluecrab.db").write_bytes(gzip.decompress(kept.read_bytes()))
    with Deployment(folder, workers=0, data_dir=folder) as service:
        service.http.headers["Authorization"] = f"Bearer {KEY}"
        yield service.http


def get(http, path):
    """The reply, which must be a success."""
    return http.get(path).raise_for_status()


def kept_job(http, model):
    """The address of the job that holds the model's kept result."""
    [job] = get(http, f"/v1/jobs?label={model}").json()["items"]
    return f"/v1/jobs/{job['id']}"


def report_tables(page):
    """The titles of the tables in a report."""
    return re.findall(r'<h2>([^<]*)</h2>\s*<p class="note">[^<]*</p>\s*<table>', page)


def _names(http, model):
    job = kept_job(http, model)
    tables = {
        table["name"]: [column["name"] for column in table["columns"]]
        for table in get(http, f"{job}/tables").json()["items"]
    }
    return {
        "fields": [name for name in get(http, f"{job}/result").json() if name not in tables],
        "tables": tables,
        "charts": [chart["name"] for chart in get(http, f"{job}/charts").json()["items"]],
        "report": report_tables(get(http, f"{job}/report.html").text),
    }


def main():
    """Write this release's file, which is never written again."""
    file = FOLDER / f"{__version__}.yaml"
    if file.exists():
        sys.exit(f"{file.name} is already kept, and a release's names never change.")
    with tempfile.TemporaryDirectory() as folder, serving(__version__, Path(folder)) as http:
        models = [model["name"] for model in get(http, "/v1/models").json()["items"]]
        names = {model: _names(http, model) for model in models}
    text = yaml.safe_dump(names, default_flow_style=None, sort_keys=False, width=90)
    FOLDER.mkdir(exist_ok=True)
    file.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
