"""Egg number, energy by tissue, and oxygen use (Bryant 1991, chapter 4)."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.records import GroupEstimate
from api_schemas.field.reproductive_investment import (
    Batch,
    InvestmentRequest,
    InvestmentResult,
    OxygenUse,
    Tissue,
    TissueEnergy,
)
from bluecrab.arrays import Floats
from bluecrab.field.notes import FitNotes
from bluecrab.field.records import ALL, Records
from bluecrab.field.reproduction.constants import constant
from bluecrab.field.reproduction.investment_data import EGG_NUMBER, ENERGY, OXYGEN_PER_GRAM, read
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import Interval, NoFit, defined, require
from bluecrab.statistics.intervals import critical_value, positive_mean
from bluecrab.statistics.lines import least_squares
from bluecrab.statistics.rows import rows_from

_TISSUES: dict[Tissue, str] = {"soma": "soma_j_mg", "ovaries": "ovary_j_mg", "eggs": "egg_j_mg"}


def run(case: Case[InvestmentRequest]) -> InvestmentResult:
    """Estimate egg number, energy and oxygen use, as far as the case's columns allow.

    The three analyses follow Bryant (1991). Each is made separately for every group, and only if
    the data have its measurements: egg diameters, the dry weight of the body, or oxygen use.

    Returns:
        Each group's estimates, and the values for single females on which they rest. An analysis
        that fails for one group leaves the others as they are, and the result says why.
    """
    request, records = case.request, case.once(read)
    notes = FitNotes(case, records)
    estimates: list[GroupEstimate] = []
    eggs, energy, oxygen = [], [], []
    for group, rows in records.groups("group"):
        if "egg_min_diameter_mm" in records:
            with notes.attempt("egg number", group):
                females = _Females(records, group, rows, EGG_NUMBER, notes)
                eggs += _egg_numbers(females, request, estimates)
        if "soma_dry_weight_mg" in records:
            with notes.attempt("shares of energy", group):
                females = _Females(records, group, rows, ENERGY, notes)
                energy += _energy_shares(females, request, estimates)
        if "oxygen_ul_per_hour_g" in records:
            with notes.attempt("oxygen use", group):
                females = _Females(records, group, rows, OXYGEN_PER_GRAM, notes)
                oxygen += _oxygen_use(females, notes, estimates)
    return InvestmentResult(
        answer=_answer(estimates) if estimates else notes.no_answer(),
        assumptions=list(_assumptions(request, records)),
        estimates=estimates,
        eggs=sorted(eggs, key=lambda batch: batch.row),
        energy=sorted(energy, key=lambda tissue: tissue.row),
        oxygen=oxygen,
        **notes.fields(),
    )


class _Females:
    """Those of one group who have every measurement that an analysis needs."""

    def __init__(
        self,
        records: Records,
        group: str,
        rows: NDArray[np.intp],
        names: Sequence[str],
        notes: FitNotes,
    ) -> None:
        measurements = np.array([records[name][rows] for name in names])
        complete = ~np.isnan(measurements).any(axis=0)
        if lacking := int(np.sum(~complete)):
            notes.warnings.append(
                f"In group {group}, {lacking:,} rows lack one of {', '.join(names)}, and are left "
                "out of that analysis."
            )
        require(complete.sum(), 1, "females")
        self.group, self._report = group, notes
        self.measurements: Floats = measurements[:, complete]
        self.stages = records["egg_stage"][rows[complete]]
        self.row_numbers = records.row_numbers[rows[complete]]

    def with_constants(self, values: Floats) -> NDArray[np.intp]:
        """Those whose `values` could be worked out."""
        known = np.flatnonzero(~np.isnan(values))
        reason = "Bryant has no constant for egg stage 4, so the request must give its own"
        if not len(known):
            raise NoFit(reason)
        if lacking := len(values) - len(known):
            self._report.warnings.append(f"Left out {lacking:,} of group {self.group}: {reason}.")
        return known


def _egg_numbers(
    females: _Females, request: InvestmentRequest, estimates: list[GroupEstimate]
) -> list[Batch]:
    least_mm, greatest_mm, batch_mg = females.measurements
    density = constant("egg_density_mg_mm3", females.stages, request)
    volume_mm3 = 4 / 3 * np.pi * ((least_mm + greatest_mm) / 4) ** 3  # Table 4.1
    number = batch_mg / (volume_mm3 * density.mean)
    factor = np.exp(critical_value(request.interval_level, density.df) * density.relative_error)
    known = females.with_constants(number)
    for name, values in (("egg_number", number), ("egg_volume_mm3", volume_mm3)):
        mean = positive_mean(values[known], request.interval_level)
        estimates.append(mean.row(females.group, name))
    return rows_from(
        Batch,
        row=females.row_numbers[known],
        group=females.group,
        egg_volume_mm3=volume_mm3[known],
        egg_number=number[known],
        low=(number / factor)[known],
        high=(number * factor)[known],
    )


def _energy_shares(
    females: _Females, request: InvestmentRequest, estimates: list[GroupEstimate]
) -> list[TissueEnergy]:
    contents = [constant(name, females.stages, request) for name in _TISSUES.values()]
    weighed = females.measurements > 0  # what she does not have needs no constant
    energy_j = np.where(weighed, females.measurements * [each.mean for each in contents], 0)
    errors = np.where(weighed, [each.relative_error for each in contents], 0)
    total_j = energy_j.sum(axis=0)
    known = females.with_constants(total_j)
    t = critical_value(request.interval_level, min(each.df for each in contents))
    rows = []
    for index, tissue in enumerate(_TISSUES):
        # The interval is on the log odds of this tissue against the rest.
        own_j, others = energy_j[index], np.arange(len(_TISSUES)) != index
        rest_j = energy_j[others].sum(axis=0)
        rest_error = np.hypot(*(energy_j * errors)[others]) / np.where(rest_j > 0, rest_j, 1)
        factor = np.exp(t * np.hypot(errors[index], rest_error))
        share, low, high = ((own_j / (own_j + rest_j * x))[known] for x in (1, factor, 1 / factor))
        mean = positive_mean(share, request.interval_level)
        mean = mean._replace(high=np.minimum(mean.high, 1))
        estimates.append(mean.row(females.group, f"share_in_{tissue}"))
        rows += rows_from(
            TissueEnergy,
            row=females.row_numbers[known],
            group=females.group,
            tissue=tissue,
            energy_j=own_j[known],
            share=share,
            low=low,
            high=high,
        )
    return rows


def _oxygen_use(
    females: _Females, notes: FitNotes, estimates: list[GroupEstimate]
) -> list[OxygenUse]:
    per_gram, temperature_c = females.measurements
    group, level = females.group, notes.level
    estimates.append(positive_mean(per_gram, level).row(group, "oxygen_ul_per_hour_g"))
    tenths = temperature_c.round(1)
    temperatures = np.unique(tenths)
    fitted = np.full(len(temperatures), np.nan)
    with notes.attempt("curve of oxygen use on temperature", group), np.errstate(over="ignore"):
        require(len(temperatures), 2, "temperatures")
        slope = least_squares(temperature_c, per_gram).slope(level)
        curve = least_squares(temperature_c, np.log(per_gram))
        q10 = Interval(*np.exp(10 * np.array(curve.slope(level))))
        estimates += [slope.row(group, "oxygen_ul_per_hour_g_per_c"), q10.row(group, "q10")]
        fitted = np.exp([curve.at([each], level).estimate for each in temperatures])
    return [
        OxygenUse(
            group=group,
            temperature_c=each,
            females=int(np.sum(tenths == each)),
            fitted=defined(on_curve),
            **positive_mean(per_gram[tenths == each], level).cells(),
        )
        for each, on_curve in zip(temperatures, fitted, strict=True)
    ]


def _answer(estimates: list[GroupEstimate]) -> str:
    group = estimates[0].group
    phrases = {
        "egg_number": ("a mean of {} eggs", ",.0f"),
        "share_in_eggs": ("{} of their energy in eggs", ".1%"),
        "oxygen_ul_per_hour_g": ("an oxygen use of {} µL an hour per dry gram", ".4g"),
        "q10": ("a Q10 of {}", ".3g"),
    }
    findings = []
    for each in estimates:
        if each.group == group and each.parameter in phrases and each.estimate is not None:
            phrase, style = phrases[each.parameter]
            interval = Interval(*np.array([each.estimate, each.low, each.high], dtype=float))
            findings.append(phrase.format(interval.text(style)))
    who = "Females" if group == ALL else f"Females of group {group}"
    more = " Table estimates has the other groups." if estimates[-1].group != group else ""
    return f"{who} have {'; '.join(findings)}.{more}"


def _assumptions(request: InvestmentRequest, records: Records) -> Iterator[str]:
    used = ["egg_density_mg_mm3"] if "egg_min_diameter_mm" in records else []
    used += _TISSUES.values() if "soma_dry_weight_mg" in records else []
    if borrowed := [name for name in used if getattr(request, name) is None]:
        species = request.species.capitalize().replace("-", " ")
        yield (
            f"Bryant's values for the spider crab {species} are used for {', '.join(borrowed)}. "
            "Blue crabs and other species need their own."
        )
    if used:
        yield (
            "A female's interval allows for how the constants vary between females, and not for "
            "error in her measurements. A group's mean takes the constants as exact."
        )
    if "oxygen_ul_per_hour_g" in records:
        yield "Oxygen use is in proportion to dry weight, and each row is a different female."
