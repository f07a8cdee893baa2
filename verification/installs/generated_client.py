"""Uses the service at the given address through the client in the folder `generated`."""

import io
import sys
from pathlib import Path
from typing import Any

from generated import Client, models
from generated.api.charts import get_chart_png, get_chart_svg, list_charts
from generated.api.datasets import upload_dataset
from generated.api.jobs import get_job
from generated.api.results import get_result, get_workbook
from generated.api.submit import submit_growth_curve, submit_season_outlook, submit_stock_recruit
from generated.types import File

client = Client(sys.argv[1], raise_on_unexpected_status=True)


def run(submit: Any, body: object) -> tuple[str, Any]:
    job = submit.sync(client=client, body=body)
    while job.finished_at is None:
        job = get_job.sync(job.id, client=client, prefer="wait=20")
    return job.id, get_result.sync(job.id, client=client)


file = File(io.BytesIO(Path("clone/examples/made-up-survey.csv").read_bytes()))
survey = upload_dataset.sync(client=client, body=file, kind=models.UploadDatasetKind.SURVEY)
request = models.OutlookRequest(replicates=2, survey=models.SurveySource(dataset=survey.id))
job_id, outlook = run(submit_season_outlook, request)
assert isinstance(outlook, models.OutlookResult)
assert outlook.outlook[0].adult_females_millions > 0
assert outlook.provenance.datasets == [survey.id]

chart = list_charts.sync(job_id, client=client).items[0].name
assert get_chart_png.sync(job_id, chart, client=client).payload.read(4) == b"\x89PNG"
assert get_chart_svg.sync(job_id, chart, client=client).payload.read(4) == b"<svg"
assert get_workbook.sync(job_id, client=client).payload.read(2) == b"PK"

# These two results each have a table of CurvePoint.
assert run(submit_growth_curve, models.GrowthCurveRequest())[1].curve[0].group
assert run(submit_stock_recruit, models.StockRecruitRequest())[1].curves[0].form
