"""Finds the modes of each sample, and follows them as cohorts."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby

import numpy as np
from scipy import special

from api_schemas.field.records import GroupEstimate
from api_schemas.field.size_modes import (
    CohortGrowth,
    CohortRecruitment,
    Mode,
    SizeModesRequest,
    SizeModesResult,
)
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.field.growth import bertalanffy, inputs, mixture
from bluecrab.field.growth.cohorts import Cohort, link, shared_curve
from bluecrab.field.growth.legal import FISHERIES
from bluecrab.field.growth.mixture import Modes, WidthHistogram
from bluecrab.field.growth.samples import (
    FittedSample,
    class_rows,
    date_of,
    fit_row,
    fitted_modes,
    histograms,
)
from bluecrab.field.notes import FitNotes
from bluecrab.field.records import ALL, WIDTH
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import NoFit, defined, require
from bluecrab.statistics.intervals import critical_value

_CURVE_NEEDS_DAYS = 330  # twelve monthly samples

_ASSUMPTIONS = [
    "Each mode is one cohort with normal widths, and the gear takes all sizes alike. Older cohorts "
    "overlap, so the largest mode may hold several.",
    "Crabs neither arrive nor leave by size between samples, and fishing does not trim the modes.",
    "The intervals take the number of modes and their links as known, and crabs as independent.",
]


def _histograms(case: Case[SizeModesRequest]) -> list[tuple[date | None, WidthHistogram]]:
    return histograms(case.request, case.once(inputs.width_frequencies))


def run_piece(case: Case[SizeModesRequest], piece: Piece) -> PieceOutput:
    """The modes of its share of the samples, by each sample's number.

    Asking for too many modes splits cohorts, so such a sample's are also chosen afresh, for the
    growth curve.
    """
    request, samples, found = case.request, case.once(_histograms), {}
    for at in piece.share(len(samples)):
        histogram = samples[at][1]
        found[str(at)] = fitted = fitted_modes(histogram, request)
        if fitted.ndim and not Modes(*fitted).separate(request.separation, histogram.step_mm).all():
            unsplit = mixture.choose_modes(histogram, fitted.shape[1], request.separation)
            found[f"{at} unsplit"] = np.array(unsplit)
    return found


def _samples(
    case: Case[SizeModesRequest], outputs: PieceOutputs, notes: FitNotes
) -> tuple[list[FittedSample], list[FittedSample]]:
    """Those that could be fitted, and the same with their modes for the growth curve."""
    found, samples, unsplit = {x: each[x] for each in outputs for x in each}, [], []
    with notes.attempt("modes"):
        require(len(found), 1, "rows")
    for at, (day, histogram) in enumerate(case.once(_histograms)):
        with notes.attempt("modes", str(day or ALL)):
            if not (modes := found[str(at)]).ndim:
                raise NoFit(str(modes))
            samples.append(FittedSample(day, histogram, Modes(*modes)))
            unsplit.append(FittedSample(day, histogram, Modes(*found.get(f"{at} unsplit", modes))))
    return samples, unsplit


def finish(case: Case[SizeModesRequest], outputs: PieceOutputs) -> SizeModesResult:
    """Link the modes of the case's samples into cohorts.

    A mode is a peak in one date's widths, taken to be crabs of about one age. The same peak on
    later dates shows how fast that cohort grew. If the samples span long enough, a growth curve is
    also fitted to them.

    Returns:
        The modes and the fit of each sample, each cohort's growth rate and its recruitment to the
        fishery, and the parameters of any curve.
    """
    request, records = case.request, case.once(inputs.width_frequencies)
    notes = FitNotes(case, records)
    if np.any(records.counts() % 1):
        notes.warnings.append(
            "Some counts are not whole. The intervals and tests take them for numbers of crabs."
        )
    samples, unsplit = _samples(case, outputs, notes)
    modes, errors_mm = _linked(samples, request)
    if overlapping := sum(not mode.separate for mode in modes):
        notes.warnings.append(
            f"{overlapping} modes fail the separation rule, and may not be cohorts of their own."
        )
    cohorts = _cohorts(modes, errors_mm, range(len(modes)))
    parameters: list[GroupEstimate] = []
    if spans_a_year := bool(samples) and samples[-1].day - samples[0].day >= _CURVE_NEEDS_DAYS:
        with notes.attempt("growth curve"):
            smallest_mm = records["width_mm"][records.counts() > 0].min()
            parameters = _curve(unsplit, smallest_mm, request)
    rates = list(_growth_rates(cohorts, notes.level))
    answer = _answer(modes, rates, parameters) if modes else notes.no_answer()
    if spans_a_year and not parameters:
        answer += " The asymptote is not settled: no growth curve could be fitted."
    if overlapping:
        answer += " Some modes overlap too much to be sure that they are cohorts."
    given = len(set(records["date"])) if "date" in records else 1
    if samples and (failed := given - len(samples)):
        answer += f" No modes could be fitted to {failed} of the {given} samples."
    return SizeModesResult(
        answer=answer,
        assumptions=_ASSUMPTIONS,
        modes=modes,
        fits=[fit_row(sample) for sample in samples],
        growth_rates=rates,
        recruitment=list(_recruitment(cohorts, request)),
        parameters=parameters,
        histogram=[each for sample in samples for each in class_rows(sample)],
        **notes.fields(),
    )


def _linked(
    samples: Sequence[FittedSample], request: SizeModesRequest
) -> tuple[list[Mode], Floats]:
    """Every mode with its cohort, and the standard errors of their means."""
    days, found = [each.day for each in samples], [each.modes for each in samples]
    modes: list[Mode] = []
    errors_mm: list[float] = []
    numbers = link(days, found, request.max_growth_mm_per_day)
    for sample, cohorts in zip(samples, numbers, strict=True):
        errors = mixture.standard_errors(sample.histogram, sample.modes)
        modes += _mode_rows(sample, errors, cohorts, request)
        errors_mm.extend(errors[0])
    return modes, np.array(errors_mm)


def _curve(
    samples: Sequence[FittedSample], smallest_mm: float, request: SizeModesRequest
) -> list[GroupEstimate]:
    modes, errors_mm = _linked(samples, request)
    cohorts = _cohorts(modes, errors_mm, _unbiased(modes, smallest_mm))
    found = shared_curve(list(cohorts.values()), request.interval_level)
    return [interval.row(ALL, name) for name, interval in found]


def _mode_rows(
    sample: FittedSample, errors: Floats, cohorts: Sequence[int], request: SizeModesRequest
) -> Iterator[Mode]:
    modes, crabs = sample.modes, sample.histogram.crabs.sum()
    apart = modes.separate(request.separation, sample.histogram.step_mm)
    for mean, sd, share, own_errors, separate, cohort in zip(
        *modes, errors.T, apart, cohorts, strict=True
    ):
        t = critical_value(request.interval_level, max(share * crabs - 1, 1))
        mean_half, sd_half, share_half = t * own_errors
        mean_half = mean_half if mean_half < WIDTH.most else np.nan
        sd_factor = np.exp(sd_half) if sd_half < 10 else np.nan
        odds = special.logit(share)
        yield Mode(
            date=sample.date,
            mean_mm=mean,
            low=defined(mean - mean_half),
            high=defined(mean + mean_half),
            sd_mm=sd,
            sd_low=defined(sd / sd_factor),
            sd_high=defined(sd * sd_factor),
            share=share,
            share_low=special.expit(odds - share_half),
            share_high=special.expit(odds + share_half),
            crabs=share * crabs,
            separate=bool(separate),
            cohort=cohort,
        )


def _unbiased(modes: Sequence[Mode], smallest_mm: float) -> Iterator[int]:
    """The places of the modes whose means can be trusted for a growth curve.

    A sample's largest mode may hold several ages, and the gear may cut off its smallest.
    """
    for _, sample in groupby(enumerate(modes), key=lambda each: each[1].date):
        found = list(sample)
        for place, mode in found[:-1] or found:
            if mode.mean_mm - 3 * mode.sd_mm > smallest_mm:
                yield place


def _cohorts(modes: Sequence[Mode], errors_mm: Floats, places: Iterable[int]) -> dict[int, Cohort]:
    """Those that are seen more than once among the modes at `places`."""
    members: dict[int, list[int]] = {}
    for place in places:
        members.setdefault(modes[place].cohort, []).append(place)
    return {
        number: Cohort(
            dates=np.array([modes[n].date for n in rows], dtype="datetime64[D]"),
            means_mm=np.array([modes[n].mean_mm for n in rows]),
            errors_mm=errors_mm[rows],
            sds_mm=np.array([modes[n].sd_mm for n in rows]),
            crabs=np.array([modes[n].crabs for n in rows]),
        )
        for number, rows in members.items()
        if len(rows) > 1
    }


def _growth_rates(cohorts: dict[int, Cohort], level: float) -> Iterator[CohortGrowth]:
    for number, cohort in cohorts.items():
        for name, rate in {
            "mm_per_day": cohort.mm_per_day(level),
            "percent_per_day": cohort.percent_per_day(level),
        }.items():
            yield CohortGrowth(
                cohort=number,
                first_date=cohort.dates[0].item(),
                last_date=cohort.dates[-1].item(),
                parameter=name,
                **rate.cells(),
            )


def _recruitment(
    cohorts: dict[int, Cohort], request: SizeModesRequest
) -> Iterator[CohortRecruitment]:
    for number, cohort in cohorts.items():
        for fishery in FISHERIES:
            day = low = high = note = None
            try:
                days = cohort.half_recruited(request.size_limits, fishery, request.interval_level)
                near = [abs(each - days.estimate) < 3650 for each in days]
                day, low, high = (
                    date_of(d) if ok else None for d, ok in zip(days, near, strict=True)
                )
            except NoFit as failure:
                note = str(failure)
            yield CohortRecruitment(
                cohort=number, fishery=fishery, date=day, low=low, high=high, note=note
            )


def _answer(
    modes: Sequence[Mode], rates: Sequence[CohortGrowth], parameters: Sequence[GroupEstimate]
) -> str:
    dates = len({mode.date for mode in modes})
    if dates == 1:
        listed = ", ".join(f"{mode.mean_mm:.1f} mm ({mode.share:.0%})" for mode in modes)
        return f"The widths have {len(modes)} mode{'s' * (len(modes) > 1)}, at {listed}."
    speeds = [rate.estimate or 0 for rate in rates if rate.parameter == "mm_per_day"]
    answer = f"{dates} samples have {len(modes)} modes"
    if not speeds:
        return f"{answer}, and none can be followed to the next sample."
    if len(speeds) == 1:
        answer += f", and trace one cohort, which grew {speeds[0]:.2f} mm a day."
    else:
        answer += (
            f", and trace {len(speeds)} cohorts, which grew {min(speeds):.2f} to "
            f"{max(speeds):.2f} mm a day."
        )
    if parameters:
        asymptote, k = (each.estimate or 0 for each in parameters[:2])
        if bertalanffy.is_settled(asymptote, parameters[0].high):
            answer += f" Together they level off at {asymptote:.0f} mm, with K {k:.2f} a year."
        else:
            answer += " The asymptote is not settled: they do not show where growth levels off."
    return answer
