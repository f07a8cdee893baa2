"""The report of `season-outlook`: a paper for a board.

Everything here reads a stored result. One that release 0.1.0 stored has no dollars, eggs,
solutions, quotas or savings, and its paper does without them.
"""

from typing import Any

from bluecrab.advice.advisory import basis, calendars, effects, options, status
from bluecrab.export.charts import Stored


def contents(result: Stored) -> dict[str, Any]:
    """What the template advisory.html is filled with."""
    return {
        "status": status.in_words(result),
        "winters": status.recent_winters(result),
        "options": options.in_words(result),
        "summary": effects.summary(result),
        "effects": effects.details(result),
        "weeks": effects.cheapest_weeks(result),
        "calendars": calendars.of_options(result),
        "data": basis.data(result),
        "settings": basis.other_settings(result),
    }
