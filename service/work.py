"""The steps whose cost grows with their input. `service.offload` says where they run."""

import gzip
import hashlib
import io
import itertools
import json
from dataclasses import dataclass
from typing import Any

from pydantic_core import from_json, to_json

from api_schemas.service.uploads import DatasetSummary, RowLimit, Upload, UploadOptions
from api_schemas.tables import TableDescription
from bluecrab import execution, readers
from bluecrab.catalogue import MODELS
from bluecrab.export import report, tables, workbook
from bluecrab.export.charts import pictures
from bluecrab.readers.dataset import Dataset
from bluecrab.settings import Settings
from bluecrab.store import Idempotency, Job, Store, StoredDataset
from bluecrab.upgrades.results import upgraded_result
from service.fits import with_fit_of_job
from service.http.parsing import parse_json, refuse_deep_json
from service.http.spool import Spool
from worker.logs import configure_logging

_PREVIEW_ROWS = 10
_LARGE_CELLS = 50_000


class NamesLargeDataset(Exception):
    """A small request has turned out to be slow to prepare."""


class ResultGone(Exception):
    """The job was deleted while its request waited for a turn."""


@dataclass(frozen=True)
class Submission:
    team: str
    model: str
    body: Spool
    label: str | None
    idempotency_key: str | None
    request_id: str


@dataclass(frozen=True)
class Work:
    settings: Settings
    store: Store

    def __reduce__(self) -> tuple[Any, ...]:
        """A helper process makes its own connections."""
        return _in_helper, (self.settings,)

    def submit(self, submission: Submission, may_be_slow: bool) -> Job:
        body = submission.body.read()
        refuse_deep_json(body, self.settings.max_nesting)
        team, sent, idempotency = submission.team, parse_json(body), None
        if submission.idempotency_key:
            meaning = json.dumps([submission.model, submission.label, sent], sort_keys=True)
            digest = hashlib.sha256(meaning.encode()).hexdigest()
            idempotency = Idempotency(submission.idempotency_key, digest)
            # Before preparing, since the first request's dataset may be gone by now.
            if earlier := self.store.jobs.replay(team, idempotency):
                return earlier

        request, fits = with_fit_of_job(sent, self.store, team)

        def find_dataset(dataset_id: str) -> Dataset | None:
            if dataset_id in fits:
                return fits[dataset_id]
            stored = self.store.datasets.get(team, dataset_id)
            if stored and is_large(stored) and not may_be_slow:
                raise NamesLargeDataset
            found = self.store.datasets.values(team, dataset_id)
            return found or self.store.datasets.kept_fit(team, "dataset_id", dataset_id)

        plan = execution.prepare(
            MODELS[submission.model], request, find_dataset=find_dataset, limits=self.settings
        )
        job, _ = self.store.jobs.submit(
            team,
            plan,
            label=submission.label,
            request_id=submission.request_id,
            idempotency=idempotency,
            as_sent=sent,
        )
        return job

    def upload(self, team: str, file: Spool, options: UploadOptions) -> Upload:
        most = self.settings.max_unpacked_bytes
        reading = readers.read(
            file.read(), options.kind, options, name=options.name, max_unpacked_bytes=most
        )
        stored = self.store.datasets.add(team, reading.dataset, reading.warnings, reading.how)
        preview = itertools.islice(reading.dataset.rows(), _PREVIEW_ROWS)
        last = reading.dataset.rows(max(stored.row_count - _PREVIEW_ROWS, _PREVIEW_ROWS))
        return Upload(**vars(stored), preview=list(preview), last_rows=list(last))

    def gzipped_rows(self, team: str, stored: StoredDataset, wanted: RowLimit) -> bytes | None:
        """A `DatasetRows` as gzipped JSON, written in batches: a dict a row takes much memory."""
        if (dataset := self.store.datasets.values(team, stored.id)) is None:
            return None
        start = 0 if wanted.last is None else max(dataset.row_count - wanted.last, 0)
        rows, output = itertools.islice(dataset.rows(start), wanted.limit), io.BytesIO()
        with gzip.open(output, "wb", compresslevel=1) as file:
            file.write(to_json(DatasetSummary(**vars(stored)))[:-1] + b',"rows":[')
            separator = b""
            while batch := list(itertools.islice(rows, 1000)):
                file.write(separator + to_json(batch)[1:-1])
                separator = b","
            file.write(b"]}")
        return output.getvalue()

    def job_tables(self, team: str, job: Job) -> dict[str, TableDescription]:
        return tables.tables_of(MODELS[job.model].result, self._result(team, job))

    def table_csv(self, team: str, job: Job, name: str) -> bytes:
        result = self._result(team, job)
        return tables.to_csv(result, tables.tables_of(MODELS[job.model].result, result)[name])

    def job_workbook(self, team: str, job: Job) -> bytes:
        result = self._result(team, job)
        described = tables.tables_of(MODELS[job.model].result, result)
        return workbook.to_workbook(result, described.values())

    def job_pictures(self, team: str, job: Job, width: int) -> dict[str, pictures.Picture]:
        return pictures.draw(MODELS[job.model].charts, self._result(team, job), width)

    def job_report(self, team: str, job: Job) -> str:
        facts = {"Job": job.id, "Finished": f"{job.finished_at:%Y-%m-%d %H:%M} UTC"}
        return report.to_html(MODELS[job.model], self._result(team, job), job.label, facts)

    def _result(self, team: str, job: Job) -> Any:
        """It is read here, so that a request holds no result while it waits for its turn."""
        if (gzipped := self.store.jobs.result(team, job.id)) is None:
            raise ResultGone(job.id)
        return upgraded_result(MODELS[job.model], from_json(gzip.decompress(gzipped)))


def is_large(stored: StoredDataset) -> bool:
    return stored.row_count * len(stored.how_read.columns) > _LARGE_CELLS


_HELPERS_WORK: list[Work] = []


def _in_helper(settings: Settings) -> Work:
    if not _HELPERS_WORK:
        configure_logging(settings)
        _HELPERS_WORK.append(Work(settings, Store(settings)))
    return _HELPERS_WORK[0]
