"""What every result from the simulated Bay says about it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from api_schemas.advice.bay import AdviceRequest, BayRequest, SurveyCount
from api_schemas.advice.measures import Measures
from api_schemas.advice.presets import Calendar
from api_schemas.base import Schema
from api_schemas.harvest import RuleChanges
from api_schemas.survey import SurveyYear
from bluecrab.advice.fishery.calendars import KNOWN_FLEETS, Rules, full_calendar, usual_name
from bluecrab.advice.fishery.fishing_plans import SANCTUARY_DATES, Planner
from bluecrab.advice.fishery.pots import TOO_COLD_C, WARM_ENOUGH_C, fishes_evenly
from bluecrab.advice.setting.fit import Fit
from bluecrab.inputs import temperature
from bluecrab.sentences import listed
from bluecrab.stock.grid import PLACES
from bluecrab.stocks.chesapeake.presets import PRESETS

Sentences = dict[tuple[str, ...], str]

_FEW_DRAWS = 30

# Each sentence stands until every field that it names has been replaced.
_BAY: Sentences = {
    ("juvenile_female_share",): "Juveniles are assumed to be {:.0%} female",
    ("recreational_share",): "Recreational catch is assumed to be {:.0%} of the commercial catch "
    "of males. It counts in their exploitation, and not in the catch",
    (
        "max_fishing_mortality",
    ): "However hard the fleets try, their fishing mortality is assumed to stay under {:g} a year",
    ("broods_per_season",): "Eggs are laid by the mature females that are in Virginia from mid-May "
    "to mid-September, at an assumed {:g} broods a season",
}
SPAWNING: Sentences = {
    (
        "recruitment_form",
        "recruitment_elasticity",
    ): "Juveniles are assumed to follow the form {} of "
    "the summer's fertilised eggs, with an elasticity of {:g}. The survey says little about either",
    (
        "sperm_needed_per_egg",
        "mate_choice",
    ): (
        "Sperm comes from the individual engine of Rains (2014). An egg is assumed to need {:g} "
        "sperm, which nobody has measured, and the choice of mates is {}"
    ),
}
_MARKET: Sentences = {
    ("female_price_ratio",): "A pound of females is assumed to fetch {:g} times a pound of males, "
    "and peelers as much as hard crabs",
    ("maryland_price_slope", "virginia_price_slope"): "When a month's landings rise by 1%, "
    "its price is taken to change by {:g}% in Maryland and {:g}% in Virginia",
}


def unreplaced(part: Schema, sentences: Sentences, path: str = "") -> Iterator[str]:
    """The sentences whose fields are still at their defaults, each with the fields' names."""
    defaults = type(part).model_fields
    for names, sentence in sentences.items():
        kept = [path + name for name in names if getattr(part, name) == defaults[name].default]
        if kept:
            values = (getattr(part, name) for name in names)
            yield f"{sentence.format(*values)} ({', '.join(kept)})."


def assumptions(request: BayRequest, fit: Fit) -> Iterator[str]:
    which = (
        "the stored fit to the published survey and landings of 2002-2007 and 2009-2016"
        if request.fit.dataset is None
        else "the fit that the request gives"
    )
    yield (
        f"Growth, mortality, migration, what the survey sees and each fleet's catch for its effort "
        f"come from {which}, which has {len(fit.parameters)} draws (fit). The record cannot settle "
        "how much fishing matters, and the draws span that doubt. They do not span a wrong form of "
        "model."
    )
    yield (
        "The Bay has two places, Maryland with the Potomac and Virginia, each well mixed. Only "
        "mature females move, in autumn. Virginia's sanctuary shelters a share of its mature "
        "females from {} to {}.".format(*SANCTUARY_DATES)
    )
    yield from unreplaced(request.bay, _BAY, "bay.")
    if temperature.is_default(request.temperature):
        yield temperature.DEFAULT_ASSUMPTION
    yield request.reference_points.in_words()


def calendar_assumptions(baseline: str | Calendar) -> Iterator[str]:
    calendar, rules = full_calendar(baseline), Rules.of(baseline)
    if preset := next((each for each in PRESETS if each.rules == calendar.rules), None):
        yield (
            f"The rules are the preset {preset.name}, dated {preset.date}; rules change yearly. "
            "Maryland's size limits are assumed everywhere, and today's bushel limits are part of "
            "the fitted effort (baseline.rules)."
        )
    assumed = [name for name in rules.fleets if usual_name(name) not in ("Maryland", "Virginia")]
    if assumed and rules.catch_shares is None:
        shares = [
            f"{name} {rules.share_of_effort[rules.fleets.index(name)].max():.0%}"
            for name in assumed
        ]
        yield (
            "The record gives only each state's effort, so these fleets' shares of the effort "
            f"where they fish are assumed: {listed(shares)} (baseline.fleets)."
        )
    roaming = [
        name for name, place in zip(rules.fleets, rules.places, strict=True) if place is None
    ]
    if roaming:
        yield (
            f"These fleets are not among {', '.join(KNOWN_FLEETS)} and name no place, so they fish "
            f"the whole Bay: {listed(roaming)} (baseline.fleets)."
        )


