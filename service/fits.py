"""Lets a request give a finished job of `bay-fit` as its fit."""

import gzip
from typing import Any

from bluecrab.errors import InvalidRequest
from bluecrab.readers.dataset import Dataset
from bluecrab.readers.fit import read_fit
from bluecrab.store import Store


def with_fit_of_job(
    request: Any, store: Store, team: str, where: str = ""
) -> tuple[Any, dict[str, Dataset]]:
    """The request with the draws of each fit's `job` named as a dataset, and those datasets by id.

    The store keeps the draws for as long as any job names them, so the fit's own job may have gone.
    A `sensitivity` request is searched through its inner `request`.
    """
    if not isinstance(request, dict):
        return request, {}
    if "request" in request and not where:
        inner, found = with_fit_of_job(request["request"], store, team, "request.")
        return request | {"request": inner}, found
    found = {}
    for name in ("fit", "earlier_fit"):
        source = request.get(name)
        if not isinstance(source, dict) or not isinstance(job_id := source.get("job"), str):
            continue
        dataset = _fit_of_job(job_id, store, team, f"{where}{name}.job")
        if source.get("dataset") not in (None, dataset.id):
            raise InvalidRequest.at(
                f"{where}{name}.dataset", source["dataset"], "left out when job is given"
            )
        request, found[dataset.id] = request | {name: source | {"dataset": dataset.id}}, dataset
    return request, found


def _fit_of_job(job_id: str, store: Store, team: str, field: str) -> Dataset:
    job = store.jobs.get(team, job_id)
    if job and job.model == "bay-fit" and (result := store.jobs.result(team, job.id)):
        made = f"{job.created_at.day} {job.created_at:%B %Y}"
        return read_fit(gzip.decompress(result), job.label or f"The fit of {made}")
    if kept := store.datasets.kept_fit(team, "fit_job", job_id):
        return kept
    why = "there is none with this id"
    if job:
        why = f"this one is {job.status if job.model == 'bay-fit' else f'of {job.model}'}"
    allowed = "the id of one of your team's jobs of bay-fit that has succeeded"
    raise InvalidRequest.at(field, job_id, f"{allowed}, and {why}")
