"""Whether a survey's counts could be millions of crabs in the whole Bay."""

from collections.abc import Mapping, Sequence
from statistics import median, median_high
from typing import Any

from bluecrab.sentences import listed, significant

# The medians of the winter dredge survey of 1990-2020, in millions. No winter's count has been
# more than four times its median, or less than a third of it.
_USUAL_MILLIONS = {
    "juveniles_millions": ("juveniles", 197),
    "adult_females_millions": ("adult females", 106),
    "adult_males_millions": ("adult males", 64),
}
# How many times too high or too low the counts may be: all together, of one stage, and in one year.
# A density per 1,000 m² is about a tenth of the count in millions, and must not pass.
_ALL_COUNTS, _ONE_STAGE, _ONE_YEAR = 6, 20, 50

OFF_SCALE = "The survey is not on the Bay's scale"

Survey = Mapping[str, Sequence[Any]]  # columns, under the names of `SurveyYear`


def stage_off_scale(survey: Survey) -> str | None:
    """The column that is furthest from the Bay's scale, or None if the survey is on that scale."""
    ratios = {
        name: [count / usual for count in survey[name] if count]
        for name, (_, usual) in _USUAL_MILLIONS.items()
        if any(survey.get(name, ()))
    }
    if not ratios:
        return None
    furthest = max(ratios, key=lambda name: _times_off(median(ratios[name])))
    together = median(ratio for stage in ratios.values() for ratio in stage)
    is_off = _times_off(together) > _ALL_COUNTS or _times_off(median(ratios[furthest])) > _ONE_STAGE
    return furthest if is_off else None


def scale_warnings(survey: Survey) -> list[str]:
    """Of a survey that is not on the Bay's scale, or of single counts in another unit."""
    if name := stage_off_scale(survey):
        stage, usual = _USUAL_MILLIONS[name]
        counts = [count for count in survey[name] if count]
        least, most = significant(min(counts), 6), significant(max(counts), 6)
        return [
            f"{OFF_SCALE}: its {stage} run from {least} to {most} "
            f"million, where the Bay has about {usual} million. It may be an index, a density or a "
            "count in another unit, so figures in millions or pounds that follow from it are not "
            "the Bay's."
        ]
    return odd_counts(survey)


def odd_counts(survey: Survey) -> list[str]:
    """Of single counts in another unit, whatever the stock."""
    stages = [(stage, survey.get(name, ())) for name, (stage, _) in _USUAL_MILLIONS.items()]
    by_year = [(stage, dict(zip(survey["year"], counts, strict=False))) for stage, counts in stages]
    return [warning for stage, counts in by_year for warning in odd_years(stage, counts)]


def odd_years(what: str, figures: Mapping[Any, float | None], times: int = _ONE_YEAR) -> list[str]:
    """The warning, if the figures of some years look as if they were in another unit."""
    known = {year: figure for year, figure in figures.items() if figure}
    middle = median_high(known.values() or [1])
    odd = listed(str(year) for year, n in known.items() if _times_off(n / middle) > times)
    doubt = f"over {times} times as many or as few as in the other years. Check their unit"
    return [f"The {what} of {odd} are {doubt}."] if odd else []


def _times_off(ratio: float) -> float:
    return max(ratio, 1 / ratio) if ratio else float("inf")
