"""The fit to the published figures: observed beside fitted, its values, and its forecasts."""

from collections.abc import Iterator

from api_schemas.advice.bay_fit import BayFitResult
from bluecrab import execution
from bluecrab.advice.fit import BAY_FIT
from bluecrab.advice.fit.explanation import wrong_month_percent
from bluecrab.stock.grid import PLACES


def report() -> Iterator[str]:
    fit: BayFitResult = execution.run(BAY_FIT, {"seed": 1})
    yield "| period | quantity | observed | fitted |\n|---|---|---|---|"
    for row in fit.fit:
        if row.month is None:
            name = f"{row.quantity} {row.fleet or ''}".strip()
            yield f"| {row.period} | {name} | {row.observed:.3g} | {row.fitted:.3g} |"
    for period in dict.fromkeys(row.period for row in fit.fit if row.month):
        for place in PLACES:
            misplaced = wrong_month_percent(fit.fit, period, place)
            yield f"| {period} | {place}'s pounds in the wrong month | | {misplaced:.1f}% |"
    yield "\n| value | prior's median | median | 90% interval | R-hat |\n|---|---|---|---|---|"
    for value in fit.parameters:
        r_hat = f"{value.chains_disagreement:.2f}" if value.chains_disagreement else ""
        yield (
            f"| {value.parameter} | {value.prior_median:g} | {value.estimate:.3g} | "
            f"{value.low:.3g}-{value.high:.3g} | {r_hat} |"
        )
    yield "\n| forecast | years | log error | of last year's value | held |\n|---|---|---|---|---|"
    for skill in fit.skill_scores:
        yield (
            f"| {skill.quantity} | {skill.first_year}-{skill.last_year} | {skill.log_error:.3f} | "
            f"{skill.last_value_log_error:.3f} | {skill.covered} of {skill.forecasts} |"
        )
