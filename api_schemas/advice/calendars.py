"""The calendar that an option would give, asked for before any job is run."""

from pydantic import BaseModel

from api_schemas.advice.outlook import Option
from api_schemas.advice.outlook_tables import OpenSpell
from api_schemas.advice.presets import Baseline
from api_schemas.advice.stock import NameOrStock
from api_schemas.base import Schema, column, parameter
from api_schemas.quantities import calendar_year


class CalendarRequest(Schema):
    """One option of a `season-outlook` request, and the rules that it changes."""

    option: Option = parameter(..., "The option, as `season-outlook` takes it.")
    baseline: Baseline | None = parameter(
        None, "The rules that the option changes: a preset's name, or a calendar."
    )
    stock: NameOrStock = parameter(
        "chesapeake", "The stock whose rules they are, as a fit gives it."
    )
    year: int = calendar_year(
        2025, "The season's year. It matters only in whether it is a leap year."
    )


class OptionCalendar(BaseModel):
    baseline: list[OpenSpell] = column("The open spells under the baseline.")
    option: list[OpenSpell] = column(
        "The open spells under the option. They leave out what only a run can tell: the effect of "
        "bushel limits, a value to be solved for, and an added fishery's usual size limits."
    )
    warnings: list[str] = column("Whether the option leaves a season with no day or no legal crab.")
