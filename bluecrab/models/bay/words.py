"""What every result from the simulated Bay says about it."""

from collections.abc import Iterator, Sequence
from typing import Any

from api_schemas.base import Schema
from api_schemas.bay import BayRequest, SurveyCount
from api_schemas.presets import Calendar
from api_schemas.survey import SurveyYear
from bluecrab.inputs import temperature
from bluecrab.inputs.survey import PUBLISHED_WARNING, is_published
from bluecrab.models.bay.presets import PRESETS

EVEN_SEASON = (
    "A fleet is assumed to fish at one daily rate all season, and crabs to be caught as easily in "
    "cold water as in warm, which probably overstates the effect of opening and closing dates."
)

# Each sentence stands until every field that it names has been replaced.
_BAY = {
    ("juvenile_catchability",): "The survey is assumed to count {:.0%} of juveniles",
    ("juvenile_female_share",): "Juveniles are assumed to be {:.0%} female",
    ("male_effort",): "Unless their landings are given, males are assumed to be fished at the "
    "females' daily rates",
    ("recreational_share",): "Recreational catch is assumed to be {:.0%} of the commercial catch "
    "of males. It counts in their exploitation, and not in the catch",
    ("max_fishing_mortality",): "The fleets are assumed unable to fish above a rate of {:g} a year",
    ("juvenile_width_log_mean", "male_width_mm"): "In January, juveniles' log widths are assumed "
    "to average {:g}, and adult males' widths {:g} mm",
    ("mature_female_share", "mature_female_width_mm", "immature_female_width_mm"): "In January, "
    "{:.0%} of adult females are assumed mature, averaging {:g} mm, and the rest {:g} mm",
}
_NO_MALES = {
    ("males_per_female",): "The survey gives no adult males, so {:g} are assumed for each female"
}
_BIOLOGY = {
    ("natural_mortality",): "Natural mortality is {:g} a year, fitted once to the published "
    "survey's seasons of 2008-2019, whatever the survey and year here",
    ("molt_speed",): "Crabs are assumed to molt {:g} times as fast as in Rains (2014), whose "
    "biology they otherwise have",
    ("weight_coefficient_g", "weight_exponent"): "A crab of either sex is assumed to weigh "
    "{:g} × (width in mm)^{:g} g",
}


def unreplaced(part: Schema, sentences: dict[Any, str], path: str = "") -> Iterator[str]:
    """The sentences whose fields are still at their defaults, each with the fields' names."""
    defaults = type(part).model_fields
    for names, sentence in sentences.items():
        kept = [path + name for name in names if getattr(part, name) == defaults[name].default]
        if kept:
            values = (getattr(part, name) for name in names)
            yield f"{sentence.format(*values)} ({', '.join(kept)})."


def assumptions(request: BayRequest, first: SurveyYear) -> Iterator[str]:
    yield from unreplaced(request.bay, _BAY, "bay.")
    if first.adult_males_millions is None:
        yield from unreplaced(request.bay, _NO_MALES, "bay.")
    yield from unreplaced(request.biology, _BIOLOGY, "biology.")
    yield (
        "The Bay is one well-mixed stock that every fleet can reach. Crabs do not migrate, so a "
        "rule's effect on one place, or on the autumn run of females, is not shown."
    )
    if temperature.is_default(request.temperature):
        yield temperature.DEFAULT_ASSUMPTION
    yield request.reference_points.in_words()


def calendar_assumptions(calendar: str | Calendar, shares_matter: bool = True) -> Iterator[str]:
    assert isinstance(calendar, Calendar)
    fleets = calendar.fleets or []
    if preset := next((each for each in PRESETS if each.rules == calendar.rules), None):
        yield (
            f"The rules are the preset {preset.name}, dated {preset.date}; rules change yearly. "
            "Maryland's size limits are assumed everywhere (baseline.rules)."
        )
    are_equal = len(fleets) > 1 and len({fleet.catch_share for fleet in fleets}) == 1
    if shares_matter and (are_equal or fleets == PRESETS[0].fleets):
        shares = ", ".join(f"{fleet.catch_share:.0%} {fleet.name}" for fleet in fleets)
        yield f"Catch shares are assumed to be {shares} (baseline.fleets)."


def warnings(request: BayRequest, first: SurveyYear) -> Iterator[str]:
    if is_published(request.survey):
        yield PUBLISHED_WARNING
    for name in ("juveniles", "adult_females", "adult_males"):
        if getattr(first, f"{name}_millions") == 0:
            crabs = name.replace("_", " ")
            yield f"The survey of {first.year} counts no {crabs}, so the Bay starts with none."


def common_fields(request: BayRequest, survey: Sequence[SurveyYear]) -> dict[str, Any]:
    """The first year, the reference points and the survey, as a result holds them."""
    counts = [
        SurveyCount(**row.model_dump(exclude={"adult_males_millions", "harvest_million_lb"}))
        for row in survey
    ]
    points = request.reference_points.model_dump(exclude={"females_as_of", "exploitation_as_of"})
    return {"year": survey[-1].year, "survey": counts, **points}
