"""The report of `season-outlook`: a paper for a board. Everything here reads a stored result."""

from pathlib import Path
from typing import Any

from bluecrab.advice.advisory import basis, calendars, effects, options, status
from bluecrab.execution.model import AnyModel, OwnReport
from bluecrab.export.charts import Stored


def contents(model: AnyModel, result: Stored) -> dict[str, Any]:
    """What the template advisory.html is filled with."""
    return {
        "status": status.in_words(result),
        "winters": status.recent_winters(result),
        "scorecard": status.scorecard(result),
        "options": options.in_words(result),
        "summary": effects.summary(result),
        "start": options.common_start(result),
        "costs": effects.for_the_board(result),
        "further": effects.for_the_annex(result),
        "months": [effects.limits_by_month(result), basis.landings_by_month(result)],
        "calendars": calendars.of_options(result),
        "not_drawn": basis.rules_not_drawn(result),
        "data": basis.data(result),
        "settings": basis.other_settings(model, result),
    }


ADVISORY = OwnReport(Path(__file__).with_name("advisory.html"), contents)
