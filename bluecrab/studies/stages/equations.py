"""Xu et al.'s equations 1 to 3. Densities are females per 1,000 m², and rates are per year."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from api_schemas.studies.stage_dynamics import FORMS_WITHOUT_B, Predation, StagesRequest
from bluecrab.arrays import Floats
from bluecrab.statistics.recruitment_forms import Density, recruits

ASSUMPTIONS = [
    "Only females are followed, as juveniles and adults, with no seasons, space or chance.",
    "Recruitment, a year's batch of juveniles, enters as a steady flow. Only adults are fished.",
    "This is Xu et al.'s model of how the stock can behave. It is not a stock assessment.",
]


def max_feeding_rate(predation: Predation) -> float:
    """k: the user's, or the paper's calibration, 3(x² + J²)/(4JA) at a rate of 1.5."""
    if predation.max_feeding_rate is not None:
        return predation.max_feeding_rate
    juveniles, adults = predation.calibration_juveniles, predation.calibration_adults
    return predation.rate * (predation.half_saturation**2 + juveniles**2) / (2 * juveniles * adults)


@dataclass(frozen=True)
class Stages:
    request: StagesRequest

    def with_value(self, parameter: str, value: float) -> "Stages":
        """The same model with one field, such as "fishing.rate", changed."""
        part, _, field = parameter.rpartition(".")
        update: dict[str, Any] = {field: value}
        if part:
            update = {part: getattr(self.request, part).model_copy(update=update)}
        return Stages(self.request.model_copy(update=update))

    def recruited(self, adults: Density) -> Density:
        """R(A)."""
        recruitment = self.request.recruitment
        assert recruitment.alpha is not None
        return recruits(recruitment.form, recruitment.alpha, recruitment.b, adults)

    def eaten(self, juveniles: Density, adults: Density) -> Density:
        """P(A, J)."""
        predation = self.request.predation
        if predation.form == "linear":
            return predation.rate * juveniles
        saturation = juveniles**2 / (predation.half_saturation**2 + juveniles**2)
        return (predation.predators + adults) * max_feeding_rate(predation) * saturation

    def caught_per_rate(self, adults: Density) -> Density:
        half_saturation = self.request.fishing.half_saturation  # None in the linear form
        return adults if half_saturation is None else adults / (half_saturation + adults)

    def caught(self, adults: Density) -> Density:
        """F(A)."""
        assert self.request.fishing.rate is not None
        return self.request.fishing.rate * self.caught_per_rate(adults)

    def change(self, juveniles: Density, adults: Density) -> tuple[Density, Density]:
        """dJ/dt and dA/dt."""
        matured = self.request.maturation_rate * juveniles
        return (
            self.recruited(adults) - self.eaten(juveniles, adults) - matured,
            matured - self.request.natural_mortality * adults - self.caught(adults),
        )

    def replacing_juveniles(self, adults: Density) -> Density:
        """The juveniles that hold these adults steady: J = (mA + F(A))/β."""
        deaths = self.request.natural_mortality * adults + self.caught(adults)
        return deaths / self.request.maturation_rate

    def jacobian(self, juveniles: float, adults: float) -> Floats:
        """By the complex step, which is exact to rounding and needs no second set of formulas."""
        step = 1e-40
        by_juveniles = self.change(complex(juveniles, step), complex(adults))
        by_adults = self.change(complex(juveniles), complex(adults, step))
        return np.transpose([[each.imag / step for each in by] for by in (by_juveniles, by_adults)])

    def columns(self, juveniles: float, adults: float) -> dict[str, float]:
        """The columns of a `State` row."""
        densities = {"juveniles": juveniles, "adults": adults, "catch": self.caught(adults)}
        millions = self.request.bay_area_km2 / 1000
        return densities | {f"{name}_millions": each * millions for name, each in densities.items()}

    def warnings(self) -> Iterator[str]:
        recruitment = self.request.recruitment
        if recruitment.b and recruitment.form in FORMS_WITHOUT_B:
            yield f"recruitment.b is ignored: the {recruitment.form} form has none."
        if recruitment.form == "null":
            yield (
                "The null form recruits juveniles even with no adults, so the stock cannot die "
                "out. It is a yardstick for the other forms, not a basis for advice."
            )
        elif recruitment.form == "linearm" or recruitment.b == 0:
            yield "Recruitment has no crowding, so the stock may grow without limit."
