"""Fits each group's lines, and reports them (Bryant 1991, chapters 3 and 4; Puckett 2006)."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.records import StatisticalTest
from api_schemas.field.size_regression import (
    Breakpoint,
    Coefficient,
    DataPoint,
    FitSummary,
    Intermolt,
    LinePoint,
    ProfilePoint,
    SizeRegressionRequest,
    SizeRegressionResult,
)
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.field.notes import FitNotes, thinned
from bluecrab.field.records import ALL, Records
from bluecrab.field.sizes import segments
from bluecrab.field.sizes.differences import covariance_analysis, slope_test
from bluecrab.field.sizes.regression_data import read
from bluecrab.field.sizes.scales import Scales
from bluecrab.inputs.case import Case
from bluecrab.inputs.temperature import DEFAULT_ASSUMPTION, is_default
from bluecrab.statistics.estimates import Interval, defined, require
from bluecrab.statistics.intervals import mean_interval
from bluecrab.statistics.lines import runs_test, varies
from bluecrab.statistics.rows import rows_from

_CURVE_POINTS = 25

Found = dict[int, dict[int, Floats]]  # by group, as `segments.fit` takes them


@dataclass(frozen=True)
class Group:
    """One group's rows, in order of x and on the scale of the fit."""

    name: str
    rows: NDArray[np.intp]
    predictors: Floats
    y: Floats
    fits: segments.Fits

    @property
    def x(self) -> Floats:
        return self.predictors[:, 0]


def run_piece(case: Case[SizeRegressionRequest], piece: Piece) -> PieceOutput:
    """The breakpoints of its share of the groups, named "group/how many"."""
    found: Found = defaultdict(dict)
    if piece.pieces_in_round > 1:  # a lone piece leaves them to the finish
        records = case.once(read)
        _fit_groups(records, Scales(case.request), FitNotes(case, records), found, piece)
    return {f"{at}/{count}": x for at, own in found.items() for count, x in own.items()}


def finish(case: Case[SizeRegressionRequest], outputs: PieceOutputs) -> SizeRegressionResult:
    """Fit one of the case's measurements to another, by group and with any breakpoints.

    A breakpoint is a size at which the line changes, as that of claw against width may when a crab
    matures. Each group is fitted on the scales that the request chooses, such as logarithms.

    Returns:
        The coefficients, breakpoints and tests, and the fitted curves and points for drawing.
    """
    request, records = case.request, case.once(read)
    notes, scales = FitNotes(case, records), Scales(request)
    response = scales.response(records["x"], records["y"])
    found: Found = defaultdict(dict)
    for name, breakpoints in (item for each in outputs for item in each.items()):
        at, count = map(int, name.split("/"))
        found[at][count] = breakpoints
    groups = _fit_groups(records, scales, notes, found, Piece())
    summaries = [row for group in groups for row in _summaries(group)]
    notes.warnings += [warning for group in groups for warning in _doubts(group, request)]
    tests = _tests(groups, request, notes)
    terms = [f"coefficient·{name}" for name in request.covariates]
    return SizeRegressionResult(
        answer=_answer(groups, scales, notes),
        assumptions=list(_assumptions(request)),
        equation=" + ".join([f"{scales.y_name} = intercept + slope·{scales.x_name}", *terms]),
        coefficients=[row for group in groups for row in _coefficients(group, request)],
        breakpoints=[
            Breakpoint(group=group.name, number=number, **place.cells())
            for group in groups
            for number, place in enumerate(_breakpoints(group, scales), 1)
        ],
        fits=summaries,
        tests=tests,
        means=[
            mean_interval(response[group.rows], notes.level).row(group.name, scales.response_name)
            for group in groups
        ],
        breakpoint_profile=[
            ProfilePoint(group=group.name, x=float(scales.measured_x(x)), rss=total)
            for group in groups
            for x, total in group.fits.profile
        ],
        curve=[row for group in groups for row in _curve(group, scales)],
        points=_points(records, response, groups),
        intermolts=_intermolts(records) if request.molt_dates else [],
        **notes.fields(),
    )


