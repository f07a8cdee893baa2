"""Warns where New Year cuts through an option or a loss, so that the tables show only a part."""

from collections.abc import Iterator, Sequence

from api_schemas.advice.outlook import Option, OutlookResult
from bluecrab.advice.outlook.question import Question

_NOTICEABLE = 0.02  # as a share of the baseline's catch


def across_new_year(
    question: Question, options: Sequence[Option], result: OutlookResult
) -> Iterator[str]:
    """`options` are in the order of the result's tables, with the baseline first."""
    year, usual_lb = question.basis.year, result.summary[0].catch_lb
    for loss in question.request.losses:
        if loss.from_ > loss.to:
            yield (
                f"The loss from {loss.from_} to {loss.to} falls within {year}: from 1 January, and "
                "again at the year's end. For one winter alone, give dates on one side of New Year."
            )
    for option, outlook in zip(options, result.outlook, strict=True):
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
        cost_lb = -outlook.next_year_catch_change_lb
        if option.changes and option.effective_from > "01-01" and cost_lb > _NOTICEABLE * usual_lb:
            yield (
                f"“{option.name}” holds until {option.effective_from} of {year + 1}, and lands "
                f"{cost_lb:,.0f} lb less in that year. Next summer's eggs include what that saves, "
                "but this season's catch and value leave out what it costs."
            )
