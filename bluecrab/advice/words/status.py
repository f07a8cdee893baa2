"""The stock's status, in the sentence that opens an answer."""

from bluecrab.advice.setting.basis import Basis
from bluecrab.export.charts import Stored
from bluecrab.inputs.survey_scale import NOT_JUDGED
from bluecrab.sentences import significant


def was_judged(result: Stored) -> bool:
    """False if a stored result's survey was not on the scale of its reference points."""
    return not any(warning.startswith(NOT_JUDGED) for warning in result["warnings"])


def status_sentence(basis: Basis) -> str:
    """The newest count of adult females, against the target and the threshold."""
    year, count = next(
        (row.year, row.adult_females_millions)
        for row in reversed(basis.survey)
        if row.adult_females_millions is not None
    )
    counted = f"The {year} survey counted {significant(count)} million adult females"
    if not basis.is_judged:
        return f"{counted}, which is not on the Bay's scale, so no status is given."
    points = basis.points
    target, threshold = points.target_females_millions, points.threshold_females_millions
    if count < threshold:
        status = (
            f"below the threshold of {threshold:g} million and the target of {target:g} million"
        )
    elif count < target:
        status = (
            f"above the threshold of {threshold:g} million but below the target of {target:g} "
            "million"
        )
    else:
        status = (
            f"at or above the target of {target:g} million and the threshold of {threshold:g} "
            "million"
        )
    return f"{counted}, {status}."
