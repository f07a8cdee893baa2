"""What every result from a simulated stock says about it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from api_schemas.advice.bay import AdviceRequest, BayRequest, BayResult, SurveyCount
from api_schemas.advice.measures import Measures
from api_schemas.advice.presets import Calendar
from api_schemas.advice.releases import RING_WIDTH_RATIO, SPONGE_DAYS
from api_schemas.advice.stock import Stock
from api_schemas.base import Schema
from api_schemas.survey import SurveyYear
from bluecrab.advice.fishery.calendars import Rules, full_calendar
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.pots import TOO_COLD_C, WARM_ENOUGH_C, fishes_evenly, has_own_months
from bluecrab.advice.fishery.prices import has_prices, price_slopes
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.words.regulations import kept_source, unedited_preset
from bluecrab.inputs import temperature
from bluecrab.sentences import listed

Sentences = dict[tuple[str, ...], str]

_FEW_DRAWS = 30

# Each sentence stands until every field that it names has been replaced.
_BAY: Sentences = {
    ("juvenile_female_share",): "Juveniles are assumed to be {:.0%} female",
    (
        "max_fishing_mortality",
    ): "However hard the fleets try, their fishing mortality is assumed to stay under {:g} a year",
    ("mesh_width_mm",): "A pot with no cull ring is assumed to hold hard crabs from about {:g} mm",
    (
        "broods_per_season",
    ): "A mature female that is in the spawning place all season is assumed to lay {:g} broods",
}
SPAWNING: Sentences = {
    ("recruitment_form",): "Recruits are assumed to follow the form {} of the summer's fertilised "
    "eggs. The record says little about the form",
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
}


def unreplaced(part: Schema, sentences: Sentences, path: str = "") -> Iterator[str]:
    """The sentences whose fields are still at their defaults, each with the fields' names."""
    defaults = type(part).model_fields
    for names, sentence in sentences.items():
        kept = [path + name for name in names if getattr(part, name) == defaults[name].default]
        if kept:
            values = (getattr(part, name) for name in names)
            yield f"{sentence.format(*values)} ({', '.join(kept)})."


def assumptions(request: BayRequest, basis: Basis) -> Iterator[str]:
    stock, years = basis.stock, [row.year for row in basis.fit.observed]
    which = "the stored fit" if request.fit.dataset is None else "the fit that the request gives"
    yield (
        f"Growth, mortality, what the surveys see and each fleet's catch for its effort come from "
        f"{which}: {basis.fit.draws} draws of the {stock.name} stock of {min(years)}-{max(years)} "
        "(fit). The record cannot settle how much fishing matters, and the draws span that doubt. "
        "They do not span a wrong form of model."
    )
    spawning = stock.place_names[stock.spawning_place]
    if len(stock.places) > 1:
        yield (
            f"The stock's places are {listed(stock.place_names, most=8)}, each well mixed. Only "
            f"mature females move, to spawn in {spawning}."
        )
    if sanctuary := stock.sanctuary:
        yield (
            f"{spawning}'s sanctuary shelters a share of its mature females from {sanctuary.opens} "
            f"to {sanctuary.closes}."
        )
    if request.bay.recreational_share is None and stock.recreational_share:
        yield (
            f"Recreational catch is assumed to be {stock.recreational_share:.0%} of the commercial "
            "catch of males, and to rise and fall with the fleets' effort. It counts in their "
            "exploitation, and not in the catch (bay.recreational_share)."
        )
    if request.release_mortality is None:
        yield (
            f"Of the crabs that are put back, about {stock.release_mortality:.0%} are assumed to "
            "die. Little has been measured, and the draws span that doubt (release_mortality)."
        )
    if any(rule.sponge_ban_from for rule in stock.baseline.rules or []):
        yield from _of_sponges(request, stock)
    if any(basis.fit.design.today.ring_mm.values()):
        yield from _of_rings(request)
    yield from unreplaced(request.bay, _BAY, "bay.")
    if temperature.is_default(request.temperature):
        is_default = temperature.is_default(stock.temperature)
        own = "Water temperatures are the stock's usual year, with no warm or cold spells."
        yield temperature.DEFAULT_ASSUMPTION if is_default else own
    yield basis.points.in_words()


