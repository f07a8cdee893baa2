"""Which crabs a pot holds, and how many of those that are put back die."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.quantities import fraction

RECREATIONAL = "recreational"  # the fleet whose catch is in no commercial table

# Little of this has been measured. Each is an assumed value, and the spread of its log among the
# draws. A share's spread is that of its odds.
RELEASE_MORTALITY = 0.05, 0.6
SPONGE_RELEASE_MORTALITY = 0.15, 0.6
SPONGE_DAYS = 14.0, 0.4
RING_WIDTH_RATIO = 2.13, 0.02

_LEAST_MM, _MOST_MM, _MOST_INCHES, _MM_PER_INCH = 20, 120, 4, 25.4


def one_spelling(fleet: str) -> str:
    """The recreational fleet has one spelling from here on, however it was typed."""
    spelling = unicodedata.normalize("NFKC", fleet).casefold().replace(".", "").strip()
    return RECREATIONAL if spelling == RECREATIONAL else fleet


FleetName = Annotated[Name, AfterValidator(one_spelling)]


def _is_in_millimetres(ring: float) -> float:
    if 0 < ring < _LEAST_MM:
        unit, mm = ("inches", _MM_PER_INCH) if ring <= _MOST_INCHES else ("centimetres", 10)
        allowed = (
            f"in millimetres, and this looks like {unit}: a ring of {ring:g} {unit} is "
            f"{ring * mm:.1f} mm"
        )
        refuse("", ring, allowed)
    return ring


Ring = Annotated[float, Field(ge=0, le=_MOST_MM), AfterValidator(_is_in_millimetres)]


def cull_ring(left_out: str) -> Any:
    return parameter(
        None,
        "The inside diameter of the cull rings in the pots for hard crabs, or 0 for none. Small "
        f"crabs leave through them, and so are neither landed nor put back. Left out, {left_out}.",
        unit="mm",
    )


def release_mortality(default: float | None) -> Any:
    return fraction(
        default,
        "The share of the crabs put back that die, whether they are too small, of the wrong kind "
        "or over a bushel limit." + " Left out, it is the stock's." * (default is None),
        source="An assumption: 1-9% has been found for Dungeness crabs (second-hand)",
    )


def sponge_release_mortality(default: float | None) -> Any:
    return fraction(
        default,
        "The share that die of the sponge crabs that a ban puts back."
        + " Left out, it is the stock's, or release_mortality if that is more." * (default is None),
        source="An assumption: over 80% lived to release their eggs (Darnell et al. 2010, from "
        "its abstract)",
    )


class Releases(Schema):
    """The deaths of crabs that are put back, in place of those that the stock assumes."""

    release_mortality: float | None = release_mortality(None)
    sponge_release_mortality: float | None = sponge_release_mortality(None)
