"""Warns where New Year cuts through an option or a loss, so that the tables show only a part."""

from collections.abc import Iterator, Sequence

import numpy as np

from api_schemas.advice.outlook import Option, OutlookResult
from bluecrab.advice.outlook.question import Question
from bluecrab.export.figures import day
from bluecrab.sentences import significant

# Shares of the baseline's catch. Between them, a cost is noticeable if it exceeds this season's.
_LEAST, _NOTICEABLE = 0.001, 0.02


def cost_next_year_lb(option: Option, result: OutlookResult, at: int) -> float:
    """What an option that begins in mid-year gives up after New Year, or 0 if that is little.

    `at` is its row in the result.
    """
    cost_lb, usual_lb = -result.outlook[at].next_year_catch_change_lb, result.summary[0].catch_lb
    cost_now_lb = usual_lb - result.summary[at].catch_lb
    is_noticeable = cost_lb > np.clip(cost_now_lb, _LEAST * usual_lb, _NOTICEABLE * usual_lb)
    return cost_lb if option.changes and option.effective_from > "01-01" and is_noticeable else 0


def across_new_year(
    question: Question, options: Sequence[Option], result: OutlookResult
) -> Iterator[str]:
    """`options` are in the order of the result's tables, with the baseline first."""
    year = question.basis.year
    for loss in question.request.losses:
        if loss.from_ > loss.to:
            yield (
                f"The loss from {loss.from_} to {loss.to} falls within {year}: from 1 January, and "
                "again at the year's end. For one winter alone, give dates on one side of New Year."
            )
    for at, option in enumerate(options):
        for fishery in (each for each in option.fisheries if each.opens < option.effective_from):
            unseen = "next winter's count"
            unseen += " and next summer's eggs" * (
                fishery.opens > question.basis.stock.spawning.closes
            )
            yield (
                f"In “{option.name}”, {fishery.name} first opens on {fishery.opens} of {year + 1}, "
                f"since that date is before effective_from. That is too late to show in {unseen}, "
                f"though its catch is counted. To open it in {year}, make effective_from earlier."
            )
        if cost_lb := cost_next_year_lb(option, result, at):
            yield (
                f"“{option.name}” holds until {day(option.effective_from)} {year + 1}, and lands "
                f"{significant(cost_lb, 2)} lb less in that year. Next summer's eggs include "
                "what that saves, but this season's catch and value leave out what it costs."
            )