def _of_sponges(request: BayRequest, stock: Stock) -> Iterator[str]:
    days, dying = request.bay.sponge_days, request.sponge_release_mortality
    about = max(stock.sponge_release_mortality, request.release_mortality or 0)
    yield (
        f"In the spawning place and season, a female is assumed to carry each of her "
        f"{request.bay.broods_per_season:g} broods for {'about ' * (days is None)}"
        f"{days or SPONGE_DAYS[0]:g} days (bay.sponge_days). Of the sponge crabs that a ban puts "
        f"back, {f'about {about:.0%}' if dying is None else f'{dying:.0%}'} are assumed to die "
        "(sponge_release_mortality). The rest lose no eggs, though pots damage many sponges."
    )


def _of_rings(request: BayRequest) -> Iterator[str]:
    if request.bay.ring_width_ratio is None:
        yield (
            "A cull ring is assumed to hold half of the males whose width is about "
            f"{RING_WIDTH_RATIO[0]:g} times its diameter, and females from 4% wider "
            "(bay.ring_width_ratio)."
        )


def calendar_assumptions(baseline: str | Calendar | None, stock: Stock) -> Iterator[str]:
    calendar, rules = full_calendar(baseline, stock), Rules.of(baseline, stock)
    given = calendar.model_dump()
    limits = "Today's bushel limits are part of the fitted effort (baseline.rules)."
    if preset := unedited_preset(given):
        dated = f"{preset.name}, dated {preset.date}"
        yield f"The rules are the preset {dated}; rules change yearly. {limits}"
    elif kept := kept_source(given):
        yield f"The rules were edited for this run. {kept} {limits}"
    shares = [
        f"{name} {share.max():.0%}"
        for at, (name, share) in enumerate(zip(rules.fleets, rules.share_of_effort, strict=True))
        if at not in (rules.share_of_effort > 0).argmax(axis=0) or not rules.is_known[at]
    ]
    if shares and rules.catch_shares is None:
        yield (
            "Unless the fit had their own catches, these fleets' shares of the effort where they "
            f"fish are assumed: {listed(shares)} (baseline.fleets)."
        )
    roaming = [name for name, at in zip(rules.fleets, rules.places, strict=True) if at is None]
    if roaming:
        yield f"These fleets fish every place: {listed(roaming)} (baseline.fleets)."


def unfished_places(rules: Rules) -> dict[str, float]:
    """Those in which a calendar's fleets have under half of the usual effort, with their share."""
    shares = zip(rules.stock.place_names, rules.share_of_effort.sum(axis=0), strict=True)
    usual = Rules.of(None, rules.stock).share_of_effort.sum(axis=0)
    return {place: x for (place, x), was in zip(shares, usual, strict=True) if was and x < 0.5}


def calendar_warnings(planner: Planner) -> Iterator[str]:
    """For the baseline's days on which the record has no effort, and for effort that it lacks."""
    rules, waters = planner.rules, planner.waters
    for place, share in unfished_places(rules).items():
        yield (
            f"The baseline's fleets have only {share:.0%} of the usual effort in {place}, so its "
            "crabs are mostly left unfished. The catch and exploitation are not the whole "
            f"stock's: add {place}'s rules to the calendar."
        )
    fishing = {gear.fleet for gear in planner.baseline.gears if gear.open_effort.any()}
    if idle := [name for at, name in enumerate(rules.fleets) if at not in fishing]:
        yield f"These fleets have no effort on any open day, and land nothing: {listed(idle)}."
    if others := list(_not_in_the_fit(rules)):
        yield (
            f"The baseline's {listed(others)} are not those that the fit had. The fit is kept, so "
            "the stock may no longer match the record. If they are today's, fit it with them."
        )
    even, unusual = {}, {}
    for gear in (gear for gear in planner.baseline.gears if gear.is_commercial):
        name, places = rules.fleets[gear.fleet], rules.share_of_effort[gear.fleet] > 0
        if has_own_months(rules, gear.fleet, waters):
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


