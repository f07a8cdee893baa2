"""The surveys of a fit that a trigger may name."""

from typing import NamedTuple

from api_schemas.advice.procedures import Procedure
from bluecrab.advice.fishery.calendars import slug
from bluecrab.advice.fit.observations import Observation
from bluecrab.advice.fit.surveys import by_name
from bluecrab.advice.setting.basis import Basis
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import nearest
from bluecrab.sentences import listed


class Survey(NamedTuple):
    """One figure a year, of one kind of crab. It goes on in the months of its newest row."""

    name: str
    rows: list[Observation]

    winter_count: int | None
    """Which of the winter's three counts it is, if it is one."""


def surveys_of(basis: Basis) -> list[Survey]:
    return [
        Survey(name, rows, rows[-1].winter_count if basis.survey else None)
        for name, rows in by_name(basis.fit.design, basis.rows).items()
    ]


def named_by(procedure: Procedure, basis: Basis, field: str = "") -> dict[str, Survey]:
    """By each `source` of its conditions. Raises `InvalidRequest` for an unknown one."""
    sources = {
        condition.source: f"{field}.steps[{step}].when[{number}].source"
        for step, each in enumerate(procedure.steps or [])
        for number, condition in enumerate(each.when)
        if condition.source is not None
    }
    surveys = surveys_of(basis) if sources else []
    return {source: _find(source, surveys, where) for source, where in sources.items()}


def _find(name: str, surveys: list[Survey], field: str) -> Survey:
    meant = (
        [each for each in surveys if each.name == name]
        or [each for each in surveys if slug(each.name) == slug(name)]
        or [
            each
            for each in surveys
            if f"{slug(each.name)}_".startswith(f"{slug(name)}_")
            and slug(name).startswith(slug(each.rows[0].series.source))
        ]
    )
    if len(meant) == 1:
        return meant[0]
    names = [each.name for each in meant or surveys]
    fault = f"is “{name}”, which " + (
        f"could be any of {len(meant)} series" if meant else "is not a survey of the fit"
    )
    if not meant and (guess := nearest(name, names)):
        fault += f" (did you mean “{guess}”?)"
    allowed = f"one of {listed((f'“{each}”' for each in names), most=40)}"
    allowed = allowed if names else "left out, since the fit has no survey. Give count instead"
    raise InvalidRequest([field_error(field, name, allowed, fault)])
