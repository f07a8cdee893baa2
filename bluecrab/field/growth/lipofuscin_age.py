"""Ages crabs by their lipofuscin and by their width, and counts the age classes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.lipofuscin_age import (
    AgeClass,
    AgeError,
    CalibrationPoint,
    CrabAge,
    LipofuscinAgeRequest,
    LipofuscinAgeResult,
    SizeClass,
)
from bluecrab.arrays import Floats
from bluecrab.field.growth import bertalanffy, inputs
from bluecrab.field.growth.bertalanffy import Curve, WidthsAtAge
from bluecrab.field.growth.calibration import AgeLine
from bluecrab.field.growth.legal import FISHERIES, limit_mm
from bluecrab.field.notes import FitNotes
from bluecrab.field.records import ALL, Records
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import require
from bluecrab.statistics.intervals import critical_value, positive_mean, share_interval
from bluecrab.statistics.rows import rows_from

_AGES_SEARCHED = np.arange(0, 50, 0.001)
_TABLES = ("ages", "age_classes", "errors", "parameters", "calibration_line")

_ASSUMPTIONS = [
    "The crabs build up lipofuscin as those of the calibration did, and were assayed in the same "
    "way. It follows metabolism, so it slows in winter and may differ between places.",
    "The age classes count each crab at its estimated age. Their intervals leave out the error of "
    "aging, which moves crabs from common classes into rare ones.",
    "Age from width takes the growth curve as exact, and a width near its asymptote says little.",
]
_PUBLISHED_ERRORS = (
    "No ages are known here, so neither method's error can be measured. Puckett (2006) found a "
    "mean error of about 0.2 years for each, on pond crabs under 2 years old."
)


@dataclass(frozen=True)
class WidthReader:
    """Reads ages from a growth curve, about which widths scatter by `cv`."""

    curve: Curve
    cv: float

    def ages(self, widths_mm: Floats, level: float) -> Floats:
        """Rows of the youngest and oldest age on the curve, then of low and high."""
        mean_mm = self.curve.width_mm(_AGES_SEARCHED)
        factor = np.exp(critical_value(level) * self.cv)
        youngest, oldest = bertalanffy.ages_at(_AGES_SEARCHED, mean_mm, widths_mm)
        low = bertalanffy.ages_at(_AGES_SEARCHED, mean_mm, widths_mm / factor)[0]
        high = bertalanffy.ages_at(_AGES_SEARCHED, mean_mm, widths_mm * factor)[1]
        return np.array([youngest, np.maximum(oldest, youngest), low, high])


def run(case: Case[LipofuscinAgeRequest]) -> LipofuscinAgeResult:
    """Age the case's crabs by lipofuscin and by width, and count the age classes.

    Lipofuscin is a pigment that builds up with age. A calibration line, which is fitted to
    known-age crabs if the request has some, turns each crab's index into an age with an interval.
    An age beyond the range of the calibration is kept, with a warning.

    Returns:
        Each crab's ages, the age classes and the calibration. If some crabs are of known age, it
        also gives the errors of the two methods. If no ages can be found, the tables are empty and
        the answer says why.
    """
    request, (crabs, known) = case.request, case.once(inputs.lipofuscin)
    notes, level = FitNotes(case, crabs), case.request.interval_level
    if known is not None:
        notes.warnings += [f"In the calibration: {warning}" for warning in known.warnings]
    with notes.attempt("ages"):
        require(len(crabs), 1, "crabs")
        calibration = (
            AgeLine.described(request.calibration)
            if known is None
            else AgeLine.fitted(known["age_years"], known["lipofuscin_index"])
        )
        ages = calibration.ages(crabs["lipofuscin_index"], level)
        if outside := np.sum((ages[0] < 0) | (ages[0] > calibration.oldest_years)):
            notes.warnings.append(
                f"{outside:,} of the ages are below 0 or above {calibration.oldest_years:.3g} "
                "years, beyond the calibration. They are given as the line has them."
            )
        answer = _answer(ages, request.class_limits_years, level)
        if outside > len(crabs) / 2:
            answer += " Most of the ages are beyond the calibration, which does not support them."
        reader = _width_reader(request, known, notes)
        tested = crabs if "age_years" in crabs else known
        errors = [] if tested is None else list(_errors(tested, calibration, reader, request))
        fisheries = _fisheries(crabs, request)
        classes = list(_age_classes(crabs, ages[0], fisheries, request))
        return LipofuscinAgeResult(
            answer=answer,
            assumptions=_ASSUMPTIONS + [_PUBLISHED_ERRORS] * (not errors),
            ages=_crab_rows(crabs, ages, fisheries, reader, request),
            age_classes=classes,
            errors=errors,
            parameters=[
                calibration.line.slope(level).row(ALL, "slope"),
                calibration.line.intercept(level).row(ALL, "intercept"),
            ],
            calibration_line=_line_rows(calibration, level),
            **notes.fields(),
        )
    empty: dict[str, Any] = {table: [] for table in _TABLES}
    return LipofuscinAgeResult(
        answer=notes.no_answer(), assumptions=_ASSUMPTIONS, **empty, **notes.fields()
    )


def _widths(crabs: Records) -> Floats:
    return crabs["width_mm"] if "width_mm" in crabs else np.full(len(crabs), np.nan)


def _width_reader(
    request: LipofuscinAgeRequest, known: Records | None, notes: FitNotes
) -> WidthReader:
    if known is not None and "width_mm" in known:
        with notes.attempt("growth curve for the calibration, so width_curve was used"):
            measured = np.isfinite(known["width_mm"])
            ages, widths = known["age_years"][measured], known["width_mm"][measured]
            sample = WidthsAtAge(ages, widths, np.ones(len(ages)))
            free = bertalanffy.SEASONAL if bertalanffy.shows_season(ages) else bertalanffy.PLAIN
            fit = bertalanffy.fit_curve(sample, free)
            variance = sample.squares(fit.curve) / fit.df
            return WidthReader(fit.curve, np.sqrt(variance / np.mean(widths**2)))
    given = request.width_curve
    return WidthReader(Curve.published(**given.model_dump(exclude={"width_cv"})), given.width_cv)


def _class_names(limits: Sequence[float]) -> list[str]:
    between = (f"{younger:g} to {older:g}" for younger, older in pairwise(limits))
    return [f"up to {limits[0]:g}", *between, f"over {limits[-1]:g}"]


def _fisheries(crabs: Records, request: LipofuscinAgeRequest) -> NDArray[Any]:
    widths = _widths(crabs)
    dates = crabs["date"] if "date" in crabs else np.full(len(crabs), "NaT", "datetime64[D]")
    fisheries = np.full(len(crabs), None)
    fisheries[np.isfinite(widths)] = "non-recruit"
    for fishery in FISHERIES:
        fisheries[widths >= limit_mm(request.size_limits, fishery, dates)] = fishery
    return fisheries


def _crab_rows(
    crabs: Records,
    ages: Floats,
    fisheries: NDArray[Any],
    reader: WidthReader,
    request: LipofuscinAgeRequest,
) -> list[CrabAge]:
    widths, names = _widths(crabs), np.array(_class_names(request.class_limits_years))
    youngest, oldest, low, high = reader.ages(widths, request.interval_level)
    return rows_from(
        CrabAge,
        row=crabs.row_numbers,
        id=np.where(crabs["id"] == "", np.array(None), crabs["id"]) if "id" in crabs else None,
        group=crabs.labels("group"),
        lipofuscin_index=crabs["lipofuscin_index"],
        age_years=ages[0],
        low=ages[1],
        high=ages[2],
        age_class=names[np.searchsorted(request.class_limits_years, ages[0])],
        width_mm=widths,
        fishery=fisheries,
        width_age_youngest_years=youngest,
        width_age_oldest_years=oldest,
        width_age_low=low,
        width_age_high=high,
    )


def _age_classes(
    crabs: Records, ages: Floats, fisheries: NDArray[Any], request: LipofuscinAgeRequest
) -> Iterator[AgeClass]:
    names = _class_names(request.class_limits_years)
    classes = np.searchsorted(request.class_limits_years, ages)
    for group, rows in crabs.groups("group"):
        for fishery in get_args(SizeClass):
            members = rows if fishery == ALL else rows[fisheries[rows] == fishery]
            if not len(members):
                continue
            counts = np.bincount(classes[members], minlength=len(names)).tolist()
            for name, count in zip(names, counts, strict=True):
                share, low, high = share_interval(
                    count / len(members), len(members), request.interval_level
                )
                yield AgeClass(
                    group=group,
                    fishery=fishery,
                    age_class=name,
                    crabs=count,
                    share=share,
                    low=low,
                    high=high,
                )


def _errors(
    crabs: Records, calibration: AgeLine, reader: WidthReader, request: LipofuscinAgeRequest
) -> Iterator[AgeError]:
    """Puckett's mean age prediction errors. A width with several ages takes their middle."""
    level, true_ages = request.interval_level, crabs["age_years"]
    classes = np.searchsorted(request.class_limits_years, true_ages)
    methods: dict[Literal["lipofuscin", "width"], Floats] = {
        "lipofuscin": calibration.ages(crabs["lipofuscin_index"], level)[0],
        "width": reader.ages(_widths(crabs), level)[:2].mean(axis=0),
    }
    for method, ages in methods.items():
        errors = np.abs(ages - true_ages)
        for place, name in [(classes, ALL), *enumerate(_class_names(request.class_limits_years))]:
            if len(chosen := errors[np.isfinite(errors) & (classes == place)]):
                cells = positive_mean(chosen, level).cells()
                yield AgeError(method=method, age_class=name, crabs=len(chosen), **cells)


def _line_rows(calibration: AgeLine, level: float) -> list[CalibrationPoint]:
    ages = np.linspace(0, calibration.oldest_years, 51)
    with np.errstate(over="ignore"):
        index, low, high = np.exp(calibration.log_indices(ages, level))
    return rows_from(CalibrationPoint, age_years=ages, lipofuscin_index=index, low=low, high=high)


def _answer(ages: Floats, limits: Sequence[float], level: float) -> str:
    age, low, high = ages
    if len(age) == 1:
        return f"This crab is {age[0]:.2f} years old ({low[0]:.2f} to {high[0]:.2f})."
    return (
        f"The median age of these {len(age):,} crabs is {np.median(age):.2f} years, and "
        f"{np.mean(age <= limits[-1]):.0%} are no older than {limits[-1]:g}. One crab's age is "
        f"good to about ±{np.median(high - low) / 2:.2f} years ({100 * level:g}% interval)."
    )