def _fit_groups(
    records: Records, scales: Scales, notes: FitNotes, found: Found, piece: Piece
) -> list[Group]:
    request = scales.request
    covariates = [records[f"covariates[{index}]"] for index in range(len(request.covariates))]
    predictors = np.column_stack([scales.fitted_x(records["x"]), *covariates])
    y = scales.fitted_y(scales.response(records["x"], records["y"]))
    groups, named = [], list(records.groups("group"))
    for at in piece.share(len(named)):
        name, rows = named[at]
        rows = rows[np.lexsort((y[rows], predictors[rows, 0]))]
        with notes.attempt("line", name):
            require(len(rows), 3)
            fits = segments.fit(predictors[rows], y[rows], request, found[at])
            groups.append(Group(name, rows, predictors[rows], y[rows], fits))
    return groups


def _coefficients(group: Group, request: SizeRegressionRequest) -> Iterator[Coefficient]:
    level = request.interval_level
    for segment, line in enumerate(group.fits.chosen.lines, 1):
        terms = [("intercept", line.intercept(level), np.nan)]
        for index, term in enumerate(["slope", *request.covariates]):
            terms.append((term, line.slope(level, index), line.p_value(index)))
        for term, value, p in terms:
            yield Coefficient(
                group=group.name, segment=segment, term=term, p_value=defined(p), **value.cells()
            )


def _breakpoints(group: Group, scales: Scales) -> list[Interval]:
    return [Interval(*scales.measured_x(place)) for place in group.fits.chosen.breakpoints]


def _summaries(group: Group) -> Iterator[FitSummary]:
    for fit in group.fits.tried:
        runs_z, runs_p_value = runs_test(group.x, fit.residuals)
        fitted, r_squared = group.y - fit.residuals, None
        if varies(group.y):
            r_squared = np.corrcoef(fitted, group.y)[0, 1] ** 2 if varies(fitted) else 0.0
        yield FitSummary(
            group=group.name,
            breakpoints=len(fit.breakpoints),
            chosen=fit is group.fits.chosen,
            points=len(group.y),
            r_squared=r_squared,
            rss=fit.sum_of_squares,
            bic=defined(fit.bic),
            runs_z=defined(runs_z),
            runs_p_value=defined(runs_p_value),
        )


def _tests(
    groups: list[Group], request: SizeRegressionRequest, notes: FitNotes
) -> list[StatisticalTest]:
    tests: list[StatisticalTest] = []
    pairs = []
    if request.breakpoints == 0 and len(groups) > 1:
        if request.method == "least-squares":
            with notes.attempt("comparison of groups"):
                tests += covariance_analysis([(group.predictors, group.y) for group in groups])
        pairs = [
            (f"{one.name} and {other.name}", one.fits.chosen.lines[0], other.fits.chosen.lines[0])
            for one, other in itertools.combinations(groups, 2)
        ]
    elif not request.is_joined:
        pairs = [
            (f"segments {number} and {number + 1} of {group.name}", *lines)
            for group in groups
            for number, lines in enumerate(itertools.pairwise(group.fits.chosen.lines), 1)
        ]
    for names, first, second in pairs:
        with notes.attempt("comparison of slopes", names):
            tests.append(slope_test(f"slopes of {names}", first, second))
    return tests


def _curve(group: Group, scales: Scales) -> Iterator[LinePoint]:
    fit = group.fits.chosen
    edges = [group.x[0], *(place.estimate for place in fit.breakpoints), group.x[-1]]
    for index, line in enumerate(fit.lines):
        for x in np.linspace(edges[index], edges[index + 1], _CURVE_POINTS):
            y = scales.unlogged(line.at([x, *line.centre[1:]], scales.request.interval_level))
            yield LinePoint(
                group=group.name, segment=index + 1, x=float(scales.measured_x(x)), **y.cells()
            )


