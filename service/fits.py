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
    """The request with the draws of its `fit.job` named as a dataset, and that dataset by its id.

    The new job then holds the draws as it holds any dataset, so the fit's own job may be deleted.
    A `sensitivity` request is searched through its inner `request`.
    """
    if not isinstance(request, dict):
        return request, {}
    if "request" in request and not where:
        inner, found = with_fit_of_job(request["request"], store, team, "request.")
        return request | {"request": inner}, found
    source = request.get("fit")
    if not isinstance(source, dict) or not isinstance(job_id := source.get("job"), str):
        return request, {}
    allowed = "the id of one of your team's jobs of bay-fit that has succeeded"
    job = store.jobs.get(team, job_id) if job_id.isascii() and job_id.isalnum() else None
    result = store.jobs.result(team, job.id) if job and job.model == "bay-fit" else None
    if result is None:
        why = "there is none with this id"
        if job:
            why = (
                f"this one is {job.status}"
                if job.model == "bay-fit"
                else f"this one is of {job.model}"
            )
        raise InvalidRequest.at(f"{where}fit.job", job_id, f"{allowed}, and {why}")
    dataset = read_fit(gzip.decompress(result), job.label if job else None)
    if source.get("dataset") not in (None, dataset.id):
        raise InvalidRequest.at(
            f"{where}fit.dataset", source["dataset"], "left out when job is given"
        )
    return request | {"fit": source | {"dataset": dataset.id}}, {dataset.id: dataset}