def _not_in_the_fit(rules: Rules) -> Iterator[str]:
    def of(rules: Rules) -> dict[str, object]:
        bans = {
            (x.sponge_ban_from, x.sponge_ban_to) for x in rules.regulations if x.sponge_ban_from
        }
        return {
            "cull rings": sorted(each for each in rules.ring_mm.values() if each),
            "bans on sponge crabs": bans,
            "recreational rules": rules.recreational,
        }

    fitted = of(Rules.of(None, rules.stock))
    return (what for what, own in of(rules).items() if own != fitted[what])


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


def measure_assumptions(
    request: AdviceRequest, stock: Stock, each: Sequence[Measures]
) -> Iterator[str]:
    changes = [change for measures in each for change in measures.changes]
    if any(measures.shuts_out_effort and not measures.effort_displaced for measures in each):
        yield "Effort lost to closed days or waters is assumed not to move (effort_displaced)."
    if any(change.sponge_ban_from for change in changes):
        yield from _of_sponges(request, stock)
    if any(change.cull_ring_mm is not None for change in changes):
        yield from _of_rings(request)
    if any(change.effort_multiplier is not None for change in changes):
        yield (
            "An effort_multiplier is a change in fishing, not in a bushel limit: a limit cut by "
            "20% is not 20% less effort, since many boats do not reach it."
        )
    if any(change.limits_bushels for change in changes):
        yield (
            "Under a new bushel limit, boats are assumed to make the same trips, and to put back "
            "what is over the limit. The doubt about the share kept is not in the other "
            f"intervals. A bushel is taken to weigh {request.bushel_lb:g} lb (bushel_lb)."
        )
    if any(change.quota_lb is not None for change in changes):
        yield (
            "A quota is assumed to be reported and enforced exactly, and boats not to race for it. "
            "It counts what is landed from 1 January."
        )
    if any(change.moves_sanctuary for change in changes):
        yield "The females inside the sanctuary are assumed to mix freely with those outside."
    if any(measures.fisheries for measures in each):
        yield (
            "An added fishery takes the legal hard crabs of its place in proportion to their "
            "numbers, at one daily rate, and kills none that it does not land."
        )


def price_assumptions(request: AdviceRequest, basis: Basis) -> Iterator[str]:
    stock = basis.stock
    if not has_prices(request, stock):
        yield "The stock has no prices, so no dollars are given (prices)."
        return
    whose = "Unless prices gives them, prices" if request.prices else "Prices"
    years = "{}-{}".format(*stock.price_years) if stock.price_years else None
    when = f"monthly means of {years}, in the dollars of those years" if years else "own"
    said = f"{whose} are the stock's {when}" if stock.prices else "Prices are as given"
    yield f"{said} (prices). Values are dockside, and are not profit."
    yield from unreplaced(request.market, _MARKET, "market.")
    slopes = zip(price_slopes(request.market, stock), stock.place_names, strict=True)
    each = listed((f"{slope:g}% in {place}" for slope, place in slopes), " and ", most=8)
    yield f"When a month's landings rise by 1%, its price is taken to change by {each} (market)."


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
            "intervals are too narrow or missing. Leave out replicates, and the fit's draws, to "
            "use the defaults."
        )


def common_fields(basis: Basis) -> dict[str, Any]:
    """The first year and the reference points, as a result holds them."""
    points = basis.points.model_dump(include=set(BayResult.model_fields))
    return {"year": basis.year, **points}


def survey_counts(survey: Sequence[SurveyYear]) -> list[SurveyCount]:
    return [SurveyCount(**row.model_dump(exclude={"harvest_million_lb"})) for row in survey]
