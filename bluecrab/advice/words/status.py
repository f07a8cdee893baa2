"""The stock's status, and what must be said before it, in the sentences that open an answer."""

from collections.abc import Iterator

import numpy as np

from bluecrab.advice.fit.observations import rests_on_priors
from bluecrab.advice.setting.basis import Basis
from bluecrab.arrays import Floats
from bluecrab.export.charts import Stored
from bluecrab.export.figures import chance
from bluecrab.inputs.survey_scale import NOT_JUDGED
from bluecrab.sentences import estimate, significant

SURPRISED = "Some figures given are far from what was expected: check the warnings before acting."


def was_judged(result: Stored) -> bool:
    """False if a stored result's survey was not on the scale of its reference points."""
    return not any(warning.startswith(NOT_JUDGED) for warning in result["warnings"])


def female_points(result: Stored) -> dict[str, float]:
    """Whichever of the threshold and the target a stored result was judged against."""
    points = {name: result[f"{name}_females_millions"] for name in ("threshold", "target")}
    return {name: x for name, x in points.items() if x is not None and was_judged(result)}


def females_of(result: Stored) -> str:
    """What a stored result's `adult_females` are."""
    return "adult females" if result["survey"] else "mature females"


def caveats(basis: Basis) -> Iterator[str]:
    """What is wrong with the fit itself. An answer opens with these."""
    if not basis.fit.is_settled:
        yield "The fit has not settled, so none of this can be trusted yet."
    if rests_on_priors(basis.fit.rows):
        yield (
            "The stock's scale rests on the priors, so its numbers and how much fishing matters "
            "are assumed, not measured."
        )


def status_sentence(basis: Basis, females: Floats | None = None, level: float = 0.9) -> str:
    """The newest count of adult females, against whichever reference points the stock has.

    A stock with no winter count needs `females`, which are each draw's mature females of the first
    January: `crabs.counted(start.crabs, start.life)[:, crabs.ADULT_FEMALES]`.
    """
    if not basis.survey:
        assert females is not None
        return _estimated(basis, females, level)
    year, count = next(
        (row.year, row.adult_females_millions)
        for row in reversed(basis.survey)
        if row.adult_females_millions is not None
    )
    counted = f"The {year} survey counted {significant(count)} million adult females"
    if year != basis.year:
        counted = f"The season of {basis.year} starts with no count of adult females. {counted}"
    if not basis.is_on_scale:
        return (
            f"{counted}, which is not on the scale of the reference points, so no status is given."
        )
    return f"{counted}{_against_points(basis, count)}."


def _estimated(basis: Basis, females: Floats, level: float) -> str:
    median, low, high = np.quantile(females, [0.5, (1 - level) / 2, (1 + level) / 2]).tolist()
    about = estimate(median, low, high, "million mature females", level)
    said = f"On 1 January {basis.year}, {basis.stock.name} had about {about}"
    said += _against_points(basis, median)
    threshold = basis.points.threshold_females_millions
    if threshold is not None and low < threshold < high:
        below = chance(float(np.mean(females < threshold)))
        said += f"; the chance that they were below the threshold is {below}"
    return f"{said}."


def _against_points(basis: Basis, millions: float) -> str:
    least, aim = basis.points.threshold_females_millions, basis.points.target_females_millions
    threshold, target = (
        f"the threshold of {least or 0:g} million",
        f"the target of {aim or 0:g} million",
    )
    if least is not None and millions < least:
        return f", below {threshold}" + f" and {target}" * (aim is not None)
    if aim is not None and millions >= aim:
        return f", at or above {target}" + f" and {threshold}" * (least is not None)
    sides = [f"above {threshold}"] * (least is not None) + [f"below {target}"] * (aim is not None)
    return f", {' but '.join(sides)}" if sides else ""
