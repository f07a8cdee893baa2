"""The answer, assumptions and warnings of a run."""

import math

import numpy as np

from api_schemas.studies.population import (
    CohortRequest,
    DifferenceRow,
    Metric,
    PopulationRequest,
    PopulationResult,
)
from bluecrab.arrays import Floats
from bluecrab.inputs import temperature
from bluecrab.studies.population.preparation import METRICS

_MOST_SCENARIOS_NAMED = 4
_COMPARED: dict[Metric, tuple[str, str]] = {
    "catch_lb": ("catch by weight", "lb"),
    "survivors": ("survivors", "crabs"),
    "sperm_per_female": ("sperm per female", "sperm"),
}
_CONVENTIONS = {
    "listing": "Where the text of Rains (2014) and its program disagree, this follows the program, "
    "which gives the thesis's table. Its one case of sperm limitation rests on that choice: under "
    "the text, heavy fishing of males leaves almost no female unmated.",
    "text": "Where the text of Rains (2014) and its program disagree, this follows the text. That "
    "does not give the thesis's table, nor its one case of sperm limitation.",
}


def answer(request: PopulationRequest, result: PopulationResult) -> str:
    first, *others = request.scenarios
    summary = {row.metric: row for row in result.summary if row.scenario == first.name}
    caught = sum(summary[metric].mean or 0 for metric in ("catch_males", "catch_females"))
    sentences = [
        f"Under “{first.name}”, {caught:,.0f} of {request.males + request.females:,} crabs are "
        f"caught by the end of year {request.years}, and {summary['survivors'].mean:,.0f} survive."
    ]
    differences = {(row.scenario, row.metric): row for row in result.differences}
    for scenario in others[: _MOST_SCENARIOS_NAMED - 1]:
        changes = [
            f"{words} by {_change(differences[scenario.name, metric], summary[metric].mean, unit)}"
            for metric, (words, unit) in _COMPARED.items()
            if differences[scenario.name, metric].mean is not None
        ]
        if changes:
            sentences.append(f"“{scenario.name}” changes {', '.join(changes)}.")
    if len(sentences) > 1 and request.replicates > 1:
        sentences.append(f"Margins are {result.interval_level:.0%} intervals of sampling error.")
    return " ".join(sentences)


def _change(difference: DifferenceRow, base: float | None, unit: str) -> str:
    """As a percentage, unless the first scenario has none to be a percentage of."""
    scale, style, unit = (base, ".1%", "") if base else (1, ",.0f", f" {unit}")
    mean = difference.mean or 0
    if base and math.isclose(mean, -base):
        return "-100%"  # the doubt is all in the first scenario's figure
    margin = "" if difference.high is None else f" ± {(difference.high - mean) / scale:{style}}"
    return f"{mean / scale:+z{style}}{margin}{unit}"


def assumptions(request: CohortRequest) -> list[str]:
    return [
        "The crabs are one closed population in which all can meet. No young are added, none "
        "migrate, and no rate depends on density, so counts are not estimates for the Bay.",
        _CONVENTIONS[request.biology.convention],
        *([temperature.DEFAULT_ASSUMPTION] if temperature.is_default(request.temperature) else []),
        "Standard errors and intervals cover the luck of the draws alone, not doubt about the "
        "biology. This is not an official stock assessment.",
    ]


def request_warnings(request: CohortRequest) -> list[str]:
    warnings = []
    if request.replicates == 1:
        warnings.append("One replicate gives no standard errors or intervals.")
    grown_mm = request.biology.female_maturity_width_mm * 1.3
    if max(request.first_crabs.female_widths_mm or [0]) > grown_mm:
        warnings.append(
            f"Some measured females are wider than {grown_mm:.0f} mm, and are probably mature. "
            "Every female starts immature here, so they molt once more."
        )
    return warnings


def undefined_warnings(scenario: str, metrics: Floats) -> list[str]:
    undefined = np.isnan(metrics).sum(axis=0)
    partly = [
        f"{metric} ({count:,})"
        for metric, count in zip(METRICS, undefined, strict=True)
        if 0 < count < len(metrics)
    ]
    if not partly:
        return []
    return [f"In “{scenario}”, replicates with no value are left out of {', '.join(partly)}."]
