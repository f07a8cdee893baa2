"""The runs behind Hester's Figures 9-26, with the catch equation of her program."""

from typing import Any

from api_schemas.studies.cohorts import AugustCohort, MayCohort
from bluecrab.execution.model import Example

# Her winds are not printed. These days north are made up, in the shape that she describes:
# ten years mostly below the mean, then twenty-one mostly above it.
_JUNE = [15, 17, 14, 18, 16, 13, 17, 15, 18, 16, 21, 23, 20, 24, 22, 19]
_JUNE += [23, 21, 25, 20, 22, 24, 19, 21, 23, 20, 22, 25, 21, 20, 22]
_SEPTEMBER = [7, 9, 6, 8, 10, 7, 5, 9, 8, 7, 12, 14, 11, 13, 15, 12]
_SEPTEMBER += [10, 14, 13, 11, 16, 12, 13, 10, 14, 12, 15, 11, 13, 12, 14]


def _made_up_winds(form: str) -> dict[str, Any]:
    return {"may": {"form": form, "values": _JUNE}, "august": {"form": form, "values": _SEPTEMBER}}


def _figure(number: int, description: str, **request: Any) -> Example:
    if request.get("die_after_spawning"):
        description += " Crabs die after spawning."
    return Example(f"figure-{number}", description, {"catch_equation": "listing", **request})


_SINE = {"form": "sine", "period_years": 4}
_LIKE_MAY = {"juvenile_mortality": MayCohort().juvenile_mortality}
_LIKE_AUGUST = {"juvenile_mortality": AugustCohort().juvenile_mortality}
_DIE_OUT = "One adult mortality, 0.3838 a month: both cohorts die out."
_AUGUST_HOLDS = "One adult mortality, 0.1: August holds steady and May dies out."
_MAY_HOLDS = "One adult mortality, 0.0333: May holds steady and August grows without limit."
_REPLACEMENT = "The rates at which both cohorts replace themselves."
_WINDS = "31 years of made-up winds force both cohorts."

EXAMPLES = (
    Example("exact-replacement", "A steady century, with the catch equation of her text.", {}),
    _figure(9, _DIE_OUT, years=50, adult_mortality=0.3838),
    _figure(10, _AUGUST_HOLDS, adult_mortality=0.1),
    _figure(11, _MAY_HOLDS, adult_mortality=0.0333),
    _figure(12, _DIE_OUT, years=50, adult_mortality=0.3838, die_after_spawning=True),
    _figure(13, _AUGUST_HOLDS, adult_mortality=0.1, die_after_spawning=True),
    _figure(14, _MAY_HOLDS, adult_mortality=0.0333, die_after_spawning=True),
    _figure(15, _REPLACEMENT),
    _figure(16, _REPLACEMENT, die_after_spawning=True),
    _figure(
        17,
        "May's juvenile mortality for both, and one adult mortality: both soon die out.",
        years=50,
        adult_mortality=0.3838,
        august=_LIKE_MAY,
    ),
    _figure(
        18,
        "August's juvenile mortality for both, and one adult mortality: both grow.",
        years=50,
        adult_mortality=0.3838,
        may=_LIKE_AUGUST,
    ),
    _figure(19, "August's juvenile mortality for both: both grow.", years=50, may=_LIKE_AUGUST),
    _figure(20, "May's juvenile mortality for both: May dominates.", years=50, august=_LIKE_MAY),
    _figure(21, "A four-year sine forces both cohorts.", forcing={"may": _SINE, "august": _SINE}),
    _figure(22, "A four-year sine forces August alone.", forcing={"august": _SINE}),
    _figure(
        23,
        "A four-year sine forces May, and a twelve-year sine August.",
        forcing={"may": _SINE, "august": {"form": "sine", "period_years": 12}},
    ),
    _figure(24, _WINDS, forcing=_made_up_winds("series")),
    _figure(25, _WINDS, forcing=_made_up_winds("series"), die_after_spawning=True),
    _figure(
        26,
        "The Fourier series of the made-up winds, for 500 years: the catch falls away.",
        years=500,
        forcing=_made_up_winds("fourier"),
    ),
)