def calendar_warnings(planner: Planner) -> Iterator[str]:
    """For the baseline's days on which the record has no effort, and for effort that it lacks."""
    rules, waters = planner.rules, planner.waters
    for place, share in zip(PLACES, rules.share_of_effort.sum(axis=0), strict=True):
        if share < 0.5:
            yield (
                f"The baseline's fleets have only {share:.0%} of the usual effort in {place}, so "
                "its crabs are mostly left unfished. The catch and exploitation are not the whole "
                f"Bay's: add {place}'s rules to the calendar."
            )
    fishing = {gear.fleet for gear in planner.baseline.gears if gear.effort.any()}
    if idle := [name for at, name in enumerate(rules.fleets) if at not in fishing]:
        yield f"These fleets have no effort on any open day, and land nothing: {listed(idle)}."
    even, unusual = {}, {}
    for gear in planner.baseline.gears:
        name, places = rules.fleets[gear.fleet], rules.share_of_effort[gear.fleet] > 0
        if rules.effort_by_month[gear.fleet] is not None:
            continue
        if fishes_evenly(rules, gear.fleet, gear.is_open, waters):
            even[name] = True
        elif (gear.is_open & ~waters.is_usual[places].any(axis=0)).any():
            unusual[name] = True
    if even:
        yield (
            f"{listed(even)} is open mostly outside the pot season, so it is taken to fish at one "
            "daily rate, in water of any temperature. Give its effort_by_month to replace that."
        )
    if unusual:
        yield f"The baseline opens {listed(unusual)} on days with no recorded effort. {_ADDED_DAYS}"


_ADDED_DAYS = (
    "Those days are fished like the nearest open day, falling to nothing as the water cools from "
    f"{WARM_ENOUGH_C:g} to {TOO_COLD_C:g} °C, when crabs stop entering pots. For winter gear such "
    "as a dredge, add a fishery."
)


def added_days_warning(planner: Planner, named: Mapping[str, Measures]) -> Iterator[str]:
    """Names the sets of measures that open days on which the baseline is closed."""
    names = [f"“{name}”" for name, measures in named.items() if planner.adds_days(measures)]
    if names:
        yield (
            f"The baseline is closed on some days that are opened by {listed(names)}. {_ADDED_DAYS}"
        )


def measure_assumptions(request: AdviceRequest, each: Sequence[Measures]) -> Iterator[str]:
    changes = [change for measures in each for change in measures.changes]
    if any(_closes_days(measures) and not measures.effort_displaced for measures in each):
        yield "Effort lost to closed days is assumed not to move to others (effort_displaced)."
    if any(change.effort_multiplier is not None for change in changes):
        yield (
            "An effort_multiplier is a change in fishing, not in a bushel limit: a limit cut by "
            "20% is not 20% less effort, since many boats do not reach it."
        )
    if any(change.limits_bushels for change in changes):
        yield (
            "Under a new bushel limit, boats are assumed to make the same trips, and every crab "
            "that is put back to live. The doubt about the share kept is not in the other "
            f"intervals. A bushel is taken to weigh {request.bushel_lb:g} lb (bushel_lb)."
        )
    if any(change.quota_lb is not None for change in changes):
        yield (
            "A quota is assumed to be reported and enforced exactly, and boats not to race for it. "
            "It counts what is landed from 1 January."
        )
    if any(change.moves_sanctuary for change in changes):
        yield (
            "Effort that the sanctuary shuts out is assumed not to move, and the females inside to "
            "mix freely with those outside."
        )
    if any(measures.fisheries for measures in each):
        yield (
            "An added fishery takes the legal hard crabs of its place in proportion to their "
            "numbers, at one daily rate, and kills none that it does not land."
        )


def price_assumptions(request: AdviceRequest, fit: Fit) -> Iterator[str]:
    whose = "Unless prices gives them, prices" if request.prices else "Prices"
    yield (
        f"{whose} are each state's monthly means of {fit.price_years[0]}-{fit.price_years[1]}, in "
        "the dollars of those years (prices). Values are dockside, and are not profit."
    )
    yield from unreplaced(request.market, _MARKET, "market.")


def trips_notes(request: AdviceRequest, bases: Iterable[str]) -> Iterator[str]:
    """Assumptions about bushel limits whose effect rests on more than the trips as recorded."""
    bases, assumed = set(bases), request.assumed_trips
    if "assumed" in bases:
        yield (
            f"Where no trips give today's limits, {assumed.share_at_limit:.0%} of trips are "
            "assumed to reach the limit, and what a boat could catch to vary by trip as a "
            f"lognormal with a log-sd of {assumed.log_sd:g} (assumed_trips). Trip records with a "
            "limit column replace that."
        )
    if "raised" in bases:
        yield (
            "A trip at the old limit hides what it could have caught. To raise a limit, a censored "
            "lognormal was fitted to the trips of each licence and period."
        )


def few_draws_warning(replicates: int) -> Iterator[str]:
    if replicates < _FEW_DRAWS:
        yield (
            f"So few draws of the fit ({replicates}) cannot show what is not known, and the "
            "intervals are too narrow or missing. Leave out replicates to use the default."
        )


def common_fields(request: BayRequest, survey: Sequence[SurveyYear]) -> dict[str, Any]:
    """The first year and the reference points, as a result holds them."""
    points = request.reference_points.model_dump(exclude={"females_as_of", "exploitation_as_of"})
    return {"year": survey[-1].year, **points}


def survey_counts(survey: Sequence[SurveyYear]) -> list[SurveyCount]:
    return [SurveyCount(**row.model_dump(exclude={"harvest_million_lb"})) for row in survey]


def _closes_days(measures: RuleChanges) -> bool:
    dates = {"opens", "closes", "closed_from", "delay_opening_days", "close_early_days"}
    return any(dates & change.model_dump(exclude_none=True).keys() for change in measures.changes)
