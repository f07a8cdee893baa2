"""The parts of the Bay."""

from typing import Literal

# Maryland includes the Potomac.
Place = Literal["Maryland", "Virginia"]
