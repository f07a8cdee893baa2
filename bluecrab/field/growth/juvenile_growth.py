"""Follows winter juveniles back to settlement and on into the fisheries (Puckett, Figs 2.5-2.7)."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.juvenile_growth import (
    JuvenileGrowthRequest,
    JuvenileGrowthResult,
    JuvenileInstar,
    LegalShare,
    Molting,
    ProjectedSize,
    SettlementDate,
)
from bluecrab.arrays import Floats
from bluecrab.field.growth import molts
from bluecrab.field.growth.juveniles import Juveniles, read_juveniles
from bluecrab.field.growth.legal import FISHERIES, in_year, limit_mm
from bluecrab.field.notes import FitNotes
from bluecrab.inputs.case import Case
from bluecrab.inputs.temperature import DEFAULT_ASSUMPTION, Temperatures, is_default
from bluecrab.statistics.estimates import NoFit
from bluecrab.statistics.intervals import share_interval
from bluecrab.statistics.rows import rows_from

_INSTARS = 18
_CLASS_MM = 10
_LAST_CLASS = 30

_ASSUMPTIONS = [
    "Every crab molts on the schedule of Puckett's pond crabs, set by degree-days alone, and adds "
    "a fixed share of its width at each molt. Sex, food and the female's last molt are ignored.",
    "Crabs of one instar settled on one day and molt together, so the shares rise in steps.",
    "The shares' intervals reflect only how many crabs were measured, and the range of a "
    "settlement date only the rounding to whole molts. The molting schedule is taken as exact.",
]


class Day(NamedTuple):
    date: date
    width_mm: Floats
    survival: Floats


def run(case: Case[JuvenileGrowthRequest]) -> JuvenileGrowthResult:
    """Follow the case's juveniles back to settlement, and forward to legal size.

    A crab grows only when it molts, and it molts after a number of degree-days. Its width and the
    water temperatures therefore give the date on which it settled and the dates of its later molts.
    Crabs of `max_width_mm` or more are left out, with a warning.

    Returns:
        The instars, the crabs' dates of settlement, and their projected widths and legal shares
        through the season.
    """
    request, juveniles = case.request, case.once(read_juveniles)
    notes = FitNotes(case, juveniles.records)
    notes.warnings += dict.fromkeys(juveniles.before.warnings + juveniles.after.warnings)
    if too_large := np.sum(juveniles.records["width_mm"] >= request.max_width_mm):
        notes.warnings.append(
            f"Left out {too_large:,} rows of {request.max_width_mm:g} mm or more (max_width_mm)."
        )
    settlement: list[SettlementDate] = []
    recruitment: list[LegalShare] = []
    sizes: list[ProjectedSize] = []
    with notes.attempt("projection"):
        if not juveniles.followed.any():
            raise NoFit(f"there are no crabs under {request.max_width_mm:g} mm")
        settlement = _settlement(request.molting, juveniles)
        recruitment, sizes = _season(request, juveniles)
    if any(crab.settlement_date is None for crab in settlement):
        notes.warnings.append(
            "Some crabs have no settlement date: two years of this water are too cold to grow them."
        )
    return JuvenileGrowthResult(
        answer=_answer(settlement, recruitment) if settlement else notes.no_answer(),
        assumptions=_ASSUMPTIONS + [DEFAULT_ASSUMPTION] * is_default(request.temperature),
        instars=_instars(request.molting),
        settlement=settlement,
        recruitment=recruitment,
        sizes=sizes,
        **notes.fields(),
    )


def _instars(molting: Molting) -> list[JuvenileInstar]:
    made = np.arange(_INSTARS)
    widths, totals = molts.mean_width_mm(molting, made), molts.degree_days_at(molting, made)
    return rows_from(JuvenileInstar, instar=made + 1, width_mm=widths, degree_days=totals)


def _settlement(molting: Molting, juveniles: Juveniles) -> list[SettlementDate]:
    """The first day, counting back from the survey, by which a crab has its degree-days."""
    totals = molts.degree_days(molting, juveniles.before.daily_c[::-1])
    days_back = np.array([*juveniles.before.dates[::-1].tolist(), None])
    records, followed = juveniles.records, juveniles.followed
    made = molts.molts_at_width(molting, records["width_mm"][followed])

    def dates(extra_molts: float) -> NDArray[Any]:
        return days_back[np.searchsorted(totals, molts.degree_days_at(molting, made + extra_molts))]

    return rows_from(
        SettlementDate,
        row=records.row_numbers[followed],
        width_mm=records["width_mm"][followed],
        count=records.counts()[followed],
        instar=made + 1,
        settlement_date=dates(0),
        earliest_date=dates(0.5),
        latest_date=dates(-0.5),
    )


def _project(
    request: JuvenileGrowthRequest, winter_mm: Floats, water: Temperatures
) -> Iterator[Day]:
    """Each crab's width, and its chance of being alive, at the end of each day."""
    molting = request.molting
    winter_molts, instar_of = np.unique(
        molts.molts_at_width(molting, winter_mm), return_inverse=True
    )
    gained = molts.degree_days(molting, water.daily_c)
    totals = molts.degree_days_at(molting, winter_molts) + (gained - gained[0])[:, None]
    made = molts.molts_after(molting, totals)
    made[0] = winter_molts
    made = np.maximum.accumulate(made)  # by day and winter instar
    growth = molts.mean_width_mm(molting, made) / molts.mean_width_mm(molting, winter_molts)

    fishing = _daily_fishing(request, water.dates)
    peeler_mm, hard_mm = (limit_mm(request.size_limits, each, water.dates) for each in FISHERIES)
    survival = np.ones(len(winter_mm))
    for day, today in enumerate(water.dates.tolist()):
        width_mm = winter_mm * growth[day][instar_of]
        if day > 0:  # equation 2.7; a crab is open to one fishery at a time
            molted = (made[day] > made[day - 1])[instar_of]
            as_peeler = request.peeler_share * request.peeler_days * (width_mm >= peeler_mm[day])
            as_hard = (1 - request.peeler_share) * (width_mm >= hard_mm[day])
            hazard = fishing[day] * np.where(molted, as_peeler, as_hard)
            survival = survival * np.exp(-request.natural_mortality / 365 - hazard)
        yield Day(today, width_mm, np.maximum(survival, 1e-100))  # so that shares stay defined