def _points(records: Records, response: Floats, groups: list[Group]) -> list[DataPoint]:
    residuals = np.full(len(records), np.nan)
    for group in groups:
        residuals[group.rows] = group.fits.chosen.residuals
    drawn = thinned(records["x"])
    labels, x = records.labels("group")[drawn], records["x"][drawn]
    return rows_from(DataPoint, group=labels, x=x, y=response[drawn], residual=residuals[drawn])


def _intermolts(records: Records) -> list[Intermolt]:
    return rows_from(
        Intermolt,
        row=records.row_numbers,
        first_molt=records["first"],
        second_molt=records["second"],
        intermolt_days=records["intermolt_days"],
        mean_temperature_c=records["mean_temperature_c"],
    )


def _doubts(group: Group, request: SizeRegressionRequest) -> Iterator[str]:
    fit, chance = group.fits.chosen, 1 - request.interval_level
    where = "" if group.name == ALL else f" for {group.name}"
    if runs_test(group.x, fit.residuals)[1] < chance:
        yield f"The residuals{where} are not random along x: the fit may miss a bend."
    yield from _unsupported(group, request)
    smallest = min(len(line.residuals) for line in fit.lines)
    if fit.breakpoints and smallest < 2 * request.min_segment_points:
        yield f"A segment{where} rests on only {smallest} points: see min_segment_points."


def _unsupported(group: Group, request: SizeRegressionRequest) -> Iterator[str]:
    """The doubts that undo the answer, and so are part of it."""
    fit, chance = group.fits.chosen, 1 - request.interval_level
    where = "" if group.name == ALL else f" for {group.name}"
    if (best := min(group.fits.tried, key=lambda each: each.bic)) is not fit:
        yield (
            f"The data{where} support {len(best.breakpoints)} breakpoints better than the "
            f"{len(fit.breakpoints)} asked for, so the places found may be chance."
        )
    if request.method == "geometric-mean" and any(line.p_value() > chance for line in fit.lines):
        yield f"A line{where} has no clear correlation, so its geometric-mean slope means little."


def _answer(groups: list[Group], scales: Scales, notes: FitNotes) -> str:
    if not groups:
        return notes.no_answer()
    findings = []
    for group in groups[:3]:
        lines = group.fits.chosen.lines
        slopes = ", then ".join(line.slope(notes.level).text(".4g") for line in lines)
        places = " and ".join(place.text(".4g") for place in _breakpoints(group, scales))
        intercept = lines[0].intercept(notes.level).text(".4g")
        rest = f"changing at {scales.request.x} {places}" if places else f"intercept {intercept}"
        findings.append(f"{slopes}, {rest}" + ("" if group.name == ALL else f", for {group.name}"))
    more = f" Table coefficients has all {len(groups)} groups." if len(groups) > 3 else ""
    doubts = [doubt for group in groups[:3] for doubt in _unsupported(group, scales.request)]
    answer = f"The slope of {scales.y_name} on {scales.x_name} is {'; '.join(findings)}.{more}"
    return " ".join([answer, *doubts])


def _assumptions(request: SizeRegressionRequest) -> Iterator[str]:
    yield (
        "Rows are independent, and scatter evenly and normally about a line that holds only over "
        "the sizes measured."
    )
    if request.method == "least-squares":
        yield "x is measured without error. Error in x flattens a least-squares slope."
    else:
        yield "x and y both have error, in proportion to their spreads. Least squares predicts y."
    if request.breakpoints:
        yield "Every crab changes line at one size. Overlapping stages blur a breakpoint."
    if request.group:
        yield "P values for pairs of groups are not adjusted for their number."
    if request.molt_dates and is_default(request.temperature):
        yield DEFAULT_ASSUMPTION
