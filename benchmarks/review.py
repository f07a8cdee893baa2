"""The review of the stored fit, as a job on two workers."""

import tempfile
from collections.abc import Iterator

from benchmarks.figure import Figure
from benchmarks.release import job_seconds
from tests.support.processes import Deployment


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder, Deployment(folder, workers=2) as service:
        review_s = job_seconds(service, "fit-review", {"seed": 1})
        yield Figure("fit-review, on two workers", review_s, "s", at_most=180)
