"""How often the 90% interval on an option's effect holds the truth of a simulated Bay.

Each Bay takes one draw of the stored fit as its truth, and is run a year at a time from 1990. Its
survey, catches, monthly landings and facts are recorded with error. `bay-fit` and `season-outlook`
are given only that record. The chains are short, which tends to make the intervals too narrow.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from bluecrab.advice.fit.sampler import comparison_of
from bluecrab.advice.setting.bay_start import committee_females

from api_schemas.advice.bay_fit import RULES_CHANGED, BayFitRequest
from api_schemas.advice.measures import AssumedTrips, Measures
from api_schemas.advice.presets import DEFAULT_PRESET
from bluecrab.advice.fishery.bushel_limits import BushelLimits
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.fishing_plans import Planner, usual_temperatures
from bluecrab.advice.fishery.pots import Waters
from bluecrab.advice.fit.comparison import CONSTANTS, FLEET_PLACES, Comparison
from bluecrab.advice.setting.fit import STORED_FIT, stored_fit
from bluecrab.arrays import Floats
from bluecrab.inputs.case import Case
from bluecrab.readers import read
from bluecrab.readers.dataset import Dataset
from bluecrab.stock import stock as stocks
from bluecrab.stock.grid import PLACES
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Errors
from bluecrab.stock.year import advance
from verification.bay.fits import CHANGES, outlook_on_fit
from verification.bay.simulated import SimulatedYear, simulated_years

_BAYS, _STEPS = 30, 320
_YEARS, _LAST_CATCH = range(1990, 2027), 2020
_MONTH_LOG_SD = 0.1  # a bias in each month's landings, which lasts through the record


def report() -> Iterator[str]:
    comparison = comparison_of(Case("bay-fit", BayFitRequest(seed=1)))
    draws = json.loads(STORED_FIT.read_text())["draws"]
    held = sum(_held(comparison, draws[at * len(draws) // _BAYS], at) for at in range(_BAYS))
    yield f"| intervals that held, of {_BAYS} | next winter's females | the catch |\n|---|---|---|"
    for name, (females, catch) in zip(CHANGES, np.asarray(held), strict=True):
        yield f"| {name} | {females:.0f} | {catch:.0f} |"
    yield f"\nIn all, {np.mean(held) / _BAYS:.0%} held."


def _held(comparison: Comparison, draw: dict[str, float], seed: int) -> Floats:
    """[option, 2]: 1 where the interval on the change in females, and in catch, holds the truth."""
    truth, random = {name: np.array([x]) for name, x in draw.items()}, np.random.default_rng(seed)
    earlier, later = comparison.regimes(truth)
    regimes = {_YEARS[0]: earlier, RULES_CHANGED: later}
    years = simulated_years(regimes, Errors.of(truth), _YEARS, random)
    landings = _landings(comparison, years, random)
    request = {
        "survey": {"rows": list(map(_survey_row, years))},
        "landings": {"dataset": landings.id},
        "landings_are_complete": True,
        "facts": _facts(comparison, truth, random),
        "steps": _STEPS,
        "seed": seed,
    }
    result = outlook_on_fit(request, {landings.id: landings})
    usual, *others = (
        _true_outcome(later.life, years[-1], changes)
        for changes in ([], *([each] for each in CHANGES.values()))
    )
    rows = zip(result.outlook[1:], result.catch_by_option[1:], strict=True)
    ends = np.array([[(row.change_low, row.change_high) for row in pair] for pair in rows])
    effects = 100 * (np.array(others) / usual - 1)
    return np.asarray((ends[..., 0] <= effects) & (effects <= ends[..., 1]), dtype=float)


def _true_outcome(life: Life, year: SimulatedYear, changes: list[dict[str, Any]]) -> Floats:
    """Next winter's adult females, and the pounds landed."""
    waters = Waters.of(year.record.year, stored_fit().effort_by_month, usual_temperatures())
    no_limits = BushelLimits(None, AssumedTrips())
    planner = Planner.of(Rules.of(DEFAULT_PRESET), waters, CONSTANTS, no_limits)
    outcome = advance(
        year.january,
        life=life,
        schedule=planner.plan(Measures.model_validate({"changes": changes}), "first").schedule,
        temperature_c=usual_temperatures(),
        mortality=year.mortality,
    )
    return np.array([stocks.census(outcome.stock)[0, stocks.ADULT_FEMALES], outcome.pounds.sum()])


def _survey_row(year: SimulatedYear) -> dict[str, Any]:
    record, names = year.record, ("juveniles", "adult_males", "adult_females")
    counts = {f"{name}_millions": each for name, each in zip(names, record.counts, strict=True)}
    exploitation = (record.female_catch or 0) / committee_females(np.array(record.counts))
    catches = {"female_exploitation": min(exploitation, 0.95), "harvest_million_lb": record.pounds}
    return {"year": record.year, **counts, **(catches if record.year <= _LAST_CATCH else {})}


def _landings(
    comparison: Comparison, years: Sequence[SimulatedYear], random: np.random.Generator
) -> Dataset:
    bias = random.lognormal(0, _MONTH_LOG_SD, (len(PLACES), 12))
    lines = ["year,month,fleet,catch_lb,effort"]
    for period in comparison.record.periods:
        for year in (each for each in years if each.record.year in period.span.years):
            by_fleet = year.outcome.schedule.by_month(year.outcome.pounds)[0].sum(axis=1)
            pounds = bias * [by_fleet[at == FLEET_PLACES].sum(axis=0) for at in range(len(PLACES))]
            pounds *= (year.record.pounds or 0) * 1e6 / pounds.sum()
            lines += [
                f"{year.record.year},{month + 1},{PLACES[place]},{landed:.0f},"
                f"{period.effort_by_month[place, month]}"
                for (place, month), landed in np.ndenumerate(pounds)
            ]
    return read("\n".join(lines).encode(), "landings").dataset


def _facts(
    comparison: Comparison, truth: dict[str, Floats], random: np.random.Generator
) -> dict[str, dict[str, float]]:
    """Each is the truth, with the error that the fit assumes of it."""
    true_values = comparison.beside(comparison.periods(truth))[-len(comparison.record.facts) :]
    facts = {}
    for _, figure, value in true_values:
        name: str = figure.quantity
        if figure.place is not None:
            name = f"{PLACES[figure.place].lower()}_female_share"
        facts[name] = {"median": value.item() * random.lognormal(0, figure.sd)}
    return facts
