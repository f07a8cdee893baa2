"""The winter dredge survey, as a request gives it."""

from typing import ClassVar, Self

from pydantic import model_validator

from api_schemas.base import Schema, parameter, refuse, refuse_repeats
from api_schemas.datasets import DatasetKind, DatasetSource
from api_schemas.quantities import calendar_year, fraction, millions


class SurveyYear(Schema):
    """One winter's counts, and the season that followed it. What is not known is null."""

    year: int = calendar_year(..., "The year in which the survey ended.")
    juveniles_millions: float | None = millions(
        None, "The survey's count of crabs under 60 mm, of both sexes."
    )
    adult_females_millions: float | None = millions(
        None, "The survey's count of females of 60 mm or more, mature or not."
    )
    adult_males_millions: float | None = millions(
        None, "The survey's count of males of 60 mm or more."
    )
    female_exploitation: float | None = fraction(
        None, "The year's female catch divided by all females alive in January, juveniles included."
    )
    harvest_million_lb: float | None = parameter(
        None, "Weight of the year's commercial harvest.", unit="million lb", ge=0, le=1e6
    )


class SurveySource(DatasetSource):
    """An uploaded survey, or its rows. With neither, the published figures of 1990-2026."""

    kind: ClassVar[DatasetKind] = "survey"

    rows: list[SurveyYear] | None = parameter(
        None,
        "The survey's figures, one row for each winter. Give these or a dataset, not both.",
        max_length=500,
    )
    added_rows: list[SurveyYear] = parameter(
        [],
        "Winters to add to the dataset, the rows or the published figures. In a year that those "
        "already have, each figure that is given here takes the place of theirs.",
        max_length=500,
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.rows is not None:
            allowed = "left out when rows are given; to add winters to it, give added_rows"
            refuse("dataset", self.dataset, allowed)
        refuse_repeats("rows.year", (row.year for row in self.rows or []))
        refuse_repeats("added_rows.year", (row.year for row in self.added_rows))
        return self