def _daily_fishing(request: JuvenileGrowthRequest, dates: NDArray[Any]) -> Floats:
    """The year's F, spread evenly over each season. A season may cross New Year."""
    fishing, year = np.zeros(len(dates)), dates[-1].item().year
    crosses = request.season_opens > request.season_closes
    for closing_year in (year - 1, year):
        opens = np.datetime64(in_year(request.season_opens, closing_year - crosses))
        closes = np.datetime64(in_year(request.season_closes, closing_year))
        season_days = (closes - opens).astype(int) + 1
        fishing[(dates >= opens) & (dates <= closes)] = request.fishing_mortality / season_days
    return fishing


def _season(
    request: JuvenileGrowthRequest, juveniles: Juveniles
) -> tuple[list[LegalShare], list[ProjectedSize]]:
    records, followed, water = juveniles.records, juveniles.followed, juveniles.after
    winter_mm, alike = np.unique(records["width_mm"][followed], return_inverse=True)
    crabs = np.bincount(alike, records.counts()[followed]).astype(float)
    shares = crabs / crabs.sum()
    limits = {each: limit_mm(request.size_limits, each, water.dates) for each in FISHERIES}
    recruitment: list[LegalShare] = []
    sizes: list[ProjectedSize] = []
    for index, day in enumerate(_project(request, winter_mm, water)):
        for with_mortality, weight in ((False, np.ones(len(crabs))), (True, day.survival)):
            alive = shares * weight
            # Unequal weights leave the worth of fewer crabs (Kish's effective sample size).
            worth = max(crabs.sum() * alive.sum() ** 2 / (alive @ weight), 1)
            for fishery in FISHERIES:
                legal = alive[day.width_mm >= limits[fishery][index]].sum() / alive.sum()
                share, low, high = share_interval(min(legal, 1), worth, request.interval_level)
                recruitment.append(
                    LegalShare(
                        date=day.date,
                        fishery=fishery,
                        with_mortality=with_mortality,
                        share=share,
                        low=low,
                        high=high,
                    )
                )
        if day.date.day == 1 or index in (0, len(water.dates) - 1):
            sizes += _sizes(day, crabs)
    return recruitment, sizes


def _sizes(day: Day, crabs: Floats) -> list[ProjectedSize]:
    classes = np.minimum(day.width_mm // _CLASS_MM, _LAST_CLASS).astype(int)
    counts, survivors = np.bincount(classes, crabs), np.bincount(classes, crabs * day.survival)
    return [
        ProjectedSize(
            date=day.date, width_mm=(n + 0.5) * _CLASS_MM, crabs=counts[n], survivors=survivors[n]
        )
        for n in np.flatnonzero(counts).tolist()
    ]


def _answer(settlement: list[SettlementDate], recruitment: list[LegalShare]) -> str:
    dates = sorted({crab.settlement_date for crab in settlement if crab.settlement_date})
    settled = ""
    if dates:
        span = f"between {dates[0]} and {dates[-1]}" if len(dates) > 1 else f"on {dates[0]}"
        settled = f"These crabs settled {span}. "
    last = {(row.fishery, row.with_mortality): row.share for row in recruitment[-4:]}
    return (
        f"{settled}By {recruitment[-1].date}, {last['peeler', False]:.0%} are of peeler size and "
        f"{last['hard', False]:.0%} of hard crab size ({last['hard', True]:.0%} of the survivors "
        "of natural and fishing mortality)."
    )
