"""From measurements to the scale on which `size-regression` fits them, and back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from api_schemas.field.size_regression import SizeRegressionRequest
from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import Interval


@dataclass(frozen=True)
class Scales:
    request: SizeRegressionRequest

    def response(self, x: Floats, y: Floats) -> Floats:
        if self.request.response == "percent-increment":
            return 100 * (y - x) / x
        return y / x**3 if self.request.response == "fulton-condition" else y

    def fitted_x(self, x: Floats) -> Floats:
        return np.log(x) if self.request.log_x else x**self.request.x_power

    def fitted_y(self, response: Floats) -> Floats:
        return np.log(response) if self.request.log_y else response

    def measured_x(self, x: ArrayLike) -> Floats:
        request = self.request
        return np.asarray(np.exp(x) if request.log_x else np.power(x, 1 / request.x_power))

    def unlogged(self, y: Interval) -> Interval:
        with np.errstate(over="ignore"):
            return Interval(*np.exp(y)) if self.request.log_y else y

    @property
    def x_name(self) -> str:
        request = self.request
        if request.log_x:
            return f"ln({request.x})"
        return request.x if request.x_power == 1 else f"{request.x}^{request.x_power:g}"

    @property
    def response_name(self) -> str:
        x, y = self.request.x, self.request.y
        names = {
            "y": y,
            "percent-increment": f"100·({y} − {x})/{x}",
            "fulton-condition": f"{y}/{x}^3",
        }
        return names[self.request.response]

    @property
    def y_name(self) -> str:
        return f"ln({self.response_name})" if self.request.log_y else self.response_name
