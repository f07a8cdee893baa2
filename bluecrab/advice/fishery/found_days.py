"""The date that a value which `solve` or `tune` has found comes to."""

from collections.abc import Sequence

from api_schemas.advice.measures import BayChange
from api_schemas.advice.varying import MOVES, OTHER_END
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.pots import applies_to
from bluecrab.engine.season import HARD
from bluecrab.inputs.season_dates import calendar_days, changed_dates, season_ends


def found_day(
    planner: Planner, changes: Sequence[BayChange], found: BayChange, field: str
) -> str | None:
    """The date that `found`, one of the `changes`, comes to, if all its gears share it."""
    if field not in MOVES:
        return getattr(found, field) if field in OTHER_END else None
    rules, year = planner.rules, planner.waters.year
    gears = [each for each in planner.baseline.gears if applies_to(found, rules, each)]
    days, dates = calendar_days(year), set[str | None]()
    for gear in [each for each in gears if each.shell == HARD] or gears:
        own = [each for each in changes if applies_to(each, rules, gear)]
        is_open = changed_dates(gear.is_open, own, year).is_open
        at = season_ends(is_open)[MOVES[field] == "closes"] % len(days) if is_open.any() else None
        dates.add(None if at is None else str(days[at]))
    return dates.pop() if len(dates) == 1 else None
